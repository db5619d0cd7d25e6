"""Everything that `publish` writes."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from radiojudge.publish.diplomas.printing import print_diplomas
from radiojudge.publish.diplomas.sheets import sheets_of
from radiojudge.publish.protocol.contents import protocol_of
from radiojudge.publish.protocol.pdf import write_pdf
from radiojudge.publish.protocol.xlsx import write_xlsx
from radiojudge.publish.publication import Publication
from radiojudge.publish.site.pages import write_site
from radiojudge.publish.writing import write_results

# The rest of the folder is for the panel.
PUBLIC = ("index.html", "site", "diplomas", "protocol.pdf", "protocol.xlsx")


def write_publication(publication: Publication, folder: Path, progress: Callable[[str, float], None]) -> int:
    """Gives the number of diplomas."""
    sheets = sheets_of(publication)
    write_results(publication.standings, folder, publication.language, partial(progress, "writing"))
    write_site(publication, sheets, folder, partial(progress, "site"))
    print_diplomas(publication, sheets, folder / "diplomas", partial(progress, "diplomas"))
    progress("protocol", 0)
    protocol = protocol_of(publication)
    write_xlsx(protocol, folder / "protocol.xlsx")
    progress("protocol", 0.2)
    write_pdf(protocol, folder / "protocol.pdf")
    progress("protocol", 1)
    return len(sheets)
