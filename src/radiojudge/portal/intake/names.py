"""A sender's name for a file, made fit for any file system."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import count

from radiojudge.logs.formats import text_format
from radiojudge.logs.sources import would_unpack
from radiojudge.texts import printable

# Windows's devices, and what `judge` passes over in a folder.
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\..*)?|thumbs\.db|desktop\.ini|__macosx", re.IGNORECASE)


def as_sent(name: str) -> str:
    return printable(unicodedata.normalize("NFC", name.replace("\\", "/").rpartition("/")[2]))[-200:].strip()


def name_for(call: str, data: bytes) -> str:
    """For a log that came as text."""
    return f"{call.replace('/', '_') or 'log'}.{'edi' if text_format(data) == 'edi' else 'cbr'}"


def safe_name(sent: str, taken: Iterable[str], data: bytes = b"") -> str:
    """Kept as far as it can be, since a regulation may judge the name too."""
    name = re.sub(r"[^\w .()+-]", "_", " ".join(sent.split()))[-60:].strip(". ") or "log.txt"
    name = f"_{name}" if _RESERVED.fullmatch(name) else name
    # Else `judge` would look inside it for other logs than the one that was read.
    name += ".txt" * would_unpack(name, data)
    stem, dot, suffix = name.rpartition(".") if "." in name else (name, "", "")
    used = {other.casefold() for other in taken}
    choices = (name if number == 1 else f"{stem} ({number}){dot}{suffix}" for number in count(1))
    return next(choice for choice in choices if choice.casefold() not in used)
