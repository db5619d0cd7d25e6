"""Listeners' (SWL) logs, from a table or from Cabrillo. An observation is two calls and the first one's exchange."""

import re
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import PurePosixPath

from radiojudge.logs.fields import spelt
from radiojudge.logs.log import Log, Tag
from radiojudge.logs.repairs import Repairer, split_head
from radiojudge.logs.spreadsheets import Row, read_sheet
from radiojudge.logs.words import Words, normal
from radiojudge.radio.calls import is_usual_call
from radiojudge.radio.locators import centre
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import Exchange

_EXCHANGE = r"(?:принятый |received |rcvd )?(?:контр\w* ?ном\w*|кн|exch\w*|serial|rcvd|received|принят\w*)"
_HEADINGS = {
    "date": r"(?:date|дата)\b.*",
    "time": r"(?!.*(?:мск|msk|моск|local|местн))(?:time|время|utc|gmt)\b.*",
    "frequency": r"(?:freq\w*|band|qrg|k?hz|mhz|частота|диапазон|кгц|мгц)\b.*",
    "mode": r"mode|вид(?: \w+)?|мода",
    "own": r"(?:my|own|мо[ий]|сво[ий]) (?:coord\w*|position|locator|square|координаты|локатор|квадрат)",
    "listener": r"swl|listener|(?:позывной )?наблюдател\w+|my call|мой позывной",
    "heard": r"(?:call ?(?:sign)?|station|позывной|станция)(?: ?1| heard)?|heard(?: \w+)?"
    r"|(?:позывной )?у?слыш\w+(?: \w+)?",
    "counterpart": r"(?:call ?(?:sign)?|station|позывной|станция|корреспондент)(?: ?2)?|(?:station )?work\w+(?: \w+)?"
    r"|with|counterpart|correspondent|(?:позывной )?корр\w*|с кем.*|работа\w+ с",
    "exchange": rf"{_EXCHANGE}(?: ?1)?",
    "second_exchange": rf"{_EXCHANGE}(?: ?2)?",
    # Also a common heading for the rows' own numbers.
    "number": "номер|nr|number",
    "second_number": "номер|nr|number",
    "rst": r"rst?",
    "position": r"coord\w*|position|locator|square|координаты|локатор|квадрат",
    "latitude": r"lat\w*|широта",
    "longitude": r"lon\w*|долгота",
}
_MONTHS = normal(
    "jan feb mar apr may jun jul aug sep oct nov dec янв фев мар апр мая июн июл авг сен окт ноя дек"
).split()
_NAME = re.compile(r"(?i)(?:name|фио|имя|ф.и.о)\W+(.+)")
_LISTENER_ID = r"[A-Z0-9]{1,4}(?:-[A-Z0-9]{1,6}){0,2}-\d{1,6}|[A-Z]{1,2}\d[A-Z]{1,4}(?:/SWL)?|[A-Z]{1,3}\d{3,6}"


def read_table(name: str, data: bytes) -> tuple[Log, list[Row]]:
    """The listener's call and position are looked for above the header, in columns, and last in the file's name."""
    sheet = read_sheet(name, data, _HEADINGS, ("time", "frequency", "heard", "counterpart"))
    rows = [row for row in sheet.rows if row.cells["heard"] or row.cells["counterpart"] or row.cells["time"]]
    title = [(row.number, " ".join(filter(None, row.written))) for row in sheet.above]
    listener = [(row.number, row.cells["listener"]) for row in rows[:1]]
    tags = [Tag("LOCATION", row.cells["own"], row.number) for row in rows[:1]]
    tags += [Tag("SOAPBOX", text, number) for number, text in title]
    tags += [Tag("NAME", found[1], number) for number, text in title if (found := _NAME.match(text))]
    for number, text in [*listener, *title, (1, PurePosixPath(name).stem.replace("_", " "))]:
        words = re.findall(r"[\w/-]+", normal(text))
        calls = [word for word in words if re.fullmatch(_LISTENER_ID, word) and re.search("[A-Z]", word)]
        if calls := [call for call in calls if not re.fullmatch(r"[A-Z]{3,}-\d{4}", call)]:
            tags.append(Tag("CALLSIGN", calls[0], number))
    return Log(name, "table", tags), rows


def table_words(rows: list[Row], log: Log, contest: Contest, repairer: Repairer) -> list[Words]:
    own = _own_exchange(log, contest.exchange, repairer)
    # A date or a band is often written only where it changes, and in a contest of one day no date at all.
    one_day = contest.tours[0].start.date() == contest.tours[-1].end.date()
    date = contest.tours[0].start.date().isoformat() if one_day else None
    has_exchange, frequency = any(row.cells["exchange"] for row in rows), ""
    lines = []
    for row, clock in zip(rows, _clock_times([normal(row.cells["time"]) for row in rows]), strict=True):
        cells = {key: normal(value) for key, value in row.cells.items()}
        day, time = _day_and_time(cells["date"], clock)
        date = day or date
        heard, counterpart = cells["heard"], cells["counterpart"]
        frequency = cells["frequency"] or frequency
        main = cells["exchange"] if has_exchange else cells["second_number"] or cells["number"]
        exchange = " ".join([cells["rst"], main, cells["position"], cells["latitude"], cells["longitude"]])
        if not exchange.strip() and cells["second_exchange"]:
            heard, counterpart, exchange = counterpart, heard, cells["second_exchange"]
        received = repairer.split_exchange(exchange.split())
        head = (frequency, cells["mode"] or None, date, time)
        lines.append(Words(own, received, *head, log.call, heard, counterpart=counterpart))
    return lines


