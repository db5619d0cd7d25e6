"""Reads the `dynamicresults` XML that loggers post."""

import codecs
import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple
from urllib.parse import unquote_to_bytes
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from radiojudge.logs.fields import read_call
from radiojudge.texts import InputError, message

# A score takes 2 KB; the rest is room for the QSOs that come with it inside <rtc>.
MOST_BYTES = 256 * 1024
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9A-Fa-f]+);)")
_DECLARATION = re.compile(r"<\?xml[^<>]*>")
_NUMBER = re.compile(r"[0-9]{1,12}|[0-9]{1,3}(?:[ ,\xa0\u202f][0-9]{3}){1,3}")


class Post(NamedTuple):
    call: str
    score: int
    qsos: int | None
    # UTC, by the logger's clock.
    made: datetime | None


def too_large() -> InputError:
    return InputError(message("live.too_large", kilobytes=MOST_BYTES // 1024))


def read_post(body: bytes) -> Post:
    """`body` is the XML itself, or a form's field `xml=`. Raises InputError."""
    if len(body) > MOST_BYTES:
        raise too_large()
    text = _BARE_AMPERSAND.sub("&amp;", _DECLARATION.sub("", _decoded(_unwrapped(body)))).strip("\0\x1a \t\r\n")
    try:
        root = fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(message("live.entities")) from None
    except ParseError as error:
        raise InputError(message("live.not_xml", line=error.position[0])) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2].lower()
    found = list(root.iter("dynamicresults"))
    if len(found) != 1:
        raise InputError(message("live.not_one_score", count=len(found)))
    results = found[0]
    score = _number(results.findtext("score", ""), "score")
    return Post(read_call(results.findtext("call", "").strip()) or "", score, _qsos(results), _moment(results))


def _unwrapped(body: bytes) -> bytes:
    """Loggers' Content-Type cannot be trusted, so the body's start tells its form."""
    field = re.match(rb"\s*(?:(?:[\w.-]+=[^&<]*&)*?xml=|(?=%3[Cc]))", body)
    if not field:
        return body
    value = body[field.end() :]
    if b"<" in value:
        return value
    # A bare & may be in the club's name; only what follows the last tag is another field.
    xml, closing, _ = unquote_to_bytes(value.replace(b"+", b" ")).rpartition(b">")
    return xml + closing


def _decoded(data: bytes) -> str:
    """Only digits and calls are used, so a code page matters little; 1251 keeps a call's Cyrillic look-alikes."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1251", errors="replace")


def _number(text: str, tag: str) -> int:
    if not _NUMBER.fullmatch(text.strip()):
        raise InputError(message("live.bad_number", tag=tag, value=text.strip()[:40]))
    return int(re.sub(r"\D", "", text))


def _qsos(results: Element) -> int | None:
    """The breakdown's total or, where it has none, the sum of its parts, each QSO counted once."""
    bands: dict[str, dict[str, int]] = {}
    for row in results.iterfind("breakdown/qso"):
        modes = bands.setdefault(row.get("band", "total").strip().lower(), {})
        modes[row.get("mode", "all").strip().lower()] = _number(row.text or "0", "qso")
    totals = {band: modes.get("all", sum(modes.values())) for band, modes in bands.items()}
    return totals.get("total", totals.get("all", sum(totals.values()))) if totals else None


def _moment(results: Element) -> datetime | None:
    if not (text := results.findtext("timestamp", "").strip()):
        return None
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(text.removesuffix("UTC").strip())
        return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    raise InputError(message("live.bad_time", value=text[:40]))
