"""Settles each letter, once: its logs, its outcome and its queued answer are stored in one transaction."""

import logging
from datetime import timedelta
from email.message import Message as Mime

from django.db import InterfaceError, OperationalError
from django.utils import timezone
from polars.exceptions import PanicException
from pydantic import BaseModel

from radiojudge.portal.intake.answers import notes_on
from radiojudge.portal.intake.quotas import BYTES, FILES
from radiojudge.portal.intake.reading import Note
from radiojudge.portal.intake.receiving import Arrival, Received
from radiojudge.portal.limits import Limit, TooOften
from radiojudge.portal.mail import collecting, replies, senders
from radiojudge.portal.mail.answers import answer_text
from radiojudge.portal.mail.choosing import Chosen, choose, hand_in
from radiojudge.portal.mail.contents import MOST_FILES, Contents, contents_of
from radiojudge.portal.mail.headers import address_in, field, parse
from radiojudge.portal.mail.models import Letter, Mailbox
from radiojudge.texts import Message, message

LETTERS = Limit("letters", most=500, minutes=60)
# Ends an exchange with a robot that does not say what it is.
FRUITLESS_ANSWERS = Limit("answers", most=20, minutes=24 * 60)
# A letter that has taken the whole process down so often is left to the panel.
MOST_TRIES = 3
_TIME_TO_HANDLE = timedelta(seconds=50)


class FileFate(BaseModel):
    name: str
    submission: int | None
    notes: list[Note]


def handle_new(box: Mailbox, portal_url: str) -> None:
    """In the order of arrival, since that decides which version stands. So only one process is at it at a time."""
    while (letter := box.letters.filter(outcome="new").first()) and letter.claim(timezone.now() + _TIME_TO_HANDLE):
        unsettled = box.letters.filter(pk=letter.pk, outcome="new")
        if letter.tries > MOST_TRIES:
            unsettled.update(outcome="failed")
            continue
        try:
            _handle(letter, portal_url)
        except (OperationalError, InterfaceError):
            # The database's fault, not the letter's.
            raise
        except (Exception, PanicException) as error:
            logging.getLogger(__name__).error("Letter %s is left to the panel", letter.pk, exc_info=error)
            unsettled.update(outcome="failed")


def _handle(letter: Letter, portal_url: str) -> None:
    contest, raw = letter.mailbox.contest, letter.raw.read()
    header = parse(raw, header_only=True)
    letter.sender = address_in(header, "From") or field(header, "From")[:200]
    letter.subject = field(header, "Subject")[:200]
    # At once, so that the panel sees whose letter it was if the rest fails.
    letter.save(update_fields=["sender", "subject"])
    refusal = _refusal(letter)
    contents = Contents() if refusal else contents_of(parse(raw))
    if contents.is_overfull and not letter.is_forced:
        refusal, contents = "too_many", Contents()
    chosen = choose(contest, contents)
    with contest.locked():
        if not Letter.objects.filter(pk=letter.pk, outcome="new").exists():
            return
        if senders.is_bounce(header) and not letter.is_forced:
            letter.outcome = refusal or ("returned_log" if chosen.has_log else "bounce")
            replies.note_returned_answer(letter.mailbox, header, raw)
        else:
            received = hand_in(contest, chosen, contents.keys, Arrival("mail", letter.sender, letter.arrived))
            replies.confirm_held_files(letter.mailbox, header, received)
            _record(letter, refusal, received)
            languages = senders.languages_for(header, contents.own_words)
            letter.answer = answer_text(contest, received, _remarks(letter, chosen), languages, portal_url)
            letter.answer_to, letter.answer_state = _way_back(letter, header)
        letter.tries, letter.due = 0, timezone.now()
        letter.save()


def _refusal(letter: Letter) -> str:
    """Before any file is read."""
    if letter.size > collecting.MOST_BYTES:
        return "too_large"
    try:
        for limit in () if letter.is_forced else (LETTERS, FILES, BYTES):
            limit.check(letter.sender.lower())
    except TooOften:
        return "too_many"
    return ""


def _record(letter: Letter, refusal: str, received: list[Received]) -> None:
    is_stored = any(one.is_accepted for one in received)
    letter.outcome = refusal or ("stored" if is_stored else "refused" if received else "no_log")
    fates = (
        FileFate(name=one.name, submission=one.submission.pk if one.submission else None, notes=notes_on(one))
        for one in received
    )
    letter.files = [fate.model_dump(mode="json") for fate in fates]
    if not refusal:
        for limit, weight in ((LETTERS, 1), (FILES, len(received)), (BYTES, letter.size)):
            limit.count(letter.sender.lower(), weight)


def _remarks(letter: Letter, chosen: Chosen) -> list[Message]:
    if letter.files:
        return chosen.remarks
    return [message(f"mail.answer_{letter.outcome}", megabytes=collecting.MOST_BYTES // 2**20, files=MOST_FILES)]


def _way_back(letter: Letter, header: Mime) -> tuple[str, str]:
    """The answer's address and state."""
    address = senders.reply_address(header)
    if senders.is_robot(header, letter.mailbox.address):
        return address, "robot"
    if not address:
        return "", "no_address"
    if letter.outcome != "stored":
        if letter.is_spam:
            return address, "spam"
        try:
            FRUITLESS_ANSWERS.spend(address.lower())
        except TooOften:
            return address, "enough"
    return address, "queued"