def _clock_times(column: list[str]) -> list[str]:
    """A spreadsheet makes numbers of times, and only the whole column tells what they are.

    10 is 00:10 among times typed as 0010, but 10:00 among those typed as 10.00; 0.25 is 06:00 among fractions of a day.
    """
    numbers = [re.fullmatch(r"([0-9]{1,2})(?:[.,]([0-9]+))?", text) for text in column]
    places = max((len(number[2] or "") for number in numbers if number), default=0)
    is_in_hours = 0 < places <= 2 and not any(re.fullmatch("[0-9]{3,4}", text) for text in column)

    def clock(whole: str, part: str | None) -> str:
        if places > 2 and whole == "0":
            minutes = round(float(f"0.{part or 0}") * 86_400) // 60
            return f"{minutes // 60}:{minutes % 60:02}"
        return f"{whole}:{part or '':0<2}" if part or is_in_hours else whole

    return [clock(*number.groups()) if number else text for text, number in zip(column, numbers, strict=True)]


def _day_and_time(date: str, time: str) -> tuple[str, str]:
    """Spreadsheets keep a day as a count from 1899, and drop the zeros of 0005."""
    if (spelt_out := re.match(r"(\d\d?)[ .-]*([^\W\d]{3})\w*[ .,-]*(\d{2,4})", date)) and spelt_out[2] in _MONTHS:
        date = f"{spelt_out[1]}.{_MONTHS.index(spelt_out[2]) % 12 + 1}.{spelt_out[3]}"
    if re.fullmatch(r"[0-9]{5}", date):
        date = (datetime(1899, 12, 30) + timedelta(days=int(date))).date().isoformat()
    if clock := re.fullmatch(r"(.*?)(\d\d?)(:\d\d)(?::\d\d)? ?([AP])M", time):
        time = f"{clock[1]}{int(clock[2]) % 12 + 12 * (clock[4] == 'P')}{clock[3]}"
    *time_day, time = time.split() or [""]
    return next(iter(date.split() or time_day), ""), time.zfill(4) if time.isdigit() else time


def cabrillo_words(texts: list[str], log: Log, contest: Contest, repairer: Repairer) -> list[Words]:
    """`freq mode date time [listener [position]] heard exchange counterpart [exchange]`."""
    own = _own_exchange(log, contest.exchange, repairer)
    lines = []
    for text in texts:
        head = split_head(normal(text))
        words = [word for word in head.rest[:30] if word != log.call]
        starts = [position for position, word in enumerate(words) if _is_call(word, contest.exchange, repairer)]
        stations = [(words[start], " ".join(words[start + 1 : end])) for start, end in pairwise([*starts, len(words)])]
        stations = [*sorted(stations[-2:], key=lambda station: not station[1]), ("", ""), ("", "")]
        in_line = _position(" ".join(words[: starts[0]]) if starts else "", contest.exchange, repairer)
        received = repairer.split_exchange(stations[0][1].split())
        line = Words(in_line or own, received, *head[1:5], log.call, stations[0][0], counterpart=stations[1][0])
        lines.append(line._replace(withdrawn=head.withdrawn))
    return lines


def _is_call(word: str, exchange: Exchange, repairer: Repairer) -> bool:
    if not is_usual_call(word) and not re.fullmatch("[A-Z]{4,}", word):
        return False
    # 5N85O and LP32AB have a call's shape too.
    return not any(read(word) for read in repairer.readers) and not _position(word, exchange, repairer)


def _position(text: str, exchange: Exchange, repairer: Repairer) -> list[str | None] | None:
    """The fixed part of an exchange, if the text has all of it."""
    words = repairer.split_exchange(text.split())
    fixed = [word if slot[0].is_fixed else None for slot, word in zip(exchange.slots, words, strict=True)]
    readable = (
        read(word or "") or not slot[0].is_fixed
        for slot, read, word in zip(exchange.slots, repairer.readers, fixed, strict=True)
    )
    return fixed if any(fixed) and all(readable) else None


def _own_exchange(log: Log, exchange: Exchange, repairer: Repairer) -> list[str | None]:
    """Where the listener is, from any line of the header: as the contest's exchange, or as a locator."""
    texts = [
        normal(tag.value) for name in ("LOCATION", "GRID-LOCATOR", "SOAPBOX") for tag in log.tags if tag.name == name
    ]
    for text in texts:
        for candidate in re.findall(r"\b\d\d? ?°?[NS][ ,]*\d{1,3} ?°?[OEW]\b|\b[A-R]{2}\d\d(?:[A-X]{2})?\b", text):
            spelling = re.sub(r"[ ,°]", "", candidate)
            if found := _position(spelling, exchange, repairer) or _from_locator(spelling, exchange):
                return found
    return [None] * len(exchange.slots)


def _from_locator(locator: str, exchange: Exchange) -> list[str | None] | None:
    if not (point := centre(locator)):
        return None
    values: dict[str, int | str] = {
        "latitude": round(point.latitude),
        "longitude": round(point.longitude),
        "field": locator[:2],
    }
    words = [spelt(slot[0], values[slot[0].type]) if slot[0].type in values else None for slot in exchange.slots]
    return words if any(words) else None
