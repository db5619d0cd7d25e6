"""Finds what the panel should look at in the QSO lines."""

from collections import Counter
from collections.abc import Iterator

import polars as pl

from radiojudge.judging.judgement import Judgement
from radiojudge.judging.limits import outside_segments
from radiojudge.judging.qsos import of_other, used_logs
from radiojudge.judging.questions import Question, ask
from radiojudge.texts import message

# A log is shown when this many of the other logs' lines for it are lost through it, and half of them or more.
LEAST_HARM = 5
# A second radio explains a few quick returns to a band.
LEAST_INTERLEAVINGS = 10
_HARMS = ["busted_call", "busted_exchange", "not_in_log", "band_mismatch", "mode_mismatch", "time_mismatch"]


def line_findings(judgement: Judgement) -> Iterator[Question]:
    yield from _harmful_logs(judgement)
    yield from _without_points(judgement)
    yield from _outside_segments(judgement)
    yield from _interleavings(judgement)


def _harmful_logs(judgement: Judgement) -> Iterator[Question]:
    """When most stations disagree with one log, that log is the likelier to be wrong."""
    about = pl.coalesce(of_other("call"), "worked")
    lines = judgement.qsos.select("verdict", "worked", "no_log", "listener", about=about)
    lines = lines.filter(~pl.col("no_log") & ~pl.col("listener"))
    is_harmed = pl.col("verdict").is_in(_HARMS)
    counts = lines.group_by("about").agg(pl.len(), harmed=is_harmed.sum())
    suspects = counts.filter(pl.col("harmed") >= LEAST_HARM, pl.col("harmed") * 2 >= pl.col("len"))
    owners = {log.call: (entry, log) for entry in judgement.entries for log in entry.logs}
    for call, total, harmed in suspects.sort("about").iter_rows():
        if call not in owners:
            continue
        entry, log = owners[call]
        theirs = lines.filter(is_harmed, about=call)
        [(copied, copies)] = Counter(sorted(worked or "" for worked in theirs["worked"])).most_common(1)
        if copied not in (call, "") and copies * 2 >= total:
            value = f"{log.call_tag}: {copied}"
            yield ask("own_call", "header", entry=entry.name, value=value, copied=copied, copies=copies, total=total)
        else:
            kinds = [
                message("questions.value", name=message(f"judging.verdict_{name}"), value=count)
                for name, count in theirs["verdict"].value_counts().sort("verdict").iter_rows()
            ]
            yield ask("harmful_log", "unreliable", entry=entry.name, harmed=harmed, total=total, kinds=kinds)


def _lines_by_log(qsos: pl.DataFrame, test: pl.Expr) -> Iterator[tuple[int, int, list[int]]]:
    found = qsos.select("entry", "log", "line", test=test).filter("test")
    yield from found.group_by("entry", "log").agg("line").sort("log").iter_rows()


def _without_points(judgement: Judgement) -> Iterator[Question]:
    logs = used_logs(judgement.entries)
    for number, log, lines in _lines_by_log(judgement.qsos, pl.col("counted") & pl.col("worth").is_null()):
        name = judgement.entries[number].name
        yield ask("no_points", entry=name, file=logs[log].file, line=lines[0], count=len(lines))


def _outside_segments(judgement: Judgement) -> Iterator[Question]:
    logs = used_logs(judgement.entries)
    for rule in judgement.contest.segments:
        if rule.breach == "question":
            found = judgement.qsos.filter(outside_segments(rule) & pl.col("counted") & ~pl.col("listener"))
            for number, log, line, khz, mode in found.select("entry", "log", "line", "khz", "mode").iter_rows():
                name, file = judgement.entries[number].name, logs[log].file
                yield ask("segment", "strike", entry=name, file=file, line=line, clause=rule.clause, khz=khz, mode=mode)


def _interleavings(judgement: Judgement) -> Iterator[Question]:
    """A return to a band within a minute, again and again, suggests two signals at once."""
    logs = used_logs(judgement.entries)
    band, minute = pl.col("band").to_physical(), pl.col("minute")
    returned = (
        (band == band.shift(2))
        & (band != band.shift())
        & (minute - minute.shift(2)).is_between(0, 1)
        & (pl.col("log") == pl.col("log").shift(2))
    )
    for number, position, lines in _lines_by_log(judgement.qsos, returned & ~pl.col("listener")):
        entry, log = judgement.entries[number], logs[position]
        one_signal = entry.status == "ranked" and log.declared.transmitter not in ("TWO", "UNLIMITED")
        if one_signal and len(lines) >= LEAST_INTERLEAVINGS:
            yield ask(
                "interleaving", entry=entry.name, file=log.file, line=lines[0], count=len(lines), lines=lines[:10]
            )
