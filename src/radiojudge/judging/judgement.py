"""The whole of judging: logs, rules and decisions in; verdicts and scores out."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from radiojudge.judging.absent import VOTES, voted_on, with_absent_stations
from radiojudge.judging.crosscheck import paired_lines, with_own_faults, with_shared_faults
from radiojudge.judging.decisions import Decision, Decisions
from radiojudge.judging.entering import form_entries
from radiojudge.judging.entries import Entry
from radiojudge.judging.evaluation import LineRules
from radiojudge.judging.limits import out_of_category
from radiojudge.judging.overrides import line_decisions, with_decisions
from radiojudge.judging.qsos import ROW, qso_table
from radiojudge.judging.roster import Roster
from radiojudge.judging.scores import Score, score_entries
from radiojudge.judging.statuses import settle_statuses
from radiojudge.judging.verdicts import with_verdicts
from radiojudge.logs.advice import tour_column
from radiojudge.logs.reading import Logs
from radiojudge.rules.contest import Contest
from radiojudge.texts import Message


@dataclass(frozen=True)
class Judgement:
    contest: Contest
    roster: Roster
    decisions: Decisions
    refusals: list[Message]
    # These three go together, position by position.
    entries: list[Entry]
    scores: list[Score]
    facts: pl.DataFrame
    # A row for each QSO line; docs/architecture.md lists the columns.
    qsos: pl.DataFrame
    votes: pl.DataFrame
    lost_extras: pl.DataFrame
    line_decisions: dict[int, Decision]


def judge_logs(
    read: Logs,
    contest: Contest,
    roster: Roster,
    decisions: Decisions,
    cross_check: bool = True,
    progress: Callable[[float], None] = lambda _: None,
) -> Judgement:
    """Without the cross-check, every QSO is taken as confirmed. Raises InputError for a stray decision."""
    entries, facts = form_entries(read, contest, roster, decisions)
    qsos, refusals = qso_table(read, entries, contest), read.refusals
    del read  # Its lines are as large as the table.
    decided = line_decisions(qsos, entries, decisions)
    rules = LineRules(contest, facts, roster)
    progress(0.15)

    if cross_check:
        qsos = paired_lines(_with_spare_lines(qsos, rules), contest)
    else:
        qsos = qsos.with_columns(
            other=pl.lit(None, ROW), clock_error=0, band_error=pl.lit(None, qsos["band"].dtype), written_band="band"
        )
    progress(0.5)
    qsos = with_absent_stations(with_own_faults(qsos, contest), entries)
    qsos, votes = voted_on(qsos, contest) if cross_check else (qsos, pl.DataFrame(schema=VOTES))
    qsos = with_shared_faults(qsos, contest)
    if not cross_check:
        qsos = qsos.with_columns(paired=True, no_log=False)
    qsos = with_verdicts(with_decisions(qsos, entries, decided, contest), rules)
    progress(0.75)

    scored = score_entries(qsos.drop("told", "heard"), entries, rules)
    facts = settle_statuses(scored, entries, rules)
    progress(1)
    return Judgement(
        contest,
        roster,
        decisions,
        refusals,
        entries,
        scored.scores,
        facts,
        scored.qsos,
        votes,
        scored.lost_extras,
        decided,
    )


def _with_spare_lines(qsos: pl.DataFrame, rules: LineRules) -> pl.DataFrame:
    """Lines that can earn their owner nothing."""
    lines = qsos.select("entry", "band", "mode", "withdrawn", tour=tour_column(rules.contest, pl.col("minute")))
    return qsos.with_columns(
        spare=lines.select(pl.col("withdrawn") | out_of_category(rules.contest, rules.facts)).to_series()
    )
