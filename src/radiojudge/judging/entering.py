"""Logs to entries: which files belong together, which of them are used, and each entry's category and status."""

from collections import defaultdict
from typing import NamedTuple, cast

import polars as pl

from radiojudge.judging.decisions import Decision, Decisions, same_file
from radiojudge.judging.entries import Entry, facts_of, subject_of
from radiojudge.judging.own_values import own_values
from radiojudge.judging.roster import Roster, Seat
from radiojudge.logs.advice import tour_column
from radiojudge.logs.log import Log
from radiojudge.logs.reading import Logs
from radiojudge.logs.words import normal
from radiojudge.radio.calls import latin
from radiojudge.rules.base import Status
from radiojudge.rules.contest import Contest
from radiojudge.texts import InputError, Message, message, suggestion


class _Summary(NamedTuple):
    number: int
    first_row: int
    bands: set[str]
    in_period: bool
    call_in_lines: str | None


def form_entries(
    read: Logs, contest: Contest, roster: Roster, decisions: Decisions
) -> tuple[list[Entry], pl.DataFrame]:
    """Entries in the order of their names, and their facts. Raises InputError for a decision that matches nothing."""
    summaries = _summaries(read, contest)
    own = own_values(read, contest)

    def entry_of(name: str, logs: list[Log], seat: Seat | None = None) -> Entry:
        used, spare = _chosen(logs, summaries, read, decisions, by_call=seat is not None)
        used = sorted(used, key=lambda log: roster[log.call].tour) if seat else used
        entry = Entry(name, used, own[summaries[used[0]].number], rostered=seat is not None, spare_logs=spare)
        entry.category, entry.subject = (seat.category, seat.subject) if seat else ("", "")
        entry.subject = entry.subject or subject_of(used[0], contest)
        return entry

    groups: dict[tuple[str, bool], list[Log]] = defaultdict(list)
    seats: dict[str, Seat] = {}
    for log in read.logs:
        if seat := roster.get(log.call) or roster.get(summaries[log].call_in_lines or ""):
            # Others logged the call that was on the air, whatever the header says.
            if log.call != seat.call:
                log.header_call, log.call = log.call, seat.call
            seats[seat.entry] = seat
        groups[seat.entry if seat else log.call, log.is_listener].append(log)
    entries = []
    may_split = any(category.separate for category in contest.categories)
    for (name, is_listener), logs in groups.items():
        by_category: dict[str, list[Log]] = defaultdict(list)
        if may_split and len(logs) > 1 and name not in seats:
            codes = declared_categories(facts_of([entry_of(name, [log]) for log in logs], contest), contest)
            for log, code in zip(logs, codes, strict=True):
                by_category[code].append(log)
        if len(by_category) > 1 and all((found := contest.category(code)) and found.separate for code in by_category):
            entries += [entry_of(f"{name} {code}", own_logs) for code, own_logs in by_category.items()]
        else:
            entries.append(
                entry_of(f"{name} SWL" if is_listener and (name, False) in groups else name, logs, seats.get(name))
            )
    entries.sort(key=lambda entry: entry.name)
    _attach(decisions, entries, read)
    return entries, _categorise(entries, contest)


def _summaries(read: Logs, contest: Contest) -> dict[Log, _Summary]:
    found = (
        read.lines.lazy()
        .group_by("log")
        .agg(
            pl.col("band").unique().drop_nulls(),
            tour_column(contest, pl.col("minute")).is_not_null().any().alias("in_period"),
            pl.when(pl.col("own").first() == pl.col("own").last()).then(pl.col("own").first()).alias("own"),
        )
    )
    summaries, first_row = {}, 0
    for number, bands, in_period, own in found.sort("log").collect().iter_rows():
        summaries[read.logs[number]] = _Summary(number, first_row, set(bands), in_period, own)
        first_row += read.logs[number].qsos
    return summaries


