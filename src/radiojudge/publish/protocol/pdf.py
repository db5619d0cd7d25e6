"""protocol.pdf."""

import re
from pathlib import Path

from radiojudge.publish.listings import Cell, Listing
from radiojudge.publish.protocol.contents import Protocol, form_of
from radiojudge.publish.typesetting import Typesetter

_LONGEST_WORD = 22


def write_pdf(protocol: Protocol, path: Path) -> None:
    publication = protocol.publication
    data = {
        "language": publication.language,
        "organisers": publication.organisers,
        "title": publication.title,
        "stage": publication.stage,
        "fingerprint": publication.fingerprint,
        "facts": protocol.facts,
        "signatures": protocol.signatures,
        "words": {
            code: publication.say(f"protocol.{code}")
            for code in ("heading", "page", "continued", "signature", "full_name", "seal", "fingerprint_note")
        },
        **{
            part: [_listing(protocol, listing) for listing in getattr(protocol, part)]
            for part in ("panel", "tables", "records")
        },
    }
    path.write_bytes(Typesetter(Path(__file__).with_name("protocol.typ")).pages(data, "pdf")[0])


def _listing(protocol: Protocol, listing: Listing) -> dict[str, object]:
    def text(cell: Cell, width: int) -> object:
        if isinstance(cell, tuple):
            return [text(line, width) for line in cell]
        words = protocol.publication.spell(cell)
        return _breakable(words, min(width - 2, _LONGEST_WORD)) if isinstance(cell, str) else words

    widths = [form_of(column).width for column in listing.columns]
    return {
        "title": listing.title,
        "note": listing.note,
        "columns": [{"title": protocol.heading(column), **form_of(column)._asdict()} for column in listing.columns],
        "rows": [list(map(text, row, widths)) for row in listing.rows],
    }


def _breakable(text: str, longest: int) -> str:
    """A word too long for its column would run over the next."""
    return re.sub(rf"[^\s/-]{{{longest}}}(?=[^\s/-])", "\\g<0>\u200b", text)
