"""The category that a log declares, in any of the ways that loggers and people spell it."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from radiojudge.radio.bands import BANDS, read_frequency
from radiojudge.radio.calls import latin
from radiojudge.radio.modes import read_mode


class Declared(NamedTuple):
    """Texts are empty where the log does not say."""

    operator: str
    power: str
    band: str
    mode: str
    transmitter: str
    assisted: bool
    checklog: bool
    listener: bool
    # Every word, its hyphenated parts and each two in a row, between spaces.
    words: str
    written: str


def _patterns(**spellings: str) -> dict[str, re.Pattern[str]]:
    return {value: re.compile(rf"\b(?:{pattern})\b") for value, pattern in spellings.items()}


_OPERATORS = _patterns(
    MULTI=r"MULTI\w*|MO|MO(?:ST|AB|MB|SB|MT|2T|LP|HP)|M/?[SM2]|КОЛЛЕКТИВ\w*|КОМАНД\w*",
    SINGLE=r"SINGLE\w*|SO|SO(?:AB|MB|SB|LB|HB|LP|HP)\w*|SO\d+M?|SO2R|INDIVIDUAL|ОДИН|ИНДИВИД\w*",
)
_POWERS = _patterns(QRP="QRP", LOW=r"LOW|LP|[SM]O(?:AB)?LP|НИЗК\w*", HIGH=r"HIGH|HP|QRO|[SM]O(?:AB)?HP|ВЫСОК\w*")
_TRANSMITTERS = _patterns(
    UNLIMITED="UNLIMITED|MULTI.MULTI|M/?M|MOMT", TWO="TWO|M/?2|MO2T", ONE="ONE|MULTI.SINGLE|M/?S|MOST"
)
# Phrases whose words would pass for an operator count or a power.
_ABOUT_BANDS = re.compile(r"\b(?:SINGLE|MULTI|LOW|HIGH)[ -]?BANDS?\b")
_BAND = re.compile(r"(?<!JR[ -])(?<![\d.,])(\d+(?:[.,]\d+)? ?(?:M|CM|MHZ|GHZ|G)|160|80|40|20|15|10)\b(?! ?(?:W|ВТ)\b)")
_WATTS = re.compile(r"\b(\d{1,4})(?:[.,]\d+)? ?(?:W|WATTS?|BT)\b")


@lru_cache(maxsize=5000)
def read_declared(lines: tuple[tuple[str, str], ...]) -> Declared:
    """`lines` are the header's category tags and their values."""
    by_tag: dict[str, str] = {}
    for tag, value in lines:
        by_tag[tag] = f"{by_tag.get(tag, '')} {_tidy(value[:200])}".strip()
    stated_watts = by_tag.pop("SPOWE", "")
    everything = " ".join(by_tag.values())
    general = " ".join(text for tag, text in by_tag.items() if not tag.endswith(("OVERLAY", "TIME", "TRANSMITTER")))

    def places(tag: str) -> list[str]:
        """A tag of its own outranks the same word elsewhere."""
        return [by_tag.get(f"CATEGORY-{tag}", ""), general]

    return Declared(
        operator=_first(_OPERATORS, places("OPERATOR")),
        power=_power(places("POWER")) or _power_of_watts(general, places("POWER")[0] or stated_watts),
        band=_band(*places("BAND")),
        mode=next(filter(None, map(_mode, places("MODE"))), ""),
        transmitter=_first(_TRANSMITTERS, places("TRANSMITTER")),
        assisted=bool(re.search(r"(?<!NON[ -])\bASSISTED", everything)),
        checklog=bool(re.search(r"\bCHECK|\bКОНТРОЛ", everything)),
        listener=bool(re.search(r"\bSWL\b|\bНАБЛЮДАТЕЛ", everything)),
        words=f" {' '.join(_words(everything))} ",
        written=everything,
    )


def _tidy(value: str) -> str:
    """Look-alike letters become Latin, except inside Russian words."""
    words = re.sub("[_–—]", "-", value.upper()).split()
    return " ".join(latin(word) if latin(word).isascii() else word for word in words)


def _first(patterns: dict[str, re.Pattern[str]], places: Iterable[str]) -> str:
    texts = (_ABOUT_BANDS.sub("", text) for text in places)
    return next((value for text in texts for value, pattern in patterns.items() if pattern.search(text)), "")


def _power(places: list[str]) -> str:
    text = next((text for text in (_ABOUT_BANDS.sub("", place) for place in places) if _first(_POWERS, [text])), "")
    power = _first(_POWERS, [text])
    return "" if power != "HIGH" and _POWERS["HIGH"].search(text) else power


def _power_of_watts(text: str, power: str) -> str:
    found = _WATTS.search(f"{text} {power} W")
    return "" if not found else "QRP" if int(found[1]) <= 5 else "LOW" if int(found[1]) <= 100 else "HIGH"


def _band(own_tag: str, general: str) -> str:
    """Empty if the band's own tag says something that cannot be read."""
    if re.match(r"ALL|BCE|AB\b|SOAB|MULTI|HF|\d+M? ?- ?\d+", own_tag):
        return "ALL"
    own = read_frequency(re.sub(r"(?<=\d)O", "0", own_tag))
    frequencies = [own] if own else map(read_frequency, _BAND.findall(general))
    bands = {frequency.band for frequency in frequencies if frequency and frequency.band in BANDS}
    return bands.pop() if len(bands) == 1 else "" if own_tag and not bands else "ALL"


def _mode(text: str) -> str:
    modes = {mode for word in re.findall(r"\w+", text) if word not in ("A1", "AM") and (mode := read_mode(word))}
    return "MIXED" if len(modes) > 1 or re.search(r"\bMIX|\bСМЕ[ШС]", text) else "".join(modes)


def _words(text: str) -> list[str]:
    whole = re.findall(r"\w[\w/-]*", text)
    parts = re.findall(r"\w+", text)
    return list(dict.fromkeys([*whole, *parts, *map("-".join, pairwise(parts))]))
