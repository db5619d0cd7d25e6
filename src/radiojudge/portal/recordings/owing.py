"""Who owes a recording. It is worked out with each run, since places and ranks are known only then."""

import json
from collections.abc import Iterator
from pathlib import Path

from radiojudge.judging.evaluation import holds
from radiojudge.logs.operators import SPORT_RANKS
from radiojudge.portal.judging.drafts import Draft
from radiojudge.rules.base import Text
from radiojudge.rules.recordings import Owed
from radiojudge.standings.standings import Standings

_FILE = "recordings-owed.json"


def write_owed(standings: Standings, folder: Path) -> None:
    judgement = standings.judgement
    owed: dict[str, list[dict[str, str]]] = {}
    for rule in judgement.contest.recordings.owed if judgement.contest.recordings else ():
        for number in _owing(rule, standings):
            owed.setdefault(judgement.entries[number].name, []).append(rule.title.model_dump())
    (folder / _FILE).write_text(json.dumps(owed), encoding="utf-8")


def read_owed(draft: Draft | None) -> dict[str, list[Text]]:
    """The reasons, by entry."""
    owed = json.loads((draft.run.folder / _FILE).read_bytes()) if draft else {}
    return {entry: [Text(**title) for title in titles] for entry, titles in owed.items()}


def _owing(rule: Owed, standings: Standings) -> Iterator[int]:
    judgement = standings.judgement
    tables = (table for table in standings.tables if table.rule.name in rule.tables)
    placed = {row.entry for table in tables for row in table.rows if row.place in rule.places}
    high_enough = SPORT_RANKS[SPORT_RANKS.index(rule.rank) :] if rule.rank else ()
    ranked = {earned.entry for earned in standings.ranks if earned.norm.rank in high_enough}
    for number in holds(rule.when, judgement.facts, judgement.contest).arg_true():
        if (not rule.tables or number in placed) and (not rule.rank or number in ranked):
            yield number
