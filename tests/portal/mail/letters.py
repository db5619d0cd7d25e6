"""Letters and mailboxes for the robot's tests."""

import email.policy
from email.message import EmailMessage
from email.utils import make_msgid

from building import cabrillo
from django.utils import timezone
from portal.mail.servers import PASSWORD, ROBOT

from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.mail.models import Mailbox
from radiojudge.portal.mail.passwords import seal
from radiojudge.portal.mail.polling import poll_those_due

PORTAL = "https://judge.example.org"
PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))
OPERATOR = "CATEGORY: SINGLE-OP ALL LOW\nOPERATORS: Иванов, Иван, Иванович, 1970, КМС, UA3AAA"


def a_log(call="UA3AAA", qsos=2):
    lines = [f"7012 CW 2013-12-29 00{n}0 {call} 00{n} 55N37O UA{n}BBB 001 60N30O" for n in range(1, qsos + 1)]
    return cabrillo(call, lines, OPERATOR)


def a_letter(files=None, text="", **headers):
    """Its bytes. `files` are by name; `Auto_Submitted` stands for the field Auto-Submitted."""
    mail = EmailMessage(email.policy.SMTP)
    usual = {
        "From": "ivan@example.org",
        "To": ROBOT,
        "Subject": "UA3AAA",
        "Message_ID": make_msgid(domain="example.org"),
    }
    for name, value in (usual | headers).items():
        mail[name.replace("_", "-")] = value
    mail.set_content(text)
    for name, content in (files or {}).items():
        data = content.encode() if isinstance(content, str) else content
        mail.add_attachment(data, "application", "octet-stream", filename=name)
    return mail.as_bytes()


def text_of_answer(answer):
    return answer.get_content().replace("\r\n", "\n")


def quoting(answer):
    return "".join(f"> {line}\n" for line in text_of_answer(answer).splitlines())


def settings_for(post, kind="none"):
    servers = {
        f"{side}_{name}": value
        for side in ("imap", "smtp")
        for name, value in {"host": "127.0.0.1", "port": post.ports[side, kind], "security": kind}.items()
    }
    return {"address": ROBOT, "login": ROBOT, "is_on": True, **servers}


def a_mailbox(contest, post, kind="none"):
    return Mailbox.objects.create(contest=contest, sealed_password=seal(PASSWORD), **settings_for(post, kind))


def poll(box):
    """A round, after all pauses have run out."""
    box.note(due=timezone.now())
    box.letters.update(due=timezone.now())
    poll_those_due(PORTAL)
    box.refresh_from_db()


def outcomes(box):
    return list(box.letters.values_list("outcome", "answer_state"))


def states(box):
    return [(file.call, file.reading.qsos, file.state) for file in box.contest.submissions.all()]


def questions(box):
    return [matter.question.text.code for matter in open_matters(box.contest, None)]
