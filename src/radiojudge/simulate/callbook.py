"""Invents calls, and the places that they are in."""

from random import Random
from string import ascii_uppercase

from radiojudge.radio.countries import CountryList
from radiojudge.radio.locators import Point
from radiojudge.radio.subjects import subjects

RUSSIAN_SHARE = 0.65
LOOKALIKE_SHARE = 0.08
PORTABLE_SHARE = 0.02
RUSSIAN_PREFIXES = ("R", "RA", "RK", "RN", "RU", "RV", "RW", "RX", "RZ", "UA", "UB")
FOREIGN_PREFIXES = (
    *("UR", "UT", "EW", "EU", "UN", "LY", "YL", "ES", "ER", "EX", "DL", "DK", "OK"),
    *("SP", "OH", "SM", "LZ", "YO", "HA", "G", "F", "I", "EA", "K", "W", "VE", "JA", "VK", "PY", "ZS"),
)
# Roughly the middle of each Russian call area.
AREAS = {
    "0": Point(56, 115),
    "1": Point(64, 36),
    "2": Point(55, 36),
    "3": Point(55, 38),
    "4": Point(54, 48),
    "5": Point(53, 38),
    "6": Point(45, 41),
    "7": Point(46, 41),
    "8": Point(58, 66),
    "9": Point(56, 64),
}


class Callbook:
    def __init__(self, countries: CountryList, rng: Random) -> None:
        self._countries = countries
        self._rng = rng
        self._keys = [key for subject in subjects().values() for key in subject.keys[:2]]
        self._issued: set[str] = set()
        self._ordinary: list[str] = []

    def reserve(self, call: str) -> bool:
        """Whether the call was free. UA9AAA and UA9AAA/P are never both issued."""
        home_call = call.split("/")[0]
        is_free = home_call not in self._issued
        self._issued.add(home_call)
        return is_free

    def ordinary_call(self) -> str:
        while not self.reserve(call := self._draw()):
            pass
        self._ordinary.append(call)
        return call + "/P" if self._rng.random() < PORTABLE_SHARE else call

    def roster_call(self) -> str:
        """Calls issued on site differ little."""
        letters = "AMNP"
        while not self.reserve(call := f"R3{self._rng.randint(1, 9)}{''.join(self._rng.choices(letters, k=2))}"):
            letters += self._rng.choice(ascii_uppercase)
        return call

    def point(self, call: str) -> Point:
        place = self._countries.place(call)
        if place.russian:
            middle = AREAS[next((char for char in call if char.isdigit()), "1")]
        elif country := self._countries.countries.get(place.country):
            middle = Point(country.latitude, country.longitude)
        else:
            middle = Point(0, 0)
        latitude = middle.latitude + self._rng.uniform(-4, 4)
        longitude = middle.longitude + self._rng.uniform(-6, 6)
        return Point(max(-89, min(89, latitude)), max(-179, min(179, longitude)))

    def _draw(self) -> str:
        rng = self._rng
        if self._ordinary and rng.random() < LOOKALIKE_SHARE:
            return rng.choice(self._ordinary)[:-1] + rng.choice(ascii_uppercase)
        letters = "".join(rng.choices(ascii_uppercase, k=1 if rng.random() < 0.3 else 2))
        if rng.random() < RUSSIAN_SHARE:
            return rng.choice(RUSSIAN_PREFIXES) + rng.choice(self._keys) + letters
        return f"{rng.choice(FOREIGN_PREFIXES)}{rng.randint(1, 7)}{rng.choice(ascii_uppercase)}{letters}"
