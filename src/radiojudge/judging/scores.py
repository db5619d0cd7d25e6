"""Points for each line, and each entry's score with the parts that make it up."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from math import prod
from operator import add

import polars as pl

from radiojudge.columns import counting, exact
from radiojudge.judging.entries import Entry
from radiojudge.judging.evaluation import LineRules, evaluate, holds
from radiojudge.judging.multipliers import holders, lost_extras
from radiojudge.judging.verdicts import outcomes
from radiojudge.rules.contest import Contest
from radiojudge.rules.scoring import Factor, Multiplier
from radiojudge.rules.variables import EXACT

_SMALLEST = Decimal("0.000001")


@dataclass
class Total:
    """A score before the panel's penalties. The lists follow the rule file's."""

    qsos: int
    points: list[Decimal]
    multipliers: list[int]
    bonuses: list[int]
    factors: list[Factor]
    # What lines with a penalty take away; zero or less.
    line_penalties: Decimal = Decimal(0)
    score: Decimal = Decimal(0)

    def terms(self, contest: Contest) -> dict[str, Decimal | int]:
        """The values in the score's formula."""
        return {
            "points": sum(self.points, self.line_penalties),
            "factor": prod((factor.value for factor in self.factors), start=Decimal(1)),
            "multipliers": sum(self.multipliers) if self.multipliers else 1,
            "bonus": sum(
                (count * rule.points for count, rule in zip(self.bonuses, contest.bonuses, strict=True)), Decimal(0)
            ),
            "counted_qsos": self.qsos,
        }


@dataclass
class Score:
    final: Total
    # As if every QSO were confirmed.
    claimed: Total
    # The amount of each of the entry's `penalty` decisions.
    penalties: list[Decimal] = field(default_factory=list)
    by_band: dict[str, Decimal] = field(default_factory=dict)

    @property
    def value(self) -> Decimal:
        return max(self.final.score - sum(self.penalties), Decimal(0))

    def on_band(self, band: str) -> Decimal:
        """Penalties take the same share of each band."""
        score = self.by_band[band]
        if not self.penalties or not self.final.score:
            return score
        return (score * self.value / self.final.score).quantize(_SMALLEST)


@dataclass
class Scored:
    # With `worth` (the line's points if it were confirmed; null if they cannot be computed) and `points`.
    qsos: pl.DataFrame
    scores: list[Score]
    # The `row` of each lost line that alone held a multiplier or a bonus, with the `rule`'s position and the `value`.
    lost_extras: pl.DataFrame


def extras(contest: Contest) -> list[Multiplier]:
    return [*contest.multipliers, *contest.bonuses]


def score_entries(qsos: pl.DataFrame, entries: list[Entry], rules: LineRules) -> Scored:
    contest = rules.contest
    parts = [_points_of(rule.when, rule.value, qsos, rules).alias(f"part{n}") for n, rule in enumerate(contest.points)]
    worth = reduce(add, parts)
    if worth.has_nulls():
        parts = [part + worth * 0 for part in parts]  # A line that cannot be scored whole adds nothing.
    qsos = qsos.with_columns(worth=worth.cast(EXACT), points=_shared(worth, qsos["outcome"], contest))
    has_band_tables = any("{band}" in table.name for table in contest.tables)
    lines = qsos.select("entry", *(["band"] if has_band_tables else []), "outcome", "claimed")
    sums = (
        lines.with_columns(parts)
        .lazy()
        .group_by(lines.columns)
        .agg(pl.all().sum(), lines=pl.len().cast(pl.Int64))
        .collect()
    )
    values = [holders(rule, qsos, rules) for rule in extras(contest)]
    factors = _factors(entries, rules)
    products = exact(prod((factor.value for factor in own), start=Decimal(1)) for own in factors)
    whole = pl.DataFrame({"entry": counting(len(entries)), "factor": products})
    final, claimed = (_totals(sums, values, whole, which, contest) for which in ("counted", "claimed"))
    scores = list(map(Score, _as_totals(final, factors, contest), _as_totals(claimed, factors, contest)))
    if has_band_tables:
        bands = sums.select("entry", "band").unique().drop_nulls().join(whole, on="entry").sort("entry", "band")
        by_band = _totals(sums, values, bands, "counted", contest).filter(pl.col("counted_qsos") > 0)
        for number, band, points in by_band.select("entry", "band", "score").iter_rows():
            scores[number].by_band[band] = points
    for number, (entry, score) in enumerate(zip(entries, scores, strict=True)):
        if entry.penalties:
            score.penalties = _penalties(entry, score.final, qsos.filter("counted", entry=number)["tour"])
    return Scored(qsos, scores, lost_extras(values))


def _shares(contest: Contest) -> pl.Series:
    return exact(outcome.share for outcome in outcomes(contest))


