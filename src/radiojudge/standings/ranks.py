"""Sport ranks (ЕВСК), by a table of norms that the panel supplies."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from radiojudge.judging.evaluation import holds
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.panel_rows import bad_cell, percent_in, read_rows
from radiojudge.judging.questions import Question, ask
from radiojudge.logs.operators import SPORT_RANKS, Operator, read_rank
from radiojudge.logs.sources import Source
from radiojudge.logs.spreadsheets import Row, read_panel_table, whole_number
from radiojudge.radio.calls import latin
from radiojudge.rules.contest import Contest
from radiojudge.standings.tables import Standing, Table
from radiojudge.texts import InputError, Message, message, suggestion

_HEADINGS = {
    "rank": "rank|разряд|звание|разряд звание",
    "table": "table|group|таблица|(?:зачетная )?группа",
    "place": "place|место",
    "percent": "percent|share|процент(?: от лидера)?",
    "qsos": "qsos?|связи|связей",
    "entrants": "entrants|участники|участников",
    "subjects": "subjects|субъекты|субъектов",
    "age": "age|возраст",
    "note": "notes?|comments?|remarks?|примечани[ея]|комментарий",
}
# A spreadsheet turns 1-3 into a date, and may keep that as a number such as 46082; an age is no birth year.
_MOST = {"place": 9999, "qsos": 20_000, "entrants": 9999, "subjects": 100, "age": 100}
_DASHES = "-–—"


class Norm(NamedTuple):
    """One way to earn a rank: all that it gives must hold."""

    rank: str
    table: str
    place: int | None
    percent: Decimal | None
    qsos: int | None
    entrants: int | None
    subjects: int | None
    age: int | None
    row: int


class EarnedRank(NamedTuple):
    entry: int
    operator: Operator
    norm: Norm
    table: str


def read_norms(source: Source, contest: Contest) -> list[Norm]:
    """Raises InputError with a message for every bad row."""
    if not contest.ranks:
        raise InputError(message("standings.no_ranks", source.name))
    sheet = read_panel_table(source, _HEADINGS, ("rank",))
    # A misspelt heading would drop a condition, and give ranks that were not earned.
    unknown = [
        message("logs.unknown_column", source.name, sheet.header.number, heading=text, cure=suggestion(text, _HEADINGS))
        for text in sheet.unknown_headings
        if text.strip("№#nN")
    ]
    if unknown:
        raise InputError(*unknown)
    norms = read_rows(source.name, sheet, partial(_norm, tables=contest.ranks.tables))
    if not norms:
        raise InputError(message("standings.no_norms", source.name, sheet.header.number))
    return norms


def _norm(row: Row, tables: list[str]) -> Norm:
    def bad(column: str, cure: Message) -> InputError:
        return InputError(bad_cell(column, row.cells[column], cure))

    def number(column: str) -> int | None:
        # Places are often given as a range from the first.
        written = re.sub(r"^1 ?[-–] ?(?=.)", "", row.cells[column]) if column == "place" else row.cells[column]
        if not written.strip(_DASHES):
            return None
        if not 0 < (whole_number(written) or 0) <= _MOST[column]:
            raise bad(column, message("standings.give_a_number", most=_MOST[column]))
        return whole_number(written)

    rank, table, percent = read_rank(row.cells["rank"]), latin(row.cells["table"]), None
    if rank not in SPORT_RANKS[1:]:
        raise bad("rank", suggestion(row.cells["rank"], SPORT_RANKS[1:]))
    if table and not any(_is_named(table, name) for name in tables):
        raise bad("table", suggestion(table, tables))
    if row.cells["percent"].strip(_DASHES):
        percent = percent_in(row.cells["percent"])
        # A spreadsheet keeps a cell typed as 80% as 0.8, and no norm asks for one percent or less.
        percent *= 100 if percent <= 1 and "%" not in row.cells["percent"] else 1
        if not 0 < percent <= 100:
            raise bad("percent", message("standings.give_a_share"))
    norm = Norm(rank, table, percent=percent, row=row.number, **{column: number(column) for column in _MOST})
    if not (norm.place or norm.percent or norm.qsos):
        raise InputError(message("standings.norm_asks_nothing"))
    return norm


def _is_named(table: str, name: str) -> bool:
    """Whether a rule file's `name`, with anything for its placeholders, spells the table."""
    pattern = ".+".join(map(re.escape, re.split(r"{\w+}", latin(name))))
    return re.fullmatch(pattern, table) is not None


def earned_ranks(
    judgement: Judgement, tables: list[Table], norms: list[Norm]
) -> tuple[list[EarnedRank], list[Question]]:
    """Each operator's highest rank; and a question where only an unknown age stands in the way of a higher one."""
    contest = judgement.contest
    if not contest.ranks or not norms:
        return [], []
    eligible = holds(contest.ranks.when, judgement.facts, contest).to_list()
    met: dict[int, list[tuple[Norm, str]]] = {}
    for table in tables:
        if table.rule.name in contest.ranks.tables:
            for number, norm in _norms_met(table, norms, judgement):
                if eligible[number]:
                    met.setdefault(number, []).append((norm, table.name))
    earned, questions = [], []
    for number, found in sorted(met.items()):
        entry = judgement.entries[number]
        found.sort(key=lambda pair: -SPORT_RANKS.index(pair[0].rank))
        for operator in entry.operators or [Operator()]:
            age = contest.tours[0].start.year - operator.born if operator.born else None
            best = next(((norm, name) for norm, name in found if not norm.age or (age or 0) >= norm.age), None)
            earned += [EarnedRank(number, operator, *best)] if best else []
            if age is None and (not best or best[0].rank != found[0][0].rank):
                who = operator.name or operator.call or entry.name
                questions.append(
                    ask("no_age", "header", entry=entry.name, value="OPERATORS: ", who=who, rank=found[0][0].rank)
                )
    return earned, questions


def _norms_met(table: Table, norms: list[Norm], judgement: Judgement) -> Iterator[tuple[int, Norm]]:
    rows: list[tuple[int, Standing]] = [(row.entry, row) for row in table.rows if row.entry is not None]
    subjects = len({judgement.entries[number].subject for number, _ in rows} - {""})
    for norm in norms:
        applies = norm.table in ("", latin(table.name), latin(table.rule.name))
        if applies and len(rows) >= (norm.entrants or 0) and subjects >= (norm.subjects or 0):
            for number, row in rows:
                by_place = not norm.place or (row.place is not None and row.place <= norm.place)
                by_share = not norm.percent or (row.score > 0 and row.score * 100 >= table.rows[0].score * norm.percent)
                if by_place and by_share and judgement.scores[number].final.qsos >= (norm.qsos or 0):
                    yield number, norm
