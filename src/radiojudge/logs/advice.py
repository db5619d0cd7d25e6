"""Warnings and notes on logs that are accepted: what was repaired, and what their owners should mend."""

import re
from collections.abc import Iterator

import polars as pl

from radiojudge.columns import minute_of
from radiojudge.logs.log import Log
from radiojudge.logs.values import UNREADABLE, is_missing
from radiojudge.radio.bands import band_title
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import ExchangeField, Slot
from radiojudge.texts import Bilingual, message

# Of one kind in one log; a last message counts the rest.
MOST_MESSAGES = 20


def field_title(field: ExchangeField) -> Bilingual:
    return field.title or message(f"logs.field_{field.type}")


def slot_title(slot: Slot) -> Bilingual:
    rest = slot[1:]
    return message("logs.either", one=field_title(slot[0]), other=slot_title(rest)) if rest else field_title(slot[0])


def tour_column(contest: Contest, minute: pl.Expr) -> pl.Expr:
    """The tour's number, or null outside the contest."""
    tours = (
        pl.when(minute.is_between(minute_of(tour.start), minute_of(tour.end))).then(pl.lit(number, pl.Int8))
        for number, tour in enumerate(contest.tours, 1)
    )
    return pl.coalesce(tours)


def advise_on_header(log: Log, strays: dict[int, str], contest: Contest) -> None:
    for tag in log.tags:
        if tag.name in ("CALLSIGN", "PCALL") and tag.value and not tag.value.isascii():
            log.tell("lookalikes", tag.line, call=log.call)
    if log.format == "cabrillo":
        _advise_on_cabrillo(log, strays, contest)
    elif log.format == "edi":
        _advise_on_edi(log, strays)
    if log.is_listener:
        return
    present = {tag.name for tag in log.tags if tag.value} | ({"LOCATION"} if log.location else set())
    if missing := [name for name in contest.logs.required if name not in present]:
        log.tell("missing_tags", tags=missing)
    if contest.logs.operator_details and contest.country_list.place(log.call).russian:
        people = [person for person in log.operators if not person.coach]
        if not people or not all(person.name and person.born and person.rank for person in people):
            log.tell(f"operator_details_{log.format}", log.tag("OPERATORS", "RNAME").line)


def _advise_on_cabrillo(log: Log, strays: dict[int, str], contest: Contest) -> None:
    lines = {tag.name: tag.line for tag in log.tags}
    start, end = lines.get("START-OF-LOG", 0), lines.get("END-OF-LOG")
    if end is None:
        log.tell("no_end")
    inside = {number: text for number, text in strays.items() if start < number < (end or number + 1)}
    _tell_strays(log, inside)
    if around := sorted(strays.keys() - inside.keys()):
        log.tell("text_around", around[0], count=len(around))
    written, names = log.tag("CONTEST"), contest.logs.contest_names
    if written.value and names and not any(_letters(name) in _letters(written.value) for name in names):
        log.tell("other_contest", written.line, written=written.value[:60], expected=names[0])


def _letters(text: str) -> str:
    return re.sub(r"\W", "", text.upper())


def _advise_on_edi(log: Log, strays: dict[int, str]) -> None:
    _tell_strays(log, strays)
    stated = log.tag("[QSORECORDS]")
    if re.fullmatch("[0-9]{1,9}", stated.value) and int(stated.value) != log.qsos:
        log.tell("record_count", stated.line, stated=int(stated.value), found=log.qsos)
    if log.band is None:
        log.tell("no_band", log.tag("PBAND").line, written=log.tag("PBAND").value[:30])


def _tell_strays(log: Log, strays: dict[int, str]) -> None:
    # The text is not quoted: it may be the rest of an address, and messages are published in reports.
    for position, number in enumerate(strays):
        if position == MOST_MESSAGES:
            log.tell("more_like_it", number, count=len(strays) - position)
            break
        log.tell("stray_line", number)


