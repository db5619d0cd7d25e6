"""What the logs together can tell about stations that sent none."""

from collections import defaultdict
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from radiojudge.rules.scoring import Vote
from radiojudge.simulate.model import Line, Station, Value

Fixed = tuple[tuple[str, Value], ...]


class Known(NamedTuple):
    call: str
    fixed: Fixed
    serials: set[tuple[str, Value]]


def hold_vote(vote: Vote, lines: list[Line]) -> None:
    """`lines` are all those with a station that sent no log."""
    by_call: defaultdict[str, list[Line]] = defaultdict(list)
    for line in lines:
        by_call[line.call].append(line)
    by_stem: defaultdict[str, list[Known]] = defaultdict(list)
    for call, copies in by_call.items():
        if (fixed := _agreed(vote, copies)) is None:
            continue
        known = Known(call, fixed, {serial for line in copies for serial in _serials(line)})
        for stem in _stems(call):
            by_stem[stem].append(known)
        for line in copies:
            if (written := _fixed(line)) != fixed:
                line.findings = ("busted_exchange",)
                line.miscopied = tuple(name for name, value in written if (name, value) not in fixed)
    for line in lines:
        if line.findings == ("unique",):
            near = (known for stem in _stems(line.call) for known in by_stem.get(stem, ()))
            if any(_is_miscopy_of(line, known) for known in near):
                line.findings = ("busted_call",)


def _agreed(vote: Vote, copies: list[Line]) -> Fixed | None:
    voters: defaultdict[Fixed, set[Station]] = defaultdict(set)
    for line in copies:
        voters[_fixed(line)].add(line.station)
    fixed, most = max(voters.items(), key=lambda item: len(item[1]))
    everyone = {line.station for line in copies}
    return fixed if len(most) >= vote.entries and len(most) * 100 >= len(everyone) * vote.percent else None


def _is_miscopy_of(line: Line, known: Known) -> bool:
    if Levenshtein.distance(line.call, known.call) != 1 or _fixed(line) != known.fixed:
        return False
    # A serial fits the station's sequence if the station really sent it. Without serials a true unique fits too.
    return all(known.call in line.other.station.calls and serial not in known.serials for serial in _serials(line))


def _fixed(line: Line) -> Fixed:
    copied = zip(line.other.station.fields, line.received, strict=True)
    return tuple((field.name, value) for field, value in copied if field.is_fixed)


def _serials(line: Line) -> list[tuple[str, Value]]:
    copied = zip(line.other.station.fields, line.received, strict=True)
    return [(line.other.band if field.per_band else "", value) for field, value in copied if field.type == "serial"]


def _stems(call: str) -> list[str]:
    """Calls one edit apart share one of these."""
    return [call, *(call[:at] + call[at + 1 :] for at in range(len(call)))]
