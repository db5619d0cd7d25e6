"""The roster, which joins the calls that an on-site station uses in each tour into one entry."""

from collections.abc import Iterator
from typing import NamedTuple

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
    roster: Roster = {}
    problems: list[Message] = []
    above: dict[str, str] = {}
    spellings: dict[str, str] = {}
    for row in read_panel_table(source, _HEADINGS, ("entry", "category", "tour", "call")).rows:
        row.cells["entry"] = spellings.setdefault(latin(" ".join(row.cells["entry"].split())), row.cells["entry"])
        # Merged cells leave an entry's later rows empty.
        if row.cells["entry"] in ("", above.get("entry")):
            row.cells.update({key: row.cells[key] or above.get(key, "") for key in ("entry", "category", "subject")})
        above = row.cells
        seat = _seat(row, contest)
        causes = list(_problems(seat, row, roster, contest))
        problems += (
            message("judging.in_row", source.name, row.number, row=row.number, cause=cause) for cause in causes
        )
        roster.setdefault(seat.call, seat)
    if problems:
        raise InputError(*problems)
    return roster


def _seat(row: Row, contest: Contest) -> Seat:
    cells = row.cells
    return Seat(
        printable(cells["entry"]),
        contest.category_named(cells["category"]),
        subject_of_location(cells["subject"]),
        whole_number(cells["tour"]) or 0,
        read_call(cells["call"]) or "",
        latin(cells["code"]),
        row.number,
    )


def _problems(seat: Seat, row: Row, roster: Roster, contest: Contest) -> Iterator[Message]:
    def bad(column: str, choices: list[str]) -> Message:
        return message(
            "judging.bad_cell", column=column, value=row.cells[column], cure=suggestion(row.cells[column], choices)
        )

    if not seat.entry or not seat.call:
        yield message("judging.empty_cell", column="call" if seat.entry else "entry")
    if not seat.category:
        yield bad("category", contest.category_codes)
    if row.cells["subject"] and not seat.subject:
        yield bad("subject", list(subjects()))
    if not 1 <= seat.tour <= len(contest.tours):
        yield bad("tour", [str(number + 1) for number in range(len(contest.tours))])
    for other in roster.values():
        same_entry = other.entry == seat.entry
        if seat.call and (other.call == seat.call or (same_entry and other.tour == seat.tour)):
            yield message("judging.roster_repeats", other=other.row)
            break
        if same_entry and seat.category and other[1:3] != seat[1:3]:
            yield message("judging.roster_disagrees", other=other.row)
            break
