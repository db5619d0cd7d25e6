"""Dupes: lines that repeat an earlier one that counted."""

import polars as pl

from radiojudge.judging.evaluation import LineRules
from radiojudge.judging.qsos import ROW, fingerprint, repeat_key


def repeated_lines(qsos: pl.DataFrame, rules: LineRules) -> pl.DataFrame:
    """The few lines that share their repeat key with another, in time order within each key."""
    repeats = rules.contest.repeats
    lines = qsos.select("row", "entry", "worked", "minute", "band", "mode", "tour").filter(
        qsos["standing"] & ~qsos["listener"]
    )
    own_tour = pl.when(rules.holds(repeats.also_per_tour, lines)).then(pl.col("tour").fill_null(0)).otherwise(0)
    keyed = lines.select("row", "minute", key=fingerprint("entry", "worked", *repeat_key(repeats.per), own_tour))
    keys = keyed["key"].sort()
    shared = keys.filter(keys == keys.shift())
    return keyed.filter(pl.col("key").is_in(shared.implode())).sort("key", "minute", "row")


def dupes(repeated: pl.DataFrame, earning: pl.Series, after_minutes: int | None) -> pl.DataFrame:
    """Each dupe's `row`, and the row that it `repeats`. A repeat after a lost try is no dupe."""
    lines = repeated.with_columns(earning=earning.gather(repeated["row"]))
    if after_minutes is None:
        first = pl.when(pl.col("earning") & pl.struct("key", "earning").is_first_distinct())
        lines = lines.with_columns(repeats=first.then("row").forward_fill(), of_key=first.then("key").forward_fill())
        later = lines.filter(pl.col("of_key") == pl.col("key"), pl.col("repeats") != pl.col("row"))
        return later.select("row", "repeats")
    found = []
    last_key = last_row = last_minute = None
    for row, minute, key, earns in lines.iter_rows():
        if key == last_key and minute - last_minute < after_minutes:
            found.append((row, last_row))
        elif earns:
            last_key, last_row, last_minute = key, row, minute
    return pl.DataFrame(found, {"row": ROW, "repeats": ROW}, orient="row")
