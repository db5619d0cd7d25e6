"""Takes and undoes the panel's decisions. The contest must be locked."""

import csv
import io

import polars as pl
from django.utils import timezone

from radiojudge.judging.decisions import COLUMNS, Decision, read_decisions
from radiojudge.logs.sources import Source
from radiojudge.portal import audit, jobs
from radiojudge.portal.judging.drafts import Draft, latest_draft
from radiojudge.portal.judging.inputs import cells_of
from radiojudge.portal.models import Contest, Submission
from radiojudge.portal.models import Decision as StoredDecision
from radiojudge.texts import InputError, message, printable, suggestion


def decide(contest: Contest, decision: Decision, matter: str = "") -> StoredDecision:
    """`decision` names its entry and file as the latest draft does. Judges again. Raises InputError."""
    draft = latest_draft(contest)
    checked = _as_the_engine_reads_it(decision, contest)
    names = [checked.file] if checked.file else []
    # A header belongs to files. By the call, it would also reach a later log of the station that truly has that call.
    if checked.action == "header" and not names and draft and (entry := draft.entry(checked.entry)):
        names = list(entry.files)
    files = [_file_named(name, contest, draft) for name in names]
    if draft:
        _check_against(draft, checked)
    return _keep(contest, checked, matter, files)


def leave_as_it_is(contest: Contest, matter: str, entry: str, author: str, reason: str) -> StoredDecision:
    """Closes a question that the engine did not ask."""
    return _keep(contest, Decision("dismiss", entry, author=author, reason=printable(reason)), matter, [])


def lapsed(contest: Contest) -> list[StoredDecision]:
    """Those that are not applied, and that nobody has undone."""
    standing = contest.decisions.filter(undone=None).exclude(action="dismiss").select_related("submission")
    return [made for made in standing if made.has_lapsed]


def undo(made: StoredDecision) -> None:
    if made.undone is None:
        # One on an entry's header is a row for each of its files.
        made.contest.decisions.filter(number=made.number).update(undone=timezone.now(), run=None)
        made.refresh_from_db()
        audit.record(made.contest, "portal.did_undo", number=made.number, entry=made.entry, reason=made.reason)
        jobs.judge_soon(made.contest)


def _keep(contest: Contest, decision: Decision, matter: str, files: list[Submission]) -> StoredDecision:
    if matter and any(
        not made.has_lapsed and made.run_id is None for made in contest.decisions.filter(matter=matter, undone=None)
    ):
        raise InputError(message("desk.already_decided"))
    values = {name: getattr(decision, name) for name in COLUMNS if name != "file"}
    number = contest.decisions.values("number").distinct().order_by().count() + 1
    about = files or (None,)
    made, *_ = [contest.decisions.create(**values, number=number, submission=one, matter=matter) for one in about]
    audit.record(contest, "portal.did_decide", number=number, file=decision.file, **values | {"author": ""})
    jobs.judge_soon(contest)
    return made


def _as_the_engine_reads_it(decision: Decision, contest: Contest) -> Decision:
    table = io.StringIO()
    cells = (printable(cell) if isinstance(cell, str) else cell for cell in cells_of(decision))
    csv.writer(table).writerows([COLUMNS, cells])
    try:
        return read_decisions(Source.of("", table.getvalue().encode("utf-8-sig")), contest.rules).rows[0]
    except InputError as error:
        raise InputError(
            *(message("desk.cause", cause=item.values.get("cause", item)) for item in error.messages)
        ) from None


def _file_named(name: str, contest: Contest, draft: Draft | None) -> Submission:
    """The version that the judge has seen, whose lines the decision counts."""
    current = contest.submissions.filter(state="current")
    found = current.filter(pk=draft.summary.files.get(name, 0)) if draft else current.filter(name=name)
    if submission := found.first():
        return submission
    raise InputError(message("desk.file_not_in_use", file=name))


def _check_against(draft: Draft, decision: Decision) -> None:
    """So that the judge hears of a slip at once."""
    names = [entry.name for entry in draft.summary.entries]
    if decision.entry and decision.entry not in names:
        raise InputError(message("judging.no_such_entry", value=decision.entry, cure=suggestion(decision.entry, names)))
    if decision.action in ("strike", "restore"):
        lines = draft.lines.filter(pl.col("file") == decision.file, pl.col("line") == decision.line).collect()
        if lines.is_empty():
            raise InputError(message("judging.no_such_line", file=decision.file, line=decision.line))
        if decision.entry not in ("", lines["entry"][0]):
            raise InputError(message("judging.not_its_file", file=decision.file, entry=decision.entry))
        if decision.action == "restore" and (lines["withdrawn"][0] or lines["verdict"][0] == "unreadable"):
            raise InputError(message("judging.cannot_restore", file=decision.file, line=decision.line))
