"""Who has written: a person, a program, or a server that returns somebody's letter. And in what language."""

import re
from email.message import Message as Mime

from radiojudge.portal.mail.headers import address_in, field
from radiojudge.texts import Language

_SERVER = re.compile(r"(?i)(?<![\w.-])(?:mailer-?daemon|mail-daemon|postmaster)(?![\w.-])")
_UNATTENDED = re.compile(r"(?i)(?:.*[._+-])?(?:no[._-]?reply|do[._-]?not[._-]?reply|bounces?|listserv|majordomo)\b.*@")
_OF_REPLIES = ("X-Autoreply", "X-Autorespond")
_OF_LISTS = ("List-Id", "List-Unsubscribe", "List-Post", "List-Help", "Mailing-List")
_ENGLISH = re.compile(r"(?i)\b(?:dear|hello|please|find|attached|enclosed|here|is|my|the|for|thanks?|regards)\b")


def is_server(mime: Mime) -> bool:
    return bool(_SERVER.search(field(mime, "From"))) or "X-Failed-Recipients" in mime


def is_bounce(mime: Mime) -> bool:
    """Or any other automatic reply. A log in it is most likely a copy of what somebody else sent."""
    return (
        mime.get_content_type() == "multipart/report"
        or field(mime, "Return-Path").replace(" ", "") == "<>"
        or is_server(mime)
        or _keyword(mime, "Auto-Submitted") == "auto-replied"
        or _keyword(mime, "Precedence") == "auto_reply"
        or any(name in mime for name in _OF_REPLIES)
    )


def is_robot(mime: Mime, own_address: str) -> bool:
    addresses = [address_in(mime, name).lower() for name in ("From", "Reply-To")]
    return (
        is_bounce(mime)
        or _keyword(mime, "Auto-Submitted") not in ("", "no")
        or _keyword(mime, "Precedence") in ("bulk", "list", "junk")
        or any(name in mime for name in _OF_LISTS)
        or any(_UNATTENDED.match(address) or _SERVER.match(address) for address in addresses)
        or own_address.lower() in addresses
    )


def reply_address(mime: Mime) -> str:
    return address_in(mime, "Reply-To") or address_in(mime, "From")


def languages_for(mime: Mime, own_words: str) -> tuple[Language, ...]:
    written = " ".join([field(mime, "From"), field(mime, "Subject"), own_words]).lower()
    if re.search("[а-я]{3}", written):
        # Letters of other languages that are written in Cyrillic.
        return ("ru", "en") if re.search("[іїєґўђјљњћџәғқңөұү]", written) else ("ru",)
    is_english = len(set(_ENGLISH.findall(written))) >= 3 and not reply_address(mime).endswith((".ru", ".su"))
    return ("en",) if is_english else ("ru", "en")


def _keyword(mime: Mime, name: str) -> str:
    return re.split(r"[\s;(]", field(mime, name).lower())[0]
