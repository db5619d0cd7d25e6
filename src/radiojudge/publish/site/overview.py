"""What the site shows of the contest as a whole: its tables, awards and activity."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from radiojudge.publish.counts import qso_counts
from radiojudge.publish.diplomas.sheets import Sheet
from radiojudge.publish.folder import file_stems
from radiojudge.publish.publication import Publication
from radiojudge.publish.site.charts import Chart, Timeline
from radiojudge.standings.tables import Table


class Entrant(NamedTuple):
    """All that a table's row may say of an entry. It has no birth years, so no page can show one."""

    name: str
    stem: str
    people: str
    origin: str
    # An on-site station's calls, by which it is found too.
    calls: list[str]
    status: str
    score: Decimal


class ShownTable(NamedTuple):
    anchor: str
    title: str
    table: Table
    qsos: dict[int, tuple[int, int]]
    # The sport ranks earned here, by entry.
    ranks: dict[int, list[str]]


def entrants_of(publication: Publication) -> list[Entrant]:
    entries = publication.entries
    return [
        Entrant(
            entry.name,
            stem,
            ", ".join(filter(None, (person.name or person.call for person in entry.operators))),
            origin,
            [call for call in dict.fromkeys(log.call for log in entry.logs) if call not in entry.name.split()],
            entry.status,
            score.value,
        )
        for entry, stem, origin, score in zip(
            entries,
            file_stems(entry.name for entry in entries),
            publication.origins,
            publication.judgement.scores,
            strict=True,
        )
    ]


def shown_tables(publication: Publication) -> Iterator[ShownTable]:
    tables = publication.standings.tables
    ranks: dict[str, dict[int, list[str]]] = defaultdict(dict)
    for rank in publication.standings.ranks:
        ranks[rank.table].setdefault(rank.entry, []).append(publication.rank(rank.norm.rank))
    for table, stem in zip(tables, file_stems(table.name for table in tables), strict=True):
        qsos = qso_counts(publication.judgement, table)
        yield ShownTable(f"table-{stem}", publication.table_title(table), table, qsos, ranks[table.name])


def award_groups(publication: Publication, sheets: list[Sheet]) -> list[tuple[str, list[Sheet]]]:
    """By table, in the tables' order; then the awards that need no place."""
    groups: dict[str, list[Sheet]] = {publication.table_title(table): [] for table in publication.standings.tables}
    for sheet in sorted(sheets, key=lambda sheet: sheet.prizes[0].standing.place or 0):
        award, table, *_ = sheet.prizes[0]
        groups.setdefault(publication.table_title(table) if table else publication.spell(award.title), []).append(sheet)
    return [(title, found) for title, found in groups.items() if found]


def activity(publication: Publication) -> Chart:
    timeline, bands = Timeline(publication.contest, 5), publication.contest.bands.names
    lines = publication.judgement.qsos.select("minute", "band", "tour", "listener", "withdrawn")
    lines = lines.filter(pl.col("tour").is_not_null(), ~pl.col("listener"), ~pl.col("withdrawn"))
    sums = lines.group_by(timeline.step).agg((pl.col("band") == band).sum().alias(band) for band in bands)
    return timeline.chart(list(map(publication.band, bands)), {step: counts for step, *counts in sums.iter_rows()})


def verdict_counts(publication: Publication) -> list[tuple[str, int]]:
    counts = publication.judgement.qsos["verdict"].value_counts().sort("count", "verdict", descending=[True, False])
    return [(publication.say(f"judging.verdict_{verdict}"), count) for verdict, count in counts.iter_rows()]


def origin_counts(publication: Publication) -> list[tuple[str, int]]:
    return Counter(sorted(filter(None, publication.origins))).most_common()
