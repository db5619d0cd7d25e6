"""results.json: the results for programs. Scores are strings, so that no reader makes floats of them."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from pydantic_core import to_json

from radiojudge.publish.folder import MARKER
from radiojudge.rules.marks import settings
from radiojudge.standings.standings import Standings
from radiojudge.standings.tables import Standing
from radiojudge.texts import Language, plain_number

FORMAT = 1


def write_json(standings: Standings, reports: list[str], folder: Path, language: Language) -> None:
    judgement = standings.judgement
    contest = judgement.contest
    results = {
        "format": FORMAT,
        "contest": {"id": contest.id, "title": contest.title.text(language)},
        "verdicts": dict(judgement.qsos["verdict"].value_counts().sort("verdict").iter_rows()),
        "refused": [
            {"file": item.file, "code": item.code, "message": item.text(language)} for item in judgement.refusals
        ],
        "entries": list(_entries(standings, reports)),
        "tables": [
            {
                "name": table.name,
                "title": table.title.text(language),
                "rows": [_row(row, standings) for row in table.rows],
            }
            for table in standings.tables
        ],
        "awards": [
            {
                "kind": award.kind,
                "title": award.title.text(language),
                "table": table and table.name,
                "place": row.place,
                "name": row.name,
            }
            for award, table, row, _ in standings.prizes
        ],
        "settings": [
            {"kind": found.kind, "clause": found.clause, "text": found.mark.text(language)}
            for found in settings(contest)
        ],
        "open_questions": len(standings.questions),
    }
    (folder / MARKER).write_bytes(to_json(results, indent=1) + b"\n")


def _entries(standings: Standings, reports: list[str]) -> Iterator[dict[str, object]]:
    judgement = standings.judgement
    claimed_qsos = judgement.facts["claimed_qsos"].to_list()
    for entry, score, claimed, report in zip(judgement.entries, judgement.scores, claimed_qsos, reports, strict=True):
        yield {
            "entry": entry.name,
            "category": entry.category,
            "status": entry.status,
            "files": [log.file for log in entry.logs],
            "report": report,
            "claimed_qsos": claimed,
            "counted_qsos": score.final.qsos,
            "claimed_score": plain_number(score.claimed.score),
            "score": plain_number(score.value),
            "parts": {
                name: plain_number(Decimal(value)) for name, value in score.final.terms(judgement.contest).items()
            },
            "penalties": [plain_number(amount) for amount in score.penalties],
        }


def _row(row: Standing, standings: Standings) -> dict[str, object]:
    entries = standings.judgement.entries
    members = [{"entry": entries[member.entry].name, "score": plain_number(member.score)} for member in row.members]
    return {
        "place": row.place,
        "name": row.name,
        "score": plain_number(row.score),
        **({"members": members} if members else {}),
    }
