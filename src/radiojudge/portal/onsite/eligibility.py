"""Who may apply: a station's people, against the rule file."""

from collections.abc import Iterator
from datetime import date
from operator import attrgetter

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
        return _folded(self.name)


def _folded(name: str) -> str:
    return " ".join(name.casefold().replace("ё", "е").split())


def operators_of(people: list[Person]) -> list[Person]:
    return [person for person in people if person.role == OPERATOR]


def objections(rules: OnSite, category: str, people: list[Person], first_day: date) -> Iterator[Message]:
    """Every reason why these people may not start in this category."""
    crew, operators = rules.crew(category), operators_of(people)
    if crew is None:
        yield message("onsite.no_such_crew", category=category)
        return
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


def staying(before: list[Person], after: list[Person]) -> list[tuple[Person, Person]]:
    """Operators as they were and are. A corrected spelling, or a corrected birth date, is still the same person."""
    old, new, pairs = operators_of(before), operators_of(after), []
    for likeness in (attrgetter("identity"), attrgetter("born", "call")):
        for person in list(new):
            if same := next((one for one in old if likeness(one) == likeness(person)), None):
                pairs.append((same, person))
                old.remove(same)
                new.remove(person)
    return pairs


def newcomers(before: list[Person], after: list[Person]) -> int:
    return len(operators_of(after)) - len(staying(before, after))


def are_the_same(applied: list[Person], names: list[str]) -> bool:
    """A log may give a name's words in another order, or leave the patronymic out."""
    ours, theirs = [set(person.identity.split()) for person in applied], [set(_folded(name).split()) for name in names]
    return len(ours) == len(theirs) and all(any(one <= other or other <= one for other in theirs) for one in ours)
