"""Runs a rule file's worked examples through the engine."""

from collections.abc import Iterator

from radiojudge.judging.decisions import Decisions
from radiojudge.judging.judgement import judge_logs
from radiojudge.judging.roster import Seat
from radiojudge.logs.reading import read_logs
from radiojudge.logs.repairs import split_head
from radiojudge.logs.sources import Source
from radiojudge.logs.words import normal
from radiojudge.rules.checking import Fault
from radiojudge.rules.contest import Contest
from radiojudge.rules.errors import placed
from radiojudge.rules.scoring import Example
from radiojudge.texts import Message, message

_SIGNS_OF_A_BAD_LINE = ("logs.unreadable_line", "logs.received_missing", "logs.stray_line", "logs.extra_words")


def failed_examples(contest: Contest) -> list[Message]:
    # Examples are written as Cabrillo lines, whatever format the contest takes.
    lenient = contest.model_copy(update={"logs": contest.logs.model_copy(update={"formats": ["cabrillo"]})})
    return [
        placed((("examples", index, *key), cause), contest.origin.name, contest.origin.text)
        for index, example in enumerate(contest.examples)
        for key, cause in _faults(example, lenient)
    ]


def _faults(example: Example, contest: Contest) -> Iterator[Fault]:
    call = next(iter(split_head(normal(example.qsos[0])).rest), "")
    lines = [f"CALLSIGN: {call}", example.header, *(f"QSO: {qso.removeprefix('QSO:')}" for qso in example.qsos)]
    read = read_logs([Source.of("example", "\n".join(lines).encode())], contest)
    problems = read.refusals + [item for log in read.logs for item in log.messages if item.code in _SIGNS_OF_A_BAD_LINE]
    if problems:
        yield ("qsos",), message("rules.example_unreadable", cause=problems[0])
        return
    roster = {call: Seat(call, example.roster_category, "", 1, call, "", 1)} if example.roster_category else {}
    judgement = judge_logs(read, contest, roster, Decisions(), cross_check=False)
    results = {
        "points": (example.points or None, judgement.qsos["points"].to_list()),
        "score": (example.score, judgement.scores[0].value),
        "category": (example.category, judgement.entries[0].category),
    }
    for key, (expected, got) in results.items():
        if expected is not None and expected != got:
            yield (key,), message("rules.example_fails", expected=expected, got="—" if got == "" else got)
