"""Copies new letters from the mail server into the database. The box is only ever read."""

import imaplib
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from hashlib import sha256
from typing import NamedTuple

from django.db import transaction

from radiojudge.portal.mail.connecting import imap_session, quoted, servers_words
from radiojudge.portal.mail.models import Letter, Mailbox
from radiojudge.portal.models import StoredFile
from radiojudge.texts import InputError, message

# A log's 20 MB in base64, and room for the letter around it.
MOST_BYTES = 30 * 2**20
INBOX = "INBOX"
_FOLDER = re.compile(rb'\((?P<flags>[^)]*)\) (?:NIL|"[^"]*") "?(?P<name>[ -~]*?)"?')
# The last is "Спам", as IMAP spells it.
_SPAM_NAME = re.compile(rb"(?i)(?:INBOX[./])?(?:spam|junk|junk e-?mail|&BCEEPwQwBDw-)")
_FACTS = (rb"\bUID (\d+)", rb'INTERNALDATE "([^"]+)"', rb"RFC822\.SIZE (\d+)")


class Listed(NamedTuple):
    arrived: datetime
    size: int


def collect(box: Mailbox) -> None:
    """Raises InputError, but only after it has fetched all that it could."""
    with imap_session(box) as session:
        missed = sum(_collect_folder(box, session, folder) for folder in (INBOX, *_spam_folders(session)))
    if missed:
        raise InputError(message("mail.not_fetched", count=missed))


def open_folder(session: imaplib.IMAP4, folder: str) -> bool:
    """Whether it holds any letter: some servers refuse to search an empty one."""
    return list(_checked(session.select(quoted(folder), readonly=True))) != [b"0"]


def _spam_folders(session: imaplib.IMAP4) -> Iterator[str]:
    """A bare log with no text is just what a spam filter dislikes."""
    for line in _checked(session.list()):
        if isinstance(line, bytes) and (found := _FOLDER.fullmatch(line)):
            flags = set(found["flags"].lower().split())
            if (flags & {rb"\junk", rb"\spam"} or _SPAM_NAME.fullmatch(found["name"])) and rb"\noselect" not in flags:
                yield found["name"].decode()


def _collect_folder(box: Mailbox, session: imaplib.IMAP4, folder: str) -> int:
    """Gives the number of letters that the server lists but does not give. The bookmark stays before them."""
    if not open_folder(session, folder):
        return 0
    start, missed, validity = box.start, 0, servers_words(*session.response("UIDVALIDITY")[1])
    bookmark = f"{box.imap_host} {box.login} {folder} {validity} {start:%Y-%m-%dT%H:%M}"
    last = box.bookmarks.get(bookmark, 0)
    found = _checked(session.uid("SEARCH", "UID", f"{last + 1}:*"))
    # A range that ends in * holds the newest letter, however old that is.
    uids = sorted(uid for line in found if isinstance(line, bytes) for uid in map(int, line.split()) if uid > last)
    listing = dict(_listing(session, uids[0])) if uids else {}
    for uid in uids:
        listed = listing.get(uid)
        if listed and listed.arrived < start:
            pass
        elif listed and (raw := _fetch(session, uid, listed.size)) is not None:
            _keep(box, raw, listed, is_spam=folder != INBOX)
        else:
            missed += 1
        if not missed:
            box.bookmarks[bookmark] = uid
    return missed


def _listing(session: imaplib.IMAP4, first: int) -> Iterator[tuple[int, Listed]]:
    for line in session.uid("FETCH", f"{first}:*", "(UID INTERNALDATE RFC822.SIZE)")[1]:
        facts = [found[1] for fact in _FACTS if isinstance(line, bytes) and (found := re.search(fact, line))]
        if len(facts) == len(_FACTS):
            uid, date, size = facts
            arrived = parsedate_to_datetime(date.decode())
            yield int(uid), Listed(arrived.replace(tzinfo=arrived.tzinfo or UTC), int(size))


def _fetch(session: imaplib.IMAP4, uid: int, size: int) -> bytes | None:
    status, lines = session.uid("FETCH", str(uid), "(BODY.PEEK[HEADER])" if size > MOST_BYTES else "(BODY.PEEK[])")
    return next((line[1] for line in lines if isinstance(line, tuple)), None) if status == "OK" else None


def _keep(box: Mailbox, raw: bytes, listed: Listed, is_spam: bool) -> None:
    identity = _identity(raw)
    if not box.letters.filter(identity=identity).exists():
        with transaction.atomic():
            letter = Letter(mailbox=box, identity=identity, raw=StoredFile.keep(raw), is_spam=is_spam)
            letter.arrived, letter.size = listed
            Letter.objects.bulk_create([letter], ignore_conflicts=True)


def _identity(raw: bytes) -> str:
    """A server that moves or rebuilds a box may add to a letter's header, and a careless program repeats its id."""
    header, _, body = raw.partition(b"\r\n\r\n")
    named = re.search(rb"(?im)^Message-ID:\s*(<[^>]+>)", header)
    return sha256(named[1] + body if named else raw).hexdigest()


def _checked(response: tuple[str, Sequence[object]]) -> Sequence[object]:
    status, lines = response
    if status != "OK":
        raise imaplib.IMAP4.error(*lines)
    return lines
