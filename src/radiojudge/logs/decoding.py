"""Bytes in whatever encoding the sender's computer chose, to UTF-8."""

import codecs
import math
import re
import unicodedata
from functools import lru_cache
from itertools import islice

from radiojudge.radio.calls import LOOKALIKES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference when the evidence is equal.
_CODE_PAGES = ("cp1251", "koi8_r", "cp866", "cp1252")
# KOI8-R is rare now, and a lone word in capitals often looks as good in it as in Windows-1251.
_HANDICAPS = (0, -1, 0, 0)
_BY_FREQUENCY = "оаеинврлстчкмпдугбйьяызхшжюцфёщэъіїєў"
_LETTER_WEIGHT = {letter: 2 - math.log(2 + rank / 2) / 1.5 for rank, letter in enumerate(_BY_FREQUENCY)}
_NOT_ASCII = re.compile(rb"[\x80-\xff]+")
_LONE_CR = re.compile(rb"\r(?!\n)")
_HEADER_LENGTHS = (600, 2000)
_UTF8_CYRILLIC = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")


def as_utf8(data: bytes) -> bytes:
    """With LF or CRLF line ends. Loggers write plain ASCII below the header, and that part is left as it is."""
    text, is_wide = data, b"\x00" in data
    if is_wide or not data.isascii():
        cuts = (data.find(b"\n", length) + 1 for length in _HEADER_LENGTHS if not is_wide)
        cut = next((cut for cut in cuts if cut and data[cut:].isascii()), len(data))
        head = _characters(data[:cut]).replace("\ufeff", "").replace("\u200b", "").rstrip("\x00")
        # A Mac may write й as и and a mark.
        text = unicodedata.normalize("NFC", head).encode() + data[cut:]
    if b"\r" in text and _LONE_CR.search(text):
        text = _LONE_CR.sub(b"\n", text)
    return text.replace(b"\x1a", b"")


def _characters(data: bytes) -> str:
    if encoding := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        return data.decode(encoding, errors="replace")
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
    if not _UTF8_CYRILLIC.search(data[:8000]):
        return data.decode(_code_page(data), errors="replace")
    # A logger's UTF-8 file with some lines retyped in another encoding.
    lines = data.splitlines(keepends=True)
    code_page = _code_page(b"".join(line for line in lines if not _is_utf8(line)))
    return "".join(line.decode("utf-8" if _is_utf8(line) else code_page, errors="replace") for line in lines)


def _is_utf8(line: bytes) -> bool:
    """A logger that cuts a name to so many bytes may leave half a letter in it."""
    return bool(_UTF8_CYRILLIC.search(line)) or line.decode("utf-8", errors="ignore").encode() == line


def _code_page(data: bytes) -> str:
    """A header has too few letters for general statistics, so each word is judged by its shape as well."""
    runs = islice(_NOT_ASCII.finditer(data), 300)
    weights = [_weights(data[max(run.start() - 1, 0) : min(run.end(), run.start() + 30) + 1]) for run in runs]
    totals = [sum(column) for column in zip(_HANDICAPS, *weights, strict=True)]
    return _CODE_PAGES[totals.index(max(totals))]


@lru_cache(maxsize=20_000)
def _weights(word: bytes) -> tuple[float, ...]:
    return tuple(_plausibility(word.decode(code_page, errors="replace")) for code_page in _CODE_PAGES)


def _plausibility(word: str) -> float:
    """`word` is a run of non-ASCII characters with the ASCII one on each side."""
    neighbours = [char for char in word if char.isascii() and char.isalnum()]
    beside_latin = any(char.isalpha() for char in neighbours)
    lower_case = any(char.islower() for char in neighbours)
    total = 0.0
    for before, char in zip(" " + word, word, strict=False):
        if char.isascii():
            continue
        if char == "\xa0":
            total += 2.5 if before.isascii() or before == "\xa0" else 0.5
        elif char.upper() in LOOKALIKES and neighbours and (lower_case or char.isupper()):
            total += 0.9 if lower_case else 2
        elif char.lower() in _LETTER_WEIGHT:
            total += -1 if beside_latin else _LETTER_WEIGHT[char.lower()]
        elif char.isalpha():
            total += 1 if beside_latin and "À" <= char <= "ž" else -0.5
        else:
            total += 0.5 if char in "«»“”„‘’–—№°" else -3
        if char.isupper() and before.islower():
            total -= 3
    return total
