"""Stations, and the lines that they write."""

from bisect import bisect_left
from dataclasses import dataclass, field
from enum import Enum, auto
from operator import attrgetter
from typing import NamedTuple

from radiojudge.radio.countries import Place
from radiojudge.radio.locators import Point
from radiojudge.rules.operating import BandChanges, Category, ExchangeField
from radiojudge.simulate.people import Operator
from radiojudge.simulate.spelling import Spelling

# One value for each slot of the exchange; None where it was left out.
Value = int | str | None
Values = tuple[Value, ...]
BY_TRUE_TIME = attrgetter("second")


class Header(NamedTuple):
    """What an entrant says about itself."""

    operator: str = ""
    band: str = ""
    mode: str = ""
    power: str = ""
    transmitter: str = ""
    assisted: bool = False
    overlay: str = ""
    checklog: bool = False
    location: str = ""
    state: str = ""
    club: str = ""
    operators: tuple[Operator, ...] = ()


@dataclass(slots=True, eq=False)
class Station:
    number: int
    # The entry's name: its call, unless it is in the roster.
    name: str
    # One call, or one for each tour; `exchanges` likewise.
    calls: tuple[str, ...]
    place: Place
    point: Point
    sends_log: bool
    rostered: bool = False
    clock_skew_seconds: int = 0
    fields: tuple[ExchangeField, ...] = ()
    exchanges: tuple[Values, ...] = ()
    spelling: Spelling = field(default_factory=Spelling)
    header: Header = field(default_factory=Header)
    # The values of the rule file's header variables.
    facts: dict[str, object] = field(default_factory=dict)
    category: Category | None = None
    repeats_per_tour: bool = False
    band_limit: BandChanges | None = None
    # All its QSOs in true order, whether or not they reach a log.
    lines: list["Line"] = field(default_factory=list)

    def call_in(self, tour: int) -> str:
        return self.calls[tour - 1 if self.rostered else 0]

    def pair_with(self, other: "Station") -> tuple[int, int]:
        return min(self.number, other.number), max(self.number, other.number)

    def written(self) -> list["Line"]:
        return [line for line in self.lines if line.state not in NOT_WRITTEN]

    def position(self, line: "Line") -> int:
        return self.lines.index(line, bisect_left(self.lines, line.second, key=BY_TRUE_TIME))

    def around(self, second: int, minutes: int) -> list["Line"]:
        first = bisect_left(self.lines, second - minutes * 60, key=BY_TRUE_TIME)
        return self.lines[first : bisect_left(self.lines, second + minutes * 60 + 1, key=BY_TRUE_TIME)]


class State(Enum):
    LOGGED = auto()
    # X-QSO: it still confirms the other side.
    WITHDRAWN = auto()
    # An EDI ERROR record, which names nobody.
    ERASED = auto()
    # Cut short before the time and the call.
    TORN = auto()
    # The operator never logged it.
    FORGOTTEN = auto()
    # In a log that was not sent.
    UNSENT = auto()


LEGIBLE = (State.LOGGED, State.WITHDRAWN)
NOT_WRITTEN = (State.FORGOTTEN, State.UNSENT)


@dataclass(slots=True, eq=False)
class Line:
    """One side of a QSO. `second` and `tour` are true; the rest is as the station logs it."""

    station: Station
    second: int
    tour: int
    minute: int
    band: str
    khz: int
    mode: str
    call: str
    state: State
    other: "Line" = field(init=False, repr=False)
    sent: Values = ()
    received: Values = ()
    fault: str = ""
    # Systematic errors: the minutes added to the time, and the band that the station was really on.
    clock_error: int = 0
    real_band: str = ""
    # What the cross-check must find, in the order of the verdicts.
    findings: tuple[str, ...] = ()
    miscopied: tuple[str, ...] = ()

    @property
    def paired(self) -> bool:
        return self.state in LEGIBLE and self.other.state in LEGIBLE

    @property
    def pair(self) -> tuple[int, int]:
        return self.station.pair_with(self.other.station)

    def note(self, fault: str) -> None:
        self.fault = f"{self.fault}; {fault}" if self.fault else fault

    def is_lone(self, minutes: int) -> bool:
        """No other QSO of the same two stations is this near in time."""
        line = self if len(self.station.lines) <= len(self.other.station.lines) else self.other
        partner = line.other.station
        return all(
            near is line or near.other.station is not partner for near in line.station.around(line.second, minutes)
        )
