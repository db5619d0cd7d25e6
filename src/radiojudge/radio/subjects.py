"""Russian federal subjects and districts."""

import csv
import re
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

from radiojudge.radio.calls import latin, whereabouts
from radiojudge.texts import Language

DATA = Path(__file__).with_name("data")
# Buryatia and Zabaykalsky Krai moved to the Far Eastern district on this day.
DISTRICTS_CHANGED = date(2018, 11, 3)
_KEY = re.compile(r"[A-Z]{1,2}([0-9][A-Z])")


class Name(NamedTuple):
    en: str
    ru: str

    def text(self, language: Language) -> str:
        return self.ru if language == "ru" else self.en


DISTRICTS = {
    "CFO": Name("Central Federal District", "Центральный федеральный округ"),
    "SZFO": Name("Northwestern Federal District", "Северо-Западный федеральный округ"),
    "YUFO": Name("Southern Federal District", "Южный федеральный округ"),
    "SKFO": Name("North Caucasian Federal District", "Северо-Кавказский федеральный округ"),
    "PFO": Name("Volga Federal District", "Приволжский федеральный округ"),
    "UFO": Name("Ural Federal District", "Уральский федеральный округ"),
    "SFO": Name("Siberian Federal District", "Сибирский федеральный округ"),
    "DFO": Name("Far Eastern Federal District", "Дальневосточный федеральный округ"),
}
_DISTRICT_CODES = dict(zip(("ЦФО", "СЗФО", "ЮФО", "СКФО", "ПФО", "УФО", "СФО", "ДФО"), DISTRICTS, strict=True))


class Subject(NamedTuple):
    name: Name
    district: str
    earlier_district: str
    # The digit of a call and the letter after it.
    keys: tuple[str, ...]

    def district_on(self, day: date) -> str:
        return self.district if day >= DISTRICTS_CHANGED else self.earlier_district


@cache
def subjects() -> dict[str, Subject]:
    with (DATA / "russian-subjects.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["code"]: Subject(
                Name(row["name_en"], row["name_ru"]),
                _DISTRICT_CODES[row["federal_district"]],
                _DISTRICT_CODES[row["federal_district_before_2018_11_03"]],
                (*row["prefix_keys"].split(), *row["prefix_keys_unconfirmed"].split()),
            )
            for row in csv.DictReader(file)
        }


@cache
def _by_key() -> dict[str, str]:
    return {key: code for code, subject in subjects().items() for key in subject.keys}


@cache
def _by_name() -> dict[str, str]:
    return {name.casefold(): code for code, subject in subjects().items() for name in subject.name}


def key_of(call: str) -> str:
    """`9A` of UA9AAA; empty for special calls such as R32C, and for UA9AAA/3, whose letter stayed at home."""
    found = _KEY.match(whereabouts(call))
    return found[1] if found else ""


def subject_of_key(key: str) -> str:
    return _by_key().get(key, "")


def subject_of_location(location: str) -> str:
    """The subject that a LOCATION names: `CB`, the RDA code `CB-04` or `CB04`, or the subject's name."""
    found = re.fullmatch(r"([A-Z]{2})(?:( ?[-–] ?| ?)[0-9]{2})?", latin(location).strip())
    if not found:
        return _by_name().get(location.strip().casefold(), "")
    # KO85 and MO06 are squares in Russia far more often than districts of Komi and Moscow Oblast.
    is_square = found[2] == "" and re.fullmatch(r"[K-R][N-R]", found[1])
    return found[1] if found[1] in subjects() and not is_square else ""
