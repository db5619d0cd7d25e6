"""What a log robot answers: whether a file is accepted, what is wrong in it, and how it was understood."""

from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import NamedTuple

from radiojudge.judging.decisions import Decisions
from radiojudge.judging.entries import Entry
from radiojudge.judging.judgement import Judgement, judge_logs
from radiojudge.judging.roster import Roster
from radiojudge.judging.scores import Score
from radiojudge.logs.reading import read_logs
from radiojudge.logs.sources import Source, file_source
from radiojudge.rules.contest import Contest
from radiojudge.rules.loading import load_rules
from radiojudge.texts import Message, message


class Answer(NamedTuple):
    accepted: bool
    messages: list[Message]
    call: str = ""
    category: str = ""
    # If every QSO were confirmed.
    score: Decimal = Decimal(0)


def check(rules: str | Path, file: str | Path) -> Answer:
    """Checks one log by a bundled contest's id or a rule file. Raises InputError only for the rules."""
    return answer(file_source(Path(file)), load_rules(rules))


def answer(source: Source, contest: Contest) -> Answer:
    return judge_alone(source, contest, {}, Decisions())[0]


def judge_alone(
    source: Source, contest: Contest, roster: Roster, decisions: Decisions
) -> tuple[Answer, Judgement | None]:
    """The answer and, unless the file is refused, the judgement behind it."""
    read = read_logs([source], contest, partial(decisions.amended, roster=roster))
    if not read.logs:
        return Answer(False, read.refusals), None
    messages = read.refusals + [item for log in read.logs for item in log.messages]
    judgement = judge_logs(read, contest, roster, decisions, cross_check=False)
    logs = [log for entry in judgement.entries for log in entry.logs]
    lost = judgement.qsos.filter(
        judgement.qsos["verdict"].is_in(["dupe", "out_of_category", "band_change", "over_limit"])
    )
    for (number, verdict), lines in lost.partition_by("log", "verdict", as_dict=True).items():
        title = message(f"judging.verdict_{verdict}")
        messages.append(
            message("judging.will_not_count", logs[number].file, lines["line"][0], verdict=title, count=len(lines))
        )
    for entry, score in zip(judgement.entries, judgement.scores, strict=True):
        messages += _on_entry(entry, score, contest)
    first = judgement.entries[0]
    return Answer(True, messages, first.call, first.category, judgement.scores[0].value), judgement


def _on_entry(entry: Entry, score: Score, contest: Contest) -> list[Message]:
    log = entry.logs[0]

    def told(code: str, line: int = log.first_line, **values: object) -> Message:
        return message(f"judging.{code}", log.file, line, **values)

    messages = [message("judging.spare_part", spare.file, spare.first_line) for spare in entry.spare_logs]
    if entry.status_reason == message("judging.fits_no_category"):
        line = next((tag.line for tag in log.tags if tag.name.startswith(("CATEGOR", "PSECT"))), log.first_line)
        codes = [category.code for category in contest.categories if not category.roster]
        messages.append(told("no_category", line, written=log.declared.written or "—", codes=codes))
    # One log alone shows too little for a rule on the whole entry, so this is only a warning.
    elif entry.status_reason and entry.status != "checklog":
        messages.append(
            told("status_ahead", status=message(f"judging.status_{entry.status}"), reason=entry.status_reason)
        )
    people = [person.name or person.call for person in entry.operators] or "—"
    category = entry.category or message("judging.status_checklog")
    qsos = sum(log.qsos for log in entry.logs)
    return [
        *messages,
        told("accepted", call=entry.name, category=category, operators=people, qsos=qsos, score=score.value),
    ]
