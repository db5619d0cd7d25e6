"""Tells what a file is, and refuses what is no log or is past a limit."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple

from radiojudge.texts import InputError, message

Format = Literal["cabrillo", "edi", "table"]
MOST_QSOS = 100_000
MOST_LINES = 300_000
MOST_LINE_LENGTH = 10_000
MOST_LOGS_IN_A_FILE = 20

OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_SIGNATURES = {
    b"%PDF": "pdf",
    b"{\\rtf": "word",
    b"Rar!": "archive",
    b"7z\xbc\xaf": "archive",
    b"\x1f\x8b": "archive",
    b"\xff\xd8\xff": "picture",
    b"\x89PNG": "picture",
    b"SQLite format": "database",
}
_MARKERS = re.compile(
    r"^[^\w\n\[]{0,20}(?:(?P<cabrillo>[SС][TТ][AА]R[TТ].[OО]F|[CС][AА]LLSIGN *:|QS[OО] *:)"
    r"|(?P<edi>\[ *(?:R[EЕ]G.[TТ][EЕ]S[TТ]|QS[OО]Records)|PCall *=))",
    re.IGNORECASE | re.MULTILINE,
)
_FIRST_LINES = {"cabrillo": b"START-OF-LOG", "edi": b"[REG1TEST"}
_QSO_START = re.compile(rb"^[ \t>]*(?:(?:X-)?QSO|\d{6,8};)", re.IGNORECASE | re.MULTILINE)


class Part(NamedTuple):
    """One log of a file, which nearly always holds just one."""

    file: str
    text: bytes
    first_line: int


def binary_kind(data: bytes) -> str | None:
    """`spreadsheet`, `word`, `pdf`, `archive` and so on; None for what may be text."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if b"xl/workbook" in data or b"opendocument.spreadsheet" in data[:200]:
            return "spreadsheet"
        return "word" if b"word/document" in data or b"opendocument.text" in data[:200] else "archive"
    if data.startswith(OLD_OFFICE):
        return "word" if "WordDocument".encode("utf-16-le") in data else "spreadsheet"
    return next((kind for signature, kind in _SIGNATURES.items() if data.startswith(signature)), None)


def text_format(text: bytes) -> Format | None:
    for length in (200, 200_000):
        if found := _MARKERS.search(text[:length].decode(errors="ignore")):
            return "cabrillo" if found["cabrillo"] else "edi"
    return None


def kind_of_other_text(text: bytes) -> str:
    head = text[:20_000].decode(errors="ignore").lower()
    if not head.strip():
        return "empty"
    return "adif" if "<eor>" in head or "<eoh>" in head else "web_page" if "<html" in head else "unknown"


def check_limits(text: bytes) -> None:
    # A line past the limit must span one of these steps, so not every line need be measured.
    position = MOST_LINE_LENGTH // 2
    while position < len(text):
        start, end = text.rfind(b"\n", 0, position) + 1, text.find(b"\n", position)
        end = len(text) if end < 0 else end
        if end - start > MOST_LINE_LENGTH and len(text[start:end].rstrip(b"\r").decode()) > MOST_LINE_LENGTH:
            raise InputError(message("logs.line_too_long", "", text.count(b"\n", 0, start) + 1, most=MOST_LINE_LENGTH))
        position = end + MOST_LINE_LENGTH
    lines = text.count(b"\n") if len(text) > MOST_QSOS else 0
    if lines > MOST_LINES or (lines >= MOST_QSOS and any(islice(_QSO_START.finditer(text), MOST_QSOS, None))):
        raise InputError(message("logs.too_many_lines", qsos=MOST_QSOS, lines=MOST_LINES))


def parts(file: str, text: bytes, log_format: Format) -> Iterator[Part]:
    """People paste one log after another, and the second's QSOs must not pass for the first's."""
    start, line, marker = 0, 1, _FIRST_LINES[log_format]
    for _ in range(MOST_LOGS_IN_A_FILE):
        end = _next_log(text, start, marker)
        if not end:
            yield Part(file, text[start:], line)
            return
        yield Part(file, text[start : end - 1], line)
        start, line = end, line + text.count(b"\n", start, end)
    raise InputError(message("logs.too_many_logs", "", line, most=MOST_LOGS_IN_A_FILE))


def _next_log(text: bytes, start: int, marker: bytes) -> int:
    """Where the line with the next marker begins, if there are QSOs both before it and after; else 0."""
    first_qso = _QSO_START.search(text, start)
    if not first_qso or (found := text.find(marker, first_qso.end())) < 0:
        return 0
    line_start = text.rfind(b"\n", first_qso.end(), found) + 1
    return line_start if _QSO_START.search(text, line_start) else 0
