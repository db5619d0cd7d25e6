"""The QSOs to listen for, and the judges' marks on them."""

from collections.abc import Iterable
from datetime import datetime
from decimal import ROUND_UP, Decimal
from functools import cached_property
from hashlib import sha256
from typing import NamedTuple

import polars as pl

from radiojudge.columns import moment_of
from radiojudge.judging.decisions import Decision
from radiojudge.portal import audit
from radiojudge.portal.judging.deciding import decide, undo
from radiojudge.portal.judging.drafts import Draft
from radiojudge.portal.models import Contest
from radiojudge.portal.recordings.models import Mark
from radiojudge.portal.recordings.stations import Recording
from radiojudge.texts import InputError, Message, message, say

# Well within a clip's margins.
_SAME_PLACE_SECONDS = 10


class Qso(NamedTuple):
    entry: str
    file: str
    submission: int
    line: int
    minute: datetime
    text: str
    verdict: str


class Tally(NamedTuple):
    listened: int
    missing: int
    # Of those listened for; but until the sample is done, of the sample, or one miss in one would be 100%.
    percent: Decimal


def seed_of(contest: Contest) -> str:
    """Entrants cannot know it, so they cannot tell which QSOs will be heard."""
    return sha256(f"{contest.slug} {contest.created.isoformat()}".encode()).hexdigest()[:12]


def sample_of(qsos: Iterable[Qso], seed: str, size: int) -> set[Qso]:
    """A QSO's lot owes nothing to its verdict, so decisions do not change the sample."""
    return set(sorted(qsos, key=lambda qso: sha256(f"{seed} {qso.file} {qso.line}".encode()).digest())[:size])


class Hearing:
    def __init__(self, recording: Recording, draft: Draft) -> None:
        self.recording, self.draft = recording, draft
        self.submissions = {name: number for entry in recording.entries for name, number in entry.files.items()}

    @cached_property
    def qsos(self) -> list[Qso]:
        """Every line that has a time, in the order of time."""
        lines = self.draft.lines.filter(pl.col("file").is_in(list(self.submissions)), pl.col("minute").is_not_null())
        rows = lines.select("entry", "file", "line", "minute", "text", "verdict").sort("minute", "file", "line")
        return [
            Qso(entry, file, self.submissions[file], line, moment_of(minute), text, verdict)
            for entry, file, line, minute, text, verdict in rows.collect().iter_rows()
        ]

    @cached_property
    def sample(self) -> set[Qso]:
        tours = self.recording.terms.tours.values()
        claimed = (
            qso
            for qso in self.qsos
            if qso.verdict not in ("unreadable", "excluded") and any(begin <= qso.minute < end for begin, end in tours)
        )
        return sample_of(claimed, seed_of(self.recording.contest), self.recording.rules.sample)

    @property
    def openings(self) -> list[Qso]:
        """Each tour's first QSOs, to align by."""
        tours = self.recording.terms.tours.values()
        by_tour = ([qso for qso in self.qsos if begin <= qso.minute < end] for begin, end in tours)
        return [qso for qsos in by_tour for qso in qsos[:3]]

    @cached_property
    def marks(self) -> dict[tuple[int, int], Mark]:
        found = Mark.objects.filter(submission__in=self.submissions.values()).select_related("decision__submission")
        return {(mark.submission_id, mark.line): mark for mark in found}

    def mark_on(self, qso: Qso) -> Mark | None:
        return self.marks.get((qso.submission, qso.line))

    def state_of(self, qso: Qso) -> str:
        """The name of a text."""
        if not (mark := self.mark_on(qso)):
            return "unheard"
        if mark.heard:
            return "heard"
        if not mark.decision or mark.decision.undone or mark.decision.has_lapsed:
            return "pardoned"
        digest, second = self.recording.place_of(qso.minute)
        return "missing" if digest == mark.digest and abs(second - mark.second) <= _SAME_PLACE_SECONDS else "in_doubt"

    @property
    def in_doubt(self) -> list[Qso]:
        """Struck as missing, before the recording or its alignment changed."""
        return [qso for qso in self.qsos if self.state_of(qso) == "in_doubt"] if self.tally.missing else []

    @property
    def tally(self) -> Tally:
        missing = sum(not mark.heard for mark in self.marks.values())
        among = max(len(self.marks), len(self.sample)) if missing else 1
        return Tally(len(self.marks), missing, Decimal(100 * missing) / among)

    @property
    def summary(self) -> Message:
        tally, sampled = self.tally, sum(self.mark_on(qso) is not None for qso in self.sample)
        values = tally._asdict() | {"percent": tally.percent.quantize(Decimal("0.1"), ROUND_UP)}
        return message("recordings.tally", **values, qsos=len(self.qsos), sampled=sampled, sample=len(self.sample))

    @property
    def is_over_the_limit(self) -> bool:
        limit = self.recording.rules.missing_percent
        return limit is not None and self.tally.percent > limit

    def mark(self, qso: Qso, heard: bool | None, author: str) -> None:
        """A missing QSO is struck; any other mark, or none, takes that back. The contest must be locked."""
        if not self.recording.timeline:
            raise InputError(message("recordings.align_first"))
        earlier = self.marks.pop((qso.submission, qso.line), None)
        strike = earlier.decision if earlier and earlier.decision and not earlier.decision.undone else None
        if earlier:
            earlier.delete()
        if strike and (heard is not False or strike.has_lapsed):
            undo(strike)
            strike = None
        if heard is False:
            strike = strike or decide(self.recording.contest, self._strike(qso, author))
        if heard is not None:
            digest, second = self.recording.place_of(qso.minute)
            self.marks[qso.submission, qso.line] = Mark.objects.create(
                submission_id=qso.submission,
                line=qso.line,
                heard=heard,
                digest=digest,
                second=second,
                author=author,
                decision=strike,
            )
        contest = self.recording.contest
        state = say(f"recordings.state_{self.state_of(qso)}", contest.language)
        audit.record(contest, "recordings.did_mark", entry=qso.entry, file=qso.file, line=qso.line, mark=state)

    def _strike(self, qso: Qso, author: str) -> Decision:
        language, clause = self.recording.contest.language, self.recording.rules.clause
        reason = say("recordings.not_on_recording", language)
        reason += f" ({say('publish.basis_clause', language, clause=clause)})" if clause else ""
        return Decision("strike", qso.entry, qso.file, qso.line, author=author, reason=reason)
