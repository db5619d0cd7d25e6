"""The repairing path: finds the likeliest reading of a Cabrillo line that fits no layout.

Every liberty taken with the line has a cost, and the cheapest way through it wins.
"""

import re
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from radiojudge.logs.fields import Reading, read_call, slot_reader
from radiojudge.logs.words import Words
from radiojudge.radio.calls import is_usual_call
from radiojudge.radio.modes import read_mode
from radiojudge.rules.operating import Exchange

NEEDLESS_RST = TOUCHING = 10
RESPELT = 12
EMPTY_COLUMN = SWAPPED = 20
UNLIKELY = 30
MISSING = 40
BROKEN = 50
EXTRA = 60
NO_CALL = 75
MOST_WORDS = 30

_TAG = re.compile(r"[\s>]*(X\W?)?(?:QS[O0]\s*[:;.]?)?")
_DATE = re.compile(r"\b\d{1,4}[-./]\d{1,2}[-./]\d{1,4}\b|\b\d{4}-\d\d-\d\d|(?<=[A-Z] )\d{6}(?:\d\d)?\b")
_REPORT = re.compile("[3-5][1-9N][1-9N]?")
_SWAP_NOTE = ("repair", "swapped_fields")
_TOUCHING_REPORT = re.compile(r"5[1-9N][9N](?=\d{3}|[A-Z]{2})|5[1-9](?=\d{3}|[A-Z]{2})")
_REPORT_NOTE = ("repair", "needless_rst")
OWN, SENT, RECEIVED, END = range(4)


class Head(NamedTuple):
    withdrawn: bool
    frequency: str | None
    mode: str | None
    date: str | None
    time: str | None
    rest: list[str]


def split_head(text: str) -> Head:
    """The line's start, found from its date, which has the plainest shape."""
    tag = _TAG.match(text)
    assert tag, "every part of the pattern is optional"
    body = " ".join(re.sub(r"[;|\"]|,(?!\d)|(?<!\d),", " ", text[tag.end() :]).split())
    if date := _DATE.search(body):
        before, day, after = body[: date.start()].split(), date[0], body[date.end() :].split()
    else:
        words = body.split()
        has_a_date = len(words) > 3 and re.match(r"\d{3,4}\b", words[3]) is not None
        before, day, after = words[:2], None, words[2 + has_a_date :]
    if len(before) == 1 and (touching := re.fullmatch(r"([\d.,]+)([A-Z]{2,})", before[0])) and read_mode(touching[2]):
        before = list(touching.groups())
    mode = next((word for word in before if read_mode(word)), None)
    frequency = "".join(word for word in before if word != mode) if mode else before[0] if before else None
    time = after.pop(0) if after and not is_usual_call(after[0]) else None
    return Head(bool(tag[1]), frequency, mode, day, time, after)


class _State(NamedTuple):
    stage: int
    # A bit for each slot of this side that has its word.
    filled: int
    word: int
    # Characters of that word already taken.
    offset: int


class _Step(NamedTuple):
    cost: int
    state: _State
    # A column's name and its word, or "repair" and a message's code.
    notes: tuple[tuple[str, str], ...] = ()


