"""Multipliers and bonuses, line by line: which lines hold one, which won it, and which lost it."""

import polars as pl

from radiojudge.judging.evaluation import LineRules
from radiojudge.judging.qsos import ROW, fingerprint, repeat_key
from radiojudge.rules.scoring import Multiplier


def holders(rule: Multiplier, qsos: pl.DataFrame, rules: LineRules) -> pl.DataFrame:
    """The counted or claimed lines that have a `value` under this rule; equal `key`s count once."""
    value = rules.value(rule.value, qsos).cast(pl.String)
    lines = qsos.select("row", "entry", "band", "mode", "tour", "counted", "claimed").with_columns(value=value)
    lines = lines.filter(rules.holds(rule.when, qsos) & (value != "") & (qsos["counted"] | qsos["claimed"]))
    key = fingerprint("entry", pl.col("value").hash(), *repeat_key(rule.per))
    return lines.select("row", "entry", "band", "counted", "claimed", "value", key=key)


def winners(held: pl.DataFrame, minutes: pl.Series) -> pl.DataFrame:
    """The earliest counted line of each key. `minutes` are those of the whole contest's lines."""
    counted = held.filter("counted")
    return counted.sort(minutes.gather(counted["row"]), "row").filter(pl.col("key").is_first_distinct())


def losers(held: pl.DataFrame) -> pl.DataFrame:
    """The first line of each key that no counted line has."""
    won = held["key"].filter(held["counted"])
    missed = held.filter(~pl.col("counted") & ~pl.col("key").is_in(won.implode()))
    return missed.filter(pl.col("key").is_first_distinct())


def lost_extras(by_rule: list[pl.DataFrame]) -> pl.DataFrame:
    """The `row` of each loser, with the `rule`'s position and the `value`."""
    none = pl.DataFrame(schema={"row": ROW, "rule": pl.Int32, "value": pl.String})
    lost = (
        losers(held).select("row", pl.lit(position, pl.Int32).alias("rule"), "value")
        for position, held in enumerate(by_rule)
    )
    return pl.concat([none, *lost])
