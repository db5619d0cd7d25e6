"""Words to values: the typed columns of QSO lines, the same for every format."""

from functools import lru_cache

import polars as pl

from radiojudge.columns import map_distinct
from radiojudge.logs.fields import read_call, read_date, read_time, slot_reader
from radiojudge.radio.bands import BANDS, NO_BAND, read_frequency
from radiojudge.radio.modes import MODES, read_mode
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import ExchangeField, Slot

BAND = pl.Enum([*BANDS, NO_BAND])
MODE = pl.Enum(MODES)
UNREADABLE = pl.col("worked").is_null() | pl.col("minute").is_null() | pl.col("band").is_null()
# The same words come again in every batch.
_call, _time = (lru_cache(maxsize=200_000)(read) for read in (read_call, read_time))


def read_values(words: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """A value is null where its word is missing or makes no sense. `repair` and `cut` tell what was mended."""
    start = contest.tours[0].start
    frequency = words["frequency"]
    day = map_distinct(words["date"], lambda text: read_date(text, start), pl.Int32)
    columns = [
        *words.select("withdrawn", "repair"),
        (day + map_distinct(words["time"], _time, pl.Int32)).alias("minute"),
        map_distinct(frequency, lambda text: (found := read_frequency(text)) and found.band, BAND).alias("band"),
        map_distinct(frequency, lambda text: (found := read_frequency(text)) and found.khz, pl.Int32).alias("khz"),
        map_distinct(words["mode"], read_mode, MODE),
        map_distinct(words["transmitter"], int, pl.Int8),
        *(map_distinct(words[name], _call, pl.Categorical) for name in ("own", "worked", "counterpart")),
    ]
    cut = pl.repeat(False, len(words), eager=True).alias("cut")
    for index, slot in enumerate(contest.exchange.slots):
        for side in ("sent", "received"):
            written, cut_words = words[f"{side}{index}"], set[str]()
            columns += (_field_column(written, slot, field, cut_words).alias(f"{side}.{field.name}") for field in slot)
            if cut_words:
                cut |= written.is_in(list(cut_words)).fill_null(False)
    return pl.DataFrame([*columns, cut])


def _field_column(words: pl.Series, slot: Slot, field: ExchangeField, cut_words: set[str]) -> pl.Series:
    read, name = slot_reader(slot), field.name

    def value(text: str) -> int | str | None:
        reading = read(text)
        if reading is None or reading.field != name:
            return None
        if reading.spelling == "cut":
            cut_words.add(text)
        return reading.value

    return map_distinct(words, value, pl.Categorical if field.is_text else pl.Int32)


def is_missing(side: str, slot: Slot) -> pl.Expr:
    return pl.all_horizontal(pl.col(f"{side}.{field.name}").is_null() for field in slot)
