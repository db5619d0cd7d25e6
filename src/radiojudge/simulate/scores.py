"""What each line earns, and each entry's sums."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from radiojudge.rules.contest import Contest
from radiojudge.rules.scoring import Bonus
from radiojudge.rules.variables import EXACT
from radiojudge.simulate.frames import evaluate, holds, values
from radiojudge.simulate.line_variables import LineVariables
from radiojudge.simulate.model import Line, State, Station
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.verdicts import mark_dupes, verdicts_before_dupes

ALL_BANDS = ""


@dataclass
class Tally:
    """Of a whole entry, or of one of its bands."""

    points: Decimal = Decimal(0)
    counted_qsos: int = 0
    multipliers: int = 0
    bonus: Decimal = Decimal(0)


@dataclass
class Sums:
    by_band: defaultdict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    verdicts: Counter[str] = field(default_factory=Counter)
    # The rule file's result variables that come straight from the lines.
    counts: Counter[str] = field(default_factory=Counter)


class Judged(NamedTuple):
    lines: list[Line]
    verdicts: list[str]
    counted: list[bool]
    points: list[Decimal]
    sums: dict[Station, Sums]


def judge(setting: Setting, variables: LineVariables, stations: list[Station]) -> Judged:
    contest = setting.contest
    lines: list[Line] = []
    verdicts: list[str] = []
    for station in stations:
        lines += (written := station.written())
        verdicts += verdicts_before_dupes(setting, station, written)
    frame = variables.frame(lines)
    verdicts = mark_dupes(setting, lines, verdicts, [share > 0 for share in _shares(contest, frame, verdicts)])
    shares = _shares(contest, frame, verdicts)
    points = [share * full for share, full in zip(shares, _full_points(contest, frame), strict=True)]
    judged = Judged(lines, verdicts, [share > 0 for share in shares], points, {station: Sums() for station in stations})
    _add_points(judged, frame["band"].to_list())
    counted_by = [judged.sums[line.station] for line, counted in zip(lines, judged.counted, strict=True) if counted]
    _collect(contest, frame.filter(pl.Series(judged.counted, dtype=pl.Boolean)), counted_by)
    for station in stations:
        judged.sums[station].counts["serial_faults"] = _serial_faults(setting, station)
    return judged


def _shares(contest: Contest, frame: pl.DataFrame, verdicts: list[str]) -> list[Decimal]:
    whole, nothing = Decimal(1), Decimal(0)
    shares = [whole if verdict == "ok" else nothing for verdict in verdicts]
    # Backwards, so that the first rule that fits has the last word.
    for outcome in reversed(contest.outcomes):
        named = set[str](outcome.verdicts)
        rows = zip(shares, verdicts, holds(contest, frame, outcome.when), strict=True)
        shares = [outcome.share if fits and verdict in named else share for share, verdict, fits in rows]
    return shares


def _full_points(contest: Contest, frame: pl.DataFrame) -> list[Decimal]:
    parts = (
        pl.when(contest.expression(rule.when).holds).then(contest.expression(rule.value).value.cast(EXACT)).fill_null(0)
        for rule in contest.points
    )
    return evaluate(frame, sum(parts, pl.lit(0, EXACT)))


def _add_points(judged: Judged, bands: list[str]) -> None:
    rows = zip(judged.lines, judged.verdicts, judged.counted, judged.points, bands, strict=True)
    for line, verdict, counted, points, band in rows:
        sums = judged.sums[line.station]
        sums.verdicts[verdict] += 1
        tally = sums.by_band[band]
        tally.points += points
        tally.counted_qsos += counted
    for sums in judged.sums.values():
        tallies, lines = list(sums.by_band.values()), sums.verdicts.total()
        points = sum((tally.points for tally in tallies), Decimal(0))
        sums.by_band[ALL_BANDS] = Tally(points, sum(tally.counted_qsos for tally in tallies))
        sums.counts.update(
            lines=lines, claimed_qsos=lines - sums.verdicts["excluded"], confirmed_qsos=sums.verdicts["ok"]
        )


def _collect(contest: Contest, counted: pl.DataFrame, owners: list[Sums]) -> None:
    """Multipliers, bonuses and counts, which only counted lines give."""
    bands = counted["band"].to_list()
    for rule in (*contest.multipliers, *contest.bonuses):
        keys = zip(values(contest, counted, rule.value), *(counted[part].to_list() for part in rule.per), strict=True)
        seen: set[tuple[int, tuple[object, ...]]] = set()
        for owner, band, key, fits in zip(owners, bands, keys, holds(contest, counted, rule.when), strict=True):
            if not fits or key[0] is None or key[0] == "":
                continue
            for tally in (owner.by_band[ALL_BANDS], owner.by_band[band]):
                if (id(tally), key) not in seen:
                    seen.add((id(tally), key))
                    if isinstance(rule, Bonus):
                        tally.bonus += rule.points
                    else:
                        tally.multipliers += 1
    for count in contest.counts:
        for owner, fits in zip(owners, holds(contest, counted, count.when), strict=True):
            owner.counts[count.name] += fits


def _serial_faults(setting: Setting, station: Station) -> int:
    """Repeated and skipped serials."""
    slot = next((slot for slot, sent in enumerate(station.fields) if sent.type == "serial"), None)
    if slot is None:
        return 0
    sequences: defaultdict[str, list[int]] = defaultdict(list)
    per_band = station.fields[slot].per_band
    for line in station.written():
        if line.state is not State.TORN:
            sequences[setting.judged_band(line) if per_band else ""].append(int(line.sent[slot] or 0))
    return sum(len(serials) + max(serials) - 2 * len(set(serials)) for serials in sequences.values())
