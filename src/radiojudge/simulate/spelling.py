"""How one logger writes its files. None of this may change a verdict."""

from random import Random
from typing import NamedTuple

ENCODINGS = {"utf-8": 50, "cp1251": 38, "utf-8-sig": 8, "koi8-r": 1.5, "cp866": 1.5, "utf-16": 1}
# A log has at most one; together they could have two meanings.
CABRILLO_QUIRKS = {
    "": 66,
    "band edges": 9,
    "glued": 5,
    "split coordinates": 3,
    "stray rst": 3,
    "east as e": 2,
    "lower case": 2,
    "tabs": 2,
    "ssb": 2,
    "cut numbers": 1,
    "colon in time": 1,
    "megahertz": 1,
    "cyrillic calls": 1,
    "swapped": 1,
    "no end": 1,
}
EDI_QUIRKS = {
    "": 80,
    "long dates": 3,
    "regitest": 3,
    "short records": 3,
    "wrong count": 3,
    "lower case": 3,
    "slash after serial": 2,
    "no date": 3,
}


class Spelling(NamedTuple):
    encoding: str = "utf-8"
    newline: str = "\n"
    version: int = 3
    serial_digits: int = 3
    quirk: str = ""
    # Picks among spellings that mean the same, such as 144 MHz and 145 MHz.
    habit: int = 0

    def encode(self, rows: list[str]) -> bytes:
        text = self.newline.join(rows) + self.newline
        if self.encoding == "utf-16":
            return ("\ufeff" + text).encode("utf-16-le")
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError:
            return text.encode("utf-8")


def pick(weights: dict[str, float] | dict[str, int], rng: Random) -> str:
    return rng.choices(list(weights), list(weights.values()))[0]


def invent_spelling(edi: bool, rng: Random) -> Spelling:
    quirk = pick(EDI_QUIRKS if edi else CABRILLO_QUIRKS, rng)
    return Spelling(
        encoding=pick(ENCODINGS, rng),
        newline="\r\n" if rng.random() < 0.7 else "\n",
        version=2 if rng.random() < 0.25 else 3,
        serial_digits=3 if quirk == "glued" else rng.choices((3, 4, 1), (80, 12, 8))[0],
        quirk=quirk,
        habit=rng.randrange(60),
    )
