"""Marks, inside a line of text, the characters in which one value differs from another."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from markupsafe import Markup, escape
from rapidfuzz.distance import Levenshtein

# Up to a QSO's time, in Cabrillo and in EDI. Its digits must not pass for a serial or a zone.
_HEAD = re.compile(r".{0,40}?\d{4}-\d\d-\d\d\s+\d{4}|\d{6};\d{4};")


class Spot(NamedTuple):
    value: str
    against: str
    # A line gives frequency and time, then what was sent, then what was received. `anywhere` is for a sentence.
    where: Literal["head", "sent", "received", "anywhere"] = "anywhere"


def differing(value: str, against: str) -> list[int]:
    """Positions in `value`."""
    if value.isdigit() and against.isdigit():
        against = against.zfill(len(value))[-len(value) :]
    if len(value) == len(against):
        return [position for position, pair in enumerate(zip(value, against, strict=True)) if pair[0] != pair[1]]
    return [edit.src_pos for edit in Levenshtein.editops(value, against) if edit.tag != "insert"]


def marked(text: str, spots: Iterable[Spot]) -> Markup:
    """`text` escaped for HTML. A value that is not found as a whole word is left unmarked."""
    positions = sorted(
        {
            position
            for spot in spots
            if spot.value
            for start, end in _places(text, spot)
            for offset in differing(spot.value, spot.against)
            if (position := end - len(spot.value) + offset) >= start
        }
    )
    html, done = "", 0
    for position in positions:
        html += f"{escape(text[done:position])}<mark>{escape(text[position])}</mark>"
        done = position + 1
    return Markup(f"{html}{escape(text[done:])}".replace("</mark><mark>", ""))


def _places(text: str, spot: Spot) -> list[tuple[int, int]]:
    head = _HEAD.match(text) if spot.where in ("sent", "received") else None
    value = spot.value
    # A whole word; else run together with a neighbour, as in 012LP32; else with other leading zeros.
    tries = [(value, "word"), (value, "joined"), (value.lstrip("0") or "0", "zeros")]
    for wanted, manner in tries[:1] if spot.where == "anywhere" else tries:
        if found := _occurrences(text, wanted, manner, head.end() if head else 0):
            return found if spot.where == "anywhere" else found[-1:] if spot.where == "received" else found[:1]
    return []


def _occurrences(text: str, value: str, manner: str, start: int) -> list[tuple[int, int]]:
    def continues(neighbour: str, edge: str) -> bool:
        if manner == "joined" and len(value) > 1:
            return neighbour.isalnum() and neighbour.isdigit() == edge.isdigit()
        return neighbour.isalnum() or neighbour == "/"

    # No regular expression: compiling one for each value would cost more than all the rest of a page.
    upper = text.upper() if len(text.upper()) == len(text) else text
    found = []
    while (start := upper.find(value, start)) >= 0:
        end = start + len(value)
        first = len(upper[:start].rstrip("0")) if manner == "zeros" else start
        if not continues(upper[first - 1 : first], value[0]) and not continues(upper[end : end + 1], value[-1]):
            found.append((first, end))
        start += 1
    return found
