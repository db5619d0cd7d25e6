"""What differs between two runs: verdicts, scores, places, awards and ranks."""

from pathlib import Path
from typing import NamedTuple

import polars as pl

from radiojudge.texts import InputError, message
from radiojudge.texts.system import cause_of


class Comparison(NamedTuple):
    table: str
    # What makes two rows the same thing, and what may change about it.
    keys: tuple[str, ...]
    values: tuple[str, ...]


COMPARISONS = {
    "verdicts": Comparison("qsos", ("file", "line"), ("worked", "verdict", "points")),
    "scores": Comparison("entries", ("entry",), ("category", "status", "score")),
    "places": Comparison("standings", ("table", "name"), ("place",)),
    # By kind and clause, not by title, so that two languages compare equal.
    "awards": Comparison("awards", ("kind", "clause", "table", "name"), ("place",)),
    "ranks": Comparison("ranks", ("entry", "operator"), ("rank_earned",)),
}


class Change(NamedTuple):
    key: tuple[str, ...]
    # None where the run has no such row.
    before: tuple[str, ...] | None
    after: tuple[str, ...] | None


def changes(before: pl.DataFrame, after: pl.DataFrame, comparison: Comparison) -> pl.DataFrame:
    """The keys, `before` and `after` of each row that differs. Both frames hold only text."""
    keys = list(comparison.keys)
    sides = [
        frame.lazy()
        .select(
            pl.col(keys).fill_null(""),
            pl.concat_str(pl.col(comparison.values).fill_null(""), separator="\t").alias(name),
        )
        .with_row_index(f"{name}_row")
        for name, frame in (("before", before), ("after", after))
    ]
    both = (
        sides[0].join(sides[1], on=keys, how="full", coalesce=True).filter(pl.col("before").ne_missing(pl.col("after")))
    )
    return (
        both.sort("after_row", "before_row", nulls_last=True)
        .select(*keys, "before", "after")
        .unique(maintain_order=True)
        .collect()
    )


def listed(found: pl.DataFrame) -> list[Change]:
    def values(joined: str | None) -> tuple[str, ...] | None:
        return None if joined is None else tuple(joined.split("\t"))

    return [Change(tuple(key), values(before), values(after)) for *key, before, after in found.iter_rows()]


def compare_folders(before: Path, after: Path) -> dict[str, pl.DataFrame]:
    """Raises InputError unless both are folders that `judge` wrote."""
    return {name: changes(_read(before, how), _read(after, how), how) for name, how in COMPARISONS.items()}


def _read(folder: Path, comparison: Comparison) -> pl.DataFrame:
    path = folder / f"{comparison.table}.csv"
    try:
        with path.open("rb") as file:
            return pl.read_csv(file, columns=[*comparison.keys, *comparison.values], infer_schema=False)
    except PermissionError as error:
        raise InputError(message("common.cannot_read", str(path), cause=cause_of(error))) from None
    except (OSError, pl.exceptions.PolarsError):
        raise InputError(message("publish.not_results", str(path))) from None
