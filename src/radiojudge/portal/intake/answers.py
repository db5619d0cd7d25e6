"""What the sender is told about a file: the same on the page, in JSON and by mail."""

from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.intake.reading import Note
from radiojudge.portal.intake.receiving import Received
from radiojudge.portal.models import Submission
from radiojudge.portal.moments import written
from radiojudge.texts import Message, message


def standing_of(submission: Submission, calendar: Calendar) -> list[Message]:
    """Where the file stands now, and what follows from that."""
    deadline = calendar.deadline_for(submission.call)
    values = {name: getattr(submission, name) for name in ("call", "judged_as", "link_call", "remark")}
    values["deadline"] = written(deadline) if deadline else "—"
    codes = ["_".join(filter(None, (submission.state, submission.cause)))]
    if submission.state == "current" and not submission.reading.call:
        codes = ["unread"]
    if submission.state == "current" and submission.judged_as:
        codes.append("judged_as")
    if submission.state == "current" and calendar.is_late(submission):
        codes.append("late_checklog")
    if submission.state == "current" and submission.receipt and not submission.receipt.trusted:
        codes.append("joined_without_link")
    return [message(f"intake.{code}", **values) for code in codes]


def notes_on(received: Received) -> list[Note]:
    submission = received.submission
    standing = standing_of(submission, Calendar(submission.contest)) if submission else []
    return [*map(Note.of, standing), *received.reading.notes]
