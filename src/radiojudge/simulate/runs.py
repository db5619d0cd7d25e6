"""Systematic errors: clocks that are off or jump, and runs on the wrong band."""

from itertools import groupby
from random import Random

from radiojudge.simulate.model import Line, Station
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.stations import GOOD_CLOCK_SECONDS

# As shares of the entrants; each is planted only where the other logs prove it.
CLOCK_SHARE = 0.04
BAND_SHARE = 0.03
JUMP_SHARE = 0.4
# Witnesses beyond the least that the rule asks for.
MARGIN = 2
LONGEST_BAND_RUN = 25
DAY = 24 * 60


class Runs:
    def __init__(self, setting: Setting, entrants: list[Station], rng: Random) -> None:
        self._setting = setting
        self._rng = rng
        self._length = setting.contest.systematic_errors.run + MARGIN
        # Pairs of stations that must get no other fault.
        self.settled: set[tuple[int, int]] = set()
        # Whether band changes are counted before or after a correction is not laid down.
        free = [station for station in entrants if station.band_limit is None]
        free = [station for station in free if abs(station.clock_skew_seconds) <= GOOD_CLOCK_SECONDS]
        rng.shuffle(free)
        clocks, bands = (int(len(entrants) * share + rng.random()) for share in (CLOCK_SHARE, BAND_SHARE))
        self._bad_clocks = free[:clocks]
        # A small log seldom has enough QSOs in a row on one band.
        busy = sorted(free[clocks : clocks + 3 * bands], key=lambda station: -len(station.lines))[:bands]
        self._bad_bands = busy if len(setting.bands) > 1 and not setting.edi else []
        self._unreliable = set(self._bad_clocks + self._bad_bands)

    def plant(self) -> None:
        for station in self._bad_clocks:
            self._set_clock_off(station)
        for station in self._bad_bands:
            self._forget_band(station)

    def _is_witnessed(self, line: Line) -> bool:
        return (
            line.paired
            and not line.fault
            and line.minute == line.other.minute
            and line.other.station not in self._unreliable
        )

    def _witnessed_stretch(self, lines: list[Line], length: int) -> list[Line]:
        """Consecutive lines that as many different logs confirm to the minute; empty if there are none."""
        starts = list(range(len(lines) - length + 1))
        self._rng.shuffle(starts)
        for start in starts:
            stretch = lines[start : start + length]
            if all(map(self._is_witnessed, stretch)) and len({line.pair for line in stretch}) == length:
                return stretch
        return []

    def _offset(self) -> int:
        day = self._setting.first_day.replace(day=1)
        year = (day - day.replace(year=day.year - 1)).days * DAY
        minutes = self._setting.tolerance + self._rng.randint(5, 25)
        offsets = (minutes, -minutes, minutes, -minutes, 60, -60, 180, DAY, -DAY, -year)
        return self._rng.choice([offset for offset in offsets if abs(offset) >= self._setting.tolerance + 5])

    def _set_clock_off(self, station: Station) -> None:
        lines, offset = station.written(), self._offset()
        files = list(self._setting.files(lines).values())
        if jumps := len(files) == 1 and self._rng.random() < JUMP_SHARE:
            # Witnesses on both sides of the jump leave no line in doubt.
            if not (stretch := self._witnessed_stretch(lines, 2 * self._length)):
                return
            stretches, jump = [stretch], lines.index(stretch[self._length])
            wrong = lines[:jump] if self._rng.random() < 0.5 else lines[jump:]
        else:
            stretches, wrong = [self._witnessed_stretch(file, self._length) for file in files], lines
        corrects = self._setting.corrects
        if not all(stretches) or (not corrects and any(self._would_mislead(line, offset, jumps) for line in wrong)):
            return
        self.settled.update(line.pair for stretch in stretches for line in stretch)
        for line in wrong:
            line.minute += offset
            line.clock_error = offset
            line.note(f"clock {'jump' if jumps else 'off'} {offset:+}")
            # Left uncorrected, a line pairs only if all else in it is right.
            if not corrects:
                self.settled.add(line.pair)

    def _would_mislead(self, line: Line, offset: int, jumps: bool) -> bool:
        """Whether the uncorrected time would meet, or change places with, another QSO of the same stations."""
        station, partner, apart = line.station, line.other.station, self._setting.apart
        met = station.around(line.second + offset * 60, apart)
        passed = station.around(line.second + offset * 30, abs(offset) // 2 + 1) if jumps and abs(offset) < DAY else []
        rivals = met + [near for near in passed if near.band == line.band]
        return any(near is not line and near.other.station is partner for near in rivals)

    def _forget_band(self, station: Station) -> None:
        """The logger stays on another band for a while."""
        lines = station.lines
        stays = [list(stay) for _, stay in groupby(station.lines, lambda line: (line.band, line.tour))]
        self._rng.shuffle(stays)
        stretches = (self._witnessed_stretch(stay, self._length + 2) for stay in stays)
        if not (stretch := next(filter(None, stretches), None)):
            return
        first = station.position(stretch[1])
        last = self._end_of_band_run(lines, first)
        wrong = lines[first : last + 1]
        if not all(line.is_lone(self._setting.apart) and not line.fault and not line.other.fault for line in wrong):
            return
        self.settled.update(line.pair for line in lines[first - 1 : last + 2])
        band = self._rng.choice([band for band in self._setting.bands if band != wrong[0].band])
        for line in wrong:
            line.real_band, line.band = line.band, band
            line.khz = self._setting.frequency(band, line.mode, self._rng)
            line.note("band run")

    def _end_of_band_run(self, lines: list[Line], first: int) -> int:
        """A witnessed line with a witnessed one after it, so that the run's end is plain."""
        last = first
        for index in range(
            first, min(first + self._rng.randint(self._length, self._length + LONGEST_BAND_RUN), len(lines) - 1)
        ):
            if lines[index].band != lines[first].band:
                break
            if self._is_witnessed(lines[index]) and self._is_witnessed(lines[index + 1]):
                last = index
        return last
