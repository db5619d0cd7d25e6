"""Systematic errors of band: runs of lines that the other logs put on another band."""

import polars as pl

from radiojudge.judging.qsos import at_rows, of_other
from radiojudge.rules.contest import Contest


def true_bands(qsos: pl.DataFrame, contest: Contest) -> pl.Series:
    """The band to which each line is corrected; null for nearly all."""
    least = contest.systematic_errors.run
    lines = qsos.select("row", "log", "other", "band", theirs=of_other("band"))
    paired = lines.drop_nulls(["band", "theirs"]).with_row_index("position")
    breaks = (pl.col("position").diff() != 1) | (pl.col("log").diff() != 0)
    wrong = paired.filter(pl.col("band") != pl.col("theirs")).with_columns(run=breaks.fill_null(True).cum_sum())
    runs = (
        wrong.group_by("run")
        .agg("row", "other", pl.len(), bands=pl.col("band").n_unique())
        .filter(pl.col("len") >= least)
    )
    # The error shows in both logs of each QSO. The longer run is the one at fault, or the one stuck on one band.
    at_fault: set[int] = set()
    for rows, others in runs.sort(-pl.col("len").cast(pl.Int64), "bands", "run").select("row", "other").iter_rows():
        own = [row for row, other in zip(rows, others, strict=True) if other not in at_fault]
        at_fault.update(own if len(own) >= least else ())
    is_at_fault = pl.col("row").is_in(list(at_fault))
    affected = lines.filter(pl.col("log").is_in(wrong.filter(is_at_fault)["log"].unique().implode()))
    affected = affected.with_columns(true=pl.when(is_at_fault).then("theirs"))
    return at_rows(len(qsos), affected["row"], affected.select(pl.coalesce("true", _as_its_neighbours())).to_series())


def _as_its_neighbours() -> pl.Expr:
    """An unpaired line inside a run, or between a run and the log's end, is on the run's band."""
    is_paired = pl.col("theirs").is_not_null()
    position = pl.when(is_paired).then(pl.int_range(pl.len()))
    before, after = position.forward_fill().over("log"), position.backward_fill().over("log")
    start = pl.int_range(pl.len()) - pl.int_range(pl.len()).over("log")
    ends = [start + pl.coalesce(before, after), start + pl.coalesce(after, before)]
    first, last = (
        pl.when(pl.col("band").gather(end) == pl.col("band")).then(pl.col("true").gather(end)) for end in ends
    )
    return pl.when(~is_paired & (first == last)).then(first)
