"""The protocol's tables of places, awards and sport ranks."""

from collections import defaultdict
from collections.abc import Iterator

from radiojudge.logs.operators import Operator
from radiojudge.publish.counts import qso_counts
from radiojudge.publish.listings import Cell, Listing, listing
from radiojudge.publish.publication import Publication
from radiojudge.standings.tables import Table


def tables(publication: Publication) -> Iterator[Listing]:
    for table in publication.standings.tables:
        columns, rows = (_teams if table.rows[0].members else _entries)(publication, table)
        too_few = table.rows[0].place is None
        note = publication.say("publishing.no_places", minimum=table.rule.minimum) if too_few else ""
        yield Listing(publication.table_title(table), columns, rows, note)


def _operators(publication: Publication, number: int) -> list[Operator]:
    return publication.entries[number].operators or [Operator()]


def _entries(publication: Publication, table: Table) -> tuple[list[str], list[list[Cell]]]:
    judgement, ranks = publication.judgement, publication.contest.ranks
    gives_ranks = bool(ranks and table.rule.name in ranks.tables)
    earned = {
        (rank.entry, rank.operator): rank.norm.rank for rank in publication.standings.ranks if rank.table == table.name
    }
    qsos = qso_counts(judgement, table)
    rows: list[list[Cell]] = []
    for place, name, score, number, _ in table.rows:
        assert number is not None
        people = _operators(publication, number)
        row: list[Cell] = [
            place,
            name,
            tuple(person.name or person.call for person in people),
            tuple(person.born for person in people),
            tuple(publication.rank(person.rank) for person in people),
            publication.origins[number],
            *qsos[number],
            score,
        ]
        if gives_ranks:
            row.append(tuple(publication.rank(earned.get((number, person), "")) for person in people))
        rows.append(row)
    who = "entry" if judgement.roster else "call"
    columns = ["place", who, "name", "born", "rank", "origin", "claimed", "counted", "score"]
    return columns + ["earned"] * gives_ranks, rows


def _teams(publication: Publication, table: Table) -> tuple[list[str], list[list[Cell]]]:
    rows: list[list[Cell]] = []
    for row in table.rows:
        shares = defaultdict(list)
        for member in row.members:
            shares[member.entry].append(member.score)
        lines = []
        for number, scores in shares.items():
            entry, people = publication.entries[number], _operators(publication, number)
            # A result that counts once for each operator stands beside each of them.
            for position in range(max(len(people), len(scores))):
                person = people[position] if position < len(people) else Operator()
                station = (entry.name, entry.category) if position == 0 else ("", "")
                details = (person.name or person.call, person.born, publication.rank(person.rank))
                lines.append((*station, *details, scores[position] if position < len(scores) else None))
        rows.append([row.place, publication.row_name(table, row), *zip(*lines, strict=True), row.score])
    return ["place", "team", "entry", "category", "name", "born", "rank", "share", "score"], rows


def awards(publication: Publication) -> Iterator[Listing]:
    """A row for each winner in a table; then, for each award that needs no place, all who earned it."""
    won: dict[tuple[str, int | None, str, tuple[str, ...]], list[str]] = defaultdict(list)
    met: dict[str, list[str]] = defaultdict(list)
    order = {publication.table_title(table): position for position, table in enumerate(publication.standings.tables)}
    for award, table, row, people in publication.standings.prizes:
        title = publication.spell(award.title)
        if table:
            won[publication.table_title(table), row.place, publication.row_name(table, row), people].append(title)
        else:
            met[title].append(row.name)
    rows: list[list[Cell]] = [
        [table, place, name, ", ".join(people), "; ".join(won[table, place, name, people])]
        for table, place, name, people in sorted(won, key=lambda key: (order[key[0]], key[1]))
    ]
    if rows or not met:
        yield listing(publication, "awards", "table place entry name award", rows)
    for title, names in met.items():
        yield Listing(f"{title} ({len(names)})", ["name", "award"], [], ", ".join(names))


def earned_ranks(publication: Publication) -> Listing:
    titles = {table.name: publication.table_title(table) for table in publication.standings.tables}
    rows = (
        [
            publication.entries[number].name,
            person.name or person.call,
            person.born,
            publication.rank(person.rank),
            publication.origins[number],
            titles[table],
            publication.rank(norm.rank),
        ]
        for number, person, norm, table in publication.standings.ranks
    )
    found = listing(publication, "ranks", "entry name born rank origin table earned", rows)
    return found if publication.standings.norms else found._replace(note=publication.say("publishing.no_norms"))
