"""Small tools for long columns."""

from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from typing import Any

import polars as pl

_EPOCH = datetime(1970, 1, 1)


def counting(length: int) -> pl.Series:
    return pl.int_range(length, dtype=pl.UInt32, eager=True)


def positions_of(numbers: pl.Series, length: int) -> pl.Series:
    """For each number below `length`, its last position in `numbers`, or null. For small numbers this beats a join."""
    nowhere = pl.repeat(None, length, dtype=pl.UInt32, eager=True)
    return nowhere.scatter(numbers, counting(len(numbers))) if len(numbers) else nowhere


def map_distinct(
    column: pl.Series, convert: Callable[[Any], object], dtype: pl.DataType | type[pl.DataType]
) -> pl.Series:
    """Lets plain Python serve a long column, by running once for each different value. Nulls stay null."""
    if column.null_count() == len(column):
        return pl.repeat(None, len(column), dtype=dtype, eager=True).alias(column.name)
    # Categories are small numbers already, so a table look-up replaces the join.
    is_coded = isinstance(column.dtype, pl.Categorical | pl.Enum)
    distinct = categories_in(column) if is_coded else column.unique().drop_nulls()
    converted = pl.Series([convert(value) for value in distinct.to_list()], dtype=dtype)
    if not is_coded:
        return column.replace_strict(distinct, converted, default=None, return_dtype=dtype)
    codes = distinct.to_physical()
    return converted.gather(positions_of(codes, codes[-1] + 1)).gather(column.to_physical()).alias(column.name)


def categories_in(column: pl.Series) -> pl.Series:
    """The different values of a categorical column, in the order of their codes."""
    present = column.drop_nulls()
    codes = present.to_physical()
    return present.gather(positions_of(codes, int(str(codes.max() or 0)) + 1).drop_nulls())


def replaced(text: pl.Series, regex: str, replacement: str) -> pl.Series:
    """`replace_all` for a column in which few rows match: finding them first is much quicker."""
    rows = text.str.contains(regex).arg_true()
    return text.clone().scatter(rows, text.gather(rows).str.replace_all(regex, replacement)) if len(rows) else text


def exact(numbers: Iterable[object]) -> pl.Series:
    """Decimals, by way of text: given Python's own, Polars imports NumPy, which slows a small run by a tenth."""
    texts = [None if number is None else f"{number:f}" for number in numbers]
    return pl.Series(texts, dtype=pl.String).cast(pl.Decimal(38, 6))


def plain_numbers(decimals: pl.Series) -> pl.Series:
    """`1357.4` for 1357.400000; as integers where all are whole, which is quicker to print."""
    whole = decimals.cast(pl.Int64, strict=False)
    if whole.null_count() == decimals.null_count() and (whole == decimals).all():
        return whole
    return decimals.cast(pl.String).str.strip_chars_end("0").str.strip_suffix(".")


def minute_of(moment: datetime) -> int:
    """Columns hold times as minutes since 1970."""
    return (moment - _EPOCH) // timedelta(minutes=1)


def moment_of(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=minute)
