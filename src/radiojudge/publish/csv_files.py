"""The CSV files of a run. Each starts with a byte-order mark, without which Excel garbles Cyrillic."""

import codecs
import csv
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from pathlib import Path

import polars as pl

from radiojudge.columns import plain_numbers
from radiojudge.judging.decisions import COLUMNS
from radiojudge.judging.qsos import used_logs
from radiojudge.standings.standings import Standings
from radiojudge.texts import Language, plain_number, printable, spell

_ROWS_AT_ONCE = 250_000


@lru_cache(maxsize=10_000)
def inert(text: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], language: Language) -> None:
    def cell(value: object) -> object:
        if not value or isinstance(value, int):
            return "0" if isinstance(value, Decimal) else value
        return plain_number(value) if isinstance(value, Decimal) else inert(spell(value, language))

    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(map(cell, row) for row in rows)


def write_qsos(standings: Standings, folder: Path) -> None:
    judgement = standings.judgement
    qsos = judgement.qsos
    files = pl.Series([inert(log.file) for log in used_logs(judgement.entries)], dtype=pl.Categorical)
    with (folder / "qsos.csv").open("wb") as file:
        file.write(codecs.BOM_UTF8)
        for part in qsos.iter_slices(_ROWS_AT_ONCE):
            # A call starts with a letter or a digit, so it is never a formula.
            part.select(
                files.gather(part["log"]).alias("file"),
                "line",
                "call",
                "worked",
                "verdict",
                pl.col("counted").cast(pl.Int8),
                plain_numbers(part["points"]),
                other_file=files.gather(qsos["log"].gather(part["other"])),
                other_line=qsos["line"].gather(part["other"]),
            ).write_csv(file, include_header=part["row"][0] == 0)


def write_tables(standings: Standings, folder: Path, language: Language) -> None:
    for name, (header, rows) in tables_of(standings).items():
        write_csv(folder / f"{name}.csv", header, rows, language)


def tables_of(standings: Standings) -> dict[str, tuple[Sequence[str], Iterable[Sequence[object]]]]:
    """Every output table but `qsos`, with its header."""
    return {
        "entries": (
            (
                "entry",
                "category",
                "status",
                "claimed_qsos",
                "counted_qsos",
                "score",
                "claimed_score",
                "penalty",
                "subject",
                "country",
                "sex",
                "operators",
            ),
            _entries(standings),
        ),
        "standings": (("table", "place", "name", "score", "members", "rank_earned"), _standings(standings)),
        "awards": (("kind", "award", "table", "place", "name", "people", "score", "clause"), _awards(standings)),
        "ranks": (("entry", "operator", "rank_held", "rank_earned", "table", "norm_row"), _ranks(standings)),
        "questions": (("kind", "question", "evidence", "clause", *COLUMNS), _questions(standings)),
        "messages": (("file", "line", "level", "code", "message"), _messages(standings)),
    }


def _entries(standings: Standings) -> Iterable[Sequence[object]]:
    judgement = standings.judgement
    facts = judgement.facts.select("claimed_qsos", "counted_qsos", "score", "country", "sex").iter_rows()
    for entry, score, (claimed, counted, value, country, sex) in zip(
        judgement.entries, judgement.scores, facts, strict=True
    ):
        people = "; ".join(person.name or person.call for person in entry.operators)
        scores = (value, score.claimed.score, sum(score.penalties, Decimal(0)))
        yield entry.name, entry.category, entry.status, claimed, counted, *scores, entry.subject, country, sex, people


def _standings(standings: Standings) -> Iterable[Sequence[object]]:
    entries = standings.judgement.entries
    earned: dict[tuple[str, int | None], list[str]] = {}
    for rank in standings.ranks:
        earned.setdefault((rank.table, rank.entry), []).append(rank.norm.rank)
    for table in standings.tables:
        for row in table.rows:
            members = "; ".join(f"{entries[member.entry].name} {plain_number(member.score)}" for member in row.members)
            yield (
                table.name,
                row.place,
                row.name,
                row.score,
                members,
                "; ".join(earned.get((table.name, row.entry), ())),
            )


def _awards(standings: Standings) -> Iterable[Sequence[object]]:
    for award, table, row, people in standings.prizes:
        yield (
            award.kind,
            award.title,
            table.name if table else "",
            row.place,
            row.name,
            "; ".join(people),
            row.score,
            award.clause,
        )


def _ranks(standings: Standings) -> Iterable[Sequence[object]]:
    for number, operator, norm, table in standings.ranks:
        yield (
            standings.judgement.entries[number].name,
            operator.name or operator.call,
            operator.rank,
            norm.rank,
            table,
            norm.row,
        )


def _questions(standings: Standings) -> Iterable[Sequence[object]]:
    for question in standings.questions:
        yield question.kind, question.text, question.evidence, question.clause, *question.proposal[: len(COLUMNS)]


def _messages(standings: Standings) -> Iterable[Sequence[object]]:
    judgement = standings.judgement
    told = (item for entry in judgement.entries for log in (*entry.logs, *entry.spare_logs) for item in log.messages)
    return ((item.file, item.line, item.level, item.code, item) for item in (*judgement.refusals, *told))
