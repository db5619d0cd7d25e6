"""Who gets which cup, medal, diploma or title."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from radiojudge.judging.evaluation import holds
from radiojudge.judging.judgement import Judgement
from radiojudge.rules.ranking import Award
from radiojudge.standings.tables import Standing, Table


class Prize(NamedTuple):
    award: Award
    # None for an award that needs no place.
    table: Table | None
    standing: Standing
    # The people to name on it.
    people: tuple[str, ...]


def prizes(judgement: Judgement, tables: list[Table]) -> list[Prize]:
    given: list[Prize] = []
    holders: dict[str, set[str]] = defaultdict(set)
    for award in judgement.contest.awards:
        barred = set(holders[award.unless]) if award.unless else set()
        for table, standing in _winners(award, judgement, tables):
            if standing.name in barred:
                continue
            holders[award.id].add(standing.name)
            entry = None if standing.entry is None else judgement.entries[standing.entry]
            people = [person for person in entry.people if person.name] if entry else []
            if award.to == "coaches":
                given += (Prize(award, table, standing, (person.name,)) for person in people if person.coach)
            else:
                given.append(Prize(award, table, standing, tuple(person.name for person in people if not person.coach)))
    return given


def _winners(award: Award, judgement: Judgement, tables: list[Table]) -> Iterator[tuple[Table | None, Standing]]:
    fits = holds(award.when, judgement.facts, judgement.contest).to_list()
    if not award.tables:
        for number, entry in enumerate(judgement.entries):
            if fits[number] and entry.status not in ("removed", "disqualified"):
                yield None, Standing(None, entry.name, judgement.scores[number].value, number)
    for table in tables:
        if table.rule.name in award.tables and len(table.rows) >= award.minimum:
            for row in table.rows:
                if row.place in award.places and (row.entry is None or fits[row.entry]):
                    yield table, row
