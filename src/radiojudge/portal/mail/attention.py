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
_WITH_FILES = Q(outcome__in=["stored", "refused"])
_UNANSWERED = _WITH_FILES & ~Q(answer_state__in=["queued", "sent"])
_UNFINISHED = Q(outcome="new") | _WITH_FILES & Q(answer_state="queued")


def open_letters(box: Mailbox) -> dict[str, Letter]:
    """By the key of its question, less those that the panel has dismissed."""
    dismissed = set(box.contest.decisions.filter(undone=None).values_list("matter", flat=True))
    doubtful = in_brief(box).filter(_UNREAD | _UNANSWERED | (Q() if box.is_on else _UNFINISHED))
    found = {f"mail-{letter.pk}-{letter.outcome.replace('_', '-')}": letter for letter in doubtful}
    return {key: letter for key, letter in found.items() if key not in dismissed}


def in_brief(box: Mailbox) -> QuerySet[Letter]:
    return box.letters.defer("answer", "files")


def what_is_wrong(letter: Letter) -> Message:
    why = message(f"mail.answer_is_{letter.answer_state}") if letter.answer_state else ""
    return message(f"mail.ask_{letter.outcome}", why=why)


def matters_of(box: Mailbox) -> Iterator[Matter]:
    # A spell of trouble is told from the next by the last thing that went well.
    if box.is_on and box.imap_trouble:
        yield _on_trouble(box, "imap", box.imap_trouble, f"{box.read_through or box.start:%Y%m%d%H%M%S}")
    if box.is_on and box.smtp_trouble:
        yield _on_trouble(box, "smtp", box.smtp_trouble, box.letters.filter(answer_state="sent").count())
    for key, letter in open_letters(box).items():
        evidence = message("mail.letter_of", moment=written(letter.arrived), subject=letter.subject)
        question = Question("mail", what_is_wrong(letter), evidence, Decision("dismiss", letter.sender or box.address))
        yield Matter(key, question, url("mail:letter_page", box.contest, letter.pk))


def _on_trouble(box: Mailbox, side: str, trouble: dict[str, str], spell: object) -> Matter:
    question = Question("mail", message(f"mail.ask_{side}"), Text(**trouble), Decision("dismiss", box.address))
    return Matter(f"mail-{side}-{spell}", question, url("mail:letters", box.contest))
