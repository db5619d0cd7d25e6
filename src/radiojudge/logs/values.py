"""Words to values: the typed columns of QSO lines, the same for every format."""

from collections.abc import Callable, Iterator

import polars as pl

from radiojudge.columns import map_distinct
from radiojudge.logs.fields import Reading, read_call, read_date, read_time, slot_reader
from radiojudge.radio.bands import BANDS, NO_BAND, read_frequency
from radiojudge.radio.modes import MODES, read_mode
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import ExchangeField

BAND = pl.Enum([*BANDS, NO_BAND])
MODE = pl.Enum(MODES)


def read_values(words: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """A value is null where its word is missing or makes no sense."""
    start = contest.tours[0].start
    frequency = words["frequency"]
    day = map_distinct(words["date"], lambda text: read_date(text, start), pl.Int32)
    columns = [
        words["withdrawn"],
        (day + map_distinct(words["time"], read_time, pl.Int32)).alias("minute"),
        map_distinct(frequency, lambda text: (found := read_frequency(text)) and found.band, BAND).alias("band"),
        map_distinct(frequency, lambda text: (found := read_frequency(text)) and found.khz, pl.Int32).alias("khz"),
        map_distinct(words["mode"], read_mode, MODE),
        map_distinct(words["transmitter"], int, pl.Int8),
        *(map_distinct(words[name], read_call, pl.Categorical) for name in ("own", "worked", "counterpart")),
        *_exchange_columns(words, contest),
    ]
    return pl.DataFrame(columns)


def _exchange_columns(words: pl.DataFrame, contest: Contest) -> Iterator[pl.Series]:
    for index, slot in enumerate(contest.exchange.slots):
        read = slot_reader(slot)
        for side in ("sent", "received"):
            for field in slot:
                yield _field_column(words[f"{side}{index}"], read, field).alias(f"{side}.{field.name}")


def _field_column(words: pl.Series, read: Callable[[str], Reading | None], field: ExchangeField) -> pl.Series:
    def value(text: str) -> int | str | None:
        reading = read(text)
        return reading.value if reading and reading.field == field.name else None

    return map_distinct(words, value, pl.Categorical if field.is_text else pl.Int32)


def has_cut_numbers(words: pl.DataFrame, contest: Contest) -> pl.Expr:
    tests = [pl.lit(False)]
    for index, slot in enumerate(contest.exchange.slots):
        read = slot_reader(slot)
        for column in (f"sent{index}", f"received{index}"):
            distinct = words[column].unique().drop_nulls().to_list()
            if cut := [text for text in distinct if (reading := read(text)) and reading.spelling == "cut"]:
                tests.append(pl.col(column).is_in(cut))
    return pl.any_horizontal(tests)


def is_missing(side: str, slot: tuple[ExchangeField, ...]) -> pl.Expr:
    return pl.all_horizontal(pl.col(f"{side}.{field.name}").is_null() for field in slot)


UNREADABLE = pl.col("worked").is_null() | pl.col("minute").is_null() | pl.col("band").is_null()
