"""`simulate`."""

from functools import partial
from typing import Annotated

import typer

from radiojudge.cli.terminal import LangOption, OutOption, RulesArgument, progress_bars, words


def simulate(
    rules: RulesArgument,
    out: OutOption,
    stations: Annotated[int, typer.Option(metavar="N", help=words("stations_option"))] = 100,
    qsos: Annotated[int, typer.Option(metavar="N", help=words("qsos_option"))] = 5000,
    seed: Annotated[int, typer.Option(metavar="S", help=words("seed_option"))] = 1,
    lang: LangOption = None,
) -> None:
    from radiojudge.rules.loading import load_rules
    from radiojudge.simulate.contest import simulate as invent

    with progress_bars() as progress:
        logs, lines = invent(load_rules(rules), out, stations, qsos, seed, partial(progress, "simulating"))
    print(words("simulated", logs=logs, lines=lines, folder=str(out / "logs"), expected=str(out / "expected")))
