"""The simulated contests, and one measured run of `judge` on each."""

import csv
import shutil
from collections import Counter
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmark.measuring import floor_seconds, radiojudge


class Run(NamedTuple):
    name: str
    logs: int
    floor: float
    seconds: float
    peak_megabytes: float
    # Below about 1.3 on a large contest, the machine was not giving both its cores.
    cores: float


def simulated(folder: Path, rules: str, stations: int, lines: int, seed: int) -> Path:
    """Made once, and kept for as long as the folder is."""
    contest = folder / f"{rules}-{stations}-{lines}-{seed}"
    if not (contest / "expected" / "standings.csv").exists():
        shutil.rmtree(contest, ignore_errors=True)
        radiojudge("simulate", rules, "--out", contest, "--stations", stations, "--qsos", lines, "--seed", seed)
    return contest


def judged(name: str, rules: str, contest: Path, repeats: int) -> Run:
    """The medians, with the floor taken before each run so that both see the same machine."""
    roster = ["--roster", contest / "roster.csv"] if (contest / "roster.csv").exists() else []
    floors, runs = [], []
    for _ in range(repeats):
        shutil.rmtree(contest / "out", ignore_errors=True)
        floors.append(floor_seconds(contest / "logs"))
        runs.append(radiojudge("judge", rules, contest / "logs", "--out", contest / "out", *roster))
    logs = sum(1 for _ in (contest / "logs").iterdir())
    return Run(
        name,
        logs,
        median(floors),
        median(run.seconds for run in runs),
        max(run.peak_megabytes for run in runs),
        median(run.cpu_seconds / run.seconds for run in runs),
    )


class Outcome(NamedTuple):
    true: str
    given: str
    # The line truly counts, and was not counted.
    taken_away: bool


def outcomes(contest: Path) -> Counter[Outcome]:
    """Every line's true verdict against the one that `judge` gave."""
    with (contest / "out" / "qsos.csv").open(encoding="utf-8-sig", newline="") as file:
        given = {f"{row[0]}:{row[1]}": (row[4], row[5]) for row in csv.reader(file)}
    found: Counter[Outcome] = Counter()
    with (contest / "expected" / "qsos.csv").open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            verdict, counted = given.get(f"{row['file']}:{row['line']}", ("missing", "0"))
            found[Outcome(row["verdict"], verdict, row["counted"] == "1" and counted == "0")] += 1
    return found
