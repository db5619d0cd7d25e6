"""Points for each line, and each entry's score with the parts that make it up."""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from math import prod
from operator import add

import polars as pl

from radiojudge.judging.entries import Entry
from radiojudge.judging.evaluation import LineRules, evaluate, holds
from radiojudge.judging.qsos import ROW, fingerprint
from radiojudge.judging.verdicts import outcomes
from radiojudge.rules.contest import Contest
from radiojudge.rules.scoring import Factor, Multiplier
from radiojudge.rules.variables import EXACT, SCORE_VARIABLES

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
    by_band: dict[str, Total] = field(default_factory=dict)

    @property
    def value(self) -> Decimal:
        return max(self.final.score - sum(self.penalties), Decimal(0))

    def on_band(self, band: str) -> Decimal:
        """Penalties take the same share of each band."""
        score = self.by_band[band].score
        return (
            (score * self.value / self.final.score).quantize(_SMALLEST)
            if self.penalties and self.final.score
            else score
        )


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
    qsos = qsos.with_columns(worth=worth.cast(EXACT), points=_shared(worth, qsos["outcome"], contest))
    lines = qsos.select("row", "entry", "band", "outcome", "counted", "claimed").with_columns(parts)
    values = [_values_of(rule, qsos, rules) for rule in extras(contest)]
    factors = _factors(entries, rules)

    def totals(by_band: bool) -> dict[tuple[int, str | None], tuple[Total, Total]]:
        group = [pl.col("entry"), pl.col("band") if by_band else pl.lit(None, pl.String).alias("band")]
        return _totals(lines.with_columns(group), [found.with_columns(group) for found in values], factors, contest)

    whole = totals(by_band=False)
    scores = [Score(*whole[number, None]) for number in range(len(entries))]
    if any("{band}" in table.name for table in contest.tables):
        for (number, band), (final, _) in totals(by_band=True).items():
            if band and final.qsos:
                scores[number].by_band[band] = final
    for number, (entry, score) in enumerate(zip(entries, scores, strict=True)):
        if entry.decided("penalty"):
            score.penalties = _penalties(entry, score.final, qsos.filter("counted", entry=number)["tour"])
    return Scored(qsos, scores, _lost_extras(values))


def _shared(worth: pl.Series, outcome: pl.Series, contest: Contest) -> pl.Series:
    shares = pl.Series([outcome.share for outcome in outcomes(contest)], dtype=EXACT)
    if worth.dtype.is_integer() and (shares.floor() == shares).all():
        shares = shares.cast(pl.Int64)  # Decimals are several times slower.
    else:
        worth = worth.cast(EXACT)
    return (worth * shares.gather(outcome)).fill_null(0).cast(EXACT)


def _points_of(when: str, value: str, qsos: pl.DataFrame, rules: LineRules) -> pl.Series:
    points = rules.value(value, qsos)
    points = points.cast(pl.Int64 if points.dtype.is_integer() else EXACT)
    return (
        points if when == "true" else pl.select(pl.when(rules.holds(when, qsos)).then(points).otherwise(0)).to_series()
    )


def _values_of(rule: Multiplier, qsos: pl.DataFrame, rules: LineRules) -> pl.DataFrame:
    """The lines that have a value for this multiplier or bonus; equal `key`s count once."""
    value = rules.value(rule.value, qsos).cast(pl.String)
    lines = qsos.select("row", "entry", "band", "mode", "tour", "counted", "claimed").with_columns(value=value)
    lines = lines.filter(rules.holds(rule.when, qsos) & (value != "") & (qsos["counted"] | qsos["claimed"]))
    per = (pl.col(name).to_physical().fill_null(99) for name in rule.per)
    return lines.select(
        "row", "entry", "band", "counted", "claimed", "value", key=fingerprint("entry", pl.col("value").hash(), *per)
    )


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
    lines: pl.DataFrame, values: list[pl.DataFrame], factors: list[list[Factor]], contest: Contest
) -> dict[tuple[int, str | None], tuple[Total, Total]]:
    """The final and the claimed total of each entry and band."""
    sizes = len(contest.points), len(contest.multipliers), len(contest.bonuses)
    totals: dict[tuple[int, str | None], tuple[Total, Total]] = {}
    shares = [outcome.share for outcome in outcomes(contest)]
    sums = (
        lines.lazy().group_by("entry", "band", "outcome", "claimed").agg(pl.len(), pl.col("^part.*$").sum()).collect()
    )
    for entry, band, outcome, is_claimed, count, *parts in sums.iter_rows():
        if (entry, band) not in totals:
            final, claimed = (
                Total(0, [Decimal(0)] * sizes[0], [0] * sizes[1], [0] * sizes[2], factors[entry]) for _ in range(2)
            )
            totals[entry, band] = final, claimed
        final, claimed = totals[entry, band]
        if (share := shares[outcome]) > 0:
            final.qsos += count
            final.points = [total + part * share for total, part in zip(final.points, parts, strict=True)]
        elif share < 0:
            final.line_penalties += sum(parts) * share
        if is_claimed:
            claimed.qsos += count
            claimed.points = [total + part for total, part in zip(claimed.points, parts, strict=True)]
    for position, found in enumerate(values):
        distinct = found.lazy().group_by("entry", "band", "key").agg(pl.col("counted", "claimed").any())
        for entry, band, *counts in (
            distinct.group_by("entry", "band").agg(pl.col("counted", "claimed").sum()).collect().iter_rows()
        ):
            for total, count in zip(totals[entry, band], counts, strict=True):
                (total.multipliers if position < sizes[1] else total.bonuses)[
                    position - sizes[1] * (position >= sizes[1])
                ] = count
    _apply_formula([total for pair in totals.values() for total in pair], contest)
    return totals


def _apply_formula(totals: list[Total], contest: Contest) -> None:
    terms = [total.terms(contest) for total in totals]
    columns = pl.DataFrame(
        [pl.Series(name, [row[name] for row in terms], variable.type) for name, variable in SCORE_VARIABLES.items()]
    )
    for total, score in zip(
        totals, evaluate(contest.score.formula, columns, contest).cast(EXACT).to_list(), strict=True
    ):
        total.score = max(score or Decimal(0), Decimal(0))


def _penalties(entry: Entry, total: Total, counted_tours: pl.Series) -> list[Decimal]:
    """Each is taken from the unreduced score; a tour's result is its share of the counted QSOs."""
    amounts = []
    for decision in entry.decisions:
        if decision.action == "penalty":
            qsos = int((counted_tours == decision.tour).sum()) if decision.tour else total.qsos
            amounts.append(
                (total.score * Decimal(decision.value) * qsos / (100 * (total.qsos or 1))).quantize(_SMALLEST)
            )
    return amounts


def _lost_extras(values: list[pl.DataFrame]) -> pl.DataFrame:
    lost = [pl.DataFrame(schema={"row": ROW, "rule": pl.Int32, "value": pl.String})]
    for position, found in enumerate(values):
        missed = found.filter(
            ~pl.col("counted") & ~pl.col("key").is_in(found["key"].filter(found["counted"]).implode())
        )
        lost.append(
            missed.filter(pl.col("key").is_first_distinct()).select(
                "row", pl.lit(position, pl.Int32).alias("rule"), "value"
            )
        )
    return pl.concat(lost)
