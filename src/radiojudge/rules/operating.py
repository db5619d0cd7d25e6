"""Rules of operating: when, where and what is sent, who competes with whom, and how logs come in."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from radiojudge.radio.calls import latin
from radiojudge.rules.base import (
    Bands,
    EntryCondition,
    HeaderCondition,
    Modes,
    Moment,
    Name,
    OneOrMany,
    Per,
    Positive,
    Rule,
    Section,
    Text,
    refuse,
)

FieldType = Literal[
    "rst", "serial", "number", "zone", "latitude", "longitude", "field", "square", "locator", "code", "word"
]
LOCATOR_TYPES = ("field", "square", "locator")
Upper = Annotated[str, AfterValidator(str.upper)]
# As logs are read, with Cyrillic look-alikes made Latin.
Latin = Annotated[str, AfterValidator(latin)]


class Tour(Rule):
    start: Moment
    end: Moment

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        return self if self.start <= self.end else refuse("rules.ends_before_start")


class BandList(Rule):
    names: Annotated[Bands, Field(min_length=1)]


class ModeList(Rule):
    names: Annotated[Modes, Field(min_length=1)]
    compared: bool = True


class Segments(Rule):
    """On the bands that `khz` touches, these modes stay inside it."""

    khz: list[tuple[int, int]]
    modes: Modes = []
    breach: Literal["lost", "question"] = "lost"

    @model_validator(mode="after")
    def _low_then_high(self) -> Self:
        return self if all(0 < low <= high < 2**31 for low, high in self.khz) else refuse("rules.ends_before_start")


class ExchangeField(Section):
    name: Name
    type: FieldType
    title: Text | None = None
    # Some stations send this field in place of the named one.
    instead_of: str = ""
    values: list[Latin] = []
    # Other spellings of a value, such as an old code.
    aliases: dict[Latin, Latin] = {}
    length: Annotated[list[Annotated[int, Field(ge=1, le=20)]], OneOrMany] = []
    per_band: bool = False

    def __hash__(self) -> int:
        return hash((self.name, self.type))

    @property
    def is_text(self) -> bool:
        return self.type in (*LOCATOR_TYPES, "code", "word")

    @property
    def is_fixed(self) -> bool:
        """The same in all of a station's QSOs."""
        return self.type not in ("rst", "serial", "number")


# One position in the exchange, with the fields that may stand there.
Slot = tuple[ExchangeField, ...]


class Exchange(Rule):
    fields: Annotated[list[ExchangeField], Field(min_length=1, max_length=8)]
    missing_sent: Literal["forgiven", "miscopy"] = "forgiven"

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        return tuple(
            (field, *(other for other in self.fields if other.instead_of == field.name))
            for field in self.fields
            if not field.instead_of
        )

    def of_type(self, *types: str) -> ExchangeField | None:
        return next((field for field in self.fields if field.type in types), None)


class Repeats(Rule):
    per: Per = []
    # Entries that fit may also repeat in each tour.
    also_per_tour: EntryCondition = "false"
    after_minutes: Positive | None = None


class BandChanges(Rule):
    when: EntryCondition
    per_hour: Positive
    per_transmitter: bool = False
    withdrawn_lines: bool = True


class Category(Rule):
    code: Annotated[str, Field(pattern=r"^\w[\w./+-]{0,39}$")]
    title: Text | None = None
    when: HeaderCondition = "true"
    bands: Bands = []
    modes: Modes = []
    tours: Annotated[list[Positive], OneOrMany] = []
    # One call may enter several such categories, with a log for each.
    separate: bool = False
    # Given by the roster alone, never by a log.
    roster: bool = False


class LogRules(Rule):
    formats: Annotated[list[Literal["cabrillo", "edi"]], OneOrMany, Field(min_length=1)] = ["cabrillo", "edi"]
    contest_names: Annotated[list[Upper], OneOrMany] = []
    required: Annotated[list[Upper], OneOrMany] = []
    # Russian entrants give each operator's full name, birth year and sport rank.
    operator_details: bool = False
    # A paper log may not take this place or a better one.
    paper_not_for_places: Positive | None = None


class Deadlines(Rule):
    ranked: Moment
    checklog: Moment | None = None
    # Letters are dated by postmark, but must arrive by this time.
    by_post: Moment | None = None
    after: Literal["checklog", "refused"] = "refused"
    resend: bool = True
    protest_days: Positive | None = None


class Countries(Rule):
    """Files beside the rule file that replace the bundled ones."""

    file: Annotated[str, Field(pattern=r"^(\w[\w .-]*)?$")] = ""
    additions: Annotated[str, Field(pattern=r"^(\w[\w .-]*)?$")] = ""
