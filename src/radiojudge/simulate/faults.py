"""Faults of single QSOs, each planted only where the regulation gives it one verdict."""

from collections import Counter
from collections.abc import Callable
from random import Random

from radiojudge.simulate.ear import miscopy_call, miscopy_value
from radiojudge.simulate.model import Line, State, Station
from radiojudge.simulate.setting import Setting

LONGEST_TIME_SLIP = 20
# Slips of time or band stay this many lines apart, or they might make a run.
QUIET_LINES = 6
# With this many QSOs, one entry's two opinions of a station cannot tip the vote.
WELL_KNOWN = 40
SLIPS = ("time", "band")


class Faults:
    def __init__(self, setting: Setting, everyone: list[Station], settled: set[tuple[int, int]], rng: Random) -> None:
        self._setting = setting
        self._settled = settled
        self._rng = rng
        self._entrants = [station for station in everyone if station.sends_log]
        self._by_call = {call: station for station in everyone for call in station.calls}
        # Exchanges are miscopied last, when the serials are known.
        self._misheard: list[Line] = []
        # As shares of all lines. Most faults cost the other side its line too.
        self.rates: dict[Callable[[Line], object], float] = {
            self._call: 0.007,
            self._exchange: 0.010,
            self._forget: 0.006,
            self._both_wrong: 0.0015,
            self._unseen_call: 0.0002,
            self._time: 0.0015,
            self._band: 0.001,
            self._mode: 0.001,
            self._withdraw: 0.0015,
            self._tear: 0.0001,
        }

    def plant(self, first_tries: list[Line]) -> None:
        rng, kinds, rates = self._rng, list(self.rates), list(self.rates.values())
        for line in first_tries:
            self._try(rng.choice((self._call, self._exchange, self._forget)), line)
        for station in self._entrants:
            count = min(len(station.lines), int(len(station.lines) * sum(rates) * rng.uniform(0.2, 1.8) + rng.random()))
            for kind, line in zip(rng.choices(kinds, rates, k=count), rng.sample(station.lines, count), strict=True):
                self._try(kind, line)

    def miscopy_exchanges(self) -> None:
        for line in self._misheard:
            fields, values = line.other.station.fields, list(line.received)
            slot = self._rng.choices(range(len(fields)), [0.1 if field.type == "rst" else 1 for field in fields])[0]
            if self._may_omit_last_field(line) and self._rng.random() < 0.04:
                slot, values[-1] = -1, None
            else:
                values[slot] = miscopy_value(fields[slot], values[slot], line.mode, self._rng)
            if tuple(values) != line.received:
                line.received = tuple(values)
                line.note(f"{'no' if values[slot] is None else 'miscopied'} {fields[slot].name}")

    def _try(self, kind: Callable[[Line], object], line: Line) -> None:
        """Two stations get one faulty QSO between them, so that no two faults look like a third."""
        withheld = line.other.station.sends_log and line.other.state is State.UNSENT
        if line.state is not State.LOGGED or withheld or line.pair in self._settled:
            return
        if (line.fault and not line.clock_error) or not line.is_lone(self._setting.apart):
            return
        self._settled.add(line.pair)
        kind(line)

    def _call(self, line: Line, most_edits: int = 3) -> None:
        has_serials = all(any(field.type == "serial" for field in side.station.fields) for side in (line, line.other))
        # Without serials three edits prove nothing, and the vote knows only one.
        edits = min(most_edits, 3 if has_serials and self._rng.random() < 0.03 else 2) if line.paired else 1
        heard = miscopy_call(line.call, line.mode, edits, self._rng)
        namesake = self._by_call.get(heard or "")
        if heard is None or namesake in (line.station, line.other.station):
            return
        if namesake:
            pair = line.station.pair_with(namesake)
            nearby = line.station.around(line.second, self._setting.apart)
            if pair in self._settled or any(near.other.station is namesake for near in nearby):
                return
            self._settled.add(pair)
        line.note(f"miscopied call {line.call}")
        line.call = heard

    def _exchange(self, line: Line) -> None:
        theirs = line.other.station.lines
        if line.paired or len(theirs) >= WELL_KNOWN or sum(each.other.station is line.station for each in theirs) == 1:
            self._misheard.append(line)

    def _both_wrong(self, line: Line) -> None:
        if not line.paired:
            return
        chance = self._rng.random()
        if chance < 0.4:
            self._misheard += [line, line.other]
            return
        self._call(line, most_edits=2)
        if chance < 0.6:
            self._call(line.other, most_edits=2)
        else:
            self._misheard.append(line if chance < 0.8 else line.other)

    def _unseen_call(self, line: Line) -> None:
        if line.paired and self._forget(line.other):
            self._call(line)

    def _forget(self, line: Line, state: State = State.FORGOTTEN) -> bool:
        # The first line always stays, so that no log is empty.
        if not line.paired or line is line.station.lines[0]:
            return False
        line.state = state
        line.note(state.name.lower())
        line.other.note(f"other side {state.name.lower()}")
        return True

    def _withdraw(self, line: Line) -> None:
        self._forget(line, State.ERASED if self._setting.edi else State.WITHDRAWN)

    def _tear(self, line: Line) -> None:
        if not self._setting.edi and line.station.band_limit is None:
            self._forget(line, State.TORN)

    def _time(self, line: Line) -> None:
        setting = self._setting
        slip = setting.tolerance + self._rng.randint(1, LONGEST_TIME_SLIP)
        minute = line.other.minute + self._rng.choice((slip, -slip))
        if self._may_slip(line) and setting.tour_at(minute) == line.tour and line.is_lone(slip + setting.apart):
            line.minute = minute
            line.note("time")

    def _band(self, line: Line) -> None:
        bands = [band for band in self._setting.bands if band != line.band]
        if self._setting.edi:
            # Both must have sent files for both bands, whatever else befalls them.
            counts = [Counter(each.band for each in side.station.written()) for side in (line, line.other)]
            bands = [band for band in bands if all(count[band] > 3 and count[line.band] > 3 for count in counts)]
        if bands and self._may_slip(line):
            line.band = self._rng.choice(bands)
            line.khz = self._setting.frequency(line.band, line.mode, self._rng)
            line.note("band")

    def _mode(self, line: Line) -> None:
        modes = [mode for mode in self._setting.modes if mode != line.mode]
        if modes and self._may_slip(line):
            line.mode = self._rng.choice(modes)
            if self._setting.enforced(line.band, line.mode):
                line.khz = self._setting.frequency(line.band, line.mode, self._rng)
            line.note("mode")

    def _may_slip(self, line: Line) -> bool:
        if not line.paired or line.station.band_limit:
            return False
        for side in (line, line.other):
            at = side.station.position(side)
            for near in side.station.lines[max(0, at - QUIET_LINES) : at + QUIET_LINES + 1]:
                if any(each.fault in SLIPS or each.real_band or each.clock_error for each in (near, near.other)):
                    return False
        return True

    def _may_omit_last_field(self, line: Line) -> bool:
        """Only where no other column could be taken for it."""
        station = line.station
        has_more_columns = station.spelling.quirk in ("stray rst", "swapped") or station.band_limit is not None
        return line.paired and len(line.received) > 1 and not has_more_columns


def withhold_bands(entrants: list[Station], most_lines: int, rng: Random, share: float = 0.04) -> None:
    """Some who send a file for each band leave one out."""
    for station in entrants:
        band = rng.choice(station.lines).band
        if rng.random() < share and band != station.lines[0].band:
            lines = [line for line in station.lines if line.band == band]
            for line in lines if len(lines) <= most_lines else []:
                line.state = State.UNSENT
                line.other.note("band not sent")
