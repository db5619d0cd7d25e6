"""What the entrant and the panel may do with a file after it has come. The contest must be locked."""

from django.db.models import Q, QuerySet

from radiojudge.portal.intake.fates import BY_THE_PANEL, Fate, displaced_by, fate_of, rivals_of, settle
from radiojudge.portal.models import Contest, Receipt, Submission, new_key
from radiojudge.texts import InputError, message


def for_the_panel(contest: Contest) -> QuerySet[Submission]:
    """Files that wait; and those without a call's link that joined its log, or were refused for the sake of it."""
    met_another = Q(state="current") | Q(state="refused", cause="once")
    return contest.submissions.filter(Q(state="waiting") | Q(met_another, receipt__trusted=False))


def may_confirm(file: Submission) -> bool:
    """Unless its sender has since sent a version that was taken."""
    if file.state != "held":
        return False
    return not any(other.pk > file.pk and other.reading.shares_air_with(file.reading) for other in rivals_of(file))


def unconfirmed(contest: Contest) -> list[Submission]:
    return [file for file in contest.submissions.filter(state="held") if may_confirm(file)]


def confirm(file: Submission, beside_rivals: bool = False) -> None:
    """The sender does mean a doubtful file to be used."""
    if not may_confirm(file):
        raise InputError(message("intake.nothing_to_confirm"))
    rivals = rivals_of(file)
    settle(file, fate_of(file, rivals, is_confirmed=True), () if beside_rivals else displaced_by(file, rivals))


def take(file: Submission, reason: str, beside_rivals: bool = False) -> None:
    """The panel puts a file into use, and so vouches for its sender, and no longer for the one that it displaces."""
    displaced = [] if beside_rivals or file.state == "current" else displaced_by(file, rivals_of(file))
    Receipt.objects.filter(submissions__in=displaced).update(trusted=False)
    Receipt.objects.filter(submissions=file).update(trusted=True)
    file.remark = reason
    if file.state == "current":
        file.save()
    else:
        settle(file, Fate("current"), displaced)


def give_to_the_earlier_sender(file: Submission) -> None:
    """A corrected copy that the panel has brought goes under the entrant's own link."""
    if file.channel in BY_THE_PANEL and (rivals := [one for one in rivals_of(file) if one.receipt]):
        file.receipt = rivals[0].receipt
        file.save()


def decline(file: Submission, reason: str) -> None:
    file.remark = reason
    settle(file, Fate("declined"))
    Receipt.objects.filter(submissions=file).exclude(submissions__state="current").update(trusted=False)


def change_link(file: Submission) -> None:
    """For a link that has got into other hands."""
    Receipt.objects.filter(submissions=file).update(key=new_key())
