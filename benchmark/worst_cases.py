"""Contests built to make a naive checker quadratic. Each is written at two sizes, to show how its time grows."""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from itertools import product
from pathlib import Path
from string import ascii_uppercase

RULES = "raem-2013"
START = datetime(2013, 12, 29)
CALLS = [f"UA{digit}{a}{b}" for a, b, digit in product(ascii_uppercase, ascii_uppercase, "3469")]
# Minute, own serial, worked call, received serial.
Qso = tuple[int, int, str, int]
Logs = Iterator[tuple[str, list[str]]]


def _lines(call: str, qsos: list[Qso], form: str = "{:03} 55N37O") -> list[str]:
    return [
        f"QSO: 7012 CW {START + timedelta(minutes=minute):%Y-%m-%d %H%M} "
        f"{call} {form.format(sent)} {worked} {form.format(received)}"
        for minute, sent, worked, received in qsos
    ]


def _everyone_once(lines: int) -> dict[str, list[Qso]]:
    """Logs of 200 lines each, in rounds of three minutes."""
    calls = CALLS[: lines // 400 * 2]
    left, right = calls[::2], calls[1::2]
    logs: dict[str, list[Qso]] = {call: [] for call in calls}
    for turn, (seat, call) in product(range(200), enumerate(left)):
        other = right[(seat + turn) % len(right)]
        logs[call].append((turn * 3, turn + 1, other, turn + 1))
        logs[other].append((turn * 3, turn + 1, call, turn + 1))
    return logs


def two_logs(lines: int) -> Logs:
    """Two logs work each other all day, and one miscopies every other serial."""
    count = lines // 2
    yield "UA3AA", _lines("UA3AA", [(n * 720 // count, n + 1, "UA9AA", n + 1) for n in range(count)])
    yield "UA9AA", _lines("UA9AA", [(n * 720 // count, n + 1, "UA3AA", n + 1 + n % 2) for n in range(count)])


def one_minute(lines: int) -> Logs:
    """Two logs have every line in one minute with one serial, and half of one's calls are miscopied."""
    count = lines // 2
    yield "UA3AA", _lines("UA3AA", [(5, 1, "UA9AA", 1)] * count)
    yield "UA9AA", _lines("UA9AA", [(5, 1, "UA3AA" if n % 2 else "UA3AB", 1) for n in range(count)])


def all_repaired(lines: int) -> Logs:
    """Every line has a stray word, so none takes the quick path."""
    return ((call, _lines(call, qsos, "NR {:03} 55N37O")) for call, qsos in _everyone_once(lines).items())


def all_clocks(lines: int) -> Logs:
    """Every log's clock is off for a tenth of the contest."""
    for number, (call, qsos) in enumerate(_everyone_once(lines).items()):
        wrong = range(number * 7 % 180, number * 7 % 180 + 20)
        yield (
            call,
            _lines(
                call, [(minute + (30 + number % 50) * (n in wrong), *rest) for n, (minute, *rest) in enumerate(qsos)]
            ),
        )


WORST_CASES: dict[str, tuple[Callable[[int], Logs], int]] = {
    "two logs that work each other": (two_logs, 20_000),
    "every line in one minute": (one_minute, 20_000),
    "every line needs repair": (all_repaired, 10_000),
    "every clock needs correction": (all_clocks, 100_000),
}


def write(folder: Path, logs: Logs) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for call, lines in logs:
        header = ["START-OF-LOG: 3.0", f"CALLSIGN: {call}", "CATEGORY: SINGLE-OP ALL LOW"]
        (folder / f"{call}.cbr").write_text("\n".join([*header, *lines, "END-OF-LOG:"]), encoding="utf-8")
