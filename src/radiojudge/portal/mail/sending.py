"""Sends the queued answers. One that the server has taken but we have not yet noted goes again after a crash."""

import smtplib
from datetime import timedelta
from email.header import Header
from email.mime.text import MIMEText
from email.utils import format_datetime

from django.utils import timezone

from radiojudge.portal.mail.connecting import servers_words, smtp_session
from radiojudge.portal.mail.headers import message_ids, parse
from radiojudge.portal.mail.models import Letter, Mailbox

# About a day, with the pauses below.
MOST_TRIES = 30
_LONGEST_PAUSE_MINUTES = 60


def send_answers(box: Mailbox) -> None:
    """Raises InputError if the server is out of reach; the answers then wait, however long."""
    waiting = list(box.letters.filter(answer_state="queued", due__lte=timezone.now()))
    if waiting or box.smtp_trouble:
        with smtp_session(box) as session:
            for letter in waiting:
                pause = timedelta(minutes=min(2 ** (letter.tries + 1), _LONGEST_PAUSE_MINUTES))
                if letter.claim(timezone.now() + pause):
                    letter.answer_state, letter.answer_trouble = _send(session, letter)
                    letter.save(update_fields=["answer_state", "answer_trouble"])


def _send(session: smtplib.SMTP, letter: Letter) -> tuple[str, str]:
    """The answer's new state, and the server's objection."""
    try:
        session.send_message(_as_mail(letter), letter.mailbox.address, [letter.answer_to])
    except smtplib.SMTPRecipientsRefused as error:
        code, reason = error.recipients[letter.answer_to]
        said, is_hopeless = servers_words(code, reason), code >= 500
    except smtplib.SMTPDataError as error:
        # Public services refuse "for good" when a day's quota is spent.
        said, is_hopeless = servers_words(*error.args), False
    else:
        return "sent", ""
    return "undelivered" if is_hopeless or letter.tries >= MOST_TRIES else "queued", said


def _as_mail(letter: Letter) -> MIMEText:
    """Of the sender's header only a checked address and ids are repeated as they are; the subject goes encoded."""
    box, original = letter.mailbox, parse(letter.raw.read(), header_only=True)
    subject = letter.subject or box.contest.rules.title.text(box.contest.language)
    mail = MIMEText(letter.answer.replace("\n", "\r\n"), "plain", "utf-8")
    mail["From"], mail["To"] = box.address, letter.answer_to
    subject = subject if subject.lower().startswith("re:") else f"Re: {subject}"
    mail["Subject"] = Header(subject, "utf-8", header_name="Subject").encode()
    mail["Date"] = format_datetime(timezone.now())
    mail["Message-ID"] = f"<{letter.answer_key[:24]}@{box.address.rpartition('@')[2]}>"
    if answered := message_ids(original, "Message-ID")[:1]:
        mail["In-Reply-To"] = answered[0]
        mail["References"] = " ".join([*message_ids(original, "References")[-10:], *answered])
    mail["Auto-Submitted"] = "auto-replied"
    mail["X-Auto-Response-Suppress"] = "All"
    return mail
