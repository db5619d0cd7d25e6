"""Tables of entries, and how places are given."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from radiojudge.judging.evaluation import evaluate, holds
from radiojudge.judging.judgement import Judgement
from radiojudge.radio.bands import BANDS, band_title
from radiojudge.radio.countries import CONTINENTS
from radiojudge.radio.subjects import DISTRICTS, subjects
from radiojudge.rules.contest import Contest
from radiojudge.rules.ranking import Table as TableRule
from radiojudge.texts import Bilingual, Language, message, spell

_PLACEHOLDER = re.compile(r"{(\w+)}")


class Member(NamedTuple):
    """A result that a team counts."""

    entry: int
    score: Decimal


class Standing(NamedTuple):
    place: int | None
    name: str
    score: Decimal
    # A position among the judgement's entries; None for a team.
    entry: int | None = None
    members: tuple[Member, ...] = ()


@dataclass(frozen=True)
class Title:
    """A table's title, with its placeholders filled in the reader's language."""

    rule: TableRule
    parts: dict[str, Bilingual | str]

    def text(self, language: Language) -> str:
        spelt = {name: spell(part, language) for name, part in self.parts.items()}
        if self.rule.title:
            return _PLACEHOLDER.sub(lambda found: spelt.get(found[1], found[0]), self.rule.title.text(language))
        return ", ".join(spelt.values()) or self.rule.name


class Table(NamedTuple):
    name: str
    title: Title
    rule: TableRule
    rows: list[Standing]
    # Empty unless the scores are those of one band.
    band: str = ""


def with_places(rows: Sequence[Standing], merits: Sequence[tuple[Decimal, ...]], minimum: int) -> list[Standing]:
    """The highest merit first. Equals share a place: 1, 2, 2, 4."""
    by_name = sorted(zip(merits, rows, strict=True), key=lambda pair: pair[1].name)
    placed: list[Standing] = []
    place, previous = 0, None
    for position, (merit, row) in enumerate(sorted(by_name, key=lambda pair: pair[0], reverse=True), 1):
        if merit != previous:
            place, previous = position, merit
        placed.append(Standing(place if len(rows) >= minimum else None, *row[1:]))
    return placed


def ranked_entries(when: str, judgement: Judgement) -> list[int]:
    fits = holds(when, judgement.facts, judgement.contest) & (judgement.facts["status"] == "ranked")
    return fits.arg_true().to_list()


def entry_tables(judgement: Judgement) -> Iterator[Table]:
    contest, facts = judgement.contest, judgement.facts
    ties = [evaluate(source, facts, contest).fill_null(0).to_list() for source in contest.ties.by]
    scores = facts["score"].to_list()
    for rule in contest.tables:
        splits = _PLACEHOLDER.findall(rule.name)
        columns = {
            split: facts["declared.power" if split == "power" else split].to_list()
            for split in splits
            if split != "band"
        }
        groups: dict[tuple[str, ...], list[Standing]] = defaultdict(list)
        for number in ranked_entries(rule.when, judgement):
            score = judgement.scores[number]
            for band in score.by_band if "band" in splits else [""]:
                values = tuple(band if split == "band" else columns[split][number] for split in splits)
                if all(values):
                    points = score.on_band(band) if band else scores[number]
                    groups[values].append(Standing(None, judgement.entries[number].name, points, number))
        for values in sorted(groups, key=partial(_order, splits, contest)):
            parts = dict(zip(splits, values, strict=True))
            merits = [(row.score, *(tie[row.entry or 0] for tie in ties)) for row in groups[values]]
            title = Title(rule, {split: part_title(split, value, contest) for split, value in parts.items()})
            rows = with_places(groups[values], merits, rule.minimum)
            yield Table(rule.name.format_map(parts), title, rule, rows, parts.get("band", ""))


def _order(splits: list[str], contest: Contest, values: tuple[str, ...]) -> list[tuple[int, str]]:
    """As the rule file or custom lists them; else by the alphabet."""
    known = {"category": contest.category_codes, "band": BANDS, "district": DISTRICTS, "continent": CONTINENTS}
    lists = (list(known.get(split, ())) for split in splits)
    return [(usual.index(value) if value in usual else 0, value) for usual, value in zip(lists, values, strict=True)]


def part_title(split: str, value: str, contest: Contest) -> Bilingual | str:
    """What a category's, a district's or a subject's code stands for."""
    match split:
        case "category" if (category := contest.category(value)) and category.title:
            return category.title
        case "category" if contest.listeners and value == contest.listeners.category:
            return message("standings.listeners")
        case "sex" | "power":
            return message(f"standings.{value.lower()}")
        case "district":
            return DISTRICTS[value]
        case "continent" if value in CONTINENTS:
            return CONTINENTS[value]
        case "subject" if value in subjects():
            return subjects()[value].name
        case "country":
            return contest.country_list.name_of(value)
        case "band" if value in BANDS:
            return band_title(value)
    return value
