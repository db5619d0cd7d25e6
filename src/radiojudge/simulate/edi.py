"""Writes EDI logs, one for each band."""

from radiojudge.radio.locators import locator_at
from radiojudge.rules.operating import LOCATOR_TYPES, ExchangeField
from radiojudge.simulate.exchange_text import field_text
from radiojudge.simulate.headers import category_tags
from radiojudge.simulate.model import Line, State, Station, Values
from radiojudge.simulate.people import RANKS, full_name
from radiojudge.simulate.setting import Setting, date_and_time

BAND_SPELLINGS = {
    "145MHz": ("144 MHz", "145 MHz", "144 MHz", "144"),
    "435MHz": ("432 MHz", "435 MHz", "432MHz", "430 MHz"),
    "1.3GHz": ("1,3 GHz", "1.3 GHz", "1,3 GHz", "1296Mhz"),
    "5.7GHz": ("5,7 GHz",),
    "10GHz": ("10 GHz",),
    "24GHz": ("24 GHz",),
}
MODE_CODES = {"PH": "1", "CW": "2", "FM": "6", "RY": "7", "TV": "8"}


def edi_log(setting: Setting, station: Station, lines: list[Line]) -> tuple[list[str], int]:
    """The file's rows, and how many stand before its first QSO."""
    quirk = station.spelling.quirk
    header = [
        "[REGITEST;1]" if quirk == "regitest" else "[REG1TEST;1]",
        *_keys(setting, station, lines[0]),
        "[Remarks]",
        *_remarks(station),
        f"[QSORecords;{len(lines) + (quirk == 'wrong count')}]",
    ]
    return header + [_record(line) for line in lines], len(header)


def _keys(setting: Setting, station: Station, first: Line) -> list[str]:
    header, quirk = station.header, station.spelling.quirk
    bands = BAND_SPELLINGS.get(first.band, (first.band,))
    days = (date_and_time(minute)[0].replace("-", "") for minute in (setting.tours[0][0], setting.tours[-1][1]))
    sent = _columns(station.fields, first.sent, first)
    keys = {
        "TName": setting.contest.id,
        "TDate": "" if quirk == "no date" else ";".join(days),
        "PCall": station.call_in(first.tour),
        "PWWLo": sent["locator"] or locator_at(station.point),
        "PExch": sent["other"],
        **category_tags(setting, station),
        "PBand": bands[station.spelling.habit % len(bands)],
        "PClub": header.club,
        "RName": full_name(header.operators[0]),
        "RCall": header.operators[0].call,
        "RAdr1": "улица Выдуманная, дом 0" if station.place.russian else "0 Invented Street",
        "MOpe1": ";".join(operator.call for operator in header.operators[1:] if not operator.coach),
    }
    return [f"{key.lower() if quirk == 'lower case' else key}={value}" for key, value in keys.items() if value]


def _remarks(station: Station) -> list[str]:
    rows = []
    for number, operator in enumerate(station.header.operators if station.place.russian else (), 1):
        rows += [
            f"nalOpName{number}={';'.join(operator.names)}",
            f"nalOpCall{number}={operator.call}",
            f"nalOpYear{number}=01.01.{operator.born}",
            f"nalOpRazr{number}={RANKS.index(operator.rank)}",
            f"nalOpTrnr{number}={int(operator.coach)}",
        ]
    return rows


def _columns(fields: tuple[ExchangeField, ...], values: Values, line: Line) -> dict[str, str]:
    columns = dict.fromkeys(("rst", "serial", "locator", "other"), "")
    for field, value in zip(fields, values, strict=True):
        name = "locator" if field.type in LOCATOR_TYPES else field.type if field.type in columns else "other"
        text = field_text(field.type, value, line.mode, line.station.spelling.serial_digits)
        columns[name] = f"{columns[name]} {text}" if columns[name] else text
    return columns


def _record(line: Line) -> str:
    quirk = line.station.spelling.quirk
    date, time = date_and_time(line.minute)
    date = date.replace("-", "")[0 if quirk == "long dates" else 2 :]
    sent = _columns(line.station.fields, line.sent, line)
    if line.state is State.ERASED:
        return f"{date};{time};ERROR;;;{sent['serial']};;;;;0;;;;"
    got = _columns(line.other.station.fields, line.received, line)
    serial = got["serial"] + ("/" if quirk == "slash after serial" and got["serial"] else "")
    start = f"{date};{time};{line.call};{MODE_CODES.get(line.mode, '0')};{sent['rst']};{sent['serial']}"
    # The claimed points are never trusted, so any will do.
    record = (
        f"{start};{got['rst']};{serial};{got['other']};{got['locator']};1;;;{'' if quirk == 'short records' else ';'}"
    )
    return record.lower() if quirk == "lower case" else record
