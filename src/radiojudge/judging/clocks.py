"""Systematic errors of time: how far each line's clock was off, by what the other logs show."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median_low
from typing import NamedTuple

import polars as pl

from radiojudge.judging.matching import nearby, side_by_side
from radiojudge.judging.qsos import ROW, at_rows
from radiojudge.rules.contest import Contest

# Errors of one run differ by a minute either way. Past this size the other logs' own clocks matter more.
PLAINLY_WRONG_MINUTES = 30
_ERROR, _OFFSET = pl.col("error"), pl.col("offset")


class _Run(NamedTuple):
    sequence: int
    rows: list[int]
    witnesses: list[int]
    errors: list[int]


def clock_offsets(qsos: pl.DataFrame, witness: pl.Series, contest: Contest) -> pl.Series:
    """The minutes to take from each line's time."""
    lines = qsos.select("row", "log", "entry", "minute", "listener").with_columns(witness=witness)
    lines = lines.filter(pl.col("minute").is_not_null() & ~pl.col("listener"))
    offsets = _offsets(lines.with_columns(sequence="log"), _zeros(qsos), qsos, contest)
    if qsos["log"].max() == qsos["entry"].max():
        return offsets
    # One clock may serve several files, each too short to show a run; so an entry's lines are also taken together.
    lines = lines.filter(pl.col("entry").is_in(_with_errors_left(lines, offsets, qsos, contest).implode()))
    merged = lines.filter((pl.col("log").min() != pl.col("log").max()).over("entry")).sort("entry", "minute", "row")
    shared = _offsets(merged.with_columns(sequence="entry"), offsets, qsos, contest)
    lines = lines.with_columns(own=offsets.gather(lines["row"]), shared=shared.gather(lines["row"]))
    is_witnessed, is_off = pl.col("witness").is_not_null(), pl.col("shared") != 0
    shares_the_error = ((is_witnessed & is_off).any() | ~is_witnessed.any()).over("log")
    added = lines.filter(is_off & shares_the_error & (pl.col("own") == 0))
    return offsets.scatter(added["row"], added["shared"]) if len(added) else offsets


def _zeros(qsos: pl.DataFrame) -> pl.Series:
    return pl.repeat(0, len(qsos), dtype=pl.Int32, eager=True)


def _with_errors_left(lines: pl.DataFrame, offsets: pl.Series, qsos: pl.DataFrame, contest: Contest) -> pl.Series:
    """Entries in which an uncorrected line is off by about as much as another line."""
    tolerance = contest.tolerance.minutes
    off = lines.with_columns(error=lines["minute"] - (qsos["minute"] - offsets).gather(lines["witness"]))
    off = off.filter(_ERROR.abs() > tolerance).sort("entry", "error")
    close = (pl.col("entry").diff() == 0) & (_ERROR.diff() <= max(2, 2 * tolerance))
    return off.filter(close | close.shift(-1), offsets.gather(off["row"]) == 0)["entry"].unique()


def _offsets(lines: pl.DataFrame, known: pl.Series, qsos: pl.DataFrame, contest: Contest) -> pl.Series:
    """`lines` are in order within each `sequence`. Errors are measured against times corrected by `known`."""

    def with_errors(part: pl.DataFrame, offsets: pl.Series) -> pl.DataFrame:
        return part.with_columns(error=part["minute"] - (qsos["minute"] - offsets).gather(part["witness"]))

    def whole(part: pl.DataFrame, offset: pl.Expr, rest: pl.Series) -> pl.Series:
        return at_rows(len(qsos), part["row"], part.select(offset.cast(pl.Int32)).to_series()).fill_null(rest)

    witnessed, reference = lines.drop_nulls("witness"), known
    # The second time round, QSOs between two logs that are both off fall into line.
    for _ in range(2):
        runs = _off_runs(with_errors(witnessed, reference), reference, contest)
        if runs.is_empty():
            return _zeros(qsos)
        affected = lines.filter(pl.col("sequence").is_in(runs["sequence"].unique().implode()))
        affected = _between_runs(with_errors(affected, reference), runs, contest)
        reference = whole(affected, pl.coalesce(_as_witnessed(contest), _in_time_order()), known)
    affected = with_errors(affected, reference)
    confirmed = pl.when(_ERROR.abs() <= contest.tolerance.minutes).then(0)
    affected = affected.with_columns(offset=pl.coalesce(_OFFSET, confirmed, _as_witnessed(contest)))
    affected = _with_neighbours(
        _under_which_it_pairs(affected, qsos.with_columns(pl.col("minute") - reference), contest)
    )
    return whole(affected, _nudged(pl.coalesce(_OFFSET, _in_time_order()), contest), _zeros(qsos))