def _shared(worth: pl.Series, outcome: pl.Series, contest: Contest) -> pl.Series:
    shares = _shares(contest)
    if worth.dtype.is_integer() and (shares.floor() == shares).all():
        shares = shares.cast(pl.Int64)  # Decimals are several times slower.
    else:
        worth = worth.cast(EXACT)
    return (worth * shares.gather(outcome)).fill_null(0).cast(EXACT)


def _points_of(when: str, value: str, qsos: pl.DataFrame, rules: LineRules) -> pl.Series:
    points = rules.value(value, qsos)
    points = points.cast(pl.Int64 if points.dtype.is_integer() else EXACT)
    if when == "true":
        return points
    return pl.select(pl.when(rules.holds(when, qsos)).then(points).otherwise(0)).to_series()


def _factors(entries: list[Entry], rules: LineRules) -> list[list[Factor]]:
    contest = rules.contest
    fitting = [holds(factor.when, rules.facts, contest).to_list() for factor in contest.factors]
    for_listeners = not contest.listeners or contest.listeners.factors
    return [
        [
            factor
            for factor, fits in zip(contest.factors, fitting, strict=True)
            if fits[number] and (for_listeners or not entry.is_listener)
        ]
        for number, entry in enumerate(entries)
    ]


def _totals(
    lines: pl.DataFrame, values: list[pl.DataFrame], groups: pl.DataFrame, which: str, contest: Contest
) -> pl.DataFrame:
    """For each row of `groups`, the sums of its `counted` or its `claimed` lines, and the `score` that they make."""
    keys = [name for name in groups.columns if name != "factor"]
    parts = [f"part{position}" for position in range(len(contest.points))]
    if which == "counted":
        share = pl.lit(_shares(contest)).gather(pl.col("outcome"))
    else:
        share = pl.col("claimed").cast(pl.Int64).cast(EXACT)
    sums = lines.group_by(*keys, "outcome", "claimed").agg(pl.col("lines", *parts).sum()).with_columns(share=share)
    earned, share = pl.col("share") > 0, pl.col("share")
    sums = sums.select(
        *keys,
        pl.when(earned).then(pl.col(parts).cast(EXACT) * share).name.keep(),
        counted_qsos=pl.when(earned).then("lines"),
        line_penalties=pl.when(share < 0).then(pl.sum_horizontal(parts).cast(EXACT) * share),
    )
    totals = groups.join(sums.group_by(keys).sum(), on=keys, how="left", maintain_order="left")
    for position, found in enumerate(values):
        distinct = (
            found.filter(which).group_by(keys).agg(pl.col("key").n_unique().cast(pl.Int64).alias(f"extra{position}"))
        )
        totals = totals.join(distinct, on=keys, how="left", maintain_order="left")
    return _with_scores(totals.with_columns(pl.exclude(keys).fill_null(0)), parts, contest)


def _with_scores(totals: pl.DataFrame, parts: list[str], contest: Contest) -> pl.DataFrame:
    counts = [pl.col(f"extra{position}") for position in range(len(extras(contest)))]
    multipliers, bonuses = counts[: len(contest.multipliers)], counts[len(contest.multipliers) :]
    worths = (pl.lit(f"{rule.points:f}").cast(EXACT) for rule in contest.bonuses)
    bonus = (count.cast(EXACT) * worth for count, worth in zip(bonuses, worths, strict=True))
    terms = totals.with_columns(
        points=pl.sum_horizontal(*parts, "line_penalties"),
        multipliers=pl.sum_horizontal(multipliers) if multipliers else pl.lit(1, pl.Int64),
        bonus=pl.sum_horizontal(pl.lit(0, EXACT), *bonus),
    )
    score = evaluate(contest.score.formula, terms, contest).cast(EXACT).fill_null(0)
    return totals.with_columns(score=pl.when(score > 0).then(score).otherwise(0))


def _as_totals(totals: pl.DataFrame, factors: list[list[Factor]], contest: Contest) -> Iterator[Total]:
    parts, multipliers = len(contest.points), len(contest.multipliers)
    rows = totals.select("counted_qsos", "line_penalties", "score", pl.col("^part.*$"), pl.col("^extra.*$")).rows()
    for (qsos, penalties, score, *rest), own_factors in zip(rows, factors, strict=True):
        counts = rest[parts:]
        yield Total(qsos, rest[:parts], counts[:multipliers], counts[multipliers:], own_factors, penalties, score)


def _penalties(entry: Entry, total: Total, counted_tours: pl.Series) -> list[Decimal]:
    """Each is taken from the unreduced score; a tour's result is its share of the counted QSOs."""
    amounts = []
    for decision in entry.penalties:
        qsos = int((counted_tours == decision.tour).sum()) if decision.tour else total.qsos
        amounts.append((total.score * Decimal(decision.value) * qsos / (100 * (total.qsos or 1))).quantize(_SMALLEST))
    return amounts
