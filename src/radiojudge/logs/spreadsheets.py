"""Finds a table in a spreadsheet: under headings in either language, perhaps with a title above them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice, zip_longest
from typing import NamedTuple

from radiojudge.logs.formats import binary_kind
from radiojudge.logs.grids import Grid, delimited_grids, unread_cells, workbook_grids
from radiojudge.logs.sources import Source
from radiojudge.texts import InputError, Message, message

# How far down the header row may be.
MOST_TITLE_ROWS = 40
MOST_COLUMNS = 100
# A column's name, and a regular expression for the headings that mean it.
Headings = Mapping[str, str]


class NoHeaderError(InputError):
    """Nothing in the file looks like the table that is wanted."""


class Row(NamedTuple):
    number: int
    # Every known column, empty where the table lacks it.
    cells: dict[str, str]
    written: list[str]


class Sheet(NamedTuple):
    above: list[Row]
    header: Row
    rows: list[Row]
    unknown_headings: list[str]


class _Header(NamedTuple):
    grid: Grid
    # Among the grid's lines.
    position: int
    # The position of each known column.
    columns: dict[str, int]


def column_title(column: str) -> Message:
    return message(f"logs.column_{column}")


def read_sheet(name: str, data: bytes, headings: Headings, required: Sequence[str]) -> Sheet:
    """The one sheet that has the required columns. Raises InputError."""
    grid, position, columns = _best_header(name, data, headings, required)
    rows = []
    for number, cells in grid.lines:
        known = {key: cells[index] for key, index in columns.items() if index < len(cells)}
        rows.append(Row(number, dict.fromkeys(headings, "") | known, cells))
    header = rows[position]
    below = [row for row in rows[position + 1 :] if row.written != header.written]
    # An empty cell in a required column is noticed; in any other it would pass for "not given".
    _fill_merged(below, grid, {index: key for key, index in columns.items() if key not in required})
    unknown = [cell for index, cell in enumerate(header.written) if cell and index not in columns.values()]
    return Sheet(rows[:position], header, below, unknown)


def _best_header(name: str, data: bytes, headings: Headings, required: Sequence[str]) -> _Header:
    kind = binary_kind(data)
    if kind not in (None, "spreadsheet"):
        raise InputError(message("logs.not_a_table", name))
    grids = workbook_grids(name, data) if kind else delimited_grids(name, data)
    headers = [max(_headers(grid, headings), key=lambda found: len(found.columns)) for grid in grids if grid.lines]
    fitting = [header for header in headers if set(required) <= header.columns.keys()]
    if kind and sum(len(header.grid.lines) > header.position + 1 for header in fitting) > 1:
        raise InputError(message("logs.several_sheets", name))
    if not fitting:
        found = max((header.columns for header in headers), key=len, default={})
        missing = [column_title(key) for key in required if key not in found]
        error = InputError if len(found) > 1 else NoHeaderError
        raise error(message("logs.missing_columns", name, columns=missing))
    # A sheet with headings alone is a spare form, however many columns it has.
    return max(fitting, key=lambda found: (len(found.grid.lines) > found.position + 1, len(found.columns)))


def _headers(grid: Grid, headings: Headings) -> Iterator[_Header]:
    for position, (_, cells) in enumerate(grid.lines[:MOST_TITLE_ROWS]):
        columns: dict[str, int] = {}
        for index, cell in enumerate(cells[:MOST_COLUMNS]):
            if key := next((key for key in _meanings(cell, headings) if key not in columns), None):
                columns[key] = index
        yield _Header(grid, position, columns)


def _meanings(heading: str, headings: Headings) -> list[str]:
    words = " ".join(re.findall(r"[^\W_]+", heading[:80].lower().replace("ё", "е")))
    return [key for key, spelling in headings.items() if re.fullmatch(spelling, words)]


def _fill_merged(rows: list[Row], grid: Grid, keys: dict[int, str]) -> None:
    by_number = {row.number: row for row in rows}
    for column, first, last in grid.merges:
        if column in keys and first in by_number:
            for number in range(first + 1, min(last, rows[-1].number) + 1):
                if number in by_number:
                    by_number[number].cells[keys[column]] = by_number[first].cells[keys[column]]


def read_panel_table(source: Source, headings: Headings, required: Sequence[str]) -> Sheet:
    """Stricter than `read_sheet`: what the panel wrote must never be passed over."""
    try:
        data = source.read()
        sheet = read_sheet(source.name, data, headings, required)
    except InputError as error:
        problems = list(error.messages)
    else:
        problems = [*_ignored_columns(sheet, headings), *_ignored_cells(sheet), *islice(unread_cells(data), 1)]
    if problems:
        raise InputError(*(replace(item, file=source.name) for item in problems))
    return sheet


def _ignored_columns(sheet: Sheet, headings: Headings) -> Iterator[Message]:
    """A column that is misspelt or given twice would change what its rows mean."""
    absent = [key for key, heading in sheet.header.cells.items() if not heading]
    spellings = [word for key in absent for word in re.findall(r"\w{3,}", headings[key])]
    for heading in sheet.unknown_headings:
        words = re.findall(r"\w+", heading.lower())
        if keys := _meanings(heading, headings):
            first = sheet.header.cells[keys[0]]
            yield message("logs.repeated_column", "", sheet.header.number, heading=heading, first=first)
        elif near := [found for word in words for found in get_close_matches(word, spellings, n=1, cutoff=0.75)]:
            cure = message("common.did_you_mean", word=near[0])
            yield message("logs.unknown_column", "", sheet.header.number, heading=heading, cure=cure)


def _ignored_cells(sheet: Sheet) -> Iterator[Message]:
    """In a CSV file, `2,5` without quotes is two cells, and pushes the rest of its row under the wrong headings."""
    headings = sheet.header.written
    # Left of the first heading the rows are often numbered.
    start = next(index for index, heading in enumerate(headings) if heading)
    for row in sheet.rows:
        cells = zip_longest(headings[start:], row.written[start:])
        if len(row.written) > len(headings) or any(cell and not heading for heading, cell in cells):
            yield message("logs.cell_without_heading", "", row.number, row=row.number)


def whole_number(text: str) -> int | None:
    """`1234`, `1 234`, `1,234` or `1234,00`; but `1 2` is two numbers."""
    found = re.fullmatch(r"([0-9]{1,9}|[1-9][0-9]{0,2}(?:[\s,.][0-9]{3}){1,2})(?:[.,]00?)?", text.strip())
    return int(re.sub(r"\D", "", found[1])) if found else None
