"""Where a call is: its country, continent, zones and Russian subject, from AD1C's country file."""

import csv
import io
import re
from functools import cache, lru_cache
from typing import NamedTuple

from radiojudge.radio.calls import whereabouts
from radiojudge.radio.subjects import DATA, Name, key_of, subject_of_key

CONTINENTS = {
    "EU": Name("Europe", "Европа"),
    "AS": Name("Asia", "Азия"),
    "AF": Name("Africa", "Африка"),
    "NA": Name("North America", "Северная Америка"),
    "SA": Name("South America", "Южная Америка"),
    "OC": Name("Oceania", "Океания"),
    "AN": Name("Antarctica", "Антарктида"),
}
KALININGRAD = "UA2"
RUSSIA = {"UA", "UA9", KALININGRAD, "R1FJ"}
_ALIAS = re.compile(r"(=?[A-Z0-9/]+)(?:\((\d+)\))?(?:\[(\d+)\])?(?:<[^>]*>)?(?:\{([A-Z]{2})\})?[^,]*")


class Country(NamedTuple):
    # The country file's main prefix: UA, UA9, DL.
    code: str
    name: str
    continent: str
    cq_zone: int
    itu_zone: int
    latitude: float
    longitude: float


class Place(NamedTuple):
    """Texts are empty and zones None where the call does not tell."""

    country: str = ""
    # DXCC, with the WAE list's additions such as Sicily.
    wae: str = ""
    p150c: str = ""
    continent: str = ""
    cq_zone: int | None = None
    itu_zone: int | None = None
    russian: bool = False
    subject: str = ""


class CountryList:
    def __init__(self, country_file: str, additions: str) -> None:
        """Raises ValueError or KeyError for text that is no such file."""
        self.countries: dict[str, Country] = {}
        self._dxcc: dict[str, Country] = {}
        self._wae_only: dict[str, Country] = {}
        for record in filter(str.strip, country_file.split(";")):
            self._add(record)
        rows = list(csv.DictReader(io.StringIO(additions), restval=""))
        # The star keeps Tatarstan (TA) apart from Turkey (TA).
        self._added_keys = {key: f"*{row['id']}" for row in rows for key in row["prefix_keys"].split()}
        self._added_prefixes = {prefix: f"*{row['id']}" for row in rows for prefix in row["call_prefixes"].split()}
        self.place = lru_cache(maxsize=200_000)(self._place)

    def name_of(self, code: str) -> Name:
        """The code itself, where no name is known."""
        country = self.countries.get(code)
        return Name(country.name if country else code, _russian_names().get(code, code))

    def _add(self, record: str) -> None:
        name, cq, itu, continent, north, west, _, code, aliases = (part.strip() for part in record.split(":"))
        country = Country(code.lstrip("*"), name, continent, int(cq), int(itu), float(north), -float(west))
        self.countries[country.code] = country
        table = self._wae_only if code.startswith("*") else self._dxcc
        variants = {("", "", ""): country}
        for alias, *overrides in _ALIAS.findall(aliases):
            cq, itu, continent = overrides
            if (cq, itu, continent) not in variants:
                variants[cq, itu, continent] = country._replace(
                    cq_zone=int(cq or country.cq_zone),
                    itu_zone=int(itu or country.itu_zone),
                    continent=continent or country.continent,
                )
            table[alias] = variants[cq, itu, continent]

    def _place(self, call: str) -> Place:
        if not (where := whereabouts(call)):
            return Place()
        # Guantanamo has only two-letter suffixes; other KG4 calls are in the United States.
        key = "K4" if where.startswith("KG4") and len(where) in (4, 6) else where
        wae = None
        for alias in (f"={call}", f"={where}", *[key[:length] for length in range(len(key), 0, -1)]):
            wae = wae or self._wae_only.get(alias)
            if dxcc := self._dxcc.get(alias):
                break
        else:
            return Place()
        wae, russian = wae or dxcc, dxcc.code in RUSSIA
        block = key_of(call) if russian and dxcc.code != "R1FJ" else ""
        p150c = self._added_keys.get(block, dxcc.code)
        if key.startswith(tuple(self._added_prefixes)):
            p150c = next(name for prefix, name in self._added_prefixes.items() if key.startswith(prefix))
        subject = subject_of_key("2F" if dxcc.code == KALININGRAD else block)
        return Place(dxcc.code, wae.code, p150c, wae.continent, wae.cq_zone, wae.itu_zone, russian, subject)


@cache
def _russian_names() -> dict[str, str]:
    with (DATA / "countries-ru.csv").open(encoding="utf-8", newline="") as file:
        return {row["code"]: row["name"] for row in csv.DictReader(file)}


@cache
def country_list(country_file: str | None = None, additions: str | None = None) -> CountryList:
    """The bundled list, or one from the given files' texts."""
    return CountryList(
        country_file or (DATA / "cty.dat").read_text(encoding="utf-8"),
        additions or (DATA / "p150c-additions.csv").read_text(encoding="utf-8"),
    )
