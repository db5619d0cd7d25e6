"""How each part of a QSO line is spelt, and what it means."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from radiojudge.columns import minute_of
from radiojudge.radio.calls import could_be_call, is_usual_call, latin
from radiojudge.rules.operating import ExchangeField, Slot

_CUT_DIGITS = str.maketrans("TOAUVEBGDN", "0012357789")
_PATTERNS = {
    "rst": "[1-5][1-9][1-9]?",
    "serial": "[0-9]{1,5}",
    "number": "[0-9]{1,9}",
    "zone": "0[1-9]|[1-9][0-9]?",
    "latitude": "[0-9]{1,2}[NS]",
    "longitude": "[0-9]{1,3}[OEW]",
    "field": "[A-R]{2}",
    "square": "[A-R]{2}[0-9]{2}",
    "locator": "[A-R]{2}[0-9]{2}[A-X]{2}",
}
NUMBER_TYPES = ("rst", "serial", "number", "zone")


class Reading(NamedTuple):
    field: str
    value: int | str
    # `exact`; `cut` for 5NN or TT1; `tidied` for 011/ or <AR.
    spelling: str


def pattern(field: ExchangeField) -> str:
    """The field as the regulation spells it."""
    if field.type in _PATTERNS:
        return _PATTERNS[field.type]
    lengths = field.length or [len(value) for value in (*field.values, *field.aliases) if field.values] or [1, 12]
    return f"[{'A-Z' if field.type == 'code' else 'A-Z0-9'}]{{{min(lengths)},{max(lengths)}}}"


@lru_cache(maxsize=100)
def slot_reader(slot: Slot) -> Callable[[str], Reading | None]:
    patterns = [(field, re.compile(pattern(field))) for field in slot]

    @lru_cache(maxsize=100_000)
    def read(text: str) -> Reading | None:
        # Every field gets its chance at the exact text first, so that OND is a code before it is 098.
        for spelling, respell in (("exact", _as_it_is), ("cut", _uncut), ("tidied", _tidied)):
            for field, exact in patterns:
                respelt = respell(field, text)
                if respelt and exact.fullmatch(respelt) and (value := _value(field, respelt)) is not None:
                    return Reading(field.name, value, spelling)
        return None

    return read


def _as_it_is(_: ExchangeField, text: str) -> str:
    return text


def _uncut(field: ExchangeField, text: str) -> str:
    # UA9BB is made of cut digits too.
    is_a_number = field.type in NUMBER_TYPES and not (text.strip("0123456789TN") and is_usual_call(text))
    return text.translate(_CUT_DIGITS) if is_a_number else ""


def _tidied(field: ExchangeField, text: str) -> str:
    text = text if text.isalnum() else re.sub(r"^\W+|\W+$|°", "", text)
    match field.type:
        case "rst":
            return re.sub("(?<=^..)[ASM]$", "", text)  # Aurora, scatter and multipath, in place of the tone.
        case "serial":
            return text.partition("/")[0]
        case "zone":
            return text.lstrip("0")
        case "square":
            return re.sub("(?<=^....)[A-X]{2}$", "", text)
        case "locator":
            return re.sub("(?<=^......)[0-9]{2}$", "", text)
        case "latitude":
            return re.sub("^0(?=...$)", "", text)
        case "longitude":
            return re.sub("(?<=^..)0$|(?<=^...)0$", "O", text)  # A zero typed for the letter of "Ost".
    return text


def _value(field: ExchangeField, text: str) -> int | str | None:
    match field.type:
        case "rst":
            return int(text[:2])
        case "serial" | "number":
            return int(text)
        case "zone":
            return int(text) if 1 <= int(text) <= 90 else None
        case "latitude" | "longitude":
            degrees = int(text[:-1])
            if degrees > (90 if field.type == "latitude" else 180):
                return None
            return -degrees if text[-1] in "SW" and degrees != 180 else degrees
    text = field.aliases.get(text, text)
    return text if not field.values or text in field.values else None


def spelt(field: ExchangeField, value: int | str) -> str:
    """A value as an operator would write it."""
    if isinstance(value, int) and field.type in ("latitude", "longitude"):
        return f"{abs(value)}{('NS' if field.type == 'latitude' else 'OW')[value < 0]}"
    return f"{value:03}" if field.type in ("serial", "number") else str(value)


def read_call(text: str) -> str | None:
    call = latin(text).strip(" .,;:?*-/")
    return call if could_be_call(call) else None


def read_time(text: str) -> int | None:
    """Minutes since midnight."""
    found = re.fullmatch(r"([0-9]{1,2})[:.-]?([0-5][0-9])(?:[:.]?[0-5][0-9])?Z?", text.strip())
    return minutes if found and (minutes := int(found[1]) * 60 + int(found[2])) <= 24 * 60 else None


def read_date(text: str, near: datetime) -> int | None:
    """The day's first minute. Where day, month and year could stand in several orders, the day nearest to `near`."""
    numbers = re.fullmatch(r"([0-9]{1,4})[-./]([0-9]{1,2})[-./]([0-9]{1,4})", text.strip())
    if numbers:
        first, second, third = numbers.groups()
        orders = [(first, second, third), (third, second, first), (third, first, second)]
    elif re.fullmatch("[0-9]{6}|[0-9]{8}", digits := text.strip()):
        orders = [(digits[:-4], digits[-4:-2], digits[-2:])]
        if len(digits) == 8:
            orders.append((digits[4:], digits[2:4], digits[:2]))
    else:
        return None
    days = []
    for year, month, day in orders:
        with suppress(ValueError):
            if len(year) in (2, 4) and len(day) <= 2:
                days.append(datetime(int(year) + 2000 * (len(year) == 2), int(month), int(day)))
    days = [day for day in days if 1971 <= day.year <= 2200]
    return minute_of(min(days, key=lambda day: abs(day - near))) if days else None
