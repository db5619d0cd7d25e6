"""What a regulation asks of an event held on site."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field, model_validator

from radiojudge.rules.base import Moment, Name, OneOrMany, Positive, Rule, Text, refuse
from radiojudge.texts import suggestion

OPERATOR = "operator"
Money = Annotated[Decimal, Field(gt=0, le=10**9, decimal_places=2)]
Percent = Annotated[Decimal, Field(gt=0, le=100)]
Few = Annotated[int, Field(strict=True, ge=0, le=10)]


class Applications(Rule):
    deadline: Moment | None = None
    list_by: Moment | None = None
    # Operators that may be replaced once a station has its place; without a number, any.
    replacements: Few | None = None


class Eligibility(Rule):
    citizenship: Text | None = None
    least_rank: Literal["3юн", "2юн", "1юн", "3", "2", "1", "КМС", "МС", "МСМК"] | None = None
    rank_years: Positive | None = None


class Crew(Rule):
    category: str
    operators: Annotated[Few, Field(ge=1)]
    youngest: Positive | None = None
    oldest: Positive | None = None


class Item(Rule):
    """One of a list. The portal's records know it by `name`, so its title may be reworded at any time."""

    name: Name
    title: Text
    # None named means all.
    categories: Annotated[list[str], OneOrMany] = []


class Role(Item):
    least: Few = 0
    most: Annotated[Few, Field(ge=1)] = 1


class Places(Item):
    number: Positive
    # A subject's second station waits for the deadline, and until every subject's first has a place.
    subjects_first: bool = False


class Charge(Item):
    amount: Money


class Fee(Charge):
    due: Moment | None = None


class Refund(Item):
    percent: Percent
    due: Moment | None = None


class Document(Item):
    each_operator: bool = False


class Check(Item):
    # With a limit, the inspector writes down what was measured or counted.
    most: Annotated[Decimal, Field(ge=0, le=10**6, decimal_places=2)] | None = None


class Equipment(Item):
    count: Positive = 1


class Breach(Item):
    percent: Percent | None = None
    disqualifies: bool = False


class Referees(Rule):
    qualification: Text | None = None
    envelope_minutes: Positive | None = None
    stop_minutes: Positive | None = None
    repeat: Literal["any", "same"] = "any"
    absent_percent: Percent | None = None


class Protests(Rule):
    deposit: Money | None = None


class OnSite(Rule):
    currency: Text = Text.model_construct()
    applications: Applications = Applications.model_construct()
    eligibility: Eligibility = Eligibility.model_construct()
    crews: Annotated[list[Crew], Field(min_length=1)]
    roles: Annotated[list[Role], Field(max_length=10)] = []
    places: list[Places] = []
    fees: list[Fee] = []
    discounts: list[Charge] = []
    deposits: list[Charge] = []
    refunds: list[Refund] = []
    admission: list[Document] = []
    inspection: list[Check] = []
    equipment: list[Equipment] = []
    referees: Referees = Referees.model_construct()
    breaches: list[Breach] = []
    protests: Protests = Protests.model_construct()

    @property
    def categories(self) -> list[str]:
        return [crew.category for crew in self.crews]

    def crew(self, category: str) -> Crew | None:
        return next((crew for crew in self.crews if crew.category == category), None)

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        items = [item for _, value in self if isinstance(value, list) for item in value if isinstance(item, Item)]
        for name in _repeated([OPERATOR, *(item.name for item in items)]) + _repeated(self.categories):
            refuse("rules.name_taken", name=name)
        for category in (category for item in items for category in item.categories):
            if category not in self.categories:
                refuse("rules.bad_choice", value=category, cure=suggestion(category, self.categories))
        for crew in self.crews:
            for key in ("places", "fees"):
                if len(applying(getattr(self, key), crew.category)) > 1:
                    refuse("onsite.rule_given_twice", key=key, category=crew.category)
        ranges = [(crew.category, crew.youngest, crew.oldest) for crew in self.crews]
        for name, least, most in ranges + [(role.name, role.least, role.most) for role in self.roles]:
            if least and most and least > most:
                refuse("onsite.rule_range_empty", name=name)
        return self


_Item = TypeVar("_Item", bound=Item)


def applying(items: Iterable[_Item], category: str) -> list[_Item]:
    return [item for item in items if not item.categories or category in item.categories]


def named(items: Iterable[_Item], name: str) -> _Item | None:
    return next((item for item in items if item.name == name), None)


def _repeated(names: list[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]
