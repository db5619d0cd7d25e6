"""Lines as the columns that the rule file's expressions read."""

from collections.abc import Sequence
from functools import cache

import polars as pl

from radiojudge.radio.calls import prefix_of
from radiojudge.radio.locators import centre, distance_km
from radiojudge.rules.operating import LOCATOR_TYPES
from radiojudge.rules.variables import FAULTS, variables
from radiojudge.simulate.findings import Mentions
from radiojudge.simulate.frames import column
from radiojudge.simulate.model import Line, Station, Value
from radiojudge.simulate.setting import Setting


class LineVariables:
    def __init__(self, setting: Setting, entrants: list[Station], mentions: Mentions) -> None:
        contest = setting.contest
        self._setting = setting
        self._mentions = mentions
        self._roster_calls = {call for station in entrants if station.rostered for call in station.calls}
        self._known = variables(contest, "checked_line")
        self._slots = {
            field.name: (index, field) for index, slot in enumerate(contest.exchange.slots) for field in slot
        }
        collectors = (*contest.multipliers, *contest.bonuses)
        sources = [
            rule.when for rules in (contest.outcomes, contest.points, contest.counts, collectors) for rule in rules
        ]
        sources += [rule.value for rules in (contest.points, collectors) for rule in rules]
        # Only what the rules read is worth computing.
        self._names = sorted({"band", "mode", "tour"}.union(*(contest.expression(source).names for source in sources)))

    def frame(self, lines: list[Line]) -> pl.DataFrame:
        return pl.DataFrame(
            [
                self._km(lines) if name == "km" else column(name, self._cells(name, lines), self._known[name])
                for name in self._names
            ]
        )

    def _cells(self, name: str, lines: list[Line]) -> Sequence[object]:
        setting, mentions = self._setting, self._mentions
        match name.split("."):
            case ["sent" | "received" as side, field]:
                return self._exchange(side, field, lines)
            case ["miscopied", field]:
                return [field in line.miscopied for line in lines]
            case ["worked"]:
                return [line.call for line in lines]
            case ["worked", "prefix"]:
                return [prefix_of(line.call) for line in lines]
            case ["worked", "rostered"]:
                return [line.call in self._roster_calls for line in lines]
            case ["worked", fact]:
                place = setting.contest.country_list.place
                return [getattr(place(line.call), fact) for line in lines]
            case ["band"]:
                return [setting.judged_band(line) for line in lines]
            case ["tour"]:
                return [setting.tour_at(setting.judged_minute(line)) or None for line in lines]
            case ["khz"]:
                return [setting.logged_khz(line) for line in lines]
            case ["mode" | "paired"]:
                return [getattr(line, name) for line in lines]
            case ["other_entries"]:
                return [mentions.other_entries(line) for line in lines]
            case ["other_subjects"]:
                return [mentions.other_subjects(line) for line in lines]
            case ["lines_with_call"]:
                return [mentions.lines[line.call] for line in lines]
        if name in FAULTS:
            return [name in line.findings for line in lines]
        return [line.station.facts.get(name) for line in lines]

    def _exchange(self, side: str, name: str, lines: list[Line]) -> list[Value]:
        slot, field = self._slots[name]
        if side == "sent":
            return [line.sent[slot] if line.station.fields[slot] is field else None for line in lines]
        return [line.received[slot] if line.other.station.fields[slot] is field else None for line in lines]

    def _km(self, lines: list[Line]) -> pl.Series:
        field = self._setting.contest.exchange.of_type(*LOCATOR_TYPES)
        centre_of = cache(lambda locator: centre(locator or "") or (None, None))
        degrees = {}
        for side in ("sent", "received"):
            points = [centre_of(locator) for locator in self._exchange(side, field.name if field else "", lines)]
            for axis in (0, 1):
                degrees[f"{side}{axis}"] = pl.Series([point[axis] for point in points], dtype=pl.Float64)
        return pl.DataFrame(degrees).select(km=distance_km(*map(pl.col, degrees))).to_series()