def advise_on_lines(logs: list[Log], lines: pl.DataFrame, contest: Contest) -> None:
    listeners = [number for number, log in enumerate(logs) if log.is_listener]
    is_listener = pl.col("log").is_in(listeners)
    live = lines.lazy().filter(~pl.col("withdrawn"))
    call = pl.lit(pl.Series([log.call for log in logs], dtype=pl.Categorical)).gather(pl.col("log"))
    readable = live.filter(~UNREADABLE)
    backwards = (pl.col("minute").diff() < -contest.tolerance.minutes) & (pl.col("log").diff() == 0)
    once = {
        "cut_numbers": pl.col("cut"),
        "out_of_period": tour_column(contest, pl.col("minute")).is_null(),
        "out_of_band": ~pl.col("band").is_in(contest.bands.names),
        "wrong_mode": ~pl.col("mode").is_in(contest.modes.names),
        "no_mode": pl.col("mode").is_null()
        & pl.col("log").is_in([n for n, log in enumerate(logs) if log.format == "cabrillo"]),
        "out_of_order": backwards,
        "other_own_call": pl.col("own").ne_missing(call),
    }
    slots = contest.exchange.slots
    once |= {
        f"sent{index}": is_missing("sent", slot) & (~is_listener | slot[0].is_fixed) for index, slot in enumerate(slots)
    }
    flags = (
        readable.select("log", "line", "repair", **once)
        .filter(pl.any_horizontal(*once) | pl.col("repair").is_not_null())
        .collect()
    )
    period = {"start": contest.tours[0].start, "end": contest.tours[-1].end}
    facts = {"bands": list(map(band_title, contest.bands.names)), "modes": contest.modes.names, **period}
    for code in once:
        if not code.startswith("sent"):
            for log, line, count in _first_and_count(flags.filter(code)):
                logs[log].tell(code, line, count=count, call=logs[log].call, **facts)
    for (code,), found in flags.drop_nulls("repair").partition_by("repair", as_dict=True).items():
        for log, line, count in _first_and_count(found):
            logs[log].tell(str(code), line, count=count)
    _advise_on_sent(logs, flags, contest)
    _advise_line_by_line(logs, live, contest)


def _first_and_count(lines: pl.DataFrame) -> Iterator[tuple[int, int, int]]:
    yield from lines.group_by("log").agg(pl.col("line").min(), pl.len()).iter_rows()


def _advise_on_sent(logs: list[Log], flags: pl.DataFrame, contest: Contest) -> None:
    slots = contest.exchange.slots
    names = [f"sent{index}" for index in range(len(slots))]
    found = (
        flags.filter(pl.any_horizontal(names)).group_by("log").agg(pl.col("line").min(), pl.len(), pl.col(names).any())
    )
    for number, line, count, *missing in found.iter_rows():
        log = logs[number]
        fields = [slot_title(slot) for slot, is_absent in zip(slots, missing, strict=True) if is_absent]
        code = "no_position" if log.is_listener else f"sent_missing_{contest.exchange.missing_sent}"
        log.tell(code, line, count=count, fields=fields)


def _advise_line_by_line(logs: list[Log], lines: pl.LazyFrame, contest: Contest) -> None:
    slots = contest.exchange.slots
    absent = [pl.col(name).is_null().alias(name) for name in ("worked", "minute", "band")]
    absent += [is_missing("received", slot).alias(f"received{index}") for index, slot in enumerate(slots)]
    faulty = lines.filter(pl.any_horizontal(absent)).select("log", "line", *absent).collect()
    position = pl.int_range(pl.len()).over("log")
    faulty = faulty.with_columns(position=position, left=pl.len().over("log") - position).filter(
        position <= MOST_MESSAGES
    )
    for number, line, *flags, place, left in faulty.iter_rows():
        parts = [
            message(f"logs.part_{name}") for name, flag in zip(("call", "time", "band"), flags, strict=False) if flag
        ]
        if place == MOST_MESSAGES:
            logs[number].tell("more_like_it", line, count=left)
        elif parts:
            logs[number].tell("unreadable_line", line, parts=parts)
        else:
            fields = [slot_title(slot) for slot, flag in zip(slots, flags[3:], strict=True) if flag]
            logs[number].tell("received_missing", line, fields=fields)
