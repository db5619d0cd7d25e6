"""Call signs: their spelling, and which part of one tells where the station is."""

import re
from pathlib import PurePosixPath

LOOKALIKES = dict(zip("АВЕКМНОРСТУХØ\\", "ABEKMHOPCTYX0/", strict=True))
_TO_LATIN = str.maketrans(LOOKALIKES)
_SAME_PLACE = {"P", "M", "A", "B", "J", "R", "QRP", "QRPP", "LH", "LGT", "YL", "FF", ""}
_AT_SEA_OR_IN_THE_AIR = {"MM", "AM"}

# The usual shape of a call. Real ones may differ (RAEM), and miscopied ones do.
USUAL_CALL = r"(?:[A-Z0-9]{1,4}/)?(?:[0-9][A-Z]|3DA|[A-Z]{1,2})[0-9]{1,4}[A-Z]{1,8}(?:/[A-Z0-9]{1,4}){0,2}"
_USUAL_CALL = re.compile(USUAL_CALL)
_ANY_CALL = re.compile(r"(?=.*[A-Z])[A-Z0-9][A-Z0-9/-]{2,19}")


def is_named_for(file: str, call: str) -> bool:
    """`ua9aaa_3.cbr` is named for UA9AAA/3."""
    return re.sub(r"[\W_]", "", latin(PurePosixPath(file).stem)) == re.sub(r"\W", "", call)


def latin(text: str) -> str:
    """Upper case, with Cyrillic look-alikes as the Latin letters that were meant."""
    return text.upper() if text.isascii() and "\\" not in text else text.upper().translate(_TO_LATIN)


def is_usual_call(text: str) -> bool:
    return _USUAL_CALL.fullmatch(text) is not None


def could_be_call(text: str) -> bool:
    return _ANY_CALL.fullmatch(text) is not None


def whereabouts(call: str) -> str:
    """What to look up for `UA9AAA/3` (UA3), `DL/UA3AAA` (DL) or `UA3AAA/P` (UA3AAA); nothing for `/MM`."""
    if "/" not in call:
        return call
    first, *suffixes = call.split("/")
    if _AT_SEA_OR_IN_THE_AIR.intersection(suffixes):
        return ""
    parts = [first, *(part for part in suffixes if part not in _SAME_PLACE)]
    areas = [part for part in parts[1:] if len(part) == 1 and part.isdigit()]
    parts = [part for part in parts if part not in areas] or [first]
    key = min((part for part in parts if not is_usual_call(part)), key=len, default=parts[0])
    if areas and (letters := re.match(r"([0-9]?[A-Z]+)([0-9]*)", key)) and letters[2] != areas[0]:
        return letters[1] + areas[0]
    return key


def prefix_of(call: str) -> str:
    """The prefix as prefix contests count it: `UA9` of UA9AAA, `DL0` of DL/UA3AAA."""
    key = whereabouts(call) or call.split("/")[0]
    found = re.match(r".+[0-9]", key)
    return found[0] if found else key[:2] + "0"
