"""Sums over entrants' lines: by verdict, by band, and by station that sent no log. Each gives its rows by entry."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl

from radiojudge.judging.evaluation import LineRules
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.multipliers import holders, losers, winners
from radiojudge.judging.scores import extras
from radiojudge.radio.bands import NO_BAND

Rows = dict[int, list[dict[str, Any]]]


def _by_entry(frame: pl.DataFrame) -> Rows:
    rows = defaultdict(list)
    for row in frame.iter_rows(named=True):
        rows[row["entry"]].append(row)
    return rows


def by_verdict(qsos: pl.DataFrame, judgement: Judgement) -> Rows:
    """The `points` add up to the judged points less the claimed. A repeat that made up for a lost try adds some."""
    held = judgement.lost_extras.group_by("row").agg(extras=pl.len())
    change = pl.col("points") - pl.when("claimed").then(pl.col("worth").fill_null(0)).otherwise(0)
    lines = qsos.select("row", "entry", "verdict", "counted", change=change)
    lines = lines.filter(~pl.col("counted") | (pl.col("change") != 0)).join(held, on="row", how="left")
    cause = pl.when(pl.col("change") > 0).then(None).otherwise("verdict")
    sums = lines.group_by("entry", cause.alias("verdict")).agg(
        qsos=pl.len(), points=pl.col("change").sum(), extras=pl.col("extras").sum()
    )
    return _by_entry(sums.sort("points", "verdict", nulls_last=True))


def by_band(qsos: pl.DataFrame) -> Rows:
    lines = qsos.select("entry", "band", "verdict", "counted", "points").filter(pl.col("band") != NO_BAND)
    sums = lines.group_by("entry", "band").agg(
        claimed=(pl.col("verdict") != "excluded").sum(), counted=pl.col("counted").sum(), points=pl.col("points").sum()
    )
    return _by_entry(sums.sort("band"))


def without_a_log(qsos: pl.DataFrame) -> Rows:
    lines = qsos.select("entry", "worked", "log", "line", "other_entries", "counted", "verdict")
    lines = lines.filter("counted", pl.col("verdict").is_in(["no_log", "unique"]))
    stations = lines.group_by("entry", "worked").agg(
        lines=pl.struct("log", "line"), others=pl.col("other_entries").max()
    )
    return _by_entry(stations.sort("worked"))


class BandExtras(NamedTuple):
    # A position among the contest's multipliers and bonuses.
    rule: int
    band: str
    # A value counts again in another tour or mode, where the rule says so.
    won: Counter[str]
    lost: list[str]


def extras_by_band(qsos: pl.DataFrame, judgement: Judgement) -> dict[int, list[BandExtras]]:
    """One that counts once in the contest stands at the band where it was first earned."""
    found: dict[tuple[int, int, str], BandExtras] = {}
    for position, entry, band, value, is_won in _extras(qsos, judgement):
        if (extra := found.get(key := (entry, position, band))) is None:
            extra = found[key] = BandExtras(position, band, Counter(), [])
        if is_won:
            extra.won[value] += 1
        else:
            extra.lost.append(value)
    rows = defaultdict(list)
    for (entry, *_), extra in found.items():
        rows[entry].append(extra)
    return rows


def _extras(qsos: pl.DataFrame, judgement: Judgement) -> Iterator[tuple[int, int, str, str, bool]]:
    rules = LineRules(judgement.contest, judgement.facts, judgement.roster)
    for position, rule in enumerate(extras(judgement.contest)):
        held = holders(rule, qsos, rules)
        won, lost = winners(held, judgement.qsos["minute"]), losers(held)
        both = pl.concat([won.with_columns(won=True), lost.with_columns(won=False)])
        # Shorter first puts zone 9 before zone 10.
        both = both.sort("band", pl.col("value").str.len_chars(), "value")
        yield from both.select(pl.lit(position), "entry", pl.col("band").fill_null(NO_BAND), "value", "won").iter_rows()
