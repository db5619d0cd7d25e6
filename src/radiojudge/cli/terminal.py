"""The user's language, the options that commands share, and progress bars."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

from radiojudge.cli.system import ask_windows, preferred_language
from radiojudge.texts import say

# Work that ends sooner than this shows no progress.
QUIET_SECONDS = 1.0


class Lang(StrEnum):
    en = "en"
    ru = "ru"


LANGUAGE = preferred_language(sys.argv[1:], os.environ, ask_windows("GetUserDefaultUILanguage"))
# What the user types to start us: run.py names itself here.
PROGRAM = os.environ.get("RADIOJUDGE_PROGRAM", "radiojudge")


def words(code: str, /, **values: object) -> str:
    return say(f"cli.{code}", LANGUAGE, **values)


RulesArgument = Annotated[str, typer.Argument(metavar="RULES", help=words("rules_argument"), show_default=False)]
LogsArgument = Annotated[
    list[Path], typer.Argument(metavar="LOGS...", help=words("logs_argument"), show_default=False, readable=False)
]
OutOption = Annotated[Path, typer.Option("--out", metavar="DIR", help=words("out_option"))]
RosterOption = Annotated[Path | None, typer.Option("--roster", metavar="FILE", help=words("roster_option"))]
DecisionsOption = Annotated[Path | None, typer.Option("--decisions", metavar="FILE", help=words("decisions_option"))]
NormsOption = Annotated[Path | None, typer.Option("--norms", metavar="FILE", help=words("norms_option"))]
LangOption = Annotated[Lang | None, typer.Option("--lang", help=words("lang_option"))]


@contextmanager
def progress_bars() -> Iterator[Callable[[str, float], None]]:
    """A bar for each stage on a terminal; a line for each elsewhere."""
    if not sys.stderr.isatty():
        started, named = monotonic(), set()

        def announce(stage: str, done: float) -> None:
            if stage not in named and monotonic() - started > QUIET_SECONDS:
                named.add(stage)
                print(f"{words(f'stage_{stage}')}…", file=sys.stderr)

        yield announce
        return
    from rich.console import Console
    from rich.progress import Progress, TaskID

    tasks: dict[str, TaskID] = {}
    with Progress(console=Console(stderr=True), transient=True) as bars:

        def show(stage: str, done: float) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(words(f"stage_{stage}"), total=1)
            bars.update(tasks[stage], completed=done)

        yield show
