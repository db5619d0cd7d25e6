"""The form in which every format's reader hands over its QSO lines: split into words, not yet understood."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import polars as pl

from radiojudge.radio.calls import LOOKALIKES
from radiojudge.rules.operating import Exchange

_RESPELT = LOOKALIKES | {"\t": " ", "\xa0": " ", "\u202f": " ", "\u2009": " ", "–": "-", "−": "-", "：": ":"}
_RESPELLING = str.maketrans(_RESPELT)
# A spreadsheet fills every row up to the longest with its delimiter.
PADDING = " ;,"


class Words(NamedTuple):
    """None where a word is missing. `sent` and `received` have a word for each slot of the exchange."""

    sent: Sequence[str | None]
    received: Sequence[str | None]
    frequency: str | None = None
    mode: str | None = None
    date: str | None = None
    time: str | None = None
    own: str | None = None
    worked: str | None = None
    transmitter: str | None = None
    # Whom the heard station was working, in a listener's log.
    counterpart: str | None = None
    # The code of a message on what was repaired.
    repair: str | None = None
    withdrawn: bool = False


def word_columns(exchange: Exchange) -> list[str]:
    slots = range(len(exchange.slots))
    return [*(f"{side}{slot}" for side in ("sent", "received") for slot in slots), *Words._fields[2:-1]]


def as_words(frame: pl.DataFrame, exchange: Exchange) -> pl.DataFrame:
    """The same columns in the same order from every reader. Words repeat, so categories save the memory."""
    absent = pl.repeat(None, len(frame), dtype=pl.Categorical, eager=True)
    present = frame.to_dict()
    words = (present.get(name, absent).cast(pl.Categorical).alias(name) for name in word_columns(exchange))
    return pl.DataFrame([frame["row"], frame["withdrawn"], *words])


def words_frame(rows: pl.Series, lines: Iterable[Words], exchange: Exchange) -> pl.DataFrame:
    schema = {**dict.fromkeys(word_columns(exchange), pl.String), "withdrawn": pl.Boolean}
    frame = pl.DataFrame([(*line.sent, *line.received, *line[2:]) for line in lines], schema, orient="row")
    return as_words(frame.with_columns(row=rows), exchange)


def normal(text: str) -> str:
    return text.upper().translate(_RESPELLING)


def unquoted(line: str) -> str:
    """A header line without the quotes that a spreadsheet puts round it."""
    found = re.fullmatch(r'"(.*)"[\s;,]*', line) if line.startswith('"') else None
    return found[1].replace('""', '"') if found else line


def normal_column(text: pl.Series) -> pl.Series:
    return text.str.to_uppercase().str.replace_many(list(_RESPELT), list(_RESPELT.values()))


def take_matching(lines: pl.DataFrame, regex: str) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The lines that match, with a column for each named group; and the rest. The regex has a group `date`."""
    groups = [group.cast(pl.Categorical) for group in lines["text"].str.extract_groups(regex).struct.unnest()]
    found = lines.drop("text").hstack(groups)
    matches = found["date"].is_not_null()
    return found.filter(matches), lines.filter(~matches)
