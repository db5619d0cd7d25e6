"""What each entrant's own page shows."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import polars as pl

from radiojudge.publish.diplomas.sheets import Sheet
from radiojudge.publish.losses import Losses
from radiojudge.publish.notes import forgiven_lines, systematic_notes
from radiojudge.publish.publication import Publication
from radiojudge.publish.score_parts import score_lines, worked_formula
from radiojudge.publish.site import tallies
from radiojudge.publish.site.charts import Timeline
from radiojudge.publish.site.lost import lost_qsos
from radiojudge.publish.site.miscopies import find_miscopies
from radiojudge.publish.site.overview import ShownTable
from radiojudge.standings.tables import part_title

# Bounds the memory.
_ENTRIES_AT_ONCE = 100
ByEntry = dict[int, list[Any]]


def entrant_pages(
    publication: Publication, tables: list[ShownTable], sheets: list[Sheet]
) -> Iterator[tuple[int, dict[str, object]]]:
    """Each entry's number, and the values for its page."""
    judgement = publication.judgement
    losses, miscopies = Losses(judgement, publication.language), find_miscopies(judgement)
    timeline = Timeline(publication.contest, 60)
    series = [publication.say("site.counted"), publication.say("site.not_counted")]
    whole = {**_honours(publication, tables, sheets), **_notes(publication), "miscopies": miscopies.by_victim}
    for first in range(0, len(judgement.entries), _ENTRIES_AT_ONCE):
        numbers = range(len(judgement.entries))[first : first + _ENTRIES_AT_ONCE]
        start, end = (judgement.qsos["entry"].search_sorted(number) for number in (numbers.start, numbers.stop))
        qsos = judgement.qsos[start:end]
        rates = _rates(qsos, timeline)
        parts: dict[str, ByEntry] = whole | {
            "lost": lost_qsos(losses, qsos, miscopies),
            "causes": tallies.by_verdict(qsos, judgement),
            "bands": tallies.by_band(qsos),
            "extras": tallies.extras_by_band(qsos, judgement),
            "no_log": tallies.without_a_log(qsos),
        }
        for number in numbers:
            own = {name: part.get(number, []) for name, part in parts.items()}
            yield number, {**own, **_entry(publication, number), "rate": timeline.chart(series, rates[number])}


def _entry(publication: Publication, number: int) -> dict[str, object]:
    entry, score, contest = publication.entries[number], publication.judgement.scores[number], publication.contest
    return {
        "category": entry.category,
        "category_title": publication.spell(part_title("category", entry.category, contest)),
        "status_reason": publication.status_reason(entry),
        "files": [log.file for log in entry.logs],
        "stated": sum(log.claimed_score or 0 for log in entry.logs),
        "score": score,
        "score_lines": list(score_lines(score, contest)),
        "formulas": [worked_formula(total, contest, publication.language) for total in (score.claimed, score.final)],
        "penalties": list(zip(entry.penalties, score.penalties, strict=True)),
        "decisions": [decision for decision in entry.decisions if decision.action != "dismiss"],
        "messages": [item for log in entry.logs for item in log.messages],
    }


def _rates(qsos: pl.DataFrame, timeline: Timeline) -> dict[int, dict[int, list[int]]]:
    lines = qsos.select("entry", "minute", "counted", "tour").filter(pl.col("tour").is_not_null())
    sums = lines.group_by("entry", timeline.step).agg(pl.col("counted").sum(), lost=(~pl.col("counted")).sum())
    rates: dict[int, dict[int, list[int]]] = defaultdict(dict)
    for entry, step, *counts in sums.iter_rows():
        rates[entry][step] = counts
    return rates


def _honours(publication: Publication, tables: list[ShownTable], sheets: list[Sheet]) -> dict[str, ByEntry]:
    places, diplomas, ranks = defaultdict(list), defaultdict(list), defaultdict(list)
    for shown in tables:
        for row in shown.table.rows:
            for number in [row.entry] if row.entry is not None else {member.entry for member in row.members}:
                places[number].append((shown, row))
    for sheet in sheets:
        if (winner := sheet.prizes[0].standing.entry) is not None:
            diplomas[winner].append(sheet)
    for rank in publication.standings.ranks:
        ranks[rank.entry].append((rank.operator.name, publication.rank(rank.norm.rank)))
    return {"places": places, "diplomas": diplomas, "ranks": ranks}


def _notes(publication: Publication) -> dict[str, ByEntry]:
    forgiven = defaultdict(list)
    for entry, file, line, worked in forgiven_lines(publication.judgement):
        forgiven[entry].append(f"{worked} ({file}:{line})")
    return {"systematic": systematic_notes(publication.standings, publication.language), "forgiven": forgiven}
