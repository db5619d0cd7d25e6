"""What needs the panel's eye: each matter with its evidence, and the decision that would settle it."""

from collections.abc import Iterable
from typing import NamedTuple

from radiojudge.judging.decisions import Action, Decision, Decisions, same_file
from radiojudge.radio.calls import latin
from radiojudge.texts import Bilingual, message


class Question(NamedTuple):
    # Also the value of a `dismiss` decision that leaves the matter as it is.
    kind: str
    text: Bilingual
    evidence: Bilingual | None
    proposal: Decision
    clause: str = ""


def ask(
    kind: str,
    action: Action = "dismiss",
    /,
    *,
    entry: str = "",
    file: str = "",
    line: int | None = None,
    value: str = "",
    clause: str = "",
    **evidence: object,
) -> Question:
    proposal = Decision(action, entry, file, line, kind if action == "dismiss" else value)
    facts = message(f"questions.{kind}_evidence", **evidence) if evidence else None
    return Question(kind, message(f"questions.{kind}"), facts, proposal, clause)


def still_open(questions: Iterable[Question], decisions: Decisions) -> list[Question]:
    unspent = list(decisions.rows)
    remaining = []
    for question in questions:
        settling = next((decision for decision in unspent if _settles(decision, question)), None)
        if settling is None:
            remaining.append(question)
        elif settling.action == "penalty":
            unspent.remove(settling)  # Two breaches need two penalties.
    return remaining


def _settles(decision: Decision, question: Question) -> bool:
    proposal = question.proposal
    if decision.file and proposal.file:
        is_about_it = same_file(decision.file, proposal.file) or (
            decision.action == "use" and decision.entry == proposal.entry
        )
    else:
        is_about_it = bool(proposal.entry) and latin(decision.entry) == latin(proposal.entry)
    if not is_about_it or decision.action == "dismiss":
        return is_about_it and decision.value.lower() == question.kind
    match proposal.action:
        case "penalty":
            return (decision.action, decision.value, decision.tour) == ("penalty", proposal.value, proposal.tour)
        case "header":
            tag = proposal.value.upper().partition(":")[0]
            return decision.action == "header" and decision.value.upper().startswith(tag)
        case "strike":
            return decision.action in ("strike", "restore") and decision.line == proposal.line
    return decision.action == proposal.action
