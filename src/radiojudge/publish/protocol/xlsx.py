"""protocol.xlsx: a sheet for the title, and one for each table, ready to print."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import zip_longest
from math import ceil
from pathlib import Path
from textwrap import wrap
from typing import Any

from xlsxwriter import Workbook

from radiojudge.publish.listings import Listing, Value
from radiojudge.publish.protocol.contents import Protocol, form_of
from radiojudge.publish.workbooks import literal, workbook

_A4 = 9
_LINE_POINTS = 15
_TALLEST_ROW = 409
# In characters: as much as the tallest row shows.
_LONGEST_NOTE = 2000
_TITLE_WIDTHS = (34, 40, 30, 28)


def write_xlsx(protocol: Protocol, path: Path) -> None:
    with workbook(path, protocol.publication.title) as book:
        writer = _Writer(book, protocol)
        writer.title_sheet()
        for number, listing in enumerate([*protocol.tables, *protocol.records], 1):
            writer.listing_sheet(number, listing)


class _Writer:
    def __init__(self, book: Workbook, protocol: Protocol) -> None:
        self.book, self.protocol, self.publication = book, protocol, protocol.publication
        plain = {"font_name": "Times New Roman", "font_size": 11, "text_wrap": True, "valign": "top"}
        self.style = cache(lambda **look: book.add_format(plain | look))
        self.sheet: Any = None
        self.widths: list[int] = []
        self.row = 0

    def title_sheet(self) -> None:
        publication, heading = self.publication, self.publication.say("protocol.heading")
        self._start(heading, list(_TITLE_WIDTHS))
        for name in publication.organisers:
            self._across(name, align="center")
        self._across(heading.upper(), align="center", bold=True, font_size=18)
        self._across(publication.title, align="center", bold=True, font_size=14)
        self._across(publication.stage, align="center")
        self.row += 1
        for name, value in self.protocol.facts:
            self._put(self.row, 0, name, bold=True)
            self._across(value, first=1)
        for listing in self.protocol.panel:
            self.row += 1
            self._table(listing)
        self._signatures(self.protocol.signatures)

    def listing_sheet(self, number: int, listing: Listing) -> None:
        name = re.sub(r"[\[\]:*?/\\']|[^\x20-\uffff]", "", f"{number}. {listing.title}")
        # Titles often differ only at the end, and a sheet's name holds 31 characters.
        name = name if len(name) <= 31 else f"{name[:16]}…{name[-14:]}"
        self._start(name, [form_of(column).width + 1 for column in listing.columns])
        self._across(f"{self.publication.title} · {self.publication.stage}")
        if (heading_row := self._table(listing)) is not None:
            self.sheet.repeat_rows(heading_row)
            self.sheet.freeze_panes(heading_row + 1, 0)
        self._signatures(self.protocol.signatures[:2])

    def _start(self, name: str, widths: list[int]) -> None:
        self.sheet, self.widths, self.row = self.book.add_worksheet(name), widths, 0
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.sheet.set_landscape()
        self.sheet.set_paper(_A4)
        self.sheet.set_margins(left=0.4, right=0.4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.hide_gridlines(2)
        self.sheet.set_footer(f"&L{self.publication.fingerprint[:16]}&R&P")

    def _put(self, row: int, column: int, value: Value, **look: object) -> None:
        """Never by `write`, which would make a formula or a link of a name that looks like one."""
        if isinstance(value, int | Decimal):
            self.sheet.write_number(row, column, value, self.style(**look))
        elif value:
            self.sheet.write_string(row, column, literal(value), self.style(**look))
        else:
            self.sheet.write_blank(row, column, None, self.style(**look))

    def _across(self, text: str, first: int = 0, font_size: int = 11, **look: object) -> None:
        self.sheet.merge_range(self.row, first, self.row, len(self.widths) - 1, "", self.style())
        self._put(self.row, first, text, font_size=font_size, **look)
        # A merged cell does not grow with its text.
        scale = font_size / 11
        lines = ceil(len(text) * scale * 1.1 / sum(self.widths[first:])) or 1
        self.sheet.set_row(self.row, min(lines * _LINE_POINTS * scale + 2, _TALLEST_ROW))
        self.row += 1

    def _table(self, listing: Listing) -> int | None:
        """Gives the row of the headings, if there are any."""
        self._across(listing.title, bold=True, font_size=13)
        for piece in wrap(listing.note, _LONGEST_NOTE, break_on_hyphens=False):
            self._across(piece)
        if not listing.rows:
            return None
        heading_row, aligns = self.row, [form_of(column).align for column in listing.columns]
        headings = [self.protocol.heading(code) for code in listing.columns]
        self._line(headings, ["center"] * len(headings), bold=True, border=1, bg_color="#EBEBEB")
        for row in listing.rows:
            lines = list(zip_longest(*(cell if isinstance(cell, tuple) else (cell,) for cell in row)))
            for position, line in enumerate(lines, 1):
                self._line(line, aligns, left=1, right=1, top=int(position == 1), bottom=int(position == len(lines)))
        return heading_row

    def _line(self, values: Sequence[Value], aligns: list[str], **look: object) -> None:
        height = 1
        for column, value in enumerate(values):
            self._put(self.row, column, value, align=aligns[column], **look)
            if isinstance(value, str) and len(value) >= self.widths[column]:
                height = max(height, len(wrap(value, self.widths[column] - 1)))
        # Not every spreadsheet program fits a row to its text on opening.
        self.sheet.set_row(self.row, min(height * _LINE_POINTS + 1, _TALLEST_ROW))
        self.row += 1

    def _signatures(self, signatures: list[tuple[str, str]]) -> None:
        for post, name in signatures:
            self.row += 1
            self._across(f"{post}   {'_' * 20} / {name or '_' * 28} /")
