"""What `judge` says when it ends."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from radiojudge.cli.terminal import LANGUAGE, words
from radiojudge.standings.standings import Standings
from radiojudge.texts import printable, say, spell

MOST_SHOWN = 12


def summary(standings: Standings, out: Path) -> Iterator[str]:
    judgement = standings.judgement
    contest, entries, qsos = judgement.contest, judgement.entries, judgement.qsos
    yield contest.title.text(LANGUAGE)
    if contest.note:
        yield contest.note.text(LANGUAGE)
    used, spare = sum(len(entry.logs) for entry in entries), sum(len(entry.spare_logs) for entry in entries)
    yield ""
    yield words("summary_logs", read=used + spare, refused=len(judgement.refusals), spare=spare, entries=len(entries))
    yield from _some([item.located(LANGUAGE) for item in judgement.refusals])
    yield ""
    yield words("summary_qsos", lines=len(qsos), counted=qsos["counted"].sum())
    for verdict, count in sorted(qsos["verdict"].value_counts().iter_rows(), key=lambda found: (-found[1], found[0])):
        yield f"  {count:>8}  {say(f'judging.verdict_{verdict}', LANGUAGE)}"
    if tables := standings.tables:
        yield ""
        yield words("summary_leaders")
        yield from _some(
            [
                f"{table.rows[0].name:12} {spell(table.rows[0].score, LANGUAGE):>10}  {table.title.text(LANGUAGE)}"
                for table in tables
            ]
        )
    yield ""
    yield (
        words("summary_questions", count=len(standings.questions))
        if standings.questions
        else words("summary_no_questions")
    )
    kinds = Counter(question.text.text(LANGUAGE) for question in standings.questions)
    yield from _some([f"{count:>8}  {text}" for text, count in kinds.items()])
    for question in standings.questions:
        if question.kind == "other_dates":
            yield ""
            yield words("summary_other_dates", evidence=question.evidence)
    yield ""
    yield words("summary_out", out=str(out))


def _some(lines: list[str]) -> Iterator[str]:
    yield from (f"  {printable(line)}" for line in lines[:MOST_SHOWN])
    if len(lines) > MOST_SHOWN:
        yield f"  {words('and_more', count=len(lines) - MOST_SHOWN)}"
