"""What entrants declare, and the categories that the rule file makes of it."""

import re
from decimal import Decimal
from random import Random

from radiojudge.radio.locators import centre
from radiojudge.radio.subjects import subjects
from radiojudge.rules.operating import LOCATOR_TYPES
from radiojudge.rules.variables import variables
from radiojudge.simulate.frames import first_that_holds, frame_of, holds
from radiojudge.simulate.model import Header, Station
from radiojudge.simulate.people import invent_operators
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.spelling import pick

CHECKLOG_SHARE = 0.03
# An entrant whose header fits no category tries again this often, and is then a checklog.
TRIES = 6
MODE_WORDS = {"MIXED": "MIXED", "CW": "CW", "PH": "SSB", "FM": "FM", "RY": "RTTY", "DG": "DIGI"}


def declare(setting: Setting, entrants: list[Station], rng: Random) -> None:
    """Gives each entrant its header, its category and the limits that come with it."""
    contest = setting.contest
    overlays = _overlays(setting)
    categories = [category for category in contest.categories if not category.roster]
    waiting = entrants
    for _ in range(TRIES):
        for station in waiting:
            station.header = _header(setting, station, overlays, rng)
            station.facts = _facts(setting, station)
        waiting = [station for station in waiting if not station.rostered and not station.header.checklog]
        frame = frame_of([station.facts for station in waiting], variables(contest, "header"))
        fitting = first_that_holds(contest, frame, [category.when for category in categories])
        for station, index in zip(waiting, fitting, strict=True):
            station.category = None if index is None else categories[index]
        waiting = [station for station in waiting if station.category is None]
    _apply_limits(setting, entrants)


def category_tags(setting: Setting, station: Station) -> dict[str, str]:
    """The header's lines that name the category."""
    header, habit = station.header, station.spelling.habit
    if setting.edi:
        sections = {"SINGLE": ("SO", "SINGLE", "SINGLE-OP"), "MULTI": ("MO", "MULTI", "MULTI-OP")}
        words = (sections[header.operator][habit % 3], header.power, header.overlay)
        return {"PSect": "CHECK LOG" if header.checklog else " ".join(filter(None, words))}
    if header.checklog:
        return {"CATEGORY" if station.spelling.version == 2 else "CATEGORY-OPERATOR": "CHECKLOG"}
    if station.spelling.version == 2:
        single = "SINGLE-OP-ASSISTED" if header.assisted else "SINGLE-OP"
        operator = {"": single, "ONE": "MULTI-ONE", "TWO": "MULTI-TWO", "UNLIMITED": "MULTI-MULTI"}[header.transmitter]
        tags = {"CATEGORY": f"{operator} {header.band.upper()} {header.power} {MODE_WORDS[header.mode]}"}
    else:
        tags = {
            "CATEGORY-OPERATOR": f"{header.operator}-OP",
            "CATEGORY-BAND": header.band.upper(),
            "CATEGORY-MODE": MODE_WORDS[header.mode],
            "CATEGORY-POWER": header.power,
            "CATEGORY-TRANSMITTER": header.transmitter,
            "CATEGORY-ASSISTED": "ASSISTED" if header.assisted else "",
        }
    return {tag: value for tag, value in (tags | {"CATEGORY-OVERLAY": header.overlay}).items() if value}


def _overlays(setting: Setting) -> list[str]:
    """The first word of each `declares`; the others are its synonyms."""
    contest = setting.contest
    found: set[str] = set()
    for rules in (contest.categories, contest.tables, contest.factors):
        for rule in rules:
            found.update(re.findall(r"declares \( '([^']+)'", " ".join(contest.expression(rule.when).tokens)))
    return sorted({word.upper() for word in found})


