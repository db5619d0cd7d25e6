"""Who may apply: a station's people, against the rule file."""

from collections.abc import Iterator
from datetime import date

from pydantic import BaseModel, ConfigDict

from radiojudge.logs.operators import SPORT_RANKS
from radiojudge.rules.on_site import OPERATOR, Crew, Eligibility, OnSite, applying
from radiojudge.texts import Message, message

# Master of Sport and above are titles, held for life; only the ranks below them lapse.
_TITLES = SPORT_RANKS[SPORT_RANKS.index("МС") :]


class Person(BaseModel):
    model_config = ConfigDict(frozen=True)

    role: str
    name: str
    call: str = ""
    born: date | None = None
    rank: str = ""
    rank_given: date | None = None
    citizen: bool = False
    address: str = ""

    @property
    def identity(self) -> str:
        return " ".join(self.name.casefold().replace("ё", "е").split())


def operators_of(people: list[Person]) -> list[Person]:
    return [person for person in people if person.role == OPERATOR]


def objections(rules: OnSite, crew: Crew, people: list[Person], first_day: date) -> Iterator[Message]:
    """Every reason why these people may not start as this crew."""
    operators = operators_of(people)
    if len(operators) != crew.operators:
        yield message("onsite.operator_count", category=crew.category, needed=crew.operators, given=len(operators))
    if len({(person.identity, person.born) for person in operators}) < len(operators):
        yield message("onsite.operator_twice")
    for role in applying(rules.roles, crew.category):
        if not role.least <= sum(person.role == role.name for person in people) <= role.most:
            cause = message("onsite.role_count", role=role.title, least=role.least, most=role.most)
            yield with_clause(cause, role.clause)
    for person in operators:
        yield from (with_clause(cause, crew.clause) for cause in _age(crew, person, first_day))
        standing = _standing(rules.eligibility, person, first_day)
        yield from (with_clause(cause, rules.eligibility.clause) for cause in standing)


def with_clause(cause: object, clause: str) -> Message:
    return message("onsite.with_clause" if clause else "onsite.without_clause", cause=cause, clause=clause)


def _age(crew: Crew, person: Person, first_day: date) -> Iterator[Message]:
    if person.born is None:
        yield message("onsite.no_birth_date", name=person.name)
        return
    age = first_day.year - person.born.year
    if age < (least := crew.youngest or 1):
        yield message("onsite.too_young", name=person.name, age=age, least=least)
    if crew.oldest and age > crew.oldest:
        yield message("onsite.too_old", name=person.name, age=age, most=crew.oldest)


def _standing(rules: Eligibility, person: Person, first_day: date) -> Iterator[Message]:
    if rules.citizenship and not person.citizen:
        yield message("onsite.not_a_citizen", name=person.name, needed=rules.citizenship)
    if rules.least_rank is None:
        return
    if person.rank not in SPORT_RANKS[SPORT_RANKS.index(rules.least_rank) :]:
        yield message("onsite.rank_too_low", name=person.name, least=rules.least_rank)
    elif rules.rank_years and person.rank not in _TITLES:
        given = person.rank_given
        if given is None or given > first_day:
            yield message("onsite.no_rank_date", name=person.name)
        elif (given.year + rules.rank_years, given.month, given.day) < first_day.timetuple()[:3]:
            yield message("onsite.rank_lapsed", name=person.name, years=rules.rank_years)


def newcomers(before: list[Person], after: list[Person]) -> int:
    """How many operators were replaced. A corrected spelling, or a corrected birth date, is still the same person."""
    old = operators_of(before)
    return sum(
        not any(new.identity == person.identity or (new.born, new.call) == (person.born, person.call) for person in old)
        for new in operators_of(after)
    )