class Repairer:
    def __init__(self, exchange: Exchange) -> None:
        self.slots = exchange.slots
        self.readers = [slot_reader(slot) for slot in self.slots]
        self.has_report = exchange.of_type("rst") is not None
        self.has_latitude = exchange.of_type("latitude") is not None
        self._pieces_seen: dict[tuple[int, str, bool], list[tuple[str, int]]] = {}

    def split(self, text: str) -> tuple[int, Words]:
        """The cost of the best reading of a normalised line, and its words."""
        head = split_head(text)
        is_phone = read_mode(head.mode or "") in ("PH", "FM")
        words = head.rest if len(head.rest) <= MOST_WORDS else []
        cost, found = self._cheapest(words, is_phone)
        slots = range(len(self.slots))
        return cost, Words(
            [found.get(f"sent{slot}") for slot in slots],
            [found.get(f"received{slot}") for slot in slots],
            *head[1:5],
            found.get("own"),
            found.get("worked"),
            found.get("transmitter"),
            repair=found.get("repair"),
            withdrawn=head.withdrawn,
        )

    def split_exchange(self, words: list[str]) -> list[str | None]:
        """One exchange alone, as a listener writes it."""
        _, found = self._cheapest(words[:MOST_WORDS], is_phone=False, stage=RECEIVED)
        return [found.get(f"received{slot}") for slot in range(len(self.slots))]

    def _cheapest(self, words: list[str], is_phone: bool, stage: int = OWN) -> tuple[int, dict[str, str]]:
        order = count()
        # Among equal costs the latest goes first, which follows one reading to its end.
        queue: list[tuple[int, int, _State, tuple[tuple[str, str], ...]]] = [(0, 0, _State(stage, 0, 0, 0), ())]
        seen = set()
        while True:
            cost, _, state, notes = heappop(queue)
            if state.stage == END:
                return cost, dict(notes)
            habits = (notes.count(_REPORT_NOTE), notes.count(_SWAP_NOTE))
            if (state, habits) not in seen:
                seen.add((state, habits))
                for step in self._steps(state, words, is_phone):
                    # A logger that adds a report or swaps the fields does so on both sides.
                    lopsided = (SWAPPED + 2) * habits.count(1) * (step.state.stage == END and stage == OWN)
                    heappush(queue, (cost + step.cost + lopsided, -next(order), step.state, notes + step.notes))

    def _steps(self, state: _State, words: list[str], is_phone: bool) -> Iterator[_Step]:
        stage, filled, index, offset = state
        word = words[index][offset:] if index < len(words) else ""
        if stage == OWN:
            yield _Step(UNLIKELY + 5, _State(SENT, 0, 0, 0))
            yield from _call_steps(state, word, "own")
            return
        missing = MISSING * (len(self.slots) - filled.bit_count())
        if stage == SENT:
            yield _Step(missing + NO_CALL, _State(RECEIVED, 0, index, offset))
            if not offset or (is_usual_call(word) and not is_usual_call(words[index])):
                for step in _call_steps(state, word, "worked"):
                    yield step._replace(cost=step.cost + missing + TOUCHING * bool(offset))
        elif not word:
            yield _Step(missing, state._replace(stage=END))
        elif index == len(words) - 1 and words[index] in ("0", "1"):
            yield _Step(missing, state._replace(stage=END), (("transmitter", word),))
        if word:
            yield from self._slot_steps(state, word, is_phone)
            yield self._skipping(state, word)
            if not (offset or filled or self.has_report) and (report := _TOUCHING_REPORT.match(word)):
                yield _Step(NEEDLESS_RST + UNLIKELY // 2, state._replace(offset=report.end()), (_REPORT_NOTE,))

    def _skipping(self, state: _State, word: str) -> _Step:
        after = _State(state.stage, state.filled, state.word + 1, 0)
        if not state.offset and not state.filled and not self.has_report and _REPORT.fullmatch(word):
            return _Step(NEEDLESS_RST, after, (_REPORT_NOTE,))
        if not state.offset and not word.strip("0-"):
            return _Step(EMPTY_COLUMN, after, (("repair", "empty_column"),))
        return _Step(EXTRA + UNLIKELY * bool(state.offset), after, (("repair", "extra_words"),))

    def _slot_steps(self, state: _State, word: str, is_phone: bool) -> Iterator[_Step]:
        stage, filled, index, offset = state
        for slot in range(len(self.slots)):
            if filled >> slot & 1:
                continue
            column = f"{'sent' if stage == SENT else 'received'}{slot}"
            swapped = filled >> slot > 0
            # Of two slots of one type, a lone word belongs to the first.
            order_cost = (SWAPPED if swapped else slot - filled.bit_length()) + bool(offset)
            notes = (_SWAP_NOTE,) if swapped else ()
            for piece, cost in self._pieces(slot, word, is_phone):
                place = (index + 1, 0) if piece == word else (index, offset + len(piece))
                yield _Step(cost + order_cost, _State(stage, filled | 1 << slot, *place), ((column, piece), *notes))
            if slot == filled.bit_length():
                cost = BROKEN + UNLIKELY * (is_usual_call(word) or bool(offset))
                yield _Step(cost, _State(stage, filled | 1 << slot, index + 1, 0), ((column, word),))

    def _pieces(self, slot: int, word: str, is_phone: bool) -> list[tuple[str, int]]:
        """The beginnings of the word that can be this slot, with their costs."""
        if (key := (slot, word, is_phone)) not in self._pieces_seen:
            ends = (end for end in range(1, len(word)) if end < 20 and word[end].isalnum())
            readings = ((word[:end], self.readers[slot](word[:end])) for end in (*ends, len(word)))
            costs = ((piece, self._cost(slot, piece, word, found, is_phone)) for piece, found in readings if found)
            self._pieces_seen[key] = [(piece, cost) for piece, cost in costs if cost is not None]
        return self._pieces_seen[key]

    def _cost(self, slot: int, piece: str, word: str, reading: Reading, is_phone: bool) -> int | None:
        kind, rest = self.slots[slot][0].type, word[len(piece) :]
        cost = 0 if reading.spelling == "exact" else RESPELT + UNLIKELY * piece.strip("TN").isalpha()
        if kind == "rst" and piece[0] in "12":
            cost += SWAPPED + 1
        if not rest:
            return cost
        if reading.spelling == "tidied" and piece[-1].isalnum():
            return None
        if is_usual_call(word) and reading.spelling != "cut" and kind != "latitude":
            cost += MISSING
        if not (piece[-1].isdigit() and rest[0].isdigit()):
            return cost + TOUCHING * (piece[-1].isalpha() and rest[0].isalpha())
        parting = self._parting_digits(kind, piece, rest, is_phone)
        return None if parting is None else cost + parting

    def _parting_digits(self, kind: str, piece: str, rest: str, is_phone: bool) -> int | None:
        """Only a known width can part two numbers."""
        if kind == "square":
            return TOUCHING
        if kind == "rst":
            has_its_width = len(piece) == (3 if not is_phone or re.match(r"599\d{3}", piece + rest) else 2)
            if rest[1:2].isdigit():
                return TOUCHING if has_its_width else UNLIKELY
            return UNLIKELY if has_its_width and len(piece + rest) > 3 else None
        if self.has_latitude and (latitude := re.match(r"(\d\d?)[NS]", rest)):
            oddities = (len(piece) < 3) + 2 * (len(latitude[1]) < 2) + 2 * (len(piece) < 3 and piece[0] == "0")
            return TOUCHING * (1 + oddities) if len(piece + latitude[1]) > 2 else None
        if not is_usual_call(rest):
            return None
        # 1239A2AA is 123 and 9A2AA; but 0012R5AA is 0012 and R5AA, since R alone is a common prefix.
        return -2 if len(piece) == 3 and rest[1] not in "EFGIKMNRSUW" else UNLIKELY


def _call_steps(state: _State, word: str, column: str) -> Iterator[_Step]:
    stage = state.stage + 1
    if call := read_call(word):
        yield _Step(0 if is_usual_call(call) else UNLIKELY, _State(stage, 0, state.word + 1, 0), ((column, word),))
    elif word and column == "worked":
        yield _Step(NO_CALL + BROKEN // 2, _State(stage, 0, state.word + 1, 0))
    if (touching := re.fullmatch(r"(.*?\d[A-Z]+(?:/[A-Z]+)?)\d{2,}\w*", word)) and is_usual_call(touching[1]):
        after = _State(stage, 0, state.word, state.offset + len(touching[1]))
        yield _Step(SWAPPED, after, ((column, touching[1]),))
