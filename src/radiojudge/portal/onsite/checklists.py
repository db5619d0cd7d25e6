"""What the admission commission and the technical inspection look at, and what is still wrong."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import NamedTuple

from radiojudge.portal.onsite.eligibility import Person, operators_of, staying
from radiojudge.rules.on_site import Check, OnSite, applying
from radiojudge.texts import Bilingual, Language, message

PASSED = "yes"


class Paper(NamedTuple):
    # Holds the operator's name, so that whoever replaces one shows papers anew.
    key: str
    title: Bilingual
    clause: str


class Finding(NamedTuple):
    check: Check
    # PASSED, `no` or a number; empty if the rule file gained the check after the inspection.
    mark: str

    @property
    def number(self) -> Decimal | None:
        return Decimal(self.mark) if self.mark[:1].isdigit() else None

    @property
    def is_fault(self) -> bool:
        if self.check.most is None:
            return self.mark != PASSED
        return self.number is None or self.number > self.check.most


class Titles(NamedTuple):
    """In a row, parted by semicolons, since they hold commas of their own."""

    titles: list[Bilingual]

    def text(self, language: Language) -> str:
        return "; ".join(title.text(language) for title in self.titles)


def papers_to_show(rules: OnSite, category: str, people: list[Person]) -> list[Paper]:
    documents = applying(rules.admission, category)
    return [Paper(one.name, one.title, one.clause) for one in documents if not one.each_operator] + [
        Paper(
            _key(one.name, person),
            message("onsite.of_operator", name=person.name, paper=one.title),
            one.clause,
        )
        for person in operators_of(people)
        for one in documents
        if one.each_operator
    ]


def _key(document: str, person: Person) -> str:
    return f"{document} {person.identity} {person.born}"


def papers_kept(rules: OnSite, shown: list[str], before: list[Person], after: list[Person]) -> list[str]:
    """What an operator has shown stands when their name or birth date is corrected."""
    pairs = staying(before, after)
    moved = {_key(one.name, old): _key(one.name, new) for one in rules.admission for old, new in pairs}
    return [moved.get(key, key) for key in shown]


def papers_missing(rules: OnSite, category: str, people: list[Person], shown: Collection[str]) -> list[Paper]:
    return [paper for paper in papers_to_show(rules, category, people) if paper.key not in shown]


def findings(rules: OnSite, category: str, marks: Mapping[str, str]) -> list[Finding]:
    return [Finding(check, marks.get(check.name, "")) for check in applying(rules.inspection, category)]
