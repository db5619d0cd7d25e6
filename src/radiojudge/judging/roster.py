"""The roster, which joins the calls that an on-site station uses in each tour into one entry."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from radiojudge.judging.panel_rows import bad_cell, empty_cell, in_row, read_rows
from radiojudge.logs.fields import read_call
from radiojudge.logs.sources import Source
from radiojudge.logs.spreadsheets import Row, read_panel_table, whole_number
from radiojudge.radio.calls import latin
from radiojudge.radio.subjects import subject_of_location, subjects
from radiojudge.rules.contest import Contest
from radiojudge.texts import InputError, Message, message, printable, suggestion

_HEADINGS = {
    "entry": "entry|team|участник|команда|станция",
    "category": "category|категория|(?:зачетная )?группа",
    "subject": "subject|субъект(?: рф| федерации)?|регион",
    "tour": "tour|тур",
    "call": "call ?(?:sign)?|позывной",
    "code": "code|код|комбинация|буквы",
}


class Seat(NamedTuple):
    """A station in one tour."""

    entry: str
    category: str
    subject: str
    tour: int
    call: str
    code: str
    row: int


# By call.
Roster = dict[str, Seat]


def read_roster(source: Source, contest: Contest) -> Roster:
    """Raises InputError with a message for every bad row."""
    sheet = read_panel_table(source, _HEADINGS, ("entry", "category", "tour", "call"))
    _carry_entries_down(sheet.rows)
    seats = read_rows(source.name, sheet, lambda row: _seat(row, contest))
    if clashes := [in_row(source.name, row, cause) for row, cause in _clashes(seats)]:
        raise InputError(*clashes)
    return {seat.call: seat for seat in seats}


def _carry_entries_down(rows: list[Row]) -> None:
    """Merged cells leave an entry's later rows empty. Its name is spelt everywhere as in its first row."""
    above: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for _, cells, _ in rows:
        name = " ".join(printable(cells["entry"]).split())
        cells["entry"] = spellings.setdefault(latin(name), name)
        if cells["entry"] in ("", above.get("entry")):
            cells.update({key: cells[key] or above.get(key, "") for key in ("entry", "category", "subject")})
        above = cells


def _seat(row: Row, contest: Contest) -> Seat:
    cells = row.cells
    seat = Seat(
        cells["entry"],
        contest.category_named(cells["category"]),
        subject_of_location(cells["subject"]),
        whole_number(cells["tour"]) or 0,
        read_call(cells["call"]) or "",
        latin(cells["code"]),
        row.number,
    )
    if problems := list(_problems(seat, cells, contest)):
        raise InputError(*problems)
    return seat


def _problems(seat: Seat, cells: dict[str, str], contest: Contest) -> Iterator[Message]:
    def bad(column: str, choices: Iterable[str]) -> Message:
        return bad_cell(column, cells[column], suggestion(cells[column], choices))

    if not seat.entry or not cells["call"]:
        yield empty_cell("call" if seat.entry else "entry")
    elif not seat.call:
        yield bad_cell("call", cells["call"], message("judging.give_a_call"))
    if not seat.category:
        yield bad("category", contest.category_codes)
    if cells["subject"] and not seat.subject:
        yield bad("subject", subjects())
    if not 1 <= seat.tour <= len(contest.tours):
        yield bad("tour", (str(number + 1) for number in range(len(contest.tours))))


def _clashes(seats: list[Seat]) -> Iterator[tuple[int, Message]]:
    """The rows that are at odds with an earlier one."""
    for position, seat in enumerate(seats):
        for other in seats[:position]:
            same_entry = other.entry == seat.entry
            if other.call == seat.call or (same_entry and other.tour == seat.tour):
                yield seat.row, message("judging.roster_repeats", other=other.row)
                break
            if same_entry and (other.category, other.subject) != (seat.category, seat.subject):
                yield seat.row, message("judging.roster_disagrees", other=other.row)
                break
