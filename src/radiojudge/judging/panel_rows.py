"""What the readers of the panel's tables share: going through the rows, and wording what is wrong in one."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import TypeVar

from radiojudge.logs.spreadsheets import Row, Sheet, column_title
from radiojudge.texts import InputError, Message, message

Record = TypeVar("Record")


def read_rows(file: str, sheet: Sheet, read: Callable[[Row], Record]) -> list[Record]:
    """`read` raises InputError for a bad row. So does this, with the messages of all of them."""
    records, problems = [], list(_above_the_headings(file, sheet, read))
    for row in sheet.rows:
        try:
            records.append(read(row))
        except InputError as error:
            problems += (in_row(file, row.number, cause) for cause in error.messages)
    if problems:
        raise InputError(*problems)
    return records


def _above_the_headings(file: str, sheet: Sheet, read: Callable[[Row], object]) -> Iterator[Message]:
    """Sorting a whole sheet moves its headings down, and the rows above them would pass for a title."""
    for row in sheet.above:
        with suppress(InputError):
            read(row)
            yield in_row(file, row.number, message("judging.above_headings", header=sheet.header.number))


def in_row(file: str, row: int, cause: Message) -> Message:
    return message("judging.in_row", file, row, row=row, cause=cause)


def bad_cell(column: str, value: str, cure: Message) -> Message:
    return message("judging.bad_cell", column=column_title(column), value=value, cure=cure)


def empty_cell(column: str) -> Message:
    return message("judging.empty_cell", column=column_title(column))


def percent_in(written: str) -> Decimal:
    """`2.5` or `2,5 %`; zero for what is no number."""
    found = re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]+)?)\s?%?", written)
    return Decimal(found[1].replace(",", ".")) if found else Decimal(0)
