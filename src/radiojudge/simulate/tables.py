"""Places of entries and of teams."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from radiojudge.rules.contest import Contest
from radiojudge.rules.ranking import Members, Table, Teams
from radiojudge.rules.variables import variables
from radiojudge.simulate.frames import frame_of, holds, numbers, values
from radiojudge.simulate.results import Result

PLACEHOLDER = re.compile(r"{(.*?)}")


class Standing(NamedTuple):
    table: str
    place: int | None
    name: str
    score: Decimal


# A score, and after it what breaks ties.
Merit = tuple[Decimal, ...]


def standings(contest: Contest, results: list[Result]) -> Iterator[Standing]:
    ranked = [result for result in results if result.status == "ranked"]
    if not ranked:
        return
    frame = frame_of([result.facts for result in ranked], variables(contest, "result"))
    ties = [numbers(contest, frame, source) for source in contest.ties.by]
    for table in contest.tables:
        found: defaultdict[str, dict[str, Merit]] = defaultdict(dict)
        for name, index, score in _entries(contest, table, ranked, frame):
            found[name][ranked[index].station.name] = (score, *(tie[index] for tie in ties))
        yield from _places(found, table.minimum)
    for teams in contest.teams:
        yield from _places(_teams(contest, teams, ranked, frame), teams.minimum)


def _entries(
    contest: Contest, table: Table, ranked: list[Result], frame: pl.DataFrame
) -> Iterator[tuple[str, int, Decimal]]:
    """Each table's name, with the index and score of an entry that stands in it."""
    for index, (result, fits) in enumerate(zip(ranked, holds(contest, frame, table.when), strict=True)):
        scores = result.band_scores if "{band}" in table.name else {"": result.score}
        for band, score in scores.items() if fits else ():
            facts = result.facts | {"band": band, "power": result.facts.get("declared.power")}
            # Texts and the keys of placeholders alternate.
            parts = PLACEHOLDER.split(table.name)
            parts[1::2] = [facts.get(key) or "" for key in parts[1::2]]
            if all(parts[1::2]):
                yield "".join(parts), index, score


def _teams(contest: Contest, teams: Teams, ranked: list[Result], frame: pl.DataFrame) -> dict[str, dict[str, Merit]]:
    team_names = values(contest, frame, teams.by)
    entries = list(_entries(contest, teams, ranked, frame))
    parts: defaultdict[tuple[str, str], list[Decimal]] = defaultdict(list)
    for members in teams.members:
        fits = holds(contest, frame, members.when)
        candidates: defaultdict[tuple[str, str], list[tuple[Decimal, str]]] = defaultdict(list)
        for table, index, score in entries:
            if fits[index] and team_names[index]:
                candidates[table, team_names[index]].append((score, str(ranked[index].facts["category"])))
        for team, scores in candidates.items():
            parts[team] += _counted(members, scores)
    found: defaultdict[str, dict[str, Merit]] = defaultdict(dict)
    for (table, name), counted in parts.items():
        found[table][name] = (sum(sorted(counted, reverse=True)[: teams.best], Decimal(0)),)
    return found


def _counted(members: Members, scores: list[tuple[Decimal, str]]) -> list[Decimal]:
    if members.one_per_category:
        best = list({category: score for score, category in sorted(scores)}.values())
    else:
        best = [score for score, _ in scores]
    return [score * members.factor for score in sorted(best, reverse=True)[: members.best]] * members.copies


def _places(tables: dict[str, dict[str, Merit]], minimum: int) -> Iterator[Standing]:
    for table, merits in sorted(tables.items()):
        places: dict[Merit, int] = {}
        for position, name in enumerate(sorted(sorted(merits), key=merits.__getitem__, reverse=True), 1):
            place = places.setdefault(merits[name], position)
            yield Standing(table, place if len(merits) >= minimum else None, name, merits[name][0])
