"""What every rule is made of: two-language texts, its clause, its marks, and the kinds of value."""

from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, NoReturn

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, Strict, model_validator
from pydantic_core import PydanticCustomError

from radiojudge.radio.bands import BANDS, read_frequency
from radiojudge.radio.modes import MODES, read_mode
from radiojudge.texts import Language, suggestion

# `header`: before an entry has a category; `entry`: before it has a score; `result`: after.
Scope = Literal["header", "entry", "result", "line", "checked_line"]
ValueKind = Literal["condition", "number", "text", "any"]
Status = Literal["ranked", "checklog", "out_of_competition", "removed", "disqualified"]
MarkKind = Literal["reading", "assumed", "unconfirmed"]
# What the cross-check may find wrong with a line or its other side.
PairFault = Literal[
    "busted_call",
    "busted_exchange",
    "band_mismatch",
    "mode_mismatch",
    "time_mismatch",
    "other_busted_call",
    "other_busted_exchange",
]
# In order: a line gets the first that applies.
Verdict = Literal[
    "unreadable",
    "excluded",
    "struck",
    "out_of_period",
    "out_of_band",
    "wrong_mode",
    "out_of_category",
    "band_change",
    "dupe",
    "over_limit",
    PairFault,
    "not_in_log",
    "unique",
    "no_log",
    "ok",
]


def refuse(code: str, **values: object) -> NoReturn:
    """Fail a value with one of our own messages; pydantic adds its place."""
    raise PydanticCustomError("ours", "{code}", {"code": code, "values": values})


@dataclass(frozen=True)
class Formula:
    """Marks a key as an expression, and says what it may name and must give."""

    scope: Scope
    kind: ValueKind


def _expression_text(value: object) -> object:
    return str(value).lower() if isinstance(value, int | Decimal) else value


def _as_list(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _band(text: str) -> str:
    frequency = read_frequency(text)
    if frequency is None or frequency.band not in BANDS:
        refuse("rules.bad_choice", value=text, cure=suggestion(text, BANDS))
    return frequency.band


def _mode(text: str) -> str:
    return read_mode(text) or refuse("rules.bad_choice", value=text, cure=suggestion(text, MODES))


def _utc(moment: datetime) -> datetime:
    if not 1971 <= moment.year <= 2200:
        refuse("rules.out_of_range", limit="1971 … 2200")
    return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment


OneOrMany = BeforeValidator(_as_list)
Source = Annotated[str, BeforeValidator(_expression_text)]
HeaderCondition = Annotated[Source, Formula("header", "condition")]
EntryCondition = Annotated[Source, Formula("entry", "condition")]
ResultCondition = Annotated[Source, Formula("result", "condition")]
ResultNumber = Annotated[Source, Formula("result", "number")]
ResultText = Annotated[Source, Formula("result", "text")]
LineCondition = Annotated[Source, Formula("line", "condition")]
LineNumber = Annotated[Source, Formula("line", "number")]
CheckedLineCondition = Annotated[Source, Formula("checked_line", "condition")]
CheckedLineValue = Annotated[Source, Formula("checked_line", "any")]
Bands = Annotated[list[Annotated[str, AfterValidator(_band)]], OneOrMany]
Modes = Annotated[list[Annotated[str, AfterValidator(_mode)]], OneOrMany]
Moment = Annotated[datetime, Strict(), AfterValidator(_utc)]
Number = Annotated[Decimal, Field(ge=-(10**9), le=10**9, decimal_places=6)]
Positive = Annotated[int, Field(strict=True, ge=1, le=10**6)]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,39}$")]
Per = Annotated[list[Literal["band", "mode", "tour"]], OneOrMany]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Text(Section):
    """Words for people. One language, or a plain string, serves for both."""

    en: str = ""
    ru: str = ""

    @model_validator(mode="before")
    @classmethod
    def _from_plain(cls, value: object) -> object:
        return {"en": value} if isinstance(value, str) else value

    def text(self, language: Language) -> str:
        return (self.ru or self.en) if language == "ru" else (self.en or self.ru)


class Mark(Text):
    """Where the regulation is unclear or silent. `otherwise` holds the rule's keys under the other view."""

    otherwise: dict[str, Any] = {}


class Rule(Section):
    clause: Source = ""
    reading: Annotated[list[Mark], OneOrMany] = []
    assumed: Annotated[list[Mark], OneOrMany] = []
    unconfirmed: Annotated[list[Mark], OneOrMany] = []
