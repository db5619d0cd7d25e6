"""The panel's decisions on single lines and on unreliable logs, as columns."""

import polars as pl

from radiojudge.judging.decisions import Decision, Decisions, same_file
from radiojudge.judging.entries import Entry
from radiojudge.judging.qsos import ROW, flag_rows, of_other, used_logs
from radiojudge.logs.values import UNREADABLE, is_missing
from radiojudge.rules.contest import Contest
from radiojudge.rules.variables import FAULTS
from radiojudge.texts import InputError, message


def line_decisions(qsos: pl.DataFrame, entries: list[Entry], decisions: Decisions) -> dict[int, Decision]:
    """The last `strike` or `restore` of each row. Raises InputError for one that names no QSO."""
    found, problems = {}, []
    logs = used_logs(entries)
    for decision in decisions.of("strike", "restore"):
        numbers = [number for number, log in enumerate(logs) if same_file(decision.file, log.file)]
        # One file may hold several logs.
        line = pl.concat([qsos.clear(), *(_lines_of(number, qsos).filter(line=decision.line) for number in numbers)])
        if line.is_empty():
            cause = "no_such_line" if numbers else "file_is_spare"
        elif decision.action == "restore" and line.select(UNREADABLE | pl.col("withdrawn")).item():
            cause = "cannot_restore"
        else:
            found[line["row"].item()] = decision
            continue
        problems.append(
            decisions.problem(decision, message(f"judging.{cause}", file=decision.file, line=decision.line))
        )
    if problems:
        raise InputError(*problems)
    return found


def _lines_of(log: int, qsos: pl.DataFrame) -> pl.DataFrame:
    return qsos[qsos["log"].search_sorted(log) : qsos["log"].search_sorted(log + 1)]


def with_decisions(
    qsos: pl.DataFrame, entries: list[Entry], decided: dict[int, Decision], contest: Contest
) -> pl.DataFrame:
    """Adds `struck`, `restored` and `forgiven`, and clears the faults that the panel has set aside."""
    for column, action in (("struck", "strike"), ("restored", "restore")):
        rows = pl.Series([row for row, decision in decided.items() if decision.action == action], dtype=ROW)
        qsos = qsos.with_columns(flag_rows(len(qsos), rows).alias(column))
    qsos = _without_harm(qsos, entries, contest)
    if not qsos["restored"].any():
        return qsos
    restored = pl.col("restored")
    fields = [field.name for field in contest.exchange.fields]
    # A restored QSO scores by what was really sent.
    true_values = (
        pl.when(restored)
        .then(pl.coalesce(of_other(f"sent.{name}"), f"received.{name}"))
        .otherwise(f"received.{name}")
        .alias(f"received.{name}")
        for name in fields
    )
    return qsos.with_columns(*true_values, pl.col(*FAULTS, *(f"miscopied.{name}" for name in fields)) & ~restored)


def _without_harm(qsos: pl.DataFrame, entries: list[Entry], contest: Contest) -> pl.DataFrame:
    """Nothing that only an unreliable log says counts against anyone else."""
    calls = [log.call for entry in entries if entry.decided("unreliable") for log in entry.logs]
    if not calls:
        return qsos.with_columns(forgiven=False)
    doubted = pl.col("worked").is_in(calls) & ~pl.col("call").is_in(calls) & ~pl.col("no_log") & ~pl.col("busted_call")
    miscopied = {
        f"miscopied.{field.name}": pl.when(doubted)
        .then(is_missing("received", slot))
        .otherwise(f"miscopied.{field.name}")
        for slot in contest.exchange.slots
        for field in slot
    }
    return qsos.with_columns(
        *(pl.col(fault) & ~doubted for fault in FAULTS if fault != "busted_exchange"),
        **miscopied,
        busted_exchange=pl.any_horizontal(miscopied.values()),
        forgiven=(doubted & (pl.any_horizontal(FAULTS) | ~pl.col("paired"))).fill_null(False),
    )