def _off_runs(witnessed: pl.DataFrame, known: pl.Series, contest: Contest) -> pl.DataFrame:
    """The rows of the runs that stand, each with its offset."""
    least, tolerance = contest.systematic_errors.run, contest.tolerance.minutes
    off = witnessed.drop_nulls("error").with_row_index("position").filter(_ERROR.abs() > tolerance)
    breaks = (
        (pl.col("position").diff() != 1)
        | (pl.col("sequence").diff() != 0)
        | (_ERROR.diff().abs() > max(2, 2 * tolerance))
    )
    chains = off.with_columns(chain=breaks.fill_null(True).cum_sum()).filter(pl.len().over("chain") >= least)
    chains = chains.group_by("chain").agg(pl.col("sequence").first(), "row", "witness", "error").drop("chain")
    runs = [run for chain in chains.iter_rows() for run in _split(_Run(*chain), tolerance) if len(run.rows) >= least]
    # A wrong clock shows in both logs of its QSOs. The longer run is the one at fault.
    corrected = set(known.ne(0).arg_true().to_list())
    evidence: dict[int, int] = defaultdict(int)
    for run in runs:
        evidence[run.sequence] += len(run.rows)
    explained: set[int] = set()
    standing: dict[int, list[_Run]] = defaultdict(list)
    for run in sorted(runs, key=lambda run: (-len(run.rows), -evidence[run.sequence], run.rows[0])):
        if sum(row not in explained or row in corrected for row in run.witnesses) >= least:
            explained.update(run.rows)
            standing[run.sequence].append(run)
    rows = [(sequence, *found) for sequence, own in standing.items() for found in _pooled(own, tolerance)]
    return pl.DataFrame(rows, {"sequence": ROW, "row": pl.List(ROW), "offset": pl.Int32}, orient="row").explode("row")


def _spread(error: int, tolerance: int) -> int:
    return max(2, 2 * tolerance) if abs(error) >= PLAINLY_WRONG_MINUTES else 2


def _split(chain: _Run, tolerance: int) -> Iterator[_Run]:
    if max(chain.errors) - min(chain.errors) <= _spread(min(map(abs, chain.errors)), tolerance):
        yield chain
        return
    start, low, high = 0, chain.errors[0], chain.errors[0]
    for position, error in enumerate(chain.errors):
        low, high = min(low, error), max(high, error)
        if high - low > _spread(error, tolerance):
            yield _Run(chain.sequence, *(part[start:position] for part in chain[1:]))
            start, low, high = position, error, error
    yield _Run(chain.sequence, *(part[start:] for part in chain[1:]))


def _pooled(runs: list[_Run], tolerance: int) -> Iterator[tuple[list[int], int]]:
    """Runs of about one offset are one error, and all their lines measure it."""
    pools: list[tuple[int, list[int], list[int]]] = []
    for run in sorted(runs, key=lambda run: median_low(run.errors)):
        amount = median_low(run.errors)
        if not pools or amount - pools[-1][0] > _spread(amount, tolerance):
            pools.append((amount, [], []))
        pools[-1][1].extend(run.rows)
        pools[-1][2].extend(run.errors)
    return ((rows, median_low(errors)) for _, rows, errors in pools)