def _chosen(
    logs: list[Log], summaries: dict[Log, _Summary], read: Logs, decisions: Decisions, by_call: bool
) -> tuple[list[Log], list[Log]]:
    """The files to use, and those that lose to another file with the same band."""
    if len(logs) == 1:
        return logs, []
    picked = [log for log in logs if any(same_file(choice.file, log.file) for choice in decisions.of("use"))]

    def overlap(log: Log, other: Log) -> bool:
        if by_call:
            return log.call == other.call
        # Cabrillo files that declare different things are rival versions, not parts of one log.
        are_rivals = log.format == other.format == "cabrillo" and log.declared.words != other.declared.words
        return are_rivals or not summaries[log].bands.isdisjoint(summaries[other].bands)

    def merit(log: Log) -> tuple[object, ...]:
        # Last month's log may be the longer one. Between equals the content decides, never the name.
        rivals = [other for other in logs if other is not log and other.qsos == log.qsos and overlap(log, other)]
        texts = read.lines["text"].slice(summaries[log].first_row, log.qsos).to_list() if rivals else []
        content = ([normal(text).split() for text in texts], [tag[:2] for tag in log.tags] if rivals else [])
        return (
            log not in picked,
            not summaries[log].in_period,
            -log.qsos,
            log.call,
            sorted(summaries[log].bands),
            content,
            log.file,
        )

    used: list[Log] = []
    spare: list[Log] = []
    for log in sorted(logs, key=merit):
        (used if log in picked or not any(overlap(log, other) for other in used) else spare).append(log)
    return sorted(used, key=lambda log: (log.declared.checklog, not log.declared.operator)), spare


def _attach(decisions: Decisions, entries: list[Entry], read: Logs) -> None:
    by_name = {latin(log.call): [entry] for entry in entries if entry.rostered for log in entry.logs}
    by_name |= {latin(entry.name): [entry] for entry in entries}
    problems = []
    for decision in decisions.rows:
        try:
            for entry in _entries_of(decision, entries, by_name, read):
                entry.decisions.append(decision)
        except InputError as error:
            problems.append(decisions.problem(decision, error.messages[0]))
    if problems:
        raise InputError(*problems)


def _entries_of(decision: Decision, entries: list[Entry], by_name: dict[str, list[Entry]], read: Logs) -> list[Entry]:
    def having(logs: list[Log]) -> list[Entry]:
        return [entry for entry in entries if any(log in logs for log in entry.logs + entry.spare_logs)]

    if decision.action == "header" and (
        found := having([log for log in read.logs if decision.row in log.corrected_by])
    ):
        return found
    named = by_name.get(latin(decision.entry), [])
    if not decision.file:
        if named and decision.action != "header":
            return named
        raise InputError(_no_such("entry", decision.entry, [entry.name for entry in entries]))
    owners = having([log for log in read.logs if same_file(decision.file, log.file)])
    if not owners and any(same_file(decision.file, refusal.file) for refusal in read.refusals):
        if decision.action == "dismiss":
            return []
        raise InputError(message("judging.file_is_refused", file=decision.file))
    if not owners:
        raise InputError(_no_such("file", decision.file, [log.file for log in read.logs]))
    if decision.entry and not (
        owners := [entry for entry in owners if entry in named or entry.call == latin(decision.entry)]
    ):
        raise InputError(message("judging.not_its_file", file=decision.file, entry=decision.entry))
    return owners


def _no_such(column: str, value: str, choices: list[str]) -> Message:
    return message(f"judging.no_such_{column}", value=value, cure=suggestion(value, choices))


def declared_categories(facts: pl.DataFrame, contest: Contest) -> list[str]:
    tests = (
        pl.when(contest.expression(category.when).holds).then(pl.lit(category.code))
        for category in contest.categories
        if not category.roster
    )
    return facts.with_columns(fitting=pl.coalesce(*tests, pl.lit("")))["fitting"].to_list()


def _categorise(entries: list[Entry], contest: Contest) -> pl.DataFrame:
    for entry in entries:
        if decision := entry.decided("subject"):
            entry.subject = decision.value
    facts = facts_of(entries, contest)
    for entry, declared in zip(entries, declared_categories(facts, contest), strict=True):
        decision, is_checklog = entry.decided("category"), entry.logs[0].declared.checklog
        if entry.is_listener and contest.listeners:
            entry.category = contest.listeners.category
        elif decision:
            entry.category = decision.value
        elif is_checklog and not entry.rostered:
            entry.status, entry.status_reason = "checklog", message("judging.declared_checklog")
        elif not entry.rostered:
            entry.category = declared
            if not declared:
                entry.status, entry.status_reason = "checklog", message("judging.fits_no_category")
        if decision := entry.decided("status"):
            entry.status, entry.status_reason = cast(Status, decision.value), decision
            entry.category = entry.category or (declared if entry.status != "checklog" else "")
    return facts.with_columns(category=pl.Series([entry.category for entry in entries], dtype=pl.String))
