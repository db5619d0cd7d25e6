"""Rules of ranking: tables, teams, ties, awards and sport ranks."""

from decimal import Decimal
from typing import Annotated, Literal

from pydantic import Field

from radiojudge.rules.base import (
    Number,
    OneOrMany,
    Positive,
    ResultCondition,
    ResultNumber,
    ResultText,
    Rule,
    Text,
)

AwardKind = Literal["title", "cup", "medal", "plaque", "prize", "diploma", "certificate", "honour"]
# What a table's name may hold in braces; it then stands for one table for each value.
TABLE_SPLITS = ("category", "sex", "district", "subject", "continent", "country", "power", "band")


class Table(Rule):
    name: Annotated[str, Field(min_length=1, max_length=80)]
    title: Text | None = None
    when: ResultCondition = "true"
    # With fewer, the table lists them without places.
    minimum: Positive = 1


class Members(Rule):
    """Results that a team may count."""

    when: ResultCondition = "true"
    best: Positive | None = None
    one_per_category: bool = False
    factor: Number = Decimal(1)
    # A station's result stands this many times, once for each operator.
    copies: Annotated[int, Field(strict=True, ge=1, le=10)] = 1


class Teams(Table):
    by: ResultText = "subject"
    members: Annotated[list[Members], OneOrMany, Field(min_length=1)] = [Members.model_construct()]
    best: Positive | None = None


class Ties(Rule):
    """Among equal scores the higher value wins, the first that differs."""

    by: Annotated[list[ResultNumber], OneOrMany] = ["counted_qsos / claimed_qsos"]


class Award(Rule):
    """For places in tables; with no tables, for every entry that fits `when`."""

    kind: AwardKind
    title: Text
    id: str = ""
    tables: Annotated[list[str], OneOrMany] = []
    places: Annotated[list[Positive], OneOrMany] = [1, 2, 3]
    minimum: Positive = 1
    when: ResultCondition = "true"
    # The id of an earlier award whose holders do not get this one.
    unless: str = ""
    to: Literal["entry", "coaches"] = "entry"


class Ranks(Rule):
    """The tables in which sport ranks are earned, and by whom."""

    tables: Annotated[list[str], OneOrMany, Field(min_length=1)]
    when: ResultCondition = "russian"