def _between_runs(lines: pl.DataFrame, runs: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Lines of a run, on time or off, get its `offset`; the others learn the offsets on each side."""
    tolerance = contest.tolerance.minutes
    lines = _with_neighbours(lines.join(runs.drop("sequence"), on="row", how="left", maintain_order="left"))
    # With a clock only just too far off, some of its lines fall inside the tolerance by chance.
    near_either = ((_ERROR - pl.col(side)).abs() <= 1 for side in ("before", "after"))
    near_an_offset = pl.any_horizontal(near_either).fill_null(False)
    witnessed = lines.drop_nulls("error").with_columns(on_time=(_ERROR.abs() <= tolerance) & ~near_an_offset)
    length = pl.len().over(pl.struct("sequence", "on_time").rle_id())
    on_time = witnessed.filter(pl.col("on_time") & (length >= contest.systematic_errors.run))["row"]
    return _with_neighbours(
        lines.with_columns(offset=pl.when(pl.col("row").is_in(on_time.implode())).then(0).otherwise(_OFFSET))
    )


def _with_neighbours(lines: pl.DataFrame) -> pl.DataFrame:
    """The offset and the true time of the settled line `before` and `after` each line, within its sequence."""
    settled = pl.when(_OFFSET.is_not_null())
    columns = []
    for side, fill in (("before", pl.Expr.forward_fill), ("after", pl.Expr.backward_fill)):
        same_sequence = pl.when(fill(settled.then("sequence")) == pl.col("sequence"))
        columns.append(same_sequence.then(fill(_OFFSET)).alias(side))
        columns.append(same_sequence.then(fill(pl.col("minute") - _OFFSET)).alias(f"{side}_minute"))
    return lines.with_columns(columns)


def _as_witnessed(contest: Contest) -> pl.Expr:
    sides = (pl.col("before"), pl.col("after"))
    return pl.coalesce(
        _OFFSET, *(pl.when((_ERROR - side).abs() <= contest.tolerance.minutes).then(side) for side in sides)
    )


def _under_which_it_pairs(lines: pl.DataFrame, corrected: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """At a jump or at a log's end, a line with a miscopy may still find its other side under one of the offsets."""
    before, after = pl.col("before").fill_null(0), pl.col("after").fill_null(0)
    doubtful = lines.filter(_OFFSET.is_null() & _ERROR.is_null() & (before != after))
    doubtful = doubtful.hstack(corrected.select("call", "band")[doubtful["row"]])
    others = corrected.select("row", "worked", "band", "minute").filter(
        pl.col("worked").is_in(doubtful["call"].unique().implode())
    )
    for offset in (before, after):
        tried = doubtful.with_columns(pl.col("minute") - offset)
        found = nearby(tried, ("call", "band"), others, ("worked", "band"), contest.tolerance.minutes)
        found = side_by_side(corrected, found, ("call", "worked", "told", "heard"))
        found = found.filter(
            (pl.col("a.worked") == pl.col("b.call"))
            | (pl.col("a.heard") == pl.col("b.told")) & (pl.col("a.told") == pl.col("b.heard"))
        )
        lines = lines.with_columns(
            offset=pl.coalesce(_OFFSET, pl.when(pl.col("row").is_in(found["a"].implode())).then(offset))
        )
    return lines


def _in_time_order() -> pl.Expr:
    """Of the offsets on each side, the one that keeps the line between its neighbours."""
    before, after = pl.coalesce("before", "after"), pl.coalesce("after", "before")

    def disorder(offset: pl.Expr) -> pl.Expr:
        minute = pl.col("minute") - offset
        return pl.max_horizontal(pl.col("before_minute") - minute, minute - pl.col("after_minute"), 0)

    return pl.when(disorder(after) < disorder(before)).then(after).otherwise(before)


def _nudged(offset: pl.Expr, contest: Contest) -> pl.Expr:
    """An offset is known only to a minute, and that minute must not cost a witnessed QSO."""
    tolerance = contest.tolerance.minutes
    only_just_out = (offset != 0) & ((_ERROR - offset).abs() == tolerance + 1)
    return pl.when(only_just_out).then(offset + (_ERROR - offset).sign()).otherwise(offset)
