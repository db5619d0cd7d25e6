"""Cabrillo 2 and 3, and Ermak."""

import re
from collections.abc import Iterable
from functools import lru_cache
from math import inf

import polars as pl

from radiojudge.logs.layouts import split_quickly
from radiojudge.logs.log import Tag
from radiojudge.logs.repairs import Repairer
from radiojudge.logs.words import PADDING, Words, normal, unquoted, words_frame
from radiojudge.radio.calls import latin
from radiojudge.rules.operating import Exchange

_QSO_LINE = (
    r"(?i)^[\s>]*(?:(?:[XХ]\W?)?QS[OО0](?:\s*[:;：]|[\s.,]*[0-9])"
    r"|(?:[^\sXХ]{0,4}:)?\s*[0-9][0-9.,]*\s+[A-ZА-Я]{2,4}\s+[0-9]{4}-[0-9]{2}-[0-9]{2}\s)"
)
_WITH_COLON = re.compile(r"[\s>]*([^\W\d][\w-]*(?: [\w-]+){0,2})\s*[:：](.*)")
_WITHOUT_COLON = re.compile(
    r"[\s>]*((?:START|END)[ -]OF[ -]LOG|CALLSIGN|CONTEST|CATEGORY(?:-(?:OPERATOR|BAND|MODE|POWER|TRANSMITTER|OVERLAY"
    r"|ASSISTED|STATION|TIME))?|LOCATION|OPERATORS|NAME|ADDRESS|CLUB|CLAIMED-SCORE|SOAPBOX|EMAIL)(?!\w)[\s=;-]*(.*)"
)
_ALIASES = {"CALL": "CALLSIGN", "CALL-SIGN": "CALLSIGN", "OPERATOR": "OPERATORS", "E-MAIL": "EMAIL"}


@lru_cache(maxsize=1000)
def tag_name(written: str) -> str:
    name = latin(written.strip()).replace("_", "-").replace(" ", "-")
    return _ALIASES.get(name, name)


def are_qsos(lines: pl.Series) -> pl.Series:
    found = lines.str.starts_with("QSO:")
    others = (~found).arg_true()
    return found.scatter(others, lines.gather(others).str.contains(_QSO_LINE)) if len(others) else found


def read_header(lines: Iterable[tuple[int, str]]) -> tuple[list[Tag], dict[int, str]]:
    """The tags, and the lines that are neither tags nor QSOs."""
    tags, strays = [], {}
    for number, text in lines:
        if found := _WITH_COLON.match(text) or _WITH_COLON.match(unquoted(text)):
            tags.append(Tag(tag_name(found[1]), " ".join(found[2].split()).strip(PADDING), number))
        elif bare := _WITHOUT_COLON.match(latin(text)):
            tags.append(Tag(tag_name(bare[1]), " ".join(text[bare.start(2) :].split()).strip(PADDING), number))
        elif text.strip().strip(PADDING):
            strays[number] = text.strip()
    start = min((tag.line for tag in tags if tag.name == "START-OF-LOG"), default=0)
    end = max((tag.line for tag in tags if tag.name == "END-OF-LOG"), default=inf)
    if outside := [tag for tag in tags if not start <= tag.line <= end]:
        # A letter's "Call:" or "Category:" must not outrank the log's own.
        given = {tag.name[:7] for tag in tags if start <= tag.line <= end and tag.value}
        strays |= {tag.line: tag.value for tag in outside if tag.name[:7] in given}
    return [tag for tag in tags if tag.line not in strays], strays


def split_lines(
    lines: pl.DataFrame, exchange: Exchange, repairer: Repairer, strays: dict[int, dict[int, str]]
) -> list[pl.DataFrame]:
    """The words of `lines`. A stray line that proves to be the end of a wrapped QSO is taken out of `strays`."""
    frames, rest = split_quickly(lines.select("row", "text"), exchange)
    rest = lines.filter(pl.col("row").is_in(rest["row"].implode()))

    def repaired(log: int, line: int, text: str) -> Words:
        cost, words = repairer.split(normal(text))
        if following := strays[log].get(line + 1):
            joined_cost, joined = repairer.split(normal(f"{text} {following}"))
            if joined_cost < cost:
                del strays[log][line + 1]
                return joined._replace(repair="wrapped_line")
        return words

    repairs = (repaired(*row) for row in rest.select("log", "line", "text").iter_rows())
    return [*frames, words_frame(rest["row"], repairs, exchange)]
