"""Finds what the panel should look at, in the files, the entries and the lines."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from radiojudge.judging.decisions import Decision
from radiojudge.judging.evaluation import holds
from radiojudge.judging.evidence import values_behind
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.line_findings import line_findings
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.questions import Question, ask
from radiojudge.radio.bands import band_title
from radiojudge.texts import Message, message


class SystematicError(NamedTuple):
    entry: int
    log: int
    first_line: int
    last_line: int
    lines: int
    # Of time, else of band: each as written and as it really was.
    minutes: int
    bands: tuple[tuple[str, str], ...] = ()

    @property
    def description(self) -> Message:
        code = "band" if self.bands else "ahead" if self.minutes > 0 else "behind"
        days, minutes = divmod(abs(self.minutes), 24 * 60)
        parts = zip(("days", "hours", "minutes"), (days, *divmod(minutes, 60)), strict=True)
        amount = [message(f"questions.{unit}", count=count) for unit, count in parts if count]
        bands = [
            message("questions.band_for_band", written=band_title(written), true=band_title(true))
            for written, true in self.bands
        ]
        return message(f"questions.error_{code}", **self._asdict() | {"amount": amount, "bands": bands})


def systematic_errors(qsos: pl.DataFrame) -> list[SystematicError]:
    lines = qsos.select("entry", "log", "line", "clock_error", "band_error", "written_band")
    extent = (pl.col("line").min().alias("first"), pl.col("line").max().alias("last"), pl.len())
    off = lines.filter(pl.col("clock_error") != 0).sort("log", "clock_error")
    # One error's lines may be corrected by amounts a minute apart.
    off = off.with_columns(
        error=((pl.col("clock_error").diff() > 2) | (pl.col("log").diff() != 0)).fill_null(True).cum_sum()
    )
    clocks = off.group_by("entry", "log", "error").agg(*extent, pl.col("clock_error").median().cast(pl.Int32))
    errors = [SystematicError(*row) for row in clocks.drop("error").iter_rows()]
    runs = lines.drop_nulls("band_error").group_by("entry", "log").agg(*extent, "written_band", "band_error")
    for entry, log, first, last, count, written, true in runs.iter_rows():
        bands = tuple(dict.fromkeys(zip(written, true, strict=True)))
        errors.append(SystematicError(entry, log, first, last, count, 0, bands))
    return sorted(errors)


def findings(judgement: Judgement, errors: list[SystematicError]) -> Iterator[Question]:
    """The gravest first."""
    yield from _on_dates(judgement)
    yield from _on_files(judgement)
    yield from _on_the_roster(judgement)
    yield from _on_entries(judgement)
    yield from line_findings(judgement)
    logs, rule = used_logs(judgement.entries), judgement.contest.systematic_errors
    for error in errors:
        yield ask(
            f"systematic_{rule.forgiven}",
            "unreliable" if rule.forgiven == "none" else "dismiss",
            entry=judgement.entries[error.entry].name,
            file=logs[error.log].file,
            line=error.first_line,
            clause=rule.clause,
            error=error.description,
        )
    yield from _by_the_rule_file(judgement)


def _on_dates(judgement: Judgement) -> Iterator[Question]:
    tours, verdicts = judgement.contest.tours, judgement.qsos["verdict"]
    if (verdicts == "out_of_period").sum() * 2 > len(verdicts):
        yield ask("other_dates", entry=judgement.entries[0].name, start=tours[0].start, end=tours[-1].end)


def _on_files(judgement: Judgement) -> Iterator[Question]:
    for refusal in judgement.refusals:
        if refusal.code in ("logs.no_call", "logs.no_listener_call"):
            header = f"{refusal.values['tag']}: {refusal.values['guess']}"
            yield ask("refused", "header", file=refusal.file, value=header, cause=refusal)
        else:
            yield ask("refused", file=refusal.file, line=refusal.line, cause=refusal)
    for entry in judgement.entries:
        used = [f"{log.file} ({log.qsos})" for log in entry.logs]
        for log in [] if entry.decided("use") else entry.spare_logs:
            yield ask("spare_file", "use", entry=entry.name, file=log.file, qsos=log.qsos, used=used)
        for log in entry.logs:
            if log.format == "edi" and log.band is None:
                yield ask("no_band", "header", entry=entry.name, file=log.file, value="PBand: ")
        declared = {(log.declared.operator, log.declared.checklog) for log in entry.logs if log.declared.written}
        if len(declared) > 1 and not entry.rostered:
            written = [f"{log.file}: {log.declared.written}" for log in entry.logs]
            yield ask("files_disagree", "category", entry=entry.name, value=entry.category, written=written)


def _on_the_roster(judgement: Judgement) -> Iterator[Question]:
    calls = {log.call for log in used_logs(judgement.entries)}
    for seat in judgement.roster.values():
        if seat.call not in calls:
            yield ask("missing_tour", entry=seat.entry, call=seat.call, tour=seat.tour)
    codes = [category.code for category in judgement.contest.categories if category.roster]
    if codes and not judgement.roster:
        yield ask("no_roster", entry=judgement.entries[0].name, categories=codes)


def _on_entries(judgement: Judgement) -> Iterator[Question]:
    contest = judgement.contest
    for number, entry in enumerate(judgement.entries):
        # By identity, since two rules may have one title.
        rule = next((rule for rule in contest.statuses if rule.title is entry.status_reason), None)
        fits_none = entry.status_reason == message("judging.fits_no_category")
        if fits_none or (entry.status == "ranked" and not entry.category):
            written = entry.logs[0].declared.written or "—"
            yield ask("no_category", "category", entry=entry.name, written=written, codes=contest.category_codes)
        elif rule and rule.ask_panel:
            proposal = Decision("status", entry.name, value=entry.status)
            text = message("questions.status", status=message(f"judging.status_{entry.status}"), reason=rule.title)
            yield Question("status", text, values_behind(rule.when, number, judgement), proposal, rule.clause)


def _by_the_rule_file(judgement: Judgement) -> Iterator[Question]:
    for position, rule in enumerate(judgement.contest.questions, 1):
        kind = f"rule_{position}"
        for number in holds(rule.when, judgement.facts, judgement.contest).arg_true():
            proposal = Decision(
                rule.action, judgement.entries[number].name, value=kind if rule.action == "dismiss" else rule.value
            )
            yield Question(kind, rule.title, values_behind(rule.when, number, judgement), proposal, rule.clause)
