"""Lets plain Python serve a long column, by running once for each different value."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

import polars as pl

_EPOCH = datetime(1970, 1, 1)


def map_distinct(
    column: pl.Series, convert: Callable[[Any], object], dtype: pl.DataType | type[pl.DataType]
) -> pl.Series:
    """Nulls stay null."""
    distinct = column.unique().drop_nulls()
    converted = pl.Series([convert(value) for value in distinct.to_list()], dtype=dtype)
    if not isinstance(column.dtype, pl.Categorical | pl.Enum):
        return column.replace_strict(distinct, converted, default=None, return_dtype=dtype)
    # Categories are small numbers already, so a table look-up replaces the join.
    codes = distinct.to_physical()
    positions = pl.repeat(None, max(codes.to_list(), default=0) + 1, dtype=pl.UInt32, eager=True)
    positions.scatter(codes, pl.int_range(len(codes), dtype=pl.UInt32, eager=True))
    return converted.gather(positions).gather(column.to_physical()).alias(column.name)


def minute_of(moment: datetime) -> int:
    """Columns hold times as minutes since 1970."""
    return (moment - _EPOCH) // timedelta(minutes=1)


def moment_of(minute: int) -> datetime:
    return _EPOCH + timedelta(minutes=minute)
