"""Writes Cabrillo and Ermak logs."""

from radiojudge.radio.bands import BANDS
from radiojudge.simulate.exchange_text import ExchangeText
from radiojudge.simulate.headers import category_tags
from radiojudge.simulate.model import Line, State, Station
from radiojudge.simulate.people import Operator, full_name
from radiojudge.simulate.setting import Setting, date_and_time
from radiojudge.simulate.verdicts import transmitter

BAND_WORDS = {"50MHz": "50", "145MHz": "144", "435MHz": "432", "1.3GHz": "1.2G", "5.7GHz": "5.7G", "10GHz": "10G"}
TO_CYRILLIC = str.maketrans("AKM", "АКМ")


def cabrillo_log(setting: Setting, station: Station, lines: list[Line]) -> tuple[list[str], int]:
    """The file's rows, and how many stand before its first QSO."""
    call = station.call_in(lines[0].tour)
    header = _header(setting, station, call)
    exchange = ExchangeText(setting.contest.exchange.fields, station.spelling)
    rows = [_qso(setting, line, call, exchange) for line in lines]
    if station.spelling.quirk == "lower case":
        rows = [row.lower() for row in rows]
    elif station.spelling.quirk == "tabs":
        rows = ["\t".join(row.split()) for row in rows]
    return header + rows + ([] if station.spelling.quirk == "no end" else ["END-OF-LOG:"]), len(header)


def _header(setting: Setting, station: Station, call: str) -> list[str]:
    header, habit = station.header, station.spelling.habit
    names = setting.contest.logs.contest_names or [setting.contest.id.upper()]
    tags = {
        "START-OF-LOG": f"{station.spelling.version}.0",
        "CONTEST": names[habit % len(names)],
        "CALLSIGN": call,
        "LOCATION": header.location,
        **category_tags(setting, station),
        "CLUB": header.club,
        "NAME": full_name(header.operators[0]),
        "ADDRESS": "улица Выдуманная, дом 0" if station.place.russian else "0 Invented Street",
        "ADDRESS-STATE-PROVINCE": header.state,
        "CREATED-BY": "radiojudge simulate",
    }
    rows = [f"{tag}: {value}" for tag, value in tags.items() if value]
    if station.place.russian:
        return rows + [f"OPERATORS: {_ermak(operator, habit)}" for operator in header.operators]
    return [*rows, f"OPERATORS: {' '.join(operator.call for operator in header.operators)}"]


def _ermak(operator: Operator, habit: int) -> str:
    born = f"01.01.{operator.born}" if habit % 7 == 0 else str(operator.born)
    parts = [*operator.names, born, operator.rank, operator.call, "1", *(["тренер"] if operator.coach else [])]
    return (" " if habit % 20 == 1 else ", ").join(parts) + ("," if habit % 10 == 2 else "")


def _qso(setting: Setting, line: Line, own_call: str, exchange: ExchangeText) -> str:
    quirk = line.station.spelling.quirk
    frequency, mode, call = str(line.khz), line.mode, line.call
    date, time = date_and_time(line.minute)
    if quirk == "band edges":
        frequency = BAND_WORDS.get(line.band, str(BANDS[line.band].low_khz))
    elif quirk == "megahertz" and line.khz < 30_000 and line.khz % 1000:
        frequency = f"{line.khz // 1000}.{line.khz % 1000:03}"
    elif quirk == "ssb" and mode == "PH":
        mode = "SSB"
    elif quirk == "colon in time":
        time = f"{time[:2]}:{time[2:]}"
    elif quirk == "cyrillic calls" and line.station.place.russian and line.second % 20 == 0:
        call = call.translate(TO_CYRILLIC)
    start = f"{'X-QSO' if line.state is State.WITHDRAWN else 'QSO'}: {frequency:>5} {mode} {date}"
    if line.state is State.TORN:
        return start
    sent = exchange.spell(line.station.fields, line.sent, line.mode)
    received = exchange.spell(line.other.station.fields, line.received, line.mode)
    row = f"{start} {time} {own_call:<13} {sent:<12} {call:<13} {received}"
    radio = transmitter(setting, line)
    return row if radio is None else f"{row} {radio}"
