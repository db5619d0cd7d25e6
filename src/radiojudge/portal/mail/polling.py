"""The robot's round: fetch, handle, answer. Each step picks up whatever an interrupted round has left."""

import logging
import smtplib
from collections.abc import Callable
from datetime import timedelta

from django.utils import timezone

from radiojudge.portal.intake.reading import frozen
from radiojudge.portal.mail.collecting import INBOX, collect, open_folder
from radiojudge.portal.mail.connecting import imap_session, smtp_session
from radiojudge.portal.mail.handling import handle_new
from radiojudge.portal.mail.models import Mailbox
from radiojudge.portal.mail.sending import send_answers
from radiojudge.texts import InputError, message

PAUSE = timedelta(minutes=1)


def poll_those_due(portal_url: str) -> None:
    for box in Mailbox.objects.filter(is_on=True, due__lte=timezone.now()).select_related("contest"):
        if Mailbox.objects.filter(pk=box.pk, due=box.due).update(due=timezone.now() + PAUSE):
            poll(box, portal_url)


def poll(box: Mailbox, portal_url: str) -> None:
    now, trouble = timezone.now(), _trouble_with(collect, box)
    box.note(bookmarks=box.bookmarks, polled=now, imap_trouble=trouble, **{} if trouble else {"read_through": now})
    handle_new(box, portal_url)
    box.note(smtp_trouble=_trouble_with(send_answers, box))


def poll_soon(box: Mailbox) -> None:
    if not box.is_on:
        raise InputError(message("mail.is_off"))
    box.note(due=timezone.now())


def check_connection(box: Mailbox) -> bool:
    """Signs in to both servers, and neither fetches nor sends."""
    troubles = {"imap_trouble": _trouble_with(_try_imap, box), "smtp_trouble": _trouble_with(_try_smtp, box)}
    box.note(**troubles)
    return not any(troubles.values())


def _try_imap(box: Mailbox) -> None:
    with imap_session(box) as session:
        open_folder(session, INBOX)


def _try_smtp(box: Mailbox) -> None:
    with smtp_session(box) as session:
        # Many servers let a login write only from its own address.
        code, said = session.mail(box.address)
        if code != 250:
            raise smtplib.SMTPSenderRefused(code, said, box.address)


def _trouble_with(step: Callable[[Mailbox], None], box: Mailbox) -> dict[str, str]:
    try:
        step(box)
    except InputError as error:
        return frozen(error.messages[0]).model_dump()
    except Exception as error:
        # The panel must not take a robot that fails for one that has no mail.
        logging.getLogger(__name__).exception("The mail robot failed, and will try again")
        return frozen(message("mail.round_failed", error=type(error).__name__)).model_dump()
    return {}
