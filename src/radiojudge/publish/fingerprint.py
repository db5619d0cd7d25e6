"""One hash of all that the results depend on, by which anyone can tell that a run used the same inputs."""

import json
from collections.abc import Sequence
from hashlib import sha256

from radiojudge.judging.decisions import Decisions
from radiojudge.judging.roster import Roster
from radiojudge.logs.sources import Source
from radiojudge.rules.contest import Contest
from radiojudge.standings.ranks import Norm
from radiojudge.texts import InputError


def fingerprint(
    contest: Contest, sources: Sequence[Source], roster: Roster, decisions: Decisions, norms: list[Norm], version: str
) -> str:
    """A log stands for its bytes, wherever it lies; the panel's tables for what they say, however they are saved."""
    logs = [(source.name.casefold(), _digest(source)) for source in sources]
    by_name = dict(logs)
    inputs = {
        "version": version,
        "rules": [contest.origin.text, sorted(contest.origin.files.items())],
        "logs": sorted(digest for _, digest in logs),
        "roster": sorted(seat._replace(row=0) for seat in roster.values()),
        "decisions": [
            decision._replace(row=0, file=by_name.get(decision.file.replace("\\", "/").casefold(), decision.file))
            for decision in decisions.rows
        ],
        "norms": [norm._replace(row=0) for norm in norms],
    }
    return sha256(json.dumps(inputs, default=float).encode()).hexdigest()


def _digest(source: Source) -> str:
    try:
        return sha256(source.read()).hexdigest()
    except InputError:
        return "unread"
