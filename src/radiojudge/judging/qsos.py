"""The contest as one table: every QSO line of every log used. Later stages add their columns to it."""

from collections.abc import Iterable

import polars as pl

from radiojudge.columns import categories_in, map_distinct, positions_of
from radiojudge.judging.entries import Entry
from radiojudge.logs.log import Log
from radiojudge.logs.reading import Logs
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import Slot

ROW = pl.UInt32
# Odd, so that multiplying by it, which wraps, loses nothing; and with no pattern in its bits.
_MIXER = 0x9E3779B97F4A7C15
# No band, mode or tour has this number.
_UNKNOWN = 127


def used_logs(entries: list[Entry]) -> list[Log]:
    """In the order in which the table's `log` numbers them."""
    return [log for entry in entries for log in entry.logs]


def qso_table(read: Logs, entries: list[Entry], contest: Contest) -> pl.DataFrame:
    """Rows follow the entries' names, so that a tie settled by `row` never depends on file names or their order."""
    starts, start = {}, 0
    for log in read.logs:
        starts[log], start = start, start + log.qsos
    logs = pl.DataFrame(
        [
            (starts[log], log.qsos, number, log.call, log.is_listener)
            for number, entry in enumerate(entries)
            for log in entry.logs
        ],
        {"start": ROW, "count": ROW, "entry": ROW, "call": pl.String, "listener": pl.Boolean},
        orient="row",
    )
    heard = (categories_in(read.lines[column]).cast(pl.String) for column in ("worked", "counterpart"))
    calls = pl.Enum(pl.concat([logs["call"], *heard]).unique().sort())
    order = logs.select(
        pl.int_range(pl.len(), dtype=ROW).alias("log"),
        "entry",
        pl.col("call").cast(calls),
        "listener",
        pl.int_ranges("start", pl.col("start") + pl.col("count"), dtype=ROW).alias("source"),
    ).explode("source")
    qsos = read.lines.drop("log", "own").rechunk()[order["source"]].hstack(order.drop("source"))
    return qsos.with_columns(
        *(map_distinct(qsos[column], str, calls) for column in ("worked", "counterpart")),
        row=pl.int_range(pl.len(), dtype=ROW),
        told=exchange_key("sent", _evidence(contest)),
        heard=exchange_key("received", _evidence(contest)),
    ).rechunk()


def _evidence(contest: Contest) -> list[Slot]:
    """Nearly everyone sends 599, so a report proves nothing about who was worked."""
    return [slot for slot in contest.exchange.slots if slot[0].type != "rst"]


def slot_value(side: str, slot: Slot) -> pl.Expr:
    """One number for whichever field stands in the slot; null where none does."""
    if len(slot) == 1:
        return pl.col(f"{side}.{slot[0].name}").to_physical()
    values = (pl.col(f"{side}.{field.name}").to_physical().cast(pl.Int64) + (n << 40) for n, field in enumerate(slot))
    return pl.coalesce(values)


def exchange_key(side: str, slots: Iterable[Slot]) -> pl.Expr:
    # A fingerprint is linear in its parts, so it is scrambled before it becomes a part of another.
    linear = fingerprint(*(slot_value(side, slot) for slot in slots))
    return linear.xor(linear // 2**32)


def fingerprint(*parts: str | pl.Expr) -> pl.Expr:
    """64 bits that stand for several columns in a comparison; null if any of them is."""
    mixed = pl.lit(0, pl.UInt64)
    for part in parts:
        number = (pl.col(part) if isinstance(part, str) else part).to_physical().cast(pl.UInt64, wrap_numerical=True)
        mixed = (mixed + number) * pl.lit(_MIXER, pl.UInt64)
    return mixed


def repeat_key(per: Iterable[str]) -> list[pl.Expr]:
    """Parts of a fingerprint for what counts once `per` band, mode or tour. One that is not known is a value too."""
    return [pl.col(name).to_physical().fill_null(_UNKNOWN) for name in per]


def at_rows(height: int, rows: pl.Series, values: pl.Series) -> pl.Series:
    """A whole column from the values of a few rows; null elsewhere."""
    return values.gather(positions_of(rows, height))


def flag_rows(height: int, rows: pl.Series) -> pl.Series:
    flags = pl.repeat(False, height, eager=True)
    return flags.scatter(rows, True) if len(rows) else flags


def of_entry(values: pl.Series) -> pl.Expr:
    """A value of each entry, as a column of its lines."""
    return pl.lit(values).gather(pl.col("entry"))


def of_other(column: str | pl.Expr) -> pl.Expr:
    """The value in the paired line."""
    return (pl.col(column) if isinstance(column, str) else column).gather(pl.col("other"))
