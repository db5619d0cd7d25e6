"""Tables as spreadsheets save them: XLSX, XLS, ODS or CSV, in any language, with a title above the header."""

import csv
import io
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from difflib import get_close_matches
from typing import NamedTuple

from radiojudge.logs.decoding import as_utf8
from radiojudge.logs.formats import MOST_LINES, binary_kind, check_limits
from radiojudge.logs.sources import MOST_BYTES, Source
from radiojudge.texts import InputError, Message, message

MOST_CELLS = 3_000_000
# How far down the header row may be.
MOST_TITLE_ROWS = 40
Grid = list[tuple[int, list[str]]]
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
    above: Grid
    rows: list[Row]
    unknown_headings: list[str]
    header_row: int
    absent: list[str]


def read_sheet(name: str, data: bytes, headings: Headings, required: Sequence[str]) -> Sheet:
    """The one sheet that has the required columns. Raises InputError."""
    kind = binary_kind(data)
    if kind not in (None, "spreadsheet"):
        raise InputError(message("logs.not_a_table", name))
    grids = list(_workbook(name, data) if kind else _delimited(name, as_utf8(data)))
    headers = [max(_header_rows(grid, headings), key=lambda found: len(found[1]), default=(0, {})) for grid in grids]
    fitting = [
        (grid, *header) for grid, header in zip(grids, headers, strict=True) if set(required) <= header[1].keys()
    ]
    if kind and sum(len(grid) > position + 1 for grid, position, _ in fitting) > 1:
        raise InputError(message("logs.several_sheets", name))
    if not fitting:
        found = max((columns for _, columns in headers), key=len, default={})
        error = InputError if len(found) > 1 else NoHeaderError
        raise error(message("logs.missing_columns", name, columns=[key for key in required if key not in found]))
    grid, position, columns = max(fitting, key=lambda found: (len(found[2]), len(found[0])))
    header_row, header = grid[position]
    rows = [
        Row(number, {key: "".join(cells[columns[key] :][:1]) if key in columns else "" for key in headings}, cells)
        for number, cells in grid[position + 1 :]
        if cells != header
    ]
    unknown = [cell for index, cell in enumerate(header) if cell and index not in columns.values()]
    return Sheet(grid[:position], rows, unknown, header_row, [key for key in headings if key not in columns])


def read_panel_table(source: Source, headings: Headings, required: Sequence[str]) -> Sheet:
    try:
        sheet = read_sheet(source.name, source.read(), headings, required)
        # A column that is misspelt, and so ignored, would change what its rows mean.
        spellings = {word: key for key in sheet.absent for word in re.findall(r"\w{3,}", headings[key])}
        for heading in sheet.unknown_headings:
            for word in re.findall(r"\w+", heading.lower()):
                if near := get_close_matches(word, spellings, n=1, cutoff=0.75):
                    cure = message("common.did_you_mean", word=near[0])
                    raise InputError(message("logs.unknown_column", "", sheet.header_row, heading=heading, cure=cure))
        return sheet
    except InputError as error:
        raise InputError(
            *(Message(item.code, source.name, item.line, item.values) for item in error.messages)
        ) from None


def whole_number(text: str) -> int | None:
    found = re.fullmatch(r"([0-9]{1,9})(?:[.,]0{1,2})?", re.sub(r"\s|(?<=\d)[,.](?=\d{3}$)", "", text))
    return int(found[1]) if found else None


def _header_rows(grid: Grid, headings: Headings) -> Iterator[tuple[int, dict[str, int]]]:
    for position, (_, cells) in enumerate(grid[:MOST_TITLE_ROWS]):
        columns: dict[str, int] = {}
        for index, cell in enumerate(cells[:100]):
            heading = " ".join(re.findall(r"\w+", cell[:80].lower().replace("ё", "е").replace("_", " ")))
            keys = (key for key, spelling in headings.items() if key not in columns and re.fullmatch(spelling, heading))
            if key := next(keys, None):
                columns[key] = index
        yield position, columns


def _delimited(name: str, data: bytes) -> Iterator[Grid]:
    """The text under each delimiter that it may have."""
    check_limits(data)
    text = data.decode()
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text.replace("\x00", "")), delimiter=delimiter, skipinitialspace=True)
        try:
            grid = _grid(list(reader))
        except csv.Error:
            continue
        # A quote that is not closed swallows the rows after it.
        width = max((len(cells) for _, cells in grid), default=0)
        for number, cells in grid if width > 2 and '"' in text else ():
            if any(line.count(delimiter) >= width - 1 for cell in cells for line in cell.split("\n")[1:]):
                raise InputError(message("logs.open_quote", name, number))
        yield grid


def _grid(rows: Sequence[Sequence[object]]) -> Grid:
    numbered = ((number, [_text(cell) for cell in row]) for number, row in enumerate(rows, 1))
    return [(number, cells) for number, cells in numbered if any(cells)]


def _text(cell: object) -> str:
    match cell:
        case float() if cell.is_integer():
            return str(int(cell))
        case datetime():
            return (cell + timedelta(milliseconds=500)).isoformat(" ", "minutes")
        case time():
            return _text(datetime.combine(date(2000, 1, 1), cell))[-5:]
        case timedelta():
            return _text(datetime(2000, 1, 1) + cell % timedelta(days=1))[-5:]
    # The apostrophe is what keeps a cell from being a formula, in our own tables too.
    return re.sub(r"^'(?=[=+@\d-])", "", str(cell).replace("\xa0", " ").strip())


def _workbook(name: str, data: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook  # Most runs read no spreadsheet.

    try:
        if data.startswith(b"PK") and _is_too_large(zipfile.ZipFile(io.BytesIO(data))):
            raise InputError(message("logs.sheet_too_large", name, cells=MOST_CELLS))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [_grid(book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)) for sheet in book.sheet_names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # The library's panics on a damaged file are no Exception.
        raise InputError(message("logs.broken_spreadsheet", name)) from None


def _is_too_large(archive: zipfile.ZipFile) -> bool:
    """The reader allocates a sheet's whole rectangle, so one far cell could take all memory."""
    members = archive.infolist()
    if sum(member.file_size for member in members) > 5 * MOST_BYTES or any(m.compress_type > 8 for m in members):
        return True
    for member in members:
        if "worksheets/" in member.filename:
            with archive.open(member) as file:
                cells = re.findall(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]*[^/]>', file.read(member.file_size))
            rows = max((int(row) for _, row in cells), default=0)
            columns = 26 ** max((len(letters) for letters, _ in cells), default=0)
            if rows > MOST_LINES or rows * columns > MOST_CELLS:
                return True
    return False
