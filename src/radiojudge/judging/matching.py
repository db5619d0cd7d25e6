"""Finds lines that could be two sides of one QSO, and picks the best pairs, in time that grows with the lines alone."""

from collections.abc import Sequence

import polars as pl

from radiojudge.columns import counting, positions_of
from radiojudge.judging.qsos import ROW, fingerprint, flag_rows

Key = Sequence[str | pl.Expr]
# Any time at all.
ALWAYS = None
# Of the lines that fit, each line is offered only this many, the nearest. Without a limit two logs that work
# each other all day would cost the square of their length.
MOST_CANDIDATES = 16
_MINUTES = 2**28


def nearby(
    left: pl.DataFrame,
    left_key: Key,
    right: pl.DataFrame,
    right_key: Key,
    window: int | None,
    most: int = MOST_CANDIDATES,
) -> pl.DataFrame:
    """Rows `a` of `left` and `b` of `right` whose keys are equal and whose minutes are within the window."""
    sides = [_on_one_axis(left, left_key, window), _on_one_axis(right, right_key, window)]
    seekers, offers = pl.collect_all(sides, engine="in-memory")
    position, axis = pl.col("position"), offers["position"]
    start = position - position % _MINUTES
    low, high = (start, start + (_MINUTES - 1)) if window is None else (position - window, position + window)
    seekers = seekers.with_columns(
        first=pl.lit(axis).search_sorted(low, "left").cast(pl.Int64),
        end=pl.lit(axis).search_sorted(high, "right").cast(pl.Int64),
    ).filter(pl.col("end") > pl.col("first"))
    is_crowded = pl.col("end") - pl.col("first") > most
    if not (crowded := seekers.filter(is_crowded)).is_empty():
        # Lines of one minute look at different parts of the crowd, or all would want the same few.
        middle = pl.lit(axis).search_sorted(position).cast(pl.Int64) + pl.int_range(pl.len()).over("position")
        first = (middle - most // 2).clip(pl.col("first"), pl.col("end") - most)
        seekers = pl.concat([seekers.filter(~is_crowded), crowded.with_columns(first=first, end=first + most)])
    found = seekers.select("row", "key", offer=pl.int_ranges("first", "end", dtype=ROW)).explode("offer")
    offered = offers.select("row", "key")[found["offer"]]
    return pl.DataFrame({"a": found["row"], "b": offered["row"]}).filter(found["key"] == offered["key"])


def _on_one_axis(lines: pl.DataFrame, key: Key, window: int | None) -> pl.LazyFrame:
    """A line's position is its key's high bits, then its minute: one sorted column serves every look-up."""
    minute = pl.col("minute").fill_null(0) if window is None else pl.col("minute")
    keyed = lines.lazy().select("row", minute.clip(0, _MINUTES - 1).cast(pl.Int64), key=fingerprint(*key)).drop_nulls()
    position = (pl.col("key") // 2**30).cast(pl.Int64) * _MINUTES + pl.col("minute")
    return keyed.select("row", "key", position=position).sort("position", maintain_order=True)


def side_by_side(qsos: pl.DataFrame, candidates: pl.DataFrame, columns: Sequence[str]) -> pl.DataFrame:
    """The candidates with these columns of both lines, as `a.band` and `b.band`."""
    sides = (qsos.select(columns)[candidates[side]].select(pl.all().name.prefix(f"{side}.")) for side in "ab")
    return pl.DataFrame([*candidates, *(column for side in sides for column in side)])


def contested(candidates: pl.DataFrame) -> pl.Series:
    """Whether either line of a candidate is in another candidate too."""
    rows = pl.concat([candidates["a"], candidates["b"]])
    height = int(str(rows.max() or 0)) + 1
    overwritten = positions_of(rows, height).gather(rows) != counting(len(rows))
    repeated = flag_rows(height, rows.filter(overwritten)).gather(rows)
    return repeated[: len(candidates)] | repeated[len(candidates) :]


def best_pairs(candidates: pl.DataFrame, preference: Sequence[pl.Expr]) -> pl.DataFrame:
    """Each line in one pair at most; candidates with the lower `preference` go first."""
    is_contested = contested(candidates)
    order = [*preference, pl.min_horizontal("a", "b"), pl.max_horizontal("a", "b")]
    taken: set[int] = set()
    won = []
    for a, b in candidates.filter(is_contested).sort(order, nulls_last=True).select("a", "b").iter_rows():
        if a not in taken and b not in taken:
            taken.update((a, b))
            won.append((a, b))
    settled = pl.DataFrame(won, {"a": ROW, "b": ROW}, orient="row")
    return pl.concat([candidates.select("a", "b").filter(~is_contested), settled])


def joined(other: pl.Series, pairs: pl.DataFrame) -> pl.Series:
    """The column `other`, with these pairs added both ways."""
    return other.clone().scatter(pairs["a"], pairs["b"]).scatter(pairs["b"], pairs["a"]) if len(pairs) else other
