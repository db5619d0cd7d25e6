"""`judge` and `check`."""

from functools import partial
from pathlib import Path
from typing import Annotated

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
    words,
)
from radiojudge.cli.tuning import tune_for_one_run

REFUSED = 1


def judge(
    rules: RulesArgument,
    logs: LogsArgument,
    out: OutOption,
    roster: RosterOption = None,
    decisions: DecisionsOption = None,
    norms: NormsOption = None,
    lang: LangOption = None,
) -> None:
    tune_for_one_run()
    from radiojudge.api import Inputs
    from radiojudge.cli.summary import summary
    from radiojudge.publish.folder import replacing
    from radiojudge.publish.writing import write_results

    inputs = Inputs.find(rules, logs, roster, decisions, norms, out)
    with progress_bars() as progress:
        standings = inputs.judge(progress)
        with replacing(out) as folder:
            write_results(standings, folder, LANGUAGE, partial(progress, "writing"))
    print(*summary(standings, out), sep="\n")
    if (out / "index.html").exists():
        print(words("site_is_stale"))


def check(
    rules: RulesArgument,
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help=words("files_argument"), show_default=False, readable=False)
    ],
    lang: LangOption = None,
) -> None:
    tune_for_one_run()
    from radiojudge.judging.answers import answer
    from radiojudge.logs.sources import find_sources
    from radiojudge.rules.loading import load_rules
    from radiojudge.texts import InputError, message

    contest = load_rules(rules)
    sources = find_sources(files, unpack=False)
    if not sources:
        raise InputError(message("judging.no_logs"))
    all_accepted = True
    for source in sources:
        found = answer(source, contest)
        print(*(item.located(LANGUAGE) for item in found.messages), sep="\n")
        all_accepted &= found.accepted
    raise typer.Exit(0 if all_accepted else REFUSED)
