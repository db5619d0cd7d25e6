"""A letter's header as people's programs write it: encoded, half encoded, or in raw Cyrillic."""

import codecs
import re
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message as Mime
from email.parser import BytesParser
from email.policy import Compat32
from email.utils import getaddresses

from radiojudge.logs.decoding import as_utf8
from radiojudge.texts import printable

ADDRESS = re.compile(
    r"(?!.*=\?)[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,6}", re.ASCII
)
_ENCODED_WORDS = re.compile(r"(?:=\?[\w*:.-]+\?[bq]\?[ ->@-~]*\?=(?:\s+(?==\?))?)+", re.IGNORECASE | re.ASCII)
# What a program says when it does not know.
_MEANINGLESS_CHARSETS = ("ascii", "iso8859-1")
_CODE_PAGE = re.compile(rb'(?i)charset="?(koi8-[ru]|windows-1251|cp1251|cp866|ibm866|iso-8859-5)')
_LONGEST = 5000


class _AsWritten(Compat32):
    """The standard policies put question marks for 8-bit letters, before we can guess their code page."""

    code_page: str | None = None

    def __init__(self, code_page: str | None) -> None:
        """The first that the letter names anywhere: a word or two is too little to guess by."""
        # A policy refuses plain assignment.
        object.__setattr__(self, "code_page", code_page)

    def header_fetch_parse(self, name: str, value: str) -> str:
        return re.sub(r"[\r\n]", "", value[:_LONGEST])


def parse(raw: bytes, header_only: bool = False) -> Mime:
    named = _CODE_PAGE.search(raw, 0, 100_000)
    return BytesParser(policy=_AsWritten(named[1].decode() if named else None)).parsebytes(raw, header_only)


def decoded(data: bytes, charset: str | None) -> str:
    """By the charset named, if the bytes bear it out."""
    try:
        if charset and codecs.lookup(charset).name not in _MEANINGLESS_CHARSETS:
            # Encoding again refuses the lone surrogates that some codecs give.
            return data.decode(charset).encode().decode()
    except (LookupError, ValueError):
        pass
    return as_utf8(data).decode(errors="replace")


def field(mime: Mime, name: str) -> str:
    return _readable(mime.get(name, ""), mime)


def file_name(part: Mime) -> str:
    given = part.get_param("filename", header="content-disposition") or part.get_param("name") or ""
    if isinstance(given, tuple):
        charset, _, text = given
        return printable(decoded(text.encode("latin-1", "surrogateescape"), charset))
    return _readable(given, part)


def address_in(mime: Mime, name: str) -> str:
    """The first, if a letter can be sent to it."""
    for _, given in getaddresses([_eight_bit(mime.get(name, ""), mime)]):
        user, _, domain = given.rpartition("@")
        try:
            address = f"{user}@{domain.encode('idna').decode().lower()}"
        except UnicodeError:
            continue
        if ADDRESS.fullmatch(address):
            return address
    return ""


def message_ids(mime: Mime, name: str) -> list[str]:
    return re.findall(r"<[!-;=?-~]{1,250}>", mime.get(name, ""))


def _readable(value: str, mime: Mime) -> str:
    return printable(_ENCODED_WORDS.sub(_decoded_words, _eight_bit(value, mime))).strip()


def _eight_bit(value: str, mime: Mime) -> str:
    assert isinstance(mime.policy, _AsWritten)
    data = value.encode("ascii", "surrogateescape")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return decoded(data, mime.policy.code_page)


def _decoded_words(found: re.Match[str]) -> str:
    try:
        pieces = decode_header(found[0])
    except HeaderParseError:
        return found[0]
    return "".join(decoded(piece, charset) if isinstance(piece, bytes) else piece for piece, charset in pieces)
