"""Proposes the sanctions that logs and the roster show. Imposing one is the panel's decision."""

from collections.abc import Iterator
from typing import NamedTuple

import polars as pl

from radiojudge.judging.decisions import Decision
from radiojudge.judging.evaluation import holds
from radiojudge.judging.findings import SystematicError
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.qsos import of_other, used_logs
from radiojudge.judging.questions import Question
from radiojudge.logs.log import Log
from radiojudge.logs.values import is_missing
from radiojudge.radio.calls import is_named_for
from radiojudge.rules.scoring import Finding
from radiojudge.texts import Message, message, plain_number


class _Breach(NamedTuple):
    finding: Finding
    entry: int
    tour: int | None
    evidence: Message


def proposed_sanctions(judgement: Judgement, errors: list[SystematicError]) -> Iterator[Question]:
    """One for each entry and breach, or for each tour where the sanction is of a tour."""
    contest = judgement.contest
    rules = [(rule, holds(rule.when, judgement.facts, contest)) for rule in contest.sanctions if rule.find]
    liable = {number for _, fits in rules for number in fits.arg_true()}
    breaches = list(_breaches(judgement, liable, errors)) if liable else []
    for rule, fits in rules:
        cases: dict[tuple[int, int | None], list[Message]] = {}
        for breach in breaches:
            if breach.finding == rule.find and fits[breach.entry]:
                cases.setdefault((breach.entry, breach.tour if rule.of_tour else None), []).append(breach.evidence)
        for (number, tour), evidence in cases.items():
            proposal = Decision("penalty", judgement.entries[number].name, value=plain_number(rule.percent), tour=tour)
            text = message("questions.sanction", percent=rule.percent, breach=rule.title)
            yield Question(
                f"sanction_{rule.find}", text, message("questions.values", values=evidence), proposal, rule.clause
            )


def _breaches(judgement: Judgement, liable: set[int], errors: list[SystematicError]) -> Iterator[_Breach]:
    logs = used_logs(judgement.entries)
    qsos = judgement.qsos.with_columns(miscopied_by_other=of_other("busted_exchange")).filter(
        pl.col("entry").is_in(liable)
    )
    for (entry, number), lines in qsos.partition_by("entry", "log", as_dict=True).items():
        log = logs[number]
        seat = judgement.roster.get(log.call)
        tour = seat.tour if seat else next(iter(lines["tour"].drop_nulls()), None)
        found = [*_own_call(log), *_sent_exchange(log, lines, judgement), *_wrong_tour(log, lines, judgement)]
        found += [("systematic_error", _in(log, error.description)) for error in errors if error.log == number]
        yield from (_Breach(finding, entry, tour, evidence) for finding, evidence in found)
    yield from _calls_not_issued(judgement, liable)


def _in(log: Log, evidence: Message) -> Message:
    return message("questions.in_file", file=log.file, evidence=evidence)


def _lines(log: Log, code: str, lines: pl.DataFrame, **values: object) -> Message:
    return _in(log, message(f"questions.{code}", count=len(lines), line=lines["line"][0], **values))


def _own_call(log: Log) -> Iterator[tuple[Finding, Message]]:
    if not is_named_for(log.file, log.call):
        yield "own_call", _in(log, message("questions.file_name", call=log.call))
    if log.header_call:
        yield "own_call", _in(log, message("questions.header_call", written=log.header_call, call=log.call))
    if item := _other_call_in_lines(log):
        yield "own_call", _in(log, message("questions.line_calls", line=item.line, **item.values))


def _other_call_in_lines(log: Log) -> Message | None:
    """Where the header's call is the wrong one, the lines rightly differ from it."""
    if log.header_call:
        return None
    return next((item for item in log.messages if item.code == "logs.other_own_call"), None)


def _sent_exchange(log: Log, lines: pl.DataFrame, judgement: Judgement) -> Iterator[tuple[Finding, Message]]:
    contest = judgement.contest
    lines = lines.filter(~pl.col("verdict").is_in(["unreadable", "excluded"]))
    missing = [is_missing("sent", slot) for slot in contest.exchange.slots]
    if len(absent := lines.filter(pl.all_horizontal(missing))):
        yield "sent_missing", _lines(log, "sent_lines", absent)
    if len(partial := lines.filter(pl.any_horizontal(missing) & ~pl.all_horizontal(missing))):
        yield "sent_incomplete", _lines(log, "sent_lines", partial)
    seat, field = judgement.roster.get(log.call), contest.exchange.of_type("code", "word")
    is_wrong = pl.col("miscopied_by_other")
    if seat and seat.code and field:
        is_wrong = pl.col(f"sent.{field.name}").ne_missing(seat.code) & ~pl.any_horizontal(missing)
    in_a_run = is_wrong & (pl.len().over(is_wrong.rle_id()) >= contest.systematic_errors.run)
    if len(run := lines.filter(in_a_run)):
        yield "systematic_error", _lines(log, "wrong_exchange", run)
    if (item := _other_call_in_lines(log)) and int(str(item.values["count"])) >= contest.systematic_errors.run:
        yield "systematic_error", _in(log, message("questions.wrong_call_run"))


def _wrong_tour(log: Log, lines: pl.DataFrame, judgement: Judgement) -> Iterator[tuple[Finding, Message]]:
    if (seat := judgement.roster.get(log.call)) and len(elsewhere := lines.filter(pl.col("tour") != seat.tour)):
        yield "wrong_tour_call", _lines(log, "other_tour", elsewhere, call=log.call, tour=seat.tour)


def _calls_not_issued(judgement: Judgement, liable: set[int]) -> Iterator[_Breach]:
    """A log that is in no roster, but sends the code of a seat that has no log."""
    field = judgement.contest.exchange.of_type("code", "word")
    calls = {log.call for log in used_logs(judgement.entries)}
    empty_seats = {seat.code: seat for seat in judgement.roster.values() if seat.code and seat.call not in calls}
    numbers = {entry.name: number for number, entry in enumerate(judgement.entries) if number in liable}
    for entry in judgement.entries:
        seat = empty_seats.get(str(entry.own.get(field.name))) if field and not entry.rostered else None
        if seat and seat.entry in numbers:
            evidence = message("questions.not_issued", call=entry.call, code=seat.code, issued=seat.call)
            yield _Breach("wrong_tour_call", numbers[seat.entry], seat.tour, _in(entry.logs[0], evidence))
