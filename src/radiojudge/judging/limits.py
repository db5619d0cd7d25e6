"""What a line's own log shows to be outside the rules: the period, bands, modes, the category, band changes."""

from collections.abc import Sequence

import polars as pl

from radiojudge.judging.evaluation import LineRules
from radiojudge.judging.qsos import flag_rows, of_entry
from radiojudge.radio.bands import BANDS
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import BandChanges, Segments


def outside_segments(segments: Segments) -> pl.Expr:
    bands = [
        name
        for name, band in BANDS.items()
        if any(low <= band.high_khz and band.low_khz <= high for low, high in segments.khz)
    ]
    inside = pl.any_horizontal(False, *(pl.col("khz").is_between(low, high) for low, high in segments.khz))
    in_mode = pl.col("mode").is_in(segments.modes) if segments.modes else pl.lit(True)
    return (pl.col("band").is_in(bands) & in_mode & ~inside).fill_null(False)


def out_of_band(contest: Contest) -> pl.Expr:
    enforced = (outside_segments(segments) for segments in contest.segments if segments.breach == "lost")
    return pl.any_horizontal(~pl.col("band").is_in(contest.bands.names), *enforced)


def out_of_category(contest: Contest, facts: pl.DataFrame) -> pl.Expr:
    tests = [pl.lit(False)]
    for category in contest.categories:
        limits: dict[str, Sequence[object]] = {"band": category.bands, "mode": category.modes, "tour": category.tours}
        outside = [~pl.col(column).is_in(allowed) for column, allowed in limits.items() if allowed]
        if outside and (members := facts["category"] == category.code).any():
            tests.append(of_entry(members) & pl.any_horizontal(outside))
    return pl.any_horizontal(tests).fill_null(False)


def too_many_band_changes(qsos: pl.DataFrame, rules: LineRules) -> pl.Series:
    lines = qsos.select("row", "entry", "log", "band", "minute", "transmitter", "withdrawn")
    rows = [
        _past_the_limit(lines.filter(rules.holds(limit.when, lines)), limit) for limit in rules.contest.band_changes
    ]
    return flag_rows(len(qsos), pl.concat([pl.Series([], dtype=qsos["row"].dtype), *rows]))


def _past_the_limit(lines: pl.DataFrame, limit: BandChanges) -> pl.Series:
    """From the change that is one too many to the end of its clock hour."""
    lines = lines.drop_nulls(["band", "minute"]).filter(~pl.col("withdrawn") | limit.withdrawn_lines)
    station = pl.col("entry").cast(pl.Int64) * 2 + (pl.col("transmitter").fill_null(0) if limit.per_transmitter else 0)
    lines = lines.with_columns(station=station, hour=pl.col("minute") // 60)
    # Within one file the log's order stands; several files can only be merged by time.
    several_files = (pl.col("log").min() != pl.col("log").max()).over("entry")
    lines = lines.sort("station", pl.when(several_files).then("minute").otherwise(0), "row")
    changed = ((pl.col("band") != pl.col("band").shift()) & (pl.col("station").diff() == 0)).fill_null(False)
    lines = lines.with_columns(changed=changed)
    return lines.filter(pl.col("changed").cum_sum().over("station", "hour") > limit.per_hour)["row"]


def serial_faults(qsos: pl.DataFrame, entries: int, contest: Contest) -> pl.Series:
    """For each entry, its repeated and skipped sent serials together."""
    field = contest.exchange.of_type("serial")
    faults = pl.repeat(0, entries, dtype=pl.Int64, eager=True)
    if not field:
        return faults
    serial, series = pl.col("serial"), ("entry", "series")
    band = pl.col("band").to_physical() * field.per_band
    lines = qsos.select("entry", "log", series=band, serial=f"sent.{field.name}")
    # Most logs simply count up from one, and need no closer look.
    in_step = (serial == pl.when(pl.col("entry").diff() == 0).then(serial.shift() + 1).otherwise(1)).fill_null(False)
    lines = lines.filter(pl.col("entry").is_in(lines.filter(~in_step)["entry"].unique().implode()))
    # 41, 4242, 43 is one slip of the hand, not four thousand skipped numbers.
    is_slip = (serial.shift(-1) - serial.shift() == 2) & (pl.col("log").shift(-1) == pl.col("log").shift())
    lines = lines.with_columns(top=pl.when(~is_slip.fill_null(False)).then(serial)).with_columns(
        pl.col("top").max().over(series)
    )
    counted = lines.group_by(series).agg(
        pl.col("top").first(),
        unknown=serial.null_count().cast(pl.Int64),
        repeated=(serial.count() - serial.drop_nulls().n_unique()).cast(pl.Int64),
        in_range=serial.filter(serial.is_between(1, "top")).n_unique().cast(pl.Int64),
    )
    # A line whose serial cannot be read may hold one of the missing numbers.
    skipped = (pl.col("top") - pl.col("in_range") - pl.col("unknown")).clip(0).fill_null(0)
    totals = counted.group_by("entry").agg(faults=(pl.col("repeated") + skipped).sum())
    return faults.scatter(totals["entry"], totals["faults"]) if len(totals) else faults
