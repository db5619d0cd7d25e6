"""What the command line must learn from the system, or do in the place of its shell. Mostly for Windows."""

import codecs
import io
import os
import stat
import sys
import unicodedata
from collections.abc import Mapping
from glob import glob
from itertools import pairwise

from radiojudge.texts import Language

_RUSSIAN_ON_WINDOWS = 0x19
# A Russian console's code page lacks these signs, and "?" in their place could change a meaning.
_PLAIN_SIGNS = {"«": '"', "»": '"', "—": "-", "–": "-", "−": "-", "→": "->", "≥": ">=", "≤": "<=", "×": "x", "§": "#"}


def preferred_language(arguments: list[str], environment: Mapping[str, str], windows_language: int) -> Language:
    """From --lang, else RADIOJUDGE_LANG, else the system's. Help needs it before options are parsed."""
    asked = [
        *(b for a, b in pairwise(arguments) if a == "--lang"),
        *(a.removeprefix("--lang=") for a in arguments if a.startswith("--lang=")),
    ]
    settings = map(environment.get, ("RADIOJUDGE_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))
    # The low ten bits name the language, and the rest the country.
    windows = "ru" if windows_language & 0x3FF == _RUSSIAN_ON_WINDOWS else "en"
    return "ru" if next(filter(None, [*asked[-1:], *settings]), windows).lower().startswith("ru") else "en"


def ask_windows(function: str) -> int:
    """The answer of a function of kernel32 that takes no arguments; 0 on other systems."""
    if sys.platform == "win32":
        import ctypes

        return int(getattr(ctypes.windll.kernel32, function)())
    return 0


def prepare_output() -> None:
    """No character may end a run, and redirected Russian must stay readable."""
    codecs.register_error("plain_signs", _plain_signs)
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        encoding = stream.encoding
        if sys.platform == "win32" and not stream.isatty() and not os.environ.get("PYTHONIOENCODING"):
            is_file = stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
            encoding = redirected_encoding(is_file, ask_windows("GetConsoleOutputCP"))
        stream.reconfigure(encoding=encoding, errors="plain_signs")


def redirected_encoding(is_file: bool, console_page: int) -> str:
    """`more` and PowerShell read a pipe in the console's code page, where Python would write in another."""
    return f"cp{console_page}" if not is_file and console_page in (866, 1251) else "utf-8"


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    plain = _PLAIN_SIGNS.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()
    return plain or "?", error.start + 1


def expand_wildcards(arguments: list[str]) -> list[str]:
    """Windows's shells leave `*.cbr` to the program. Brackets are plain characters there, as in `logs [2026]`."""

    def matches(argument: str) -> list[str]:
        is_pattern = "*" in argument or "?" in argument
        return sorted(glob(argument.replace("[", "[[]"))) if is_pattern else []  # noqa: PTH207 - it may be absolute

    return [found for argument in arguments for found in matches(argument) or [argument]]
