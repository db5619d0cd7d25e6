"""`publish`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from radiojudge.cli.terminal import (
    LANGUAGE,
    DecisionsOption,
    LangOption,
    LogsArgument,
    NormsOption,
    OutOption,
    RosterOption,
    RulesArgument,
    progress_bars,
)
from radiojudge.cli.tuning import tune_for_one_run
from radiojudge.texts import say

if TYPE_CHECKING:
    from radiojudge.api import Inputs
    from radiojudge.publish.publication import Publication
    from radiojudge.publish.settings import Settings


def words(code: str, /, **values: object) -> str:
    return say(f"publishing.{code}", LANGUAGE, **values)


def publish(
    rules: RulesArgument,
    logs: LogsArgument,
    out: OutOption,
    roster: RosterOption = None,
    decisions: DecisionsOption = None,
    norms: NormsOption = None,
    settings: Annotated[Path | None, typer.Option("--settings", metavar="FILE", help=words("settings_option"))] = None,
    final: Annotated[
        bool | None, typer.Option("--final/--preliminary", help=words("final_option"), show_default=False)
    ] = None,
    private_pages: Annotated[
        bool | None, typer.Option("--private-pages/--public-pages", help=words("private_option"), show_default=False)
    ] = None,
    lang: LangOption = None,
) -> None:
    tune_for_one_run()
    from radiojudge.api import Inputs
    from radiojudge.cli.summary import summary
    from radiojudge.publish.settings import Settings, load_settings

    flags = {"final": final, "private_pages": private_pages}
    chosen = load_settings(settings) if settings else Settings()
    chosen = chosen.model_copy(update={name: value for name, value in flags.items() if value is not None})
    inputs = Inputs.find(rules, logs, roster, decisions, norms, out, [settings, *chosen.files] if settings else [])
    publication, diplomas = published(inputs, chosen, out)
    print(*summary(publication.standings, out), *_closing(publication, diplomas, out), sep="\n")


def published(inputs: "Inputs", settings: "Settings", out: Path) -> tuple["Publication", int]:
    """Judges and writes everything; gives the number of diplomas too."""
    from importlib.metadata import version

    from radiojudge.publish.fingerprint import fingerprint
    from radiojudge.publish.folder import replacing
    from radiojudge.publish.privacy import without_personal_details
    from radiojudge.publish.publication import Publication
    from radiojudge.publish.publishing import write_publication

    ours = version("radiojudge")
    digest = fingerprint(inputs.contest, inputs.sources, inputs.roster, inputs.decisions, inputs.norms, ours)
    with progress_bars() as progress:
        publication = Publication(without_personal_details(inputs.judge(progress)), settings, LANGUAGE, digest, ours)
        with replacing(out) as folder:
            return publication, write_publication(publication, folder, progress)


def _closing(publication: "Publication", diplomas: int, out: Path) -> Iterator[str]:
    from radiojudge.publish.publishing import PUBLIC

    yield words("closing_final" if publication.settings.final else "closing_preliminary")
    yield words("closing_diplomas", count=diplomas) if publication.contest.awards else words("closing_no_awards")
    yield words("closing_fingerprint", fingerprint=publication.fingerprint)
    yield ""
    yield words("closing_open", index=str(out / "index.html"))
    yield words("closing_upload", names=PUBLIC)
    if publication.settings.private_pages:
        yield words("closing_private")
    if publication.settings.final:
        yield from _unsettled(publication)


def _unsettled(publication: "Publication") -> Iterator[str]:
    unanswered = [protest for protest in publication.settings.protests if not protest.outcome.text(LANGUAGE)]
    for name, matters in (("questions", publication.standings.questions), ("protests", unanswered)):
        if matters:
            yield ""
            yield say(f"cli.final_with_{name}", LANGUAGE, count=len(matters))
