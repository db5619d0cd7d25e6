"""The people behind a log, from Ermak's OPERATORS lines or EDI's remarks."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from radiojudge.radio.calls import is_usual_call, latin

# From the lowest to the highest.
SPORT_RANKS = ("б/р", "3юн", "2юн", "1юн", "3", "2", "1", "КМС", "МС", "МСМК", "ЗМС")
_OTHER_SPELLINGS = {"БР": "б/р", "Б.Р": "б/р", "НЕТ": "б/р", "B/R": "б/р", "I": "1", "II": "2", "III": "3"}
_OTHER_SPELLINGS |= {"KMS": "КМС", "CMS": "КМС", "MS": "МС", "MSMK": "МСМК", "ZMS": "ЗМС", "3MC": "ЗМС"}
_RANKS = {latin(spelling): rank for spelling, rank in ({rank: rank for rank in SPORT_RANKS} | _OTHER_SPELLINGS).items()}
EDI_RANKS = dict(zip("012345", ("б/р", "3", "2", "1", "КМС", "МС"), strict=True))
_BIRTH = re.compile(r"(?:\d\d?[./-]\d\d?[./-])?((?:19|20)\d\d)(?:-\d\d-\d\d|\s*г\.?\s*р?\.?)?")
_PATRONYMIC = re.compile(r"(?:вна|чна|вич|ьич|кызы|оглы)$", re.IGNORECASE)
# These two are compared in the form that `latin` gives, so a Latin letter in a Russian word does no harm.
_WOMAN = re.compile(f"(?:{latin('вна|чна|кызы|гызы|[oe]vna|ichna|kyzy')})\\b")
_COACH_MARKS = set(map(latin, ("тренер", "coach", "trainer", "trener")))
MOST_OPERATORS = 100
EDI_PEOPLE = ("NALOP", "MOPE", "RNAME")


class Operator(NamedTuple):
    name: str = ""
    born: int | None = None
    rank: str = ""
    call: str = ""
    coach: bool = False

    @property
    def is_woman(self) -> bool:
        return _WOMAN.search(latin(self.name)) is not None


@lru_cache(maxsize=10_000)
def read_rank(text: str) -> str:
    """One of SPORT_RANKS, or empty."""
    spelling = re.sub(
        r"(?<=[123I])-?(?:Й|ЫЙ|ОЙ|ИЙ)?\s*(?:СПОРТ\w*\.?\s*)?(?:РАЗРЯД|РАЗР|Р)?$", "", text.upper().strip(" .")
    )
    return _RANKS.get(latin(spelling).replace(" ", ""), "")


def read_ermak_operators(lines: list[str], header_name: str) -> list[Operator]:
    people = [person for line in lines[:MOST_OPERATORS] for person in _people(line)]
    return _with_name(people, header_name)


def _with_name(people: list[Operator], header_name: str) -> list[Operator]:
    """Where the operators have no names, the header's name is the only operator's."""
    named = {person.call for person in people if person.name}
    people = [person for person in dict.fromkeys(people) if person.name or person.call not in named][:MOST_OPERATORS]
    if header_name and len(people) <= 1 and not any(person.name for person in people):
        return [(people[0] if people else Operator())._replace(name=header_name)]
    return people


def _people(line: str) -> Iterator[Operator]:
    # A semicolon parts people, unless it stands for the comma between one person's fields.
    pieces = line.split(";")
    for piece in pieces if all(len(piece.split()) != 1 or "," in piece for piece in pieces) else [",".join(pieces)]:
        words = [word for cell in piece.split(",") for word in cell.split() or ["?"] if not word.startswith("@")]
        ends = [position + 1 for position, word in enumerate(words) if is_usual_call(latin(word.strip("()")))]
        starts = [0, *(_next_person(words, end) for end in ends[:-1])]
        for start, end in zip(starts, [*starts[1:], len(words)], strict=True):
            if (person := _person(words[start:end])).name or person.call:
                yield person


def _next_person(words: list[str], position: int) -> int:
    while words[position] in ("?", "1", "2", "3", "4") or _is_coach_mark(words[position]):
        position += 1
    return position


def _is_coach_mark(word: str) -> bool:
    return latin(word.strip("().")) in _COACH_MARKS


def _person(words: list[str]) -> Operator:
    """Fields are told by their shape, since people leave some out and use spaces for commas."""
    names: list[str] = []
    born, rank, call, after_birth = None, "", "", False
    for word in words:
        birth = _BIRTH.fullmatch(word)
        if birth:
            born = int(birth[1])
        elif is_usual_call(latin(word.strip("()"))):
            call = latin(word.strip("()"))
        elif found := read_rank(word):
            # A digit is a rank only right after the year: later it is the licence class.
            rank = rank or (found if after_birth or not (found.isdigit() and (call or born)) else "")
        elif word[0].isalpha() and not _is_coach_mark(word) and born is None and not (call and names):
            names.append(word)
        after_birth = bool(birth) or (after_birth and word.lower().startswith("г."))
    return Operator(" ".join(names), born, rank, call, any(map(_is_coach_mark, words)))


@lru_cache(maxsize=1000)
def read_edi_operators(keys: tuple[tuple[str, str], ...]) -> list[Operator]:
    """From the keys that start with EDI_PEOPLE, which are the same in each of an entry's files."""
    values = {name: value for name, value in reversed(keys) if value}
    people = []
    for number in range(1, 10):
        if name := values.get(f"NALOPNAME{number}", "").replace(";", " ").strip():
            birth = _BIRTH.search(values.get(f"NALOPYEAR{number}", ""))
            written_rank = values.get(f"NALOPRAZR{number}", "")
            rank = EDI_RANKS.get(written_rank) or read_rank(written_rank)
            call = latin(values.get(f"NALOPCALL{number}", ""))
            people.append(Operator(_surname_first(name), int(birth[1]) if birth else None, rank, call))
    if not people:
        calls = re.findall(r"[\w/]+", latin(f"{values.get('MOPE1', '')} {values.get('MOPE2', '')}"))
        people = _with_name([Operator(call=call) for call in calls if is_usual_call(call)], values.get("RNAME", ""))
    coaches = (values.get(f"NALOPTRNR{number}", "").replace(";", " ").strip() for number in range(1, 10))
    named_coaches = [Operator(_surname_first(name), coach=True) for name in coaches if len(name) > 1]
    return people + list(dict.fromkeys(named_coaches))


def _surname_first(name: str) -> str:
    """A patronymic follows the given name, so a word after it is the surname."""
    words = name.split()
    is_given_name_first = len(words) == 3 and _PATRONYMIC.search(words[1]) and not _PATRONYMIC.search(words[2])
    return " ".join([words[2], *words[:2]] if is_given_name_first else words)
