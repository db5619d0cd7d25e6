"""The names that expressions may use, with their types and, where few, their values."""

from collections.abc import Collection
from typing import NamedTuple, get_args

import polars as pl

from radiojudge.radio.bands import BANDS
from radiojudge.radio.countries import CONTINENTS
from radiojudge.radio.modes import MODES
from radiojudge.radio.subjects import DISTRICTS, subjects
from radiojudge.rules.base import PairFault, Scope, Status
from radiojudge.rules.contest import Contest
from radiojudge.rules.expressions import DECLARED_WORDS
from radiojudge.rules.operating import LOCATOR_TYPES, ExchangeField

# Rules get only wide types: smaller integers would wrap, and floats round half to even.
EXACT = pl.Decimal(38, 6)
FAULTS: tuple[str, ...] = get_args(PairFault)


class Variable(NamedTuple):
    """A text that is not known is empty, and a number null."""

    type: pl.DataType
    values: Collection[str] = ()


TEXT, WHOLE, DECIMAL, FLAG = Variable(pl.String()), Variable(pl.Int64()), Variable(EXACT), Variable(pl.Boolean())
SCORE_VARIABLES = {"points": DECIMAL, "factor": DECIMAL, "multipliers": WHOLE, "bonus": DECIMAL, "counted_qsos": WHOLE}


def variables(contest: Contest, scope: Scope) -> dict[str, Variable]:
    known = _header_variables(contest)
    if scope != "header":
        known["category"] = _one_of(contest.category_codes)
    if scope == "result":
        known |= dict.fromkeys(("claimed_qsos", "counted_qsos", "confirmed_qsos", "lines", "serial_faults"), WHOLE)
        known |= {"status": _one_of(get_args(Status)), "score": DECIMAL}
        known |= {count.name: WHOLE for count in contest.counts}
    if scope in ("line", "checked_line"):
        known |= _line_variables(contest)
    if scope == "checked_line":
        known |= dict.fromkeys(("paired", *FAULTS), FLAG)
        known |= {f"miscopied.{field.name}": FLAG for field in contest.exchange.fields}
        known |= dict.fromkeys(("other_entries", "other_subjects", "lines_with_call"), WHOLE)
    return known


def _one_of(values: Collection[str]) -> Variable:
    return Variable(pl.String(), values)


def _of_field(field: ExchangeField) -> Variable:
    return _one_of(field.values) if field.is_text else WHOLE


def _place_variables(contest: Contest) -> dict[str, Variable]:
    country = _one_of(contest.country_list.countries)
    return {
        "country": country,
        "wae": country,
        "p150c": TEXT,
        "continent": _one_of(CONTINENTS),
        "cq_zone": WHOLE,
        "itu_zone": WHOLE,
        "russian": FLAG,
        "subject": _one_of(subjects()),
    }


def _header_variables(contest: Contest) -> dict[str, Variable]:
    return {
        **_place_variables(contest),
        **dict.fromkeys(("call", "location", "region", "club", DECLARED_WORDS), TEXT),
        **dict.fromkeys(("operators", "oldest.born", "youngest.born", "oldest.age", "youngest.age"), WHOLE),
        **{f"own.{field.name}": _of_field(field) for field in contest.exchange.fields if field.is_fixed},
        "district": _one_of(DISTRICTS),
        "sex": _one_of(("men", "women")),
        "latitude": DECIMAL,
        "longitude": DECIMAL,
        "rostered": FLAG,
        "declared.operator": _one_of(("SINGLE", "MULTI")),
        "declared.power": _one_of(("HIGH", "LOW", "QRP")),
        "declared.band": _one_of(("ALL", *BANDS)),
        "declared.mode": _one_of(("MIXED", *MODES)),
        "declared.transmitter": _one_of(("ONE", "TWO", "UNLIMITED")),
        "declared.assisted": FLAG,
    }


def _line_variables(contest: Contest) -> dict[str, Variable]:
    fields = contest.exchange.fields
    has_position = contest.exchange.of_type(*LOCATOR_TYPES) is not None
    return {
        **{f"worked.{name}": variable for name, variable in _place_variables(contest).items()},
        **{f"{side}.{field.name}": _of_field(field) for side in ("sent", "received") for field in fields},
        **({"km": DECIMAL} if has_position else {}),
        "worked": TEXT,
        "worked.prefix": TEXT,
        "worked.rostered": FLAG,
        "band": _one_of(contest.bands.names),
        "mode": _one_of(contest.modes.names),
        "tour": WHOLE,
        "khz": WHOLE,
    }
