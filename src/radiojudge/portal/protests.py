"""Protests against released results. The contest must be locked."""

from django.utils import timezone

from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.models import Contest, Protest, Receipt
from radiojudge.portal.moments import is_by
from radiojudge.texts import InputError, message, printable

OUTCOMES = ("upheld", "partly", "rejected")
MOST_FROM_ONE_ENTRANT = 20


def window_is_open(contest: Contest) -> bool:
    release = contest.latest_release
    if release is None or release.final:
        return False
    return release.protests_until is None or is_by(timezone.now(), release.protests_until)


def protest_by_link(receipt: Receipt, matter: str) -> Protest:
    if not receipt.trusted or not window_is_open(receipt.contest):
        raise InputError(message("portal.protests_closed"))
    if receipt.protests.count() >= MOST_FROM_ONE_ENTRANT:
        raise InputError(message("portal.too_many_protests", most=MOST_FROM_ONE_ENTRANT))
    # The tables know an on-site station by its name, not by one tour's call.
    seat = roster_of(receipt.contest).get(receipt.call)
    return file_protest(receipt.contest, seat.entry if seat else receipt.call, matter, receipt)


def file_protest(contest: Contest, by: str, matter: str, receipt: Receipt | None = None) -> Protest:
    """With no look at the window: the panel or a referee has taken it."""
    return contest.protests.create(
        number=contest.protests.count() + 1, by=printable(by), matter=_one_paragraph(matter), receipt=receipt
    )


def answer(protest: Protest, outcome: str, words: str, author: str) -> None:
    protest.outcome, protest.answer, protest.answered_by = outcome, _one_paragraph(words), author
    protest.save()


def _one_paragraph(text: str) -> str:
    return " ".join(printable(text).split())
