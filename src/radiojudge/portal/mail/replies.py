"""Letters about one of the robot's own answers: a server returns it, or its reader confirms a file."""

import re
from email.message import Message as Mime

from django.db.models import QuerySet

from radiojudge.portal import audit
from radiojudge.portal.intake.receiving import Received
from radiojudge.portal.intake.versions import confirm, may_confirm
from radiojudge.portal.mail.connecting import servers_words
from radiojudge.portal.mail.headers import field
from radiojudge.portal.mail.models import Letter, Mailbox
from radiojudge.portal.mail.senders import is_server

_ANSWER_ID = re.compile(r"<([0-9a-f]{24})@")
_MESSAGE_ID = re.compile(rb"(?im)^[> ]*Message-ID:\s*(<[!-~]+>)")
_ACTION = re.compile(rb"(?im)^Action:[ \t]*(\w+)")
_DIAGNOSIS = re.compile(rb"(?im)^Diagnostic-Code:[ \t]*(.*(?:\n[ \t].*)*)")


def note_returned_answer(box: Mailbox, header: Mime, raw: bytes) -> None:
    """A public service takes any answer, and says only later that it could not deliver it."""
    actions = {action.lower() for action in _ACTION.findall(raw)}
    if b"failed" in actions or (not actions and is_server(header)):
        said = servers_words(*found[1].split()) if (found := _DIAGNOSIS.search(raw)) else ""
        for named in _MESSAGE_ID.findall(raw)[:10]:
            returned = _answered_by(box, named.decode()).filter(answer_state="sent")
            returned.update(answer_state="undelivered", answer_trouble=said)


def confirm_held_files(box: Mailbox, header: Mime, received: list[Received]) -> None:
    """Those that come again in a reply to the warning, since the private page may be out of their sender's reach."""
    answered = _answered_by(box, field(header, "In-Reply-To"))
    told = [fate["submission"] for letter in answered for fate in letter.files]
    warned = set(box.contest.submissions.filter(pk__in=told, state="held").values_list("receipt", "file"))
    for file in (one.submission for one in received if one.submission):
        if (file.receipt_id, file.file_id) in warned and may_confirm(file):
            confirm(file)
            audit.record(box.contest, "portal.did_confirm", call=file.call, file=file.sent_name, sender=file.sender)


def _answered_by(box: Mailbox, message_id: str) -> QuerySet[Letter]:
    found = _ANSWER_ID.match(message_id)
    return box.letters.filter(answer_key__startswith=found[1]) if found else box.letters.none()
