"""Each line's verdict, and the share of its points that the contest gives for it."""

from decimal import Decimal
from typing import get_args

import polars as pl

from radiojudge.judging.evaluation import LineRules
from radiojudge.judging.limits import out_of_band, out_of_category, too_many_band_changes
from radiojudge.judging.listeners import limited_observations
from radiojudge.judging.qsos import at_rows, flag_rows
from radiojudge.judging.repeats import dupes, repeated_lines
from radiojudge.logs.advice import tour_column
from radiojudge.logs.values import UNREADABLE
from radiojudge.rules.base import Verdict
from radiojudge.rules.contest import Contest
from radiojudge.rules.scoring import Outcome
from radiojudge.rules.variables import FAULTS

VERDICTS: tuple[Verdict, ...] = get_args(Verdict)
VERDICT = pl.Enum(VERDICTS)


def outcomes(contest: Contest) -> list[Outcome]:
    """The contest's own, then what holds where it is silent. The column `outcome` is a position in this list."""
    full = Outcome.model_construct(verdicts=["ok"], share=Decimal(1))
    nothing = Outcome.model_construct(verdicts=list(VERDICTS), share=Decimal(0))
    return [*contest.outcomes, full, nothing]


def _first_that_applies(tests: dict[str, pl.Expr | pl.Series]) -> pl.Expr:
    return pl.coalesce(pl.when(test).then(pl.lit(VERDICTS.index(name), pl.UInt8)) for name, test in tests.items())


def _as_verdicts(positions: pl.Series) -> pl.Series:
    return pl.Series("verdict", VERDICTS, VERDICT).gather(positions)


def with_verdicts(qsos: pl.DataFrame, rules: LineRules) -> pl.DataFrame:
    """Adds `tour`, `verdict`, `outcome`, `counted`, and the columns on repeats: `claimed`, `repeats`, `made_up`."""
    contest = rules.contest
    qsos = qsos.with_columns(tour=tour_column(contest, pl.col("minute")))
    outside = _first_that_applies(
        {
            "unreadable": UNREADABLE | (pl.col("listener") & pl.col("counterpart").is_null()),
            "excluded": pl.col("withdrawn"),
            "ok": pl.col("restored"),
            "out_of_period": pl.col("tour").is_null(),
            "out_of_band": out_of_band(contest),
            "wrong_mode": ~pl.col("mode").is_in(contest.modes.names),
            "out_of_category": out_of_category(contest, rules.facts),
            "band_change": too_many_band_changes(qsos, rules),
        }
    )
    checked = _first_that_applies(
        {
            **{fault: pl.col(fault) for fault in FAULTS},
            "ok": pl.col("paired") | pl.col("forgiven"),
            "not_in_log": ~pl.col("no_log"),
            "unique": pl.col("other_entries") == 0,
            "no_log": pl.lit(True),
        }
    )
    qsos = qsos.with_columns(outside=outside).with_columns(standing=pl.col("outside").is_null() | pl.col("restored"))
    is_struck = pl.col("struck") & (pl.col("outside").fill_null(len(VERDICTS)) > VERDICTS.index("struck"))
    positions = qsos.select(pl.coalesce(_first_that_applies({"struck": is_struck}), "outside", checked)).to_series()
    qsos = _with_outcomes(qsos.with_columns(_as_verdicts(positions)).drop("outside"), rules)
    return _with_outcomes(_with_repeats(qsos, rules), rules, only=("dupe", "over_limit"))


def _with_repeats(qsos: pl.DataFrame, rules: LineRules) -> pl.DataFrame:
    repeated, after_minutes = repeated_lines(qsos, rules), rules.contest.repeats.after_minutes
    found = dupes(repeated, qsos["counted"], after_minutes)
    heard_before, over_limit = limited_observations(qsos, qsos["counted"], rules.contest)
    second_tries = dupes(repeated, qsos["standing"], after_minutes)
    claimed_twice = flag_rows(len(qsos), second_tries["row"])
    succeeded = qsos["counted"].gather(second_tries["row"]) & ~second_tries["row"].is_in(found["row"].implode())
    for flag in limited_observations(qsos, qsos["standing"], rules.contest):
        claimed_twice |= flag
    undecided = ~pl.col("restored") & ~pl.col("struck")
    qsos = qsos.with_columns(repeats=at_rows(len(qsos), found["row"], found["repeats"]))
    return qsos.with_columns(
        claimed=pl.col("standing") & ~claimed_twice,
        made_up=flag_rows(len(qsos), second_tries["repeats"].filter(succeeded)),
        verdict=pl.when(undecided & (pl.col("repeats").is_not_null() | heard_before))
        .then(pl.lit("dupe", VERDICT))
        .when(undecided & over_limit)
        .then(pl.lit("over_limit", VERDICT))
        .otherwise("verdict"),
    )


def _with_outcomes(qsos: pl.DataFrame, rules: LineRules, only: tuple[Verdict, ...] = VERDICTS) -> pl.DataFrame:
    every = outcomes(rules.contest)
    choices = []
    for position, outcome in enumerate(every):
        if verdicts := [verdict for verdict in outcome.verdicts if verdict in only]:
            fits = qsos["verdict"].is_in(verdicts)
            fits = fits if outcome.when == "true" else fits & rules.holds(outcome.when, qsos)
            choices.append(pl.when(fits).then(pl.lit(position, pl.UInt8)))
    qsos = qsos.with_columns(outcome=pl.coalesce(*choices, *(["outcome"] if "outcome" in qsos.columns else [])))
    return qsos.with_columns(counted=pl.Series([outcome.share > 0 for outcome in every]).gather(qsos["outcome"]))
