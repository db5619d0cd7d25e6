"""Each miscopied call or field, as it was logged and as it was sent."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl

from radiojudge.judging.judgement import Judgement
from radiojudge.logs.advice import field_title
from radiojudge.logs.fields import spelt
from radiojudge.rules.operating import Slot
from radiojudge.texts import Bilingual, message

Line = dict[str, Any]


class Miscopy(NamedTuple):
    field: Bilingual
    logged: str
    true: str
    # Of the line at fault.
    call: str
    minute: int | None
    band: str | None


class Miscopies(NamedTuple):
    by_row: dict[int, list[Miscopy]]
    # By the entry that was miscopied.
    by_victim: dict[int, list[Miscopy]]


def find_miscopies(judgement: Judgement) -> Miscopies:
    qsos = judgement.qsos.select(
        "row", "entry", "call", "worked", "counterpart", "minute", "band", "other", "listener", "busted_call",
        "busted_exchange", r"^(sent|received|miscopied)\..*$",
    )  # fmt: skip
    faulty = qsos.filter(pl.col("busted_call") | pl.col("busted_exchange"))
    faulty = faulty.join(judgement.votes.select("row", "winner"), on="row", how="left", maintain_order="left")
    faulty = faulty.with_columns(witness=pl.coalesce("other", "winner")).drop_nulls("witness")
    found = Miscopies({}, defaultdict(list))
    for line, witness in zip(faulty.iter_rows(named=True), qsos[faulty["witness"]].iter_rows(named=True), strict=True):
        slips = [
            Miscopy(field, logged or "", true or "", line["call"], line["minute"], line["band"])
            for field, logged, true in _slips(line, witness, judgement.contest.exchange.slots)
        ]
        found.by_row[line["row"]] = slips
        if line["other"] is not None and not line["listener"]:
            found.by_victim[witness["entry"]] += slips
    return found


def _slips(line: Line, witness: Line, slots: tuple[Slot, ...]) -> Iterator[tuple[Bilingual, str | None, str | None]]:
    """The witness is the other station's own line or, where it sent no log, a line of those who outvoted this one."""
    is_paired = line["other"] is not None
    if line["busted_call"]:
        true = witness["call" if is_paired else "worked"]
        # A listener may have the heard station right and its counterpart wrong.
        calls = (line["worked"], true) if line["worked"] != true else (line["counterpart"], witness["worked"])
        yield message("site.field_call"), *calls
    for slot in slots:
        if line[f"miscopied.{slot[0].name}"]:
            true = _value(witness, "sent" if is_paired else "received", slot)
            yield field_title(slot[0]), _value(line, "received", slot), true


def _value(line: Line, side: str, slot: Slot) -> str | None:
    values = ((field, line[f"{side}.{field.name}"]) for field in slot)
    return next((spelt(field, value) for field, value in values if value is not None), None)
