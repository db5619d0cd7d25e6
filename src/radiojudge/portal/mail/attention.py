"""Wherever a log may be lost or its sender left in the dark, the panel gets a question."""

from collections.abc import Iterator

from django.db.models import Q, QuerySet

from radiojudge.judging.decisions import Decision
from radiojudge.judging.questions import Question
from radiojudge.portal.judging.matters import Matter
from radiojudge.portal.mail.models import Letter, Mailbox
from radiojudge.portal.moments import written
from radiojudge.portal.pages import url
from radiojudge.rules.base import Text
from radiojudge.texts import Message, message

_UNREAD = Q(outcome__in=["returned_log", "too_large", "too_many", "failed"])
_UNANSWERED = Q(outcome__in=["stored", "refused"]) & ~Q(answer_state__in=["queued", "sent"])


def open_letters(box: Mailbox) -> dict[str, Letter]:
    """By the key of its question, less those that the panel has dismissed."""
    dismissed = set(box.contest.decisions.filter(undone=None).values_list("matter", flat=True))
    found = {
        f"mail-{one.pk}-{one.outcome.replace('_', '-')}": one for one in in_brief(box).filter(_UNREAD | _UNANSWERED)
    }
    return {key: letter for key, letter in found.items() if key not in dismissed}


def in_brief(box: Mailbox) -> QuerySet[Letter]:
    return box.letters.defer("answer", "files")


def what_is_wrong(letter: Letter) -> Message:
    is_read = letter.outcome in ("stored", "refused")
    return message(
        f"mail.ask_{letter.outcome}", why=message(f"mail.answer_is_{letter.answer_state}") if is_read else ""
    )


def matters_of(box: Mailbox) -> Iterator[Matter]:
    def matter(key: str, about: str, text: Message, evidence: Message, link: str) -> Matter:
        return Matter(key, Question("mail", text, evidence, Decision("dismiss", about), ""), link)

    # A spell of trouble is told from the next by the last thing that went well.
    last_good = {
        "imap": f"{box.read_through or box.start:%Y%m%d%H%M%S}",
        "smtp": box.letters.filter(answer_state="sent").count(),
    }
    for side, trouble in (("imap", box.imap_trouble), ("smtp", box.smtp_trouble)):
        if trouble and box.is_on:
            evidence = message("mail.as_it_is", text=Text(**trouble))
            key, link = f"mail-{side}-{last_good[side]}", url("mail:letters", box.contest)
            yield matter(key, box.address, message(f"mail.ask_{side}"), evidence, link)
    for key, letter in open_letters(box).items():
        evidence = message("mail.letter_of", moment=written(letter.arrived), subject=letter.subject)
        link = url("mail:letter_page", box.contest, letter.pk)
        yield matter(key, letter.sender or box.address, what_is_wrong(letter), evidence, link)
