"""What both the report and the site tell an entrant beside its lost QSOs, by entry."""

from collections import defaultdict
from typing import NamedTuple

from radiojudge.judging.judgement import Judgement
from radiojudge.judging.qsos import used_logs
from radiojudge.standings.standings import Standings
from radiojudge.texts import Language, message, say


class Forgiven(NamedTuple):
    """A line that counts because the panel found the other log unreliable."""

    entry: int
    file: str
    line: int
    worked: str


def systematic_notes(standings: Standings, language: Language) -> dict[int, list[str]]:
    judgement, notes = standings.judgement, defaultdict(list)
    logs = used_logs(judgement.entries)
    outcome = message(f"publish.systematic_{judgement.contest.systematic_errors.forgiven}")
    for error in standings.systematic_errors:
        text = say("publish.systematic", language, error=error.description, outcome=outcome)
        notes[error.entry].append(f"{logs[error.log].file}: {text}")
    return notes


def forgiven_lines(judgement: Judgement) -> list[Forgiven]:
    qsos, logs = judgement.qsos, used_logs(judgement.entries)
    lines = qsos.select("entry", "log", "line", "worked").filter(qsos["forgiven"] & qsos["counted"])
    return [Forgiven(entry, logs[log].file, line, worked) for entry, log, line, worked in lines.iter_rows()]
