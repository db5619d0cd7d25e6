"""The quick path: regular expressions, built from the exchange's fields, that split nearly every Cabrillo line.

They take only lines that have one reading. The rest go to `repairs`, which must agree with them.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import polars as pl

from radiojudge.logs.fields import NUMBER_TYPES, pattern
from radiojudge.logs.words import as_words, normal_column, take_matching
from radiojudge.radio.calls import USUAL_CALL
from radiojudge.rules.operating import Exchange, Slot

_HEAD = (
    "(?P<frequency>[0-9][0-9.,]*[MG]?) +(?P<mode>[A-Z]+) +(?P<date>[0-9]{4}-[0-9]{2}-[0-9]{2})"
    " +(?P<time>[0-9]{2}:?[0-9]{2}) +(?P<own>[0-9]?[A-Z][A-Z0-9/]+) +"
)
_ANY_CALL = "[0-9]?[A-Z][A-Z0-9/]{2,}"
_TAIL = "(?: +(?P<transmitter>[01]))? *$"
_EDGES = {"latitude": "9A", "longitude": "9A", "field": "AA", "square": "A9", "locator": "AA", "code": "AA"}


def split_quickly(lines: pl.DataFrame, exchange: Exchange) -> tuple[list[pl.DataFrame], pl.DataFrame]:
    """The words of the lines that fit a layout, and the lines that fit none."""
    in_order = list(range(len(exchange.slots)))
    # With nothing optional in it, the regex engine reads the usual line in one pass.
    plain = f"^QSO: +{_HEAD}{_side(exchange, 'sent', in_order)} +(?P<worked>{_ANY_CALL})"
    found, rest = take_matching(lines, f"{plain} +{_side(exchange, 'received', in_order)}{_TAIL}")
    frames = [as_words(found.with_columns(withdrawn=False), exchange).collect()]
    if not rest.is_empty():
        rest = rest.lazy().with_columns(text=_spaced(normal_column(pl.col("text")), exchange)).collect()
    for regex, repair in _loose_layouts(exchange):
        if rest.is_empty():
            break
        found, rest = take_matching(rest, regex)
        found = found.with_columns(withdrawn=pl.col("x").is_not_null(), repair=repair)
        frames.append(as_words(found, exchange).collect())
    return frames, rest


def _spaced(text: pl.Expr, exchange: Exchange) -> pl.Expr:
    """`00157N` as `001 57N`."""
    has_latitude = exchange.of_type("latitude") and exchange.of_type("serial")
    return text.str.replace_all(" ([0-9]{3,4})([0-9]{2}[NS] ?[0-9])", " $1 $2") if has_latitude else text


def _loose_layouts(exchange: Exchange) -> Iterator[tuple[str, pl.Expr]]:
    """Each with the note that its lines get."""
    slots = list(range(len(exchange.slots)))
    reports = [index for index in slots if exchange.slots[index][0].type == "rst"]
    others = [index for index in slots if index not in reports]
    # Lazy, so that a number is taken for a needless report only when the exchange is complete without it.
    report = "" if reports else "(?:(?P<{}_report>5[1-9N][1-9N]?) +)??"
    note = pl.lit(None, pl.String)
    if not reports:
        note = pl.when(pl.coalesce("sent_report", "received_report").is_not_null()).then(pl.lit("needless_rst"))

    def layout(sent: Sequence[int], received: Sequence[int], call: str = _ANY_CALL) -> str:
        return (
            f"^ *(?P<x>X-)?QSO: +{_HEAD}{report.format('sent')}{_side(exchange, 'sent', sent, cut=True)}"
            f"{' +' if sent else ''}(?P<worked>{call}) +{report.format('received')}"
            f"{_side(exchange, 'received', received, cut=True)}{_TAIL}"
        )

    yield layout(slots, slots), note
    if len(others) == 2 and all(len(exchange.slots[index]) == 1 for index in others):
        first, second = (exchange.slots[index][0] for index in others)
        if first.is_text != second.is_text and "word" not in (first.type, second.type):
            swapped = [*reports, *reversed(others)]
            yield layout(swapped, swapped), pl.lit("swapped_fields")
    yield layout(reports, slots, USUAL_CALL), note


def _side(exchange: Exchange, side: str, order: Sequence[int], cut: bool = False) -> str:
    slots = [exchange.slots[index] for index in order]
    gaps = ["", *(" *" if _may_touch(before, after) else " +" for before, after in pairwise(slots))]
    groups = (f"(?P<{side}{index}>{_slot(slot, cut)})" for index, slot in zip(order, slots, strict=True))
    return "".join(gap + group for gap, group in zip(gaps, groups, strict=False))


def _slot(slot: Slot, cut: bool) -> str:
    patterns = [pattern(field) for field in slot]
    if cut and slot[0].type == "rst":
        patterns.append("5[1-9N]?N")
    elif cut and any(field.type in NUMBER_TYPES for field in slot):
        patterns.append("[TN]{1,2}[0-9][0-9TN]?|[0-9]{1,3}[TN][0-9TN]{0,2}")
    return "|".join(patterns)


def _may_touch(before: Slot, after: Slot) -> bool:
    """Whether a change between digits and letters shows where one ends."""
    edges = [(_EDGES.get(one.type, "99")[1], _EDGES.get(other.type, "99")[0]) for one in before for other in after]
    return all(end != start for end, start in edges) and all(field.type != "word" for field in (*before, *after))
