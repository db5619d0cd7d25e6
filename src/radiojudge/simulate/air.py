"""The QSOs as they really happened."""

from functools import partial
from random import Random

from radiojudge.radio.bands import BANDS
from radiojudge.simulate.model import BY_TRUE_TIME, Line, State, Station
from radiojudge.simulate.schedule import Crowd, gather
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.stations import Population

MOST_LINES_IN_A_LOG = 20_000
NO_LOG_STATIONS = 0.6
# As shares of all lines.
MOST_WITHOUT_LOG = 0.135
UNIQUES = 0.005
REPEATS = 0.006
STRAYS = 0.001
MOST_ROUNDS = 30
WORKED_OUT = 0.05


class Air:
    def __init__(self, setting: Setting, population: Population, rng: Random) -> None:
        self._setting = setting
        self._population = population
        self._rng = rng
        entrants = population.entrants
        others = [population.add_ordinary(sends_log=False) for _ in range(int(len(entrants) * NO_LOG_STATIONS) + 1)]
        self._gather = partial(gather, setting, entrants, others, rng)
        self._crowds = self._gather()
        # When each pair has worked, by what the rule on repeats tells apart.
        self._worked: dict[tuple[int, int, str, str, int], tuple[int, ...]] = {}
        self._made: list[Line] = []
        self._without_log = 0
        self.lines = 0
        # QSOs that were made again because something went wrong.
        self.first_tries: list[Line] = []

    def operate(self, lines: int) -> None:
        """Makes about this many lines, or as many as the rule on repeats lets the stations make."""
        self._fill(lines * 0.6)
        self._wake_silent_entrants()
        self._fill(lines * (1 - UNIQUES - 2 * REPEATS))
        self._worked.clear()
        for share, add in ((UNIQUES, self._add_unique), (REPEATS, self._add_repeat), (STRAYS, self._add_stray)):
            for line in self._rng.sample(self._made, min(len(self._made), round(self.lines * share))):
                add(line)
        for station in self._population.everyone:
            station.lines.sort(key=BY_TRUE_TIME)

    def _fill(self, lines: float) -> None:
        lines_per_try = 2.0
        for _ in range(MOST_ROUNDS):
            if self.lines >= lines:
                return
            # Those who share a band have all worked each other, so they look for others.
            if lines_per_try < WORKED_OUT:
                self._crowds = self._gather()
            weights = [sum(crowd.rates) for crowd in self._crowds]
            total = sum(weights)
            before, tries = self.lines, min((lines - self.lines) / lines_per_try + 10, lines + 1000)
            for crowd, weight in zip(self._crowds, weights, strict=True):
                if self.lines < lines and (count := int(tries * weight / total + self._rng.random())):
                    self._work(crowd, count, lines)
            lines_per_try = max(self.lines - before, 1) / tries

    def _work(self, crowd: Crowd, tries: int, enough: float) -> None:
        repeats, stint = self._setting.contest.repeats, crowd.stint
        band = crowd.band if "band" in repeats.per else ""
        mode = crowd.mode if "mode" in repeats.per else ""
        per_tour = "tour" in repeats.per
        pause = repeats.after_minutes and (repeats.after_minutes + 1) * 60
        for one, two in crowd.draw(tries, self._rng):
            # Entrants are numbered first.
            if one.number > two.number:
                one, two = two, one
            if one is two or not one.sends_log or self.lines >= enough:
                continue
            # In a crowded contest only those without a log would be left to work.
            if not two.sends_log and self._without_log > enough * MOST_WITHOUT_LOG:
                continue
            key = (one.number, two.number, band, mode, stint.tour if per_tour or one.rostered or two.rostered else 0)
            second = stint.start * 60 + int(self._rng.random() * stint.minutes * 60)
            earlier = self._worked.get(key, ())
            if earlier and (not pause or any(abs(second - other) < pause for other in earlier)):
                continue
            if line := self._contact(one, two, second, stint.tour, crowd.band, crowd.mode):
                self._worked[key] = (*earlier, second)
                self._made.append(line)
                self._without_log += not two.sends_log

    def _contact(self, one: Station, two: Station, second: int, tour: int, band: str, mode: str) -> Line | None:
        if len(one.lines) >= MOST_LINES_IN_A_LOG or len(two.lines) >= MOST_LINES_IN_A_LOG:
            return None
        khz = self._setting.frequency(band, mode, self._rng)
        first = self._line(one, two, second, tour, band, khz, mode)
        first.other = self._line(two, one, second, tour, band, khz, mode)
        first.other.other = first
        return first

    def _line(self, own: Station, other: Station, second: int, tour: int, band: str, khz: int, mode: str) -> Line:
        minute = (second + own.clock_skew_seconds) // 60
        start, end = self._setting.tours[tour - 1]
        # Whatever its clock shows, a station keeps a QSO inside the tour that it was made in.
        if not start <= minute <= end and start <= second // 60 <= end:
            minute = start if minute < start else end
        state = State.LOGGED if own.sends_log else State.UNSENT
        line = Line(own, second, tour, minute, band, khz, mode, other.call_in(tour), state)
        own.lines.append(line)
        self.lines += own.sends_log
        return line

    def _wake_silent_entrants(self) -> None:
        entrants, rng = self._population.entrants, self._rng
        for index, station in enumerate(entrants):
            if not station.lines:
                second = rng.randint(*self._setting.tours[0]) * 60
                partner = entrants[index - rng.randrange(1, len(entrants))]
                self._contact(station, partner, second, 1, self._setting.bands[0], self._setting.modes[0])

    def _add_unique(self, near: Line) -> None:
        passer_by = self._population.add_ordinary(sends_log=False)
        self._contact(near.station, passer_by, near.second, near.tour, near.band, near.mode)

    def _add_repeat(self, first: Line) -> None:
        second = first.second + (self._setting.apart + self._rng.randint(1, 10)) * 60
        if self._setting.tour_at(second // 60) != first.tour:
            return
        if line := self._contact(first.station, first.other.station, second, first.tour, first.band, first.mode):
            line.fault = line.other.fault = "repeat"
            if self._rng.random() < 0.35:
                self.first_tries.append(self._rng.choice((first, first.other)))

    def _add_stray(self, like: Line) -> None:
        """A QSO that both sides log, outside the contest's time, bands, segments or modes."""
        setting, rng, partner = self._setting, self._rng, like.other.station
        if not partner.sends_log or partner.rostered or like.station.rostered:
            return
        second, band, mode, khz = like.second + 20, like.band, like.mode, 0
        kind = rng.choice(("early", "late", "late", "stray band", "stray mode", "out of segment"))
        if kind == "early":
            second = (min(start for start, _ in setting.tours) - rng.randint(5, 12)) * 60
        elif kind == "late":
            second = (max(end for _, end in setting.tours) + rng.randint(5, 12)) * 60
        elif kind == "stray mode":
            mode = next((name for name in ("RY", "PH", "CW") if name not in setting.modes), "")
        elif setting.edi:
            return
        elif kind == "stray band":
            band = next((name for name in ("30m", "17m", "12m") if name not in setting.bands), "")
        elif setting.is_in_segment(band, mode, khz := BANDS[band].high_khz - 7):
            return
        if band and mode and (line := self._contact(like.station, partner, second, like.tour, band, mode)):
            line.fault = line.other.fault = kind
            line.khz = line.other.khz = khz or line.khz
