"""What each station's fixed fields are: its coordinates, locator, zone or region."""

import polars as pl

from radiojudge.judging.entries import OwnValues
from radiojudge.logs.fields import slot_reader
from radiojudge.logs.reading import Logs
from radiojudge.logs.values import is_missing
from radiojudge.radio.calls import latin
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import LOCATOR_TYPES, Slot


def own_values(read: Logs, contest: Contest) -> list[OwnValues]:
    """For each log, what it mostly sends; failing that what others mostly copied, or its header's locator."""
    own: list[OwnValues] = [{} for _ in read.logs]
    for slot in contest.exchange.slots:
        if not any(field.is_fixed for field in slot):
            continue
        sent = commonest(read.lines, "log", "sent", slot)
        silent = [log.call for number, log in enumerate(read.logs) if number not in sent]
        copied = (
            commonest(read.lines.filter(pl.col("worked").is_in(silent)), "worked", "received", slot) if silent else {}
        )
        for number, log in enumerate(read.logs):
            own[number] |= sent.get(number) or copied.get(log.call) or _from_header(log.tag("GRID-LOCATOR").value, slot)
    return own


def commonest(lines: pl.DataFrame, by: str, side: str, slot: Slot) -> dict[object, OwnValues]:
    columns = [f"{side}.{field.name}" for field in slot]
    # Ties go by the value itself, so that the order of files decides nothing.
    counted = lines.lazy().filter(~is_missing(side, slot)).group_by(by, *columns).len().collect()
    ranked = counted.with_columns(pl.col(columns).cast(pl.String).name.suffix(" as text"))
    ranked = ranked.sort("len", *(f"{column} as text" for column in columns))
    return {
        key: {field.name: value for field, value in zip(slot, values, strict=True) if value is not None}
        for key, *values in ranked.select(by, *columns).iter_rows()
    }


def _from_header(locator: str, slot: Slot) -> OwnValues:
    if slot[0].type not in LOCATOR_TYPES:
        return {}
    reading = slot_reader(slot)(latin(locator)[: 2 * (1 + LOCATOR_TYPES.index(slot[0].type))])
    return {reading.field: reading.value} if reading else {}
