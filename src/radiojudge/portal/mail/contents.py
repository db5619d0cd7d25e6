"""What a letter holds, with the letters forwarded inside it: files, texts, pasted logs and private links."""

import base64
import re
from dataclasses import dataclass, field
from email.message import Message as Mime
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from radiojudge.logs import cabrillo, edi
from radiojudge.logs.formats import binary_kind, text_format
from radiojudge.portal.mail.headers import decoded, file_name, parse
from radiojudge.portal.mail.markup import text_of_html, unflowed

MOST_FILES = 250
_DECORATION = re.compile(r"image/|text/(?:x-)?(?:vcard|calendar)|application/.*(?:-signature|pgp-keys)")
# Some mail services wrap a link in one of their own.
_LINK = re.compile(r"receipts(?:/|%2[Ff])([0-9a-f]{48})")
_QUOTED = re.compile(r"[ \t]*>[> ]*")
_FIRST_LINE = re.compile(r"(?i)\s*(?:START-OF-LOG|\[REG1TEST)")
_LAST_LINE = re.compile(r"(?i)\s*(?:END-OF-LOG|\[END)")


class Attachment(NamedTuple):
    name: str
    data: bytes
    # Of a kind that comes with letters of any sort: a signature's picture, a visiting card.
    is_decoration: bool


@dataclass
class Contents:
    attachments: list[Attachment] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    # Of the private links in its texts.
    keys: set[str] = field(default_factory=set)

    @property
    def own_words(self) -> str:
        return "\n".join(line for text in self.texts for line in _lines(text, quoted=False))

    @property
    def is_overfull(self) -> bool:
        room = MOST_FILES - len(self.attachments)
        return len(self.texts) > room or len(self.pasted_logs) > room

    @cached_property
    def pasted_logs(self) -> list[bytes]:
        """A quoted log may be an old version, so it must not act with a private link."""
        found = (_logs_in(text) or ([] if self.keys else _logs_in(text, quoted=True)) for text in self.texts)
        return [log for logs in found for log in logs]


def contents_of(mime: Mime) -> Contents:
    contents = Contents()
    _gather(mime, contents)
    return contents


def _gather(part: Mime, contents: Contents) -> None:
    kind, name, known = part.get_content_type(), file_name(part), len(contents.texts)
    if part.is_multipart():
        for inner in _inner_parts(part):
            _gather(inner, contents)
        if kind == "multipart/alternative":
            contents.texts[known:] = sorted(contents.texts[known:], key=_qsos_in, reverse=True)[:1]
        return
    data = part.get_payload(decode=True)
    assert isinstance(data, bytes)
    # A multipart comes here only if its boundary is broken.
    is_text = kind in ("text/plain", "text/html") or kind.startswith("multipart/")
    if name.lower().endswith(".eml"):
        _gather(parse(data), contents)
    elif name or part.get_content_disposition() == "attachment" or not is_text:
        is_decoration = bool(_DECORATION.match(kind)) or binary_kind(data) == "picture"
        contents.attachments.append(Attachment(name, data, is_decoration))
    else:
        written = decoded(data, part.get_content_charset())
        contents.texts.append(text := _as_seen(part, written))
        # A link may be broken over quoted lines, or stand only in an HTML attribute.
        contents.keys.update(_LINK.findall(re.sub(r"[\s>]+", "", f"{text}|{written}")))


def _inner_parts(part: Mime) -> list[Mime]:
    inner = [one for one in part.get_payload() if isinstance(one, Mime)]
    is_encoded = part.get("Content-Transfer-Encoding", "").strip().lower() == "base64"
    # The standard forbids that for a forwarded letter, so the parser has taken the code for its text.
    if is_encoded and part.get_content_maintype() == "message" and not inner[0].keys():
        return [parse(base64.b64decode(f"{inner[0].get_payload()}=="))]
    return inner


def _as_seen(part: Mime, written: str) -> str:
    if part.get_content_subtype() == "html":
        return text_of_html(written)
    if str(part.get_param("format")).lower() == "flowed":
        return unflowed(written, deletes_space=str(part.get_param("delsp")).lower() == "yes")
    return written


def _lines(text: str, quoted: bool) -> list[str]:
    marks = ((line, _QUOTED.match(line)) for line in re.split(r"\r\n|\r|\n", text))
    return [line[mark.end() if mark else 0 :] for line, mark in marks if bool(mark) == quoted]


def _qso_places(lines: list[str]) -> list[int]:
    log_format = text_format("\n".join(lines).encode())
    module = edi if log_format == "edi" else cabrillo
    return module.are_qsos(pl.Series(lines)).arg_true().to_list() if log_format else []


def _qsos_in(text: str) -> int:
    return len(_qso_places(_lines(text, quoted=False)))


def _logs_in(text: str, quoted: bool = False) -> list[bytes]:
    """A text may hold a log for each band, or for each member of a club."""
    lines, logs, begin = _lines(text, quoted), [], 0
    openings = [place for place, line in enumerate(lines) if _FIRST_LINE.match(line)]
    for opening, end in pairwise([0, *openings[1 : MOST_FILES + 1], len(lines)]):
        # A header may repeat its first line.
        if _qso_places(lines[opening:end]):
            logs.append(_log_in(lines[begin:end]))
            begin = end
    return [log for log in logs if log]


def _log_in(lines: list[str]) -> bytes:
    """Without the greeting before it and whatever follows it. "Callsign: UA3AAA" alone is no log: it takes a QSO."""
    if not (qsos := _qso_places(lines)):
        return b""
    first = next((place for place in range(qsos[0]) if _FIRST_LINE.match(lines[place])), 0)
    last = next((place for place in range(qsos[-1], len(lines)) if _LAST_LINE.match(lines[place])), len(lines))
    # A log with no last line runs on into the letter, and reports quote a log's stray lines.
    return _LINK.sub("", "\r\n".join(lines[first : last + 1])).rstrip().encode() + b"\r\n"
