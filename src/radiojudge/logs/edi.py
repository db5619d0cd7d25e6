"""EDI (REG1TEST): one file for each band."""

import re
from collections.abc import Iterable
from functools import lru_cache

import polars as pl

from radiojudge.columns import map_distinct, positions_of
from radiojudge.logs.log import Log, Tag
from radiojudge.logs.words import PADDING, Words, as_words, normal, normal_column, unquoted, words_frame
from radiojudge.radio.bands import NO_BAND
from radiojudge.radio.calls import latin
from radiojudge.rules.operating import LOCATOR_TYPES, Exchange

_RECORD = r"^\s*(?:[0-9][0-9./-]{5,9}\s*;|[0-9 ]*(?:;[^;]*){8})"
_MODES = {"1": "PH", "2": "CW", "5": "PH", "6": "FM", "7": "RY", "8": "TV", "9": "TV"}
_FIELDS = ["date", "time", "worked", "mode", "sent_rst", "sent_serial", "received_rst", "received_serial"]
_FIELDS += ["received_other", "received_locator"]
_PLAIN_RECORD = (
    "^[0-9]+;[0-9]{4};[A-Z0-9/]+;[0-9]?;[0-9A-Z]{2,3};[0-9]+;[0-9A-Z]{2,3};[0-9/]+;[A-Z0-9]*;[A-Z]{2}[0-9A-Z]+(?:;|$)"
)
_LOCATOR = re.compile(r"[A-Z]{2}[0-9]{2}[A-Z]{2}")


def are_qsos(lines: pl.Series) -> pl.Series:
    return lines.str.contains(_RECORD)


def read_header(lines: Iterable[tuple[int, str]]) -> tuple[list[Tag], dict[int, str]]:
    """The keys, section titles among them, and the lines among the records that are no records."""
    tags, strays = [], {}
    in_records = False
    for number, text in lines:
        name, value = _key_and_value(text)
        if name:
            tags.append(Tag(name, value, number))
            in_records = name.startswith("[QSO") if name[0] == "[" else in_records
        elif in_records and text.strip():
            strays[number] = text.strip()
    return tags, strays


@lru_cache(maxsize=10_000)
def _key_and_value(line: str) -> tuple[str, str]:
    key, equals, value = unquoted(line).strip().rstrip(PADDING).partition("=")
    if key.startswith("["):
        title, _, rest = latin(key).strip("[] ").partition(";")
        return f"[{title.strip()}]", rest.strip() or "-"
    return (latin(key.strip()), " ".join(value.split())) if equals and key.strip().isalnum() else ("", "")


def _sources(exchange: Exchange) -> list[str]:
    """The part of a record that fills each slot; the free exchange field fills the first that is left."""
    kinds = {"rst": "rst", "serial": "serial", **dict.fromkeys(LOCATOR_TYPES, "locator")}
    sources: list[str] = []
    for slot in exchange.slots:
        choices = (kinds.get(slot[0].type, "other"), "other", "nothing")
        sources.append(next(source for source in choices if source not in sources or source == "nothing"))
    return sources


def split_lines(lines: pl.DataFrame, exchange: Exchange, logs: dict[int, Log]) -> list[pl.DataFrame]:
    sources = _sources(exchange)
    own = {number: _own_words(log) for number, log in logs.items()}
    found, rest = _plain_records(lines)
    more, rest = _plain_records(rest.with_columns(text=normal_column(rest["text"]).str.replace_all(" +;", ";")))
    plain = pl.concat([found, more], rechunk=True)
    position = positions_of(pl.Series(list(own), dtype=pl.UInt32), max(own) + 1).gather(plain["log"])
    of_log = {
        name: pl.Series([words[name] for words in own.values()], dtype=pl.Categorical).gather(position)
        for name in ("frequency", "own", "sent_locator", "sent_other")
    }
    slots = {
        f"{side}{slot}": pl.col(f"{side}_{source}")
        for side in ("sent", "received")
        for slot, source in enumerate(sources)
        if source != "nothing"
    }
    mode = map_distinct(plain["mode"].cast(pl.Categorical), _MODES.get, pl.Categorical)
    plain = plain.with_columns(**of_log).with_columns(**slots, mode=mode, withdrawn=pl.col("worked") == "ERROR")
    repaired = (_repaired(text, own[log], sources) for log, text in rest.select("log", "text").iter_rows())
    return [as_words(plain, exchange), words_frame(rest["row"], repaired, exchange)]


def _plain_records(lines: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Those that need no repair, cut into their fields; and the rest."""
    is_plain = lines["text"].str.contains(_PLAIN_RECORD)
    plain = lines.filter(is_plain)
    fields = plain["text"].str.split_exact(";", len(_FIELDS) - 1).struct.rename_fields(_FIELDS).struct.unnest()
    return plain.drop("text").hstack(fields), lines.filter(~is_plain)


def _own_words(log: Log) -> dict[str, str]:
    return {
        "frequency": log.band if log.band and log.band != NO_BAND else log.tag("PBAND").value,
        "own": log.call,
        "sent_locator": "".join(normal(log.tag("PWWLO").value).split()),
        "sent_other": normal(log.tag("PEXCH").value),
    }


def _repaired(text: str, own: dict[str, str], sources: list[str]) -> Words:
    cells = ["".join(cell.split()) for cell in text.split(";")] + [""] * 11
    date, time, worked, mode = cells[:4]
    numbers, other, locator = cells[4:8], cells[8], cells[9]
    # With fields run together, or one too few or too many, the locator shows where the numbers end.
    end, shown = next(((n, match) for n in (9, 8, 10, 7, 6) if (match := _LOCATOR.search(cells[n]))), (9, None))
    if shown:
        before = [*cells[4:end], cells[end].replace(shown[0], "")]
        parted = _reports_and_serials([cell for cell in before if cell], mode)
        if len(parted) >= 4:
            numbers, other = parted[:4], "".join(parted[4:])
        else:
            numbers, other = [*before, ""][:4], other if end == 9 else ""
        locator = shown[0]
    names = ("sent_rst", "sent_serial", "received_rst", "received_serial")
    found = own | dict(zip(names, numbers, strict=True)) | {"received_other": other, "received_locator": locator}
    sent, received = ([found.get(f"{side}_{source}") or None for source in sources] for side in ("sent", "received"))
    head = (own["frequency"], _MODES.get(mode, None if mode.isdigit() else mode), date, time.zfill(4) if time else None)
    repair = "shifted_fields" if end != 9 or numbers != cells[4:8] else None
    return Words(sent, received, *head, own["own"], worked, repair=repair, withdrawn=worked == "ERROR")


def _reports_and_serials(cells: list[str], mode: str) -> list[str]:
    """`59001`, where a report should stand, as `59` and `001`."""
    parted: list[str] = []
    for cell in cells:
        if len(parted) in (0, 2) and len(cell) > 4:
            width = 3 if len(cell) > 5 and (mode not in ("1", "5", "6") or cell.startswith("599")) else 2
            parted += [cell[:width], cell[width:]]
        else:
            parted.append(cell)
    return parted
