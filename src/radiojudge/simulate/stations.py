"""Invents the stations of a contest."""

import re
from random import Random

from radiojudge.radio.subjects import subjects
from radiojudge.simulate.callbook import Callbook
from radiojudge.simulate.exchanges import choose_exchange
from radiojudge.simulate.headers import declare
from radiojudge.simulate.model import Station
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.spelling import invent_spelling

MOST_ROSTERED = 30
REPLACEMENTS = 2
SKEWED_SHARE = 0.12
GOOD_CLOCK_SECONDS = 8
WORST_SKEW_SECONDS = 180


class Population:
    def __init__(self, setting: Setting, entrants: int, rng: Random) -> None:
        self._setting = setting
        self._rng = rng
        self._callbook = Callbook(setting.contest.country_list, rng)
        self.everyone: list[Station] = []
        for call in self._named_calls()[: entrants // 10]:
            if self._callbook.reserve(call):
                self._add(call, (call,), sends_log=True)
        self._add_roster(entrants)
        while len(self.everyone) < entrants:
            self.add_ordinary(sends_log=True)
        declare(setting, self.everyone, rng)
        for _ in range(REPLACEMENTS):
            self._replace_unwanted()
        self.entrants = list(self.everyone)

    def add_ordinary(self, sends_log: bool) -> Station:
        call = self._callbook.ordinary_call()
        return self._add(call, (call,), sends_log)

    def _replace_unwanted(self) -> None:
        """Few send a log from a place that the contest has no category for."""
        newcomers = []
        for number in [each.number for each in self.everyone if each.category is None and not each.header.checklog]:
            newcomer = self.add_ordinary(sends_log=True)
            newcomer.number = number
            self.everyone[number] = self.everyone.pop()
            newcomers.append(newcomer)
        declare(self._setting, newcomers, self._rng)

    def _named_calls(self) -> list[str]:
        """Calls that the rules single out, such as a memorial station."""
        contest = self._setting.contest
        sources = [rule.when for rule in contest.points] + [rule.when for rule in contest.statuses]
        text = " ".join(token for source in sources for token in contest.expression(source).tokens)
        return sorted(set(re.findall(r"\b(?:call|worked) = '([A-Z0-9]{3,10})'", text)))

    def _add_roster(self, entrants: int) -> None:
        categories = [category for category in self._setting.contest.categories if category.roster]
        if not categories:
            return
        count = max(1, min(MOST_ROSTERED, entrants // 6))
        # Few enough for subjects to have teams.
        homes = self._rng.sample(sorted(subjects()), count // 3 + 1)
        for index in range(count):
            calls = tuple(self._callbook.roster_call() for _ in self._setting.tours)
            station = self._add(f"TEAM-{index + 1}", calls, sends_log=True, rostered=True)
            station.place = station.place._replace(subject=self._rng.choice(homes))
            station.category = categories[index % len(categories)]

    def _add(self, name: str, calls: tuple[str, ...], sends_log: bool, rostered: bool = False) -> Station:
        setting, rng = self._setting, self._rng
        place = setting.contest.country_list.place(calls[0])
        station = Station(len(self.everyone), name, calls, place, self._callbook.point(calls[0]), sends_log, rostered)
        # Two clocks, each within half the tolerance, agree within the whole of it.
        worst = WORST_SKEW_SECONDS if rng.random() < SKEWED_SHARE else GOOD_CLOCK_SECONDS
        worst = min(worst, setting.tolerance * 30)
        station.clock_skew_seconds = rng.randint(-worst, worst)
        if sends_log:
            station.spelling = invent_spelling(setting.edi, rng)
        choose_exchange(setting, station, rng)
        self.everyone.append(station)
        return station
