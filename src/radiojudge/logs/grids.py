"""A spreadsheet's cells as text, from XLSX, XLS, ODS or CSV."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from radiojudge.logs.decoding import as_utf8
from radiojudge.logs.formats import MOST_LINES, OLD_OFFICE, check_limits
from radiojudge.logs.sources import MOST_BYTES
from radiojudge.texts import InputError, Message, message

MOST_CELLS = 3_000_000
_ZIP = b"PK\x03\x04"
_ERROR_IN_XML = re.compile(rb'<(?:\w+:)?c [^>]*\bt="e"|:value-type="error"')
_MERGE_IN_ODS = re.compile(rb':number-rows-spanned="(?!1")')
# A FORMULA record whose result is an error's code, or a BOOLERR record that holds one.
_ERROR_IN_XLS = re.compile(rb"(?s)\x06\x00.{8}\x02\x00.\x00\x00\x00\xff\xff|\x05\x02\x08\x00.{7}\x01")
# The rows that are not empty, each with its number from 1.
Lines = list[tuple[int, list[str]]]


class Merge(NamedTuple):
    """Cells of one column that are merged, and show the text of the first."""

    column: int
    first_row: int
    last_row: int


class Grid(NamedTuple):
    lines: Lines
    merges: Sequence[Merge] = ()


def delimited_grids(name: str, data: bytes) -> Iterator[Grid]:
    """The text under each delimiter that it may have."""
    data = as_utf8(data)
    check_limits(data)
    text = data.decode().replace("\x00", "")
    for delimiter in ",;\t|":
        try:
            lines = _lines(list(csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)))
        except csv.Error:
            continue
        if '"' in text and (number := _row_with_open_quote(lines, delimiter)):
            raise InputError(message("logs.open_quote", name, number))
        yield Grid(lines)


def _row_with_open_quote(lines: Lines, delimiter: str) -> int | None:
    """A quote that is not closed swallows the rows after it, so a cell holds what looks like a whole row."""
    width = max((len(cells) for _, cells in lines), default=0)
    if width > 2:
        for number, cells in lines:
            if any(line.count(delimiter) >= width - 1 for cell in cells for line in cell.split("\n")[1:]):
                return number
    return None


def workbook_grids(name: str, data: bytes) -> list[Grid]:
    from python_calamine import CalamineWorkbook  # Most runs read no spreadsheet.

    try:
        if _is_too_large(data):
            raise InputError(message("logs.sheet_too_large", name, cells=MOST_CELLS))
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for sheet in map(book.get_sheet_by_name, book.sheet_names):
            merges = [Merge(left, top + 1, bottom + 1) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
            grids.append(Grid(_lines(sheet.to_python(skip_empty_area=False)), merges))
        return grids
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # The library's panics on a damaged file are no Exception.
        raise InputError(message("logs.broken_spreadsheet", name)) from None


def unread_cells(data: bytes) -> Iterator[Message]:
    """On what the library would read as empty: a formula's error such as #REF!, and merged cells in ODS."""
    if data.startswith(OLD_OFFICE) and _ERROR_IN_XLS.search(data):
        yield message("logs.failed_formula")
    for sheet in _sheet_sources(data):
        if _ERROR_IN_XML.search(sheet):
            yield message("logs.failed_formula")
        if _MERGE_IN_ODS.search(sheet):
            yield message("logs.merged_in_ods")


def _is_too_large(data: bytes) -> bool:
    """The library allocates a sheet's whole rectangle, so one far cell could take all memory."""
    if not data.startswith(_ZIP):
        return False
    members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    if sum(member.file_size for member in members) > 5 * MOST_BYTES:
        return True
    if any(member.compress_type > zipfile.ZIP_DEFLATED for member in members):
        return True
    for sheet in _sheet_sources(data):
        cells = re.findall(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]*[^/]>', sheet)
        rows = max((int(row) for _, row in cells), default=0)
        columns = 26 ** max((len(letters) for letters, _ in cells), default=0)
        if rows > MOST_LINES or rows * columns > MOST_CELLS:
            return True
    return False


def _sheet_sources(data: bytes) -> Iterator[bytes]:
    """The XML of the sheets of an XLSX or ODS file."""
    if data.startswith(_ZIP):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for member in archive.infolist():
            if "worksheets/" in member.filename or member.filename == "content.xml":
                with archive.open(member) as file:
                    yield file.read(member.file_size)


def _lines(rows: Iterable[Sequence[object]]) -> Lines:
    numbered = ((number, [_text(cell) for cell in row]) for number, row in enumerate(rows, 1))
    return [(number, cells) for number, cells in numbered if any(cells)]


def _text(cell: object) -> str:
    match cell:
        case float():
            # The 15 digits that a spreadsheet shows: it keeps 1 - 0.7 as 0.30000000000000004.
            return f"{cell:.15g}"
        case datetime():
            return (cell + timedelta(milliseconds=500)).isoformat(" ", "minutes")
        case time():
            return _text(datetime.combine(date(2000, 1, 1), cell))[-5:]
        case timedelta():
            return _text(datetime(2000, 1, 1) + cell % timedelta(days=1))[-5:]
    text = unicodedata.normalize("NFC", str(cell)).replace("\xa0", " ").replace("\u200b", "").strip()
    # The apostrophe is what keeps a cell from being a formula, in our own tables too.
    return re.sub(r"^'(?=[=+@\d-])", "", text)
