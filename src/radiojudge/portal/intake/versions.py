"""What the entrant and the panel may do with a file after it has come. The contest must be locked."""

from django.db.models import Q, QuerySet
from django.utils import timezone

from radiojudge.portal.intake.receiving import Fate, fate_of, settle
from radiojudge.portal.models import Contest, Receipt, Submission
from radiojudge.texts import InputError, message


def for_the_panel(contest: Contest) -> QuerySet[Submission]:
    """Files that wait, and files in use that joined a call's others without its link."""
    return contest.submissions.filter(Q(state="waiting") | Q(state="current", receipt__trusted=False))


def confirm(submission: Submission) -> None:
    """The sender does mean a doubtful file to replace the earlier one."""
    is_superseded = submission.contest.submissions.filter(
        receipt=submission.receipt, state="current", pk__gt=submission.pk
    )
    if submission.state != "held" or any(other.reading.overlaps(submission.reading) for other in is_superseded):
        raise InputError(message("intake.nothing_to_confirm"))
    settle(submission, fate_of(submission, timezone.now(), is_confirmed=True))


def take(submission: Submission, reason: str, beside_rivals: bool = False) -> None:
    """The panel puts a file into use, and so vouches for its sender."""
    Receipt.objects.filter(submissions=submission).update(trusted=True)
    submission.remark = reason
    if submission.state == "current":
        submission.save()
    else:
        settle(submission, Fate("current"), beside_rivals)


def decline(submission: Submission, reason: str) -> None:
    submission.remark = reason
    settle(submission, Fate("declined"))
