"""The header line that would put an entry into each category that is open to it."""

from itertools import product

import polars as pl

from radiojudge.judging.entering import declared_categories
from radiojudge.judging.entries import Entry, facts_of
from radiojudge.logs.declared import read_declared
from radiojudge.rules.contest import Contest

POWERS = ("HIGH", "LOW", "QRP")


def declarations(entry: Entry, contest: Contest, power: str) -> dict[str, str]:
    """By category code. A line, unlike a bare code, must pass the rules' own tests, such as the entrant's country."""
    log = entry.logs[0]
    ways = product(
        ("SINGLE-OP", "MULTI-OP", "MULTI-ONE", "MULTI-TWO", "MULTI-MULTI", ""),
        ("ALL", *map(str.upper, contest.bands.names)),
        ("", "MIXED", *contest.modes.names),
    )
    plain = [" ".join(filter(None, way)) for way in ways]
    named = [f"{category.code} {way}" for category in contest.categories for way in ("", "SINGLE-OP", "MULTI-OP")]
    overlay = log.tag("CATEGORY-OVERLAY").value[:100]
    lines = [" ".join(f"{words} {power} {overlay}".split()) for words in (*plain, *named)]
    declared = pl.DataFrame([read_declared((("CATEGORY", line),))._asdict() for line in lines])
    facts = facts_of([entry], contest)[[0] * len(lines)].with_columns(
        declared.select(pl.all().name.prefix("declared."))
    )
    tag = "PSect" if log.format == "edi" else "CATEGORY"
    found: dict[str, str] = {}
    for code, line in zip(declared_categories(facts, contest), lines, strict=True):
        found.setdefault(code, f"{tag}: {line}")
    return {category.code: found[category.code] for category in contest.categories if category.code in found}
