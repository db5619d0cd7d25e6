"""An entry, and what rules may know about it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import zip_longest

import polars as pl

from radiojudge.columns import exact
from radiojudge.judging.decisions import Decision
from radiojudge.logs.log import Log
from radiojudge.logs.operators import Operator
from radiojudge.radio.calls import latin
from radiojudge.radio.locators import Point, centre
from radiojudge.radio.subjects import subject_of_location, subjects
from radiojudge.rules.base import Status
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import LOCATOR_TYPES
from radiojudge.rules.variables import variables
from radiojudge.texts import Bilingual

# The fixed fields of a station's exchange, by name.
OwnValues = dict[str, int | str]


@dataclass(eq=False)
class Entry:
    name: str
    # The first speaks for the entry.
    logs: list[Log]
    own: OwnValues
    rostered: bool = False
    spare_logs: list[Log] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
    category: str = ""
    subject: str = ""
    status: Status = "ranked"
    status_reason: Bilingual | None = None
    status_clause: str = ""

    def decided(self, action: str) -> Decision | None:
        return next((decision for decision in reversed(self.decisions) if decision.action == action), None)

    @property
    def penalties(self) -> list[Decision]:
        """The score holds their amounts, in this order."""
        return [decision for decision in self.decisions if decision.action == "penalty"]

    @property
    def call(self) -> str:
        return self.logs[0].call

    @property
    def is_listener(self) -> bool:
        return self.logs[0].is_listener

    @property
    def people(self) -> list[Operator]:
        """Operators and coaches, from the log that says most about them."""
        people = max((log.operators for log in self.logs), key=_details)
        if not self.decisions or not (decision := self.decided("name")):
            return people
        # The panel's names replace the log's in order, and the other details stay.
        names = [name.strip() for name in decision.value.split(";")]
        pairs = zip_longest(people + [Operator()] * (len(names) - len(people)), names)
        return [one._replace(name=name or one.name) for one, name in pairs]

    @property
    def operators(self) -> list[Operator]:
        return [person for person in self.people if not person.coach]

    @property
    def sex(self) -> str:
        if decision := self.decided("sex"):
            return decision.value
        named = [person for person in self.operators if person.name]
        are_women = " YL " in self.logs[0].declared.words or (named and all(person.is_woman for person in named))
        return "women" if are_women else "men"

    def position(self, contest: Contest) -> Point | None:
        if locator := contest.exchange.of_type(*LOCATOR_TYPES):
            return centre(str(self.own.get(locator.name, "")))
        fields = [contest.exchange.of_type(kind) for kind in ("latitude", "longitude")]
        degrees = [float(self.own[field.name]) for field in fields if field and field.name in self.own]
        return Point(*degrees) if len(degrees) == 2 else centre(latin(self.logs[0].tag("GRID-LOCATOR").value)[:6])


def _details(people: list[Operator]) -> int:
    return sum(bool(value) for person in people for value in person)


def subject_of(log: Log, contest: Contest) -> str:
    place = contest.country_list.place(log.call)
    # Abroad, MA is Massachusetts.
    return (subject_of_location(log.location) or place.subject) if place.russian else ""


def _region(entry: Entry, country: str) -> str:
    """A Russian subject or, abroad, the country and the province that the log names."""
    if decision := entry.decided("region"):
        return decision.value.upper()
    log = entry.logs[0]
    location = "" if centre(latin(log.location)) and len(log.location) > 2 else log.location
    provinces = (log.tag("ADDRESS-STATE-PROVINCE").value, location)
    province = next((name for name in provinces if name.upper() not in ("", "DX", country)), "")
    return entry.subject or (f"{country} {province[:40].upper()}" if province and country else "")


def facts_of(entries: Sequence[Entry], contest: Contest) -> pl.DataFrame:
    """A row for each entry, with every name that a rule may use before there is a score."""
    schema = {name: variable.type for name, variable in variables(contest, "entry").items()}
    rows = [_facts(entry, contest) for entry in entries]

    def column(name: str) -> pl.Series:
        values = [row.get(name) for row in rows]
        return exact(values) if schema[name].is_decimal() else pl.Series(values, dtype=schema[name])

    return pl.DataFrame({name: column(name) for name in schema}).with_columns(pl.col(pl.String).fill_null(""))


def _facts(entry: Entry, contest: Contest) -> dict[str, object]:
    log, day = entry.logs[0], contest.tours[0].start.date()
    place = contest.country_list.place(entry.call)
    operators = entry.operators
    years = [person.born for person in operators if person.born]
    oldest, youngest = (min(years), max(years)) if years and len(years) == len(operators) else (None, None)
    position = entry.position(contest)
    return {
        **place._asdict(),
        **{f"own.{name}": value for name, value in entry.own.items()},
        **{f"declared.{name}": value for name, value in log.declared._asdict().items()},
        "call": entry.call,
        "category": entry.category,
        "subject": entry.subject,
        "russian": place.russian or bool(entry.subject),
        "district": subjects()[entry.subject].district_on(day) if entry.subject else "",
        "region": _region(entry, "" if place.russian else place.country),
        "location": latin(log.location),
        "club": log.tag("CLUB", "PCLUB").value.upper(),
        "sex": entry.sex,
        "rostered": entry.rostered,
        "operators": len(operators),
        "oldest.born": oldest,
        "youngest.born": youngest,
        "oldest.age": oldest and day.year - oldest,
        "youngest.age": youngest and day.year - youngest,
        "latitude": position and Decimal(f"{position.latitude:.6f}"),
        "longitude": position and Decimal(f"{position.longitude:.6f}"),
    }
