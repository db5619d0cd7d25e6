"""Modes, under Cabrillo's and Ermak's two-letter names."""

from radiojudge.radio.calls import latin

_SPELLINGS = {
    "CW": "A1A A1 ТЛГ ТЕЛЕГРАФ",
    "PH": "SSB USB LSB AM PHONE FONE J3E ТЛФ ТЕЛЕФОН",
    "FM": "NFM F3E ЧМ",
    "RY": "RTTY",
    "DG": "DIGI DIG DATA DIGITAL FT8 FT4",
    "PS": "PSK PSK31",
    "PM": "PSK63",
    "PO": "PSK125",
    "RM": "",
    "OL": "OLIVIA",
    "TV": "SSTV ATV",
}
MODES = tuple(_SPELLINGS)
_BY_SPELLING = {latin(spelling): mode for mode, others in _SPELLINGS.items() for spelling in (mode, *others.split())}


def read_mode(text: str) -> str | None:
    return _BY_SPELLING.get(latin(text.strip()))
