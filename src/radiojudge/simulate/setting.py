"""What the simulator needs from a rule file: times as whole minutes, frequencies, and the format of logs."""

from datetime import datetime, timedelta
from functools import cache, lru_cache
from random import Random

from radiojudge.radio.bands import BANDS
from radiojudge.rules.contest import Contest
from radiojudge.simulate.model import Line

EPOCH = datetime(1970, 1, 1)
VHF_FROM_KHZ = 50_000


def minute_of(moment: datetime) -> int:
    return (moment - EPOCH) // timedelta(minutes=1)


@lru_cache(maxsize=50_000)
def date_and_time(minute: int) -> tuple[str, str]:
    moment = EPOCH + timedelta(minutes=minute)
    return f"{moment:%Y-%m-%d}", f"{moment:%H%M}"


class Setting:
    def __init__(self, contest: Contest) -> None:
        self.contest = contest
        self.tours = [(minute_of(tour.start), minute_of(tour.end)) for tour in contest.tours]
        self.first_day = min(tour.start for tour in contest.tours).date()
        self.bands = contest.bands.names
        self.modes = contest.modes.names
        self.tolerance = contest.tolerance.minutes
        self.corrects = contest.systematic_errors.forgiven != "none"
        # Two QSOs of the same stations that are further apart cannot be taken for each other.
        self.apart = 2 * self.tolerance + 1
        self.vhf = all(BANDS[band].low_khz >= VHF_FROM_KHZ for band in self.bands)
        formats = contest.logs.formats
        self.edi = "edi" in formats and (self.vhf or "cabrillo" not in formats)
        self.tour_at = cache(self._tour_at)
        self.enforced = cache(self._enforced)
        self._usual = cache(self._usual_ranges)

    def _tour_at(self, minute: int) -> int:
        """Counted from 1; 0 outside the contest."""
        return next((number for number, (start, end) in enumerate(self.tours, 1) if start <= minute <= end), 0)

    def _segments(self, band: str, mode: str, breach: str) -> list[list[tuple[int, int]]]:
        low, high, _ = BANDS[band]
        rules = (rule for rule in self.contest.segments if rule.breach == breach and mode in (rule.modes or [mode]))
        found = ([(max(a, low), min(b, high)) for a, b in rule.khz if a <= high and b >= low] for rule in rules)
        return [ranges for ranges in found if ranges]

    def _enforced(self, band: str, mode: str) -> list[tuple[int, int]]:
        return [limits for ranges in self._segments(band, mode, "lost") for limits in ranges]

    def _usual_ranges(self, band: str, mode: str) -> list[tuple[int, int]]:
        low, high, _ = BANDS[band]
        width = min(high - low, 300)
        habit = (low + width // 30, low + width // 5) if mode == "CW" else (low + width // 2, low + width - 1)
        return self.enforced(band, mode) or next(iter(self._segments(band, mode, "question")), [habit])

    def frequency(self, band: str, mode: str, rng: Random) -> int:
        ranges = self._usual(band, mode)
        low, high = ranges[int(rng.random() * len(ranges))]
        return low + int(rng.random() * (high - low + 1))

    def logged_khz(self, line: Line) -> int | None:
        """None where the log names only the band."""
        only_band = self.edi or line.station.spelling.quirk == "band edges" or line.khz == BANDS[line.band].low_khz
        return None if only_band else line.khz

    def is_in_segment(self, band: str, mode: str, khz: int | None) -> bool:
        ranges = self.enforced(band, mode)
        return khz is None or not ranges or any(low <= khz <= high for low, high in ranges)

    def judged_minute(self, line: Line) -> int:
        return line.minute - line.clock_error if self.corrects else line.minute

    def judged_band(self, line: Line) -> str:
        return line.real_band if line.real_band and self.corrects else line.band

    def files(self, lines: list[Line]) -> dict[str, list[Line]]:
        """One station's lines, by the band (EDI) and call that each file is for."""
        files: dict[str, list[Line]] = {}
        for line in lines:
            call = line.station.call_in(line.tour)
            files.setdefault(f"{call}_{line.band}" if self.edi else call, []).append(line)
        return files
