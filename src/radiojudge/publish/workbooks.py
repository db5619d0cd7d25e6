"""XLSX files whose bytes depend on their content alone."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from xlsxwriter import Workbook

from radiojudge.texts import Language, printable, spell

_NARROWEST, _WIDEST = 12, 60


@contextmanager
def workbook(path: Path, title: str) -> Iterator[Workbook]:
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        # The day of writing would change the bytes.
        book.set_properties({"title": title, "created": datetime(2000, 1, 1)})
        yield book
    path.write_bytes(buffer.getvalue())


def literal(text: str) -> str:
    """XlsxWriter takes a string that starts with <r> for ready-made XML."""
    return f" {text}" if text.startswith("<r>") else text


def write_sheet(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]], language: Language) -> None:
    """Every cell is text, the empty ones too, so that Excel turns nothing typed there into a date or a formula."""
    table = [[printable(spell(value, language)) if value else "" for value in row] for row in (header, *rows)]
    with workbook(path, path.stem) as book:
        sheet, look = book.add_worksheet(), {"num_format": "@", "text_wrap": True, "valign": "top"}
        plain = book.add_format(look)
        sheet.freeze_panes(1, 0)
        sheet.set_row(0, None, book.add_format(look | {"bold": True}))
        for column, cells in enumerate(zip(*table, strict=True)):
            sheet.set_column(column, column, min(max(_NARROWEST, *map(len, cells)) + 2, _WIDEST), plain)
        for number, row in enumerate(table):
            for column, cell in enumerate(row):
                if cell:
                    sheet.write_string(number, column, literal(cell))
