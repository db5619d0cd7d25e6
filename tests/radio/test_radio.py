from datetime import date
from decimal import Decimal

import polars as pl
import pytest

from radiojudge.radio.bands import read_frequency
from radiojudge.radio.calls import latin, prefix_of
from radiojudge.radio.countries import country_list
from radiojudge.radio.locators import centre, distance_km, locator_at
from radiojudge.radio.subjects import subject_of_location, subjects


@pytest.mark.parametrize(
    ("written", "band", "khz"),
    [
        ("7012", "40m", 7012),
        ("7.012", "40m", 7012),
        ("7012.5", "40m", 7012),
        ("7000", "40m", None),
        ("3,5", "80m", None),
        ("14", "20m", None),
        ("40 м", "40m", None),
        ("144", "145MHz", None),
        ("144300", "145MHz", 144300),
        ("145 МГц", "145MHz", None),
        ("430 MHz", "435MHz", None),
        ("432MHz", "435MHz", None),
        ("1.2G", "1.3GHz", None),
        ("1,3 GHz", "1.3GHz", None),
        ("1296Mhz", "1.3GHz", None),
        ("5,7 GHz", "5.7GHz", None),
        ("10G", "10GHz", None),
        ("24 GHz", "24GHz", None),
        ("7450", "other", None),
    ],
)
def test_frequencies(written, band, khz):
    assert read_frequency(written) == (band, khz)


@pytest.mark.parametrize("written", ["", "CW", "0", "7O12"])
def test_no_frequency(written):
    assert read_frequency(written) is None


@pytest.mark.parametrize(
    ("call", "country", "continent", "subject"),
    [
        ("UA9AAA", "UA9", "AS", "CB"),
        ("UA9AAA/3", "UA", "EU", ""),
        ("UA3FAA/9", "UA9", "AS", ""),
        ("UA3AAA/P", "UA", "EU", "MA"),
        ("UA3AAA/QRP", "UA", "EU", "MA"),
        ("UA3AAA/M", "UA", "EU", "MA"),
        ("DL/UA3AAA", "DL", "EU", ""),
        ("UA3AAA/DL", "DL", "EU", ""),
        ("UA3AAA/MM", "", "", ""),
        ("R2FAA/P", "UA2", "EU", "KA"),
        ("RA2AAA", "UA2", "EU", "KA"),
        ("R2AAA", "UA", "EU", "MA"),
        ("R32C", "UA", "EU", ""),
        ("RAEM", "UA9", "AS", ""),
        ("RB4NB", "UA", "EU", "KI"),
        ("KG4ABC", "K", "NA", ""),
        ("TA1AA", "TA", "EU", ""),
    ],
)
def test_places(call, country, continent, subject):
    place = country_list().place(call)
    assert (place.country, place.continent, place.subject) == (country, continent, subject)


def test_other_country_lists():
    place = country_list().place
    assert (place("IT9AAA").country, place("IT9AAA").wae) == ("I", "IT9")
    assert [place(call).p150c for call in ("UA3AAA", "UA4PBB", "TA2AA", "R39PN", "RI0FA")] == [
        "UA",
        "*TA",
        "TA",
        "UA",
        "*KURIL",
    ]


def test_calls():
    assert latin("uаØсвх") == "UA0CBX"
    assert [prefix_of(call) for call in ("UA9AAA", "DL/UA3AAA", "UA9AAA/3", "R55AA")] == ["UA9", "DL0", "UA3", "R55"]


@pytest.mark.parametrize(
    ("location", "subject"),
    [
        ("CB", "CB"),
        ("СВ-04", "CB"),
        ("KG03", "KG"),
        ("KO85", ""),
        ("KO-05", "KO"),
        ("URAL", ""),
        ("DX", ""),
        ("Москва", "MA"),
    ],
)
def test_locations(location, subject):
    assert subject_of_location(location) == subject


def test_districts_are_those_of_the_day():
    assert [subjects()["BU"].district_on(date(year, 1, 14)) for year in (2017, 2019)] == ["SFO", "DFO"]


def km(one, other):
    return pl.select(distance_km(*map(pl.lit, (*centre(one), *centre(other))))).item()


def test_distances():
    assert round(km("JO55WW", "JO65FR"), 2) == Decimal("43.17")
    assert km("KO85SF", "KO86SL") == 139
    assert round(km("KP68", "KO85")) == 1460
    assert km("AA00AA", "AA00AA") == 0


def test_locators():
    assert centre("KP66") == (66.5, 33)
    assert centre("ZZ00") is None
    assert locator_at(centre("LO16XG")) == "LO16XG"
