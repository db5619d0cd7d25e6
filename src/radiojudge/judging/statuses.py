"""What rules may know of an entry once it has a score, and the statuses that follow."""

import polars as pl

from radiojudge.columns import exact
from radiojudge.judging.entries import Entry
from radiojudge.judging.evaluation import LineRules, holds
from radiojudge.judging.limits import serial_faults
from radiojudge.judging.scores import Scored


def settle_statuses(scored: Scored, entries: list[Entry], rules: LineRules) -> pl.DataFrame:
    """Gives the facts with the results added. A checklog stays one, and the panel's word stands."""
    contest, qsos = rules.contest, scored.qsos
    flags = {
        "claimed_qsos": qsos["verdict"] != "excluded",
        "confirmed_qsos": qsos["verdict"] == "ok",
        "counted_qsos": qsos["counted"],
        **{count.name: qsos["counted"] & rules.holds(count.when, qsos) for count in contest.counts},
    }
    counts = qsos.select("entry").with_columns(**flags).group_by("entry").agg(pl.all().sum(), lines=pl.len())
    facts = rules.facts.hstack(counts.sort("entry").drop("entry").cast(pl.Int64)).with_columns(
        serial_faults=serial_faults(qsos, len(entries), contest)
        if contest.uses("serial_faults")
        else pl.lit(None, pl.Int64),
        score=exact(score.value for score in scored.scores),
        status=pl.Series([entry.status for entry in entries], dtype=pl.String),
    )
    for rule in contest.statuses:
        for number in holds(rule.when, facts, contest).arg_true():
            entry = entries[number]
            is_open = entry.status == "ranked" or (rule.status == "out_of_competition" and entry.status == "checklog")
            if is_open and not entry.decided("status") and not entry.is_listener:
                entry.status, entry.status_reason, entry.status_clause = rule.status, rule.title, rule.clause
    return facts.with_columns(status=pl.Series([entry.status for entry in entries], dtype=pl.String))
