"""The quick path: regular expressions, built from the exchange's fields, that split nearly every Cabrillo line.

They take only lines that have one reading. The rest go to `repairs`, which must agree with them.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import polars as pl

from radiojudge.columns import replaced
from radiojudge.logs.fields import NUMBER_TYPES, pattern
from radiojudge.logs.words import as_words, normal_column, take_matching
from radiojudge.radio.calls import USUAL_CALL
from radiojudge.rules.operating import Exchange, ExchangeField, Slot

_HEAD = (
    "(?P<frequency>[0-9][0-9.,]*[MG]?) +(?P<mode>[A-Z]+) +(?P<date>[0-9]{4}-[0-9]{2}-[0-9]{2})"
    " +(?P<time>[0-9]{2}:?[0-9]{2}) +(?P<own>[0-9]?[A-Z][A-Z0-9/]+) +"
)
_ANY_CALL = "(?:[0-9][A-Z][0-9/]|[A-Z][A-Z0-9/]{2})[A-Z0-9/]*"
_REPORT = "5[1-9N][1-9N]? +"
_TAIL = "(?: +(?:(?P<transmitter>[01]) *)?)?$"
_EDGES = {"latitude": "9A", "longitude": "9A", "field": "AA", "square": "A9", "locator": "AA", "code": "AA"}


def split_quickly(lines: pl.DataFrame, exchange: Exchange) -> tuple[list[pl.DataFrame], pl.DataFrame]:
    """The words of the lines that fit a layout, and the lines that fit none."""
    frames = []
    for position, (regex, repair) in enumerate(_layouts(exchange)):
        if lines.is_empty():
            break
        if position == 1:
            lines = lines.with_columns(text=_spaced(normal_column(lines["text"]), exchange))
        # Nearly all lines fit the first layout. For the others, a test without groups is the cheaper way to fail.
        fitting = lines["text"].str.contains(regex) if position else pl.repeat(True, len(lines), eager=True)
        if fitting.any():
            found, failed = take_matching(lines.filter(fitting), regex)
            lines = lines.filter(~fitting) if position else failed
            notes = {"withdrawn": pl.col("x").is_not_null(), "repair": pl.lit(repair, pl.Categorical)}
            frames.append(as_words(found.with_columns(**notes), exchange))
    return frames, lines


def _spaced(text: pl.Series, exchange: Exchange) -> pl.Series:
    """`00157N` as `001 57N`, and `599001` as `599 001`."""
    touching = {
        ("serial", "latitude"): " ([0-9]{3,4})([0-8][0-9][NS] ?[0-9])",
        ("rst", "serial"): " (599)([0-9]{3} )",
    }
    for before, after in pairwise(exchange.slots):
        if regex := touching.get((before[0].type, after[0].type)):
            text = replaced(text, regex, " $1 $2")
    return text


def _layouts(exchange: Exchange) -> Iterator[tuple[str, str | None]]:
    """From the likeliest, each with the note that its lines get. The first is tried on lines as they are written.

    They are many and strict, rather than one that takes all, so that the regex engine never has to go back.
    """
    slots = list(range(len(exchange.slots)))
    reports = [index for index in slots if exchange.slots[index][0].type == "rst"]
    others = [index for index in slots if index not in reports]

    def layout(sent: Sequence[int], received: Sequence[int], cut: bool, before: str = "", call: str = _ANY_CALL) -> str:
        # In a layout that is itself a guess, a last 0 or 1 could as well be a serial.
        tail = _TAIL if sent == received == slots and (reports or not cut) else " *$"
        return (
            f"^ *(?P<x>X-)?QSO: +{_HEAD}{before}{_side(exchange, 'sent', sent, cut)}{' +' if sent else ''}"
            f"(?P<worked>{call}) +{before}{_side(exchange, 'received', received, cut)}{tail}"
        )

    plain = layout(slots, slots, cut=False)
    yield plain, None
    yield plain, None  # Again, now that the lines are normalised.
    if not reports:
        # After the plain layout, so that a number is a needless report only if the exchange is complete without it.
        yield layout(slots, slots, cut=False, before=_REPORT), "needless_rst"
    yield layout(slots, slots, cut=True), None
    if len(others) == 2 and all(len(exchange.slots[index]) == 1 for index in others):
        first, second = (exchange.slots[index][0] for index in others)
        if first.is_text != second.is_text and "word" not in (first.type, second.type):
            swapped = [*reports, *reversed(others)]
            yield layout(swapped, swapped, cut=False), "swapped_fields"
    yield layout(reports, slots, cut=False, call=USUAL_CALL), None


def _side(exchange: Exchange, side: str, order: Sequence[int], cut: bool) -> str:
    slots = [exchange.slots[index] for index in order]
    gaps = ["", *(" *" if _may_touch(before, after) else " +" for before, after in pairwise(slots))]
    groups = (f"(?P<{side}{index}>{_slot(slot, cut)})" for index, slot in zip(order, slots, strict=True))
    return "".join(gap + group for gap, group in zip(gaps, groups, strict=False))


def _slot(slot: Slot, cut: bool) -> str:
    def spelling(field: ExchangeField) -> str:
        if field.type == "rst":
            return "[3-5][1-9N][1-9N]?" if cut else "[3-5][1-9][1-9]?"  # 29 is a zone in the wrong place.
        if field.values:
            return "|".join(map(re.escape, [*field.values, *field.aliases]))
        if not cut or field.type not in NUMBER_TYPES:
            return pattern(field)
        return "[1-9][0-9TN]?|[0T][1-9]" if field.type == "zone" else "[TN]{0,3}[0-9][0-9TN]{0,4}"

    return "|".join(map(spelling, slot))


def _may_touch(before: Slot, after: Slot) -> bool:
    """Whether a change between digits and letters shows where one ends."""
    edges = [(_EDGES.get(one.type, "99")[1], _EDGES.get(other.type, "99")[0]) for one in before for other in after]
    return all(end != start for end, start in edges) and all(field.type != "word" for field in (*before, *after))
