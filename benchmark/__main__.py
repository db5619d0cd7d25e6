"""`python run.py benchmark [PART...]` prints its tables as Markdown."""

import argparse
import os
import platform
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmark import clips as clipping
from benchmark import publishing, rushing, worst_cases
from benchmark.contests import Outcome, Run, judged, outcomes, simulated
from benchmark.measuring import measure, radiojudge

CONTESTS = ("raem-2013", "russian-cup-cw-2017", "ural-cup-2022", "rrtc-2019", "russian-vhf-2017")
STATIONS, LINES = 2400, 1_000_000
PARTS = ("speed", "accuracy", "check", "worst", "publish", "rush", "clips", "large")


def _row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def _head(*cells: str) -> str:
    return f"{_row(*cells)}\n{'|---' * len(cells)}|"


def _timed(run: Run) -> str:
    return _row(
        run.name,
        f"{run.logs:,}",
        f"{run.floor:.2f}",
        f"{run.seconds:.2f}",
        f"{run.seconds / run.floor:.1f}",
        f"{run.peak_megabytes:,.0f}",
        f"{run.cores:.1f}",
    )


_TIMES = _head("contest", "files", "floor, s", "judge, s", "x floor", "peak, MB", "cores used")


def speed(folder: Path, seed: int) -> Iterator[str]:
    yield _TIMES
    for rules in CONTESTS:
        yield _timed(judged(rules, rules, simulated(folder, rules, STATIONS, LINES, seed), repeats=3))


def large(folder: Path, seed: int) -> Iterator[str]:
    rules = CONTESTS[0]
    small = judged("1,000,000 lines", rules, simulated(folder, rules, STATIONS, LINES, seed), repeats=3)
    big = judged("10,000,000 lines", rules, simulated(folder, rules, 20_000, 10 * LINES, seed), repeats=1)
    yield from (_TIMES, _timed(small), _timed(big))
    yield f"\nTen times the lines take {big.seconds / small.seconds:.1f} times as long."


def accuracy(folder: Path, seed: int) -> Iterator[str]:
    found: dict[str, Counter[Outcome]] = {}
    for rules in CONTESTS:
        contest = simulated(folder, rules, STATIONS, LINES, seed)
        judged(rules, rules, contest, repeats=1)
        found[rules] = outcomes(contest)
    every = sum(found.values(), Counter[Outcome]())
    yield _head("verdict", "lines", "recall", "precision", "lowest of either in one contest")
    for verdict in sorted({name for outcome in every for name in outcome[:2]}):
        lines, recall, precision = _scores(every, verdict)
        lowest = min(min(_scores(counts, verdict)[1:]) for counts in found.values())
        yield _row(f"`{verdict}`", f"{lines:,}", f"{recall:.3%}", f"{precision:.3%}", f"{lowest:.3%}")
    yield "\n" + _head("contest", "lines", "wrong verdicts", "good lines taken away")
    for rules, counts in found.items():
        wrong = sum(count for outcome, count in counts.items() if outcome.true != outcome.given)
        taken = sum(count for outcome, count in counts.items() if outcome.taken_away)
        yield _row(rules, f"{counts.total():,}", wrong, taken)


def _scores(counts: Counter[Outcome], verdict: str) -> tuple[int, float, float]:
    true = sum(count for outcome, count in counts.items() if outcome.true == verdict)
    given = sum(count for outcome, count in counts.items() if outcome.given == verdict)
    right = sum(count for outcome, count in counts.items() if outcome.true == outcome.given == verdict)
    return true, right / true if true else 1, right / given if given else 1


def check(folder: Path, _: int) -> Iterator[str]:
    calls = worst_cases.CALLS
    lines = [
        f"QSO: {(3512, 7012)[n // 2500]} CW 2013-12-29 {n // 420:02}{n // 7 % 60:02} "
        f"R3A {n + 1} 55N37O {calls[n % 2500]} 7 56N60O"
        for n in range(5000)
    ]
    worst_cases.write(folder / "check", iter([("R3A", lines)]))
    pairs = [
        (measure(["-c", "import polars"]), radiojudge("check", "raem-2013", folder / "check" / "R3A.cbr"))
        for _ in range(7)
    ]
    polars, ours = (median(run.seconds for run in runs) for runs in zip(*pairs, strict=True))
    yield f'`check` of 5,000 lines takes {ours:.2f} s: {ours / polars:.1f} times `python -c "import polars"`.'


def worst(folder: Path, _: int) -> Iterator[str]:
    yield _head("case", "lines", "judge, s", "with 4 times the lines, s", "growth (quadratic is 16)")
    for name, (make, lines) in worst_cases.WORST_CASES.items():
        seconds = []
        for size in (lines, 4 * lines):
            contest = folder / f"{make.__name__}-{size}"
            worst_cases.write(contest / "logs", make(size))
            seconds.append(judged(name, worst_cases.RULES, contest, repeats=1).seconds)
        yield _row(name, f"{lines:,}", *(f"{value:.2f}" for value in seconds), f"{seconds[1] / seconds[0]:.1f}")


def publish(folder: Path, _: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        yield from publishing.run(Path(scratch))


def rush(folder: Path, seed: int) -> Iterator[str]:
    yield _head("database", "taken", "lost", "alone, s", "slowest 5%, s", "x alone", "logs a second")
    for row in rushing.run(
        CONTESTS[0], simulated(folder, CONTESTS[0], rushing.LOGS, 200 * rushing.LOGS, seed) / "logs"
    ):
        yield _row(*row)


def clips(folder: Path, _: int) -> Iterator[str]:
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        yield from clipping.run(Path(scratch))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(PARTS)}; all by default")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the simulated contests here, and use them again")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(unknown)}")
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for part in (speed, accuracy, check, worst, publish, rush, clips, large):
            if part.__name__ in (arguments.parts or PARTS):
                print(f"\n## {part.__name__}\n")
                for line in part(folder, arguments.seed):
                    print(line, flush=True)


if __name__ == "__main__":
    main()
