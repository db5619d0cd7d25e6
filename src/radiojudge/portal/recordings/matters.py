"""What recordings give the panel to decide."""

from collections.abc import Iterator
from hashlib import sha256
from typing import NamedTuple

from radiojudge.audio.checking import INCOMPLETE
from radiojudge.judging.decisions import Decision
from radiojudge.judging.questions import Question
from radiojudge.portal.judging.drafts import Draft
from radiojudge.portal.judging.matters import Matter
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import url
from radiojudge.portal.recordings.hearing import Hearing
from radiojudge.portal.recordings.owing import read_owed
from radiojudge.portal.recordings.receiving import is_open
from radiojudge.portal.recordings.stations import Recording, recordings_in
from radiojudge.rules.base import Text
from radiojudge.rules.recordings import RecordingSanction
from radiojudge.texts import Bilingual, Language, Message, message, plain_number


def matters_in(contest: Contest, draft: Draft) -> Iterator[Matter]:
    owed = read_owed(draft)
    imposed = contest.decisions.filter(action="penalty", undone=None)
    penalties = {made.matter: made for made in imposed if not made.has_lapsed}
    for recording in recordings_in(contest, draft, owed):
        hearing, link = Hearing(recording, draft), url("recordings:station", contest, station=recording.station)
        for entry in (entry.name for entry in recording.entries):
            found = [*_on_recording(recording, entry, owed.get(entry, [])), *_on_marks(hearing, entry)]
            asked = {_key(question.kind, entry, facts): question for facts, question in found}
            yield from (Matter(key, question, link) for key, question in asked.items())
            # A recording that comes late, or is mended, must not leave its penalty standing unseen.
            for key in (_key(f"recording_{kind}", entry, "") for kind in ("absent", "poor")):
                if key in penalties and key not in asked:
                    evidence = message("recordings.penalty", number=penalties[key].number, percent=penalties[key].value)
                    question = _without_proposal("outdated", entry, evidence, recording.rules.clause)
                    yield Matter(_key(question.kind, entry, penalties[key].pk), question, link)


def _key(kind: str, entry: str, facts: object) -> str:
    return f"recording-{sha256(repr((kind, entry, facts)).encode()).hexdigest()[:16]}"


def _on_recording(recording: Recording, entry: str, reasons: list[Text]) -> Iterator[tuple[object, Question]]:
    """Each with the facts whose change would ask it anew. A penalty has none, so that it is proposed only once."""
    rules, assessment = recording.rules, recording.assessment
    if not reasons:
        return
    if not recording.files:
        if not (rules.deadline and is_open(recording)):
            evidence = message("recordings.owed_as", reasons=reasons)
            yield "", _sanction("absent", rules.absent, recording, entry, evidence)
        return
    faults = [fault for fault in recording.faults if fault.code in INCOMPLETE]
    if assessment and assessment.quality != "good":
        word = message(f"recordings.quality_{assessment.quality}")
        evidence = message("recordings.assessed", quality=word, author=assessment.author, remark=assessment.remark)
        is_poor = assessment.quality == "poor"
        kind, sanction = ("poor", rules.poor) if is_poor else ("absent", rules.absent)
        yield "", _sanction(kind, sanction, recording, entry, evidence)
    elif faults:
        yield "", _sanction("poor", rules.poor, recording, entry, _Faults(faults))
    if others := [fault for fault in recording.faults if fault not in faults]:
        question = _without_proposal("faults", entry, _Faults(others), rules.clause)
        yield [(fault.code, fault.file) for fault in others], question


def _on_marks(hearing: Hearing, entry: str) -> Iterator[tuple[object, Question]]:
    rules, tally = hearing.recording.rules, hearing.tally
    if hearing.is_over_the_limit:
        evidence = message("recordings.over_the_limit", tally=hearing.summary, limit=rules.missing_percent)
        yield tally.missing, _without_proposal("missing", entry, evidence, rules.clause)
    for qso in hearing.in_doubt:
        if qso.entry == entry:
            evidence = message("recordings.qso", file=qso.file, line=qso.line, text=qso.text)
            facts = (qso.submission, qso.line, hearing.recording.place_of(qso.minute))
            yield facts, _without_proposal("in_doubt", entry, evidence, rules.clause)


class _Faults(NamedTuple):
    faults: list[Message]

    def text(self, language: Language) -> str:
        return " ".join(f"{fault.file}{': ' * bool(fault.file)}{fault.text(language)}" for fault in self.faults)


def _sanction(
    kind: str, sanction: RecordingSanction | None, recording: Recording, entry: str, evidence: Bilingual
) -> Question:
    if sanction is None:
        return _without_proposal(kind, entry, evidence, recording.rules.clause)
    text = message("questions.sanction", percent=sanction.percent, breach=sanction.title)
    proposal = Decision("penalty", entry, value=plain_number(sanction.percent))
    return Question(f"recording_{kind}", text, evidence, proposal, sanction.clause)


def _without_proposal(kind: str, entry: str, evidence: Bilingual, clause: str) -> Question:
    """Where the regulation names no penalty, the program does not make one up."""
    text = message(f"recordings.ask_{kind}")
    return Question(f"recording_{kind}", text, evidence, Decision("dismiss", entry), clause)
