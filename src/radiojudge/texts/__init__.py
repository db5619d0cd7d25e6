"""Everything the program says, in English and Russian, and the one type that carries a message."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from difflib import get_close_matches
from functools import cache, lru_cache
from pathlib import Path
from string import Formatter
from typing import Literal, Protocol, cast

Language = Literal["en", "ru"]
Level = Literal["error", "warning", "note"]
LANGUAGES: tuple[Language, ...] = ("en", "ru")
_PLAIN = (str, int)


class Bilingual(Protocol):
    def text(self, language: Language) -> str: ...


@cache
def catalogue(section: str) -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name(f"{section}.toml").read_text(encoding="utf-8"))


@cache
def wording(code: str) -> dict[str, str]:
    """The code `logs.no_call` is the table `no_call` of logs.toml."""
    section, _, name = code.partition(".")
    return catalogue(section)[name]


@cache
def _template(code: str, language: Language) -> tuple[str, set[str]]:
    """With the names of its fields."""
    template = wording(code)[language]
    return template, {name for _, name, *_ in Formatter().parse(template) if name}


def say(code: str, language: Language, /, **values: object) -> str:
    template, names = _template(code, language)
    for name in names:
        if not isinstance(values[name], _PLAIN):
            values[name] = spell(values[name], language)
    return template.format_map(values)


def spell(value: object, language: Language) -> str:
    if isinstance(value, _PLAIN):
        return str(value)
    if isinstance(value, Decimal):
        return plain_number(value).replace(".", ",") if language == "ru" else plain_number(value)
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes")
    if hasattr(value, "text"):
        return cast(Bilingual, value).text(language)
    return ", ".join(spell(item, language) for item in value) if isinstance(value, list | tuple) else str(value)


@lru_cache(maxsize=10_000)
def plain_number(number: Decimal) -> str:
    """1357.400 as `1357.4`, and 29200 never as `2.92E+4`."""
    digits = f"{number:f}" if number else "0"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


@dataclass(frozen=True, slots=True)
class Message:
    """Something to tell a person. Without a file it is a phrase inside another message."""

    code: str
    file: str = ""
    line: int = 1
    values: Mapping[str, object] = field(default_factory=dict)

    @property
    def level(self) -> Level:
        return cast(Level, wording(self.code).get("level", "error"))

    def text(self, language: Language) -> str:
        return say(self.code, language, **self.values)

    def located(self, language: Language) -> str:
        """As a compiler would print it. The level stays English, since programs read it."""
        place = f"{self.file}:{self.line}: " if self.file else ""
        return printable(f"{place}{self.level}: {self.text(language)} [{self.code}]")


def message(code: str, file: str = "", line: int = 1, /, **values: object) -> Message:
    return Message(code, file, line, values)


def printable(text: str) -> str:
    """Control characters from a user's file must not drive the terminal or start a line of their own."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def suggestion(word: str, known: Iterable[str]) -> Message:
    """The cure for a misspelt word: the nearest known one, or the choice."""
    by_lower = {name.lower(): name for name in known}
    if nearest := get_close_matches(word.lower()[:100], by_lower, n=1):
        return message("common.did_you_mean", word=by_lower[nearest[0]])
    if not by_lower:
        return message("common.nothing_to_choose")
    names = sorted(by_lower.values())
    return message("common.choose_from", words=names if len(names) <= 25 else [*names[:25], "…"])


class InputError(Exception):
    """The work cannot go on with this input; `messages` say why."""

    def __init__(self, *messages: Message) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n".join(item.located("en") for item in self.messages)
