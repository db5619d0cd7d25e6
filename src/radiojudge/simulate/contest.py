"""Invents a whole contest: its logs, and the results that judging them must give."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import NamedTuple

from radiojudge.rules.contest import Contest
from radiojudge.simulate.air import Air
from radiojudge.simulate.exchanges import send_exchanges
from radiojudge.simulate.faults import Faults, withhold_bands
from radiojudge.simulate.findings import find_faults
from radiojudge.simulate.line_variables import LineVariables
from radiojudge.simulate.model import Station
from radiojudge.simulate.output import Output
from radiojudge.simulate.runs import Runs
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.stations import Population
from radiojudge.texts import InputError, message
from radiojudge.texts.system import cause_of

LEAST_STATIONS, MOST_STATIONS = 2, 100_000
LEAST_MEAN_LOG, MOST_MEAN_LOG = 5, 10_000
MOST_LINES = 20_000_000
# Faults then take a few more lines away, and the total must stay within 5%.
ENOUGH = 0.97


class Simulated(NamedTuple):
    logs: int
    lines: int


def simulate(
    contest: Contest, out: Path, stations: int, qsos: int, seed: int, progress: Callable[[float], None] | None = None
) -> Simulated:
    """`stations` entries send about `qsos` lines in all. `progress` is told the share done. Raises InputError."""
    report = progress or (lambda share: None)
    _check_sizes(stations, qsos)
    try:
        if (out / "logs").is_dir() and any((out / "logs").iterdir()):
            raise InputError(message("simulate.folder_in_use", folder=str(out / "logs")))
        with _collector_paused():
            setting = Setting(contest)
            # As text, since Random takes 1 and -1 for the same seed.
            entrants = _invent(setting, stations, qsos, Random(str(seed)), report)
            variables = LineVariables(setting, entrants, find_faults(setting, entrants))
            output = Output(setting, out)
            output.write(entrants, variables, lambda share: report(0.5 + share / 2))
    except OSError as error:
        raise InputError(message("simulate.cannot_write", folder=str(out), cause=cause_of(error))) from None
    return Simulated(output.logs, output.lines)


def _check_sizes(stations: int, qsos: int) -> None:
    if not LEAST_STATIONS <= stations <= MOST_STATIONS:
        limits = {"least": LEAST_STATIONS, "most": MOST_STATIONS}
        raise InputError(message("simulate.stations_out_of_range", stations=stations, **limits))
    least, most = stations * LEAST_MEAN_LOG, min(stations * MOST_MEAN_LOG, MOST_LINES)
    if not least <= qsos <= most:
        raise InputError(message("simulate.qsos_out_of_range", stations=stations, qsos=qsos, least=least, most=most))


def _invent(setting: Setting, stations: int, qsos: int, rng: Random, report: Callable[[float], None]) -> list[Station]:
    population = Population(setting, stations, rng)
    air = Air(setting, population, rng)
    report(0.03)
    air.operate(qsos)
    if air.lines < qsos * ENOUGH:
        raise InputError(message("simulate.too_crowded", stations=stations, made=air.lines, qsos=qsos))
    report(0.25)
    if setting.edi:
        withhold_bands(population.entrants, qsos // 200, rng)
    runs = Runs(setting, population.entrants, rng)
    runs.plant()
    faults = Faults(setting, population.everyone, runs.settled, rng)
    faults.plant(air.first_tries)
    report(0.35)
    for station in population.everyone:
        send_exchanges(setting, station, rng)
    faults.miscopy_exchanges()
    report(0.45)
    return population.entrants


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of lines live to the end, and the collector would walk them again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