def _header(setting: Setting, station: Station, overlays: list[str], rng: Random) -> Header:
    multi = rng.random() < (0.6 if station.rostered else 0.18)
    overlay = rng.choice(overlays) if overlays and not station.rostered and rng.random() < 0.15 else ""
    women = overlay == "YL" or (station.place.russian and rng.random() < 0.08)
    count = rng.randint(2, 3) if multi else 1
    header = Header(
        operator="MULTI" if multi else "SINGLE",
        power=pick({"HIGH": 40, "LOW": 52, "QRP": 8}, rng),
        overlay=overlay,
        checklog=not station.rostered and rng.random() < CHECKLOG_SHARE,
        club=f"TEST CLUB {rng.randint(1, 30)}" if rng.random() < 0.25 else "",
        operators=invent_operators(station.calls[0], count, station.place.russian, women, setting.first_day.year, rng),
    )
    if setting.edi:
        return header._replace(power=header.power if rng.random() < 0.3 else "")
    modes = [mode for mode in setting.modes if mode in MODE_WORDS]
    one_mode = modes and (len(setting.modes) == 1 or (not multi and not station.rostered and rng.random() < 0.4))
    one_band = not (multi or overlay or setting.vhf or station.rostered) and len(setting.bands) > 1
    subject = station.place.subject
    location = f"{subject}-{rng.randint(1, 20):02}" if subject and rng.random() < 0.2 else subject
    return header._replace(
        band=rng.choice(setting.bands) if one_band and rng.random() < 0.15 else "ALL",
        mode=rng.choice(modes) if one_mode else "MIXED",
        transmitter=pick({"ONE": 65, "TWO": 25, "UNLIMITED": 10}, rng) if multi else "",
        assisted=not multi and rng.random() < 0.15,
        location=location if station.place.russian else "DX",
        state=rng.choice(("", "NORTH", "SOUTH")) if station.place.country and not station.place.russian else "",
    )


def _facts(setting: Setting, station: Station) -> dict[str, object]:
    header, place = station.header, station.place
    operators = [operator for operator in header.operators if not operator.coach]
    words = " ".join(category_tags(setting, station).values()).split()
    words += [part for word in words if "-" in word for part in word.split("-")]
    facts: dict[str, object] = {
        **place._asdict(),
        **_own_facts(station),
        "call": station.calls[0],
        "location": header.location,
        "region": place.subject if place.russian else header.state and f"{place.country} {header.state}",
        "district": subjects()[place.subject].district_on(setting.first_day) if place.subject else "",
        "club": header.club,
        "operators": len(operators),
        "sex": "women" if all(operator.woman for operator in operators) else "men",
        "rostered": station.rostered,
        "declared.words": f" {' '.join(words)} ",
        "declared.assisted": header.assisted and not header.checklog,
    }
    if not header.checklog:
        facts |= {
            f"declared.{key}": getattr(header, key) for key in ("operator", "power", "band", "mode", "transmitter")
        }
    if years := [operator.born for operator in operators if operator.born]:
        for who, born in (("oldest", min(years)), ("youngest", max(years))):
            facts |= {f"{who}.born": born, f"{who}.age": setting.first_day.year - born}
    return facts


def _own_facts(station: Station) -> dict[str, object]:
    facts: dict[str, object] = {}
    for field, value in zip(station.fields, station.exchanges[0], strict=True):
        facts[f"own.{field.name}"] = value
        if field.type in ("latitude", "longitude"):
            facts[field.type] = Decimal(str(value))
        elif field.type in LOCATOR_TYPES and (point := centre(str(value))):
            facts |= {name: Decimal(f"{degrees:.6f}") for name, degrees in point._asdict().items()}
    return facts


def _apply_limits(setting: Setting, entrants: list[Station]) -> None:
    contest = setting.contest
    for station in entrants:
        station.facts["category"] = station.category.code if station.category else ""
    frame = frame_of([station.facts for station in entrants], variables(contest, "entry"))
    per_tour = holds(contest, frame, contest.repeats.also_per_tour)
    limits = first_that_holds(contest, frame, [rule.when for rule in contest.band_changes])
    for station, repeats, limit in zip(entrants, per_tour, limits, strict=True):
        station.repeats_per_tour = repeats
        station.band_limit = contest.band_changes[limit] if limit is not None and station.category else None
