"""Rules of checking and scoring: what is forgiven, what a verdict is worth, and how a score is made up."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from radiojudge.rules.base import (
    CheckedLineCondition,
    CheckedLineValue,
    EntryCondition,
    LineCondition,
    LineNumber,
    Name,
    Number,
    OneOrMany,
    Per,
    Positive,
    ResultCondition,
    Rule,
    Source,
    Status,
    Text,
    Verdict,
)

Finding = Literal["own_call", "sent_incomplete", "sent_missing", "systematic_error", "wrong_tour_call"]


class Tolerance(Rule):
    minutes: Annotated[int, Field(strict=True, ge=0, le=1440)]


class SystematicErrors(Rule):
    run: Annotated[int, Field(strict=True, ge=2, le=1000)] = 2
    # Who keeps the QSOs: both sides, only the one not at fault, or neither.
    forgiven: Literal["both", "other", "none"] = "other"


class Vote(Rule):
    """How the logs together judge QSOs with a station that sent none."""

    enabled: bool = True
    entries: Positive = 3
    percent: Annotated[int, Field(strict=True, ge=51, le=100)] = 75


class Outcome(Rule):
    """The share of its points that a line keeps; below zero, a penalty. The first that fits decides."""

    verdicts: Annotated[list[Verdict], OneOrMany, Field(min_length=1)]
    when: CheckedLineCondition = "true"
    share: Number


class Term(Rule):
    """A name for an expression that several rules use."""

    name: Name
    value: Source


class Points(Rule):
    title: Text
    when: LineCondition = "true"
    value: LineNumber


class Factor(Rule):
    title: Text
    when: EntryCondition
    value: Number


class Multiplier(Rule):
    """Each different `value` counts once in each `per`."""

    title: Text
    when: CheckedLineCondition = "true"
    value: CheckedLineValue
    per: Per = []


class Bonus(Multiplier):
    points: Number


class Count(Rule):
    """Gives other rules the number of an entry's counted lines that fit."""

    name: Name
    when: CheckedLineCondition


class Score(Rule):
    formula: Source = "points * factor * multipliers + bonus"


class StatusRule(Rule):
    title: Text
    when: ResultCondition
    status: Status
    ask_panel: bool = True


class QuestionRule(Rule):
    """Shows the panel every entry that fits, with the decision that it might take."""

    title: Text
    when: ResultCondition
    action: Literal["status", "category", "subject", "sex", "header", "penalty", "dismiss"] = "dismiss"
    value: Source = ""


class Sanction(Rule):
    """The panel's to impose. The program proposes those that it can `find` in logs."""

    title: Text
    when: ResultCondition = "true"
    percent: Annotated[Decimal, Field(gt=0, le=100)]
    of_tour: bool = False
    find: Finding | None = None


class Listeners(Rule):
    category: str = "SWL"
    # Observations that may involve one station on one band.
    per_station: Positive | None = None
    # Whether factors apply to listeners too.
    factors: bool = True


class Example(Rule):
    """A small log and what it must give when every QSO is confirmed."""

    header: str = ""
    qsos: Annotated[list[str], OneOrMany, Field(min_length=1)]
    roster_category: str = ""
    points: Annotated[list[Number], OneOrMany] = []
    score: Number | None = None
    category: str | None = None
