"""Amateur bands, and the many ways in which logs name a frequency."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from radiojudge.texts import Message, message


class Band(NamedTuple):
    low_khz: int
    high_khz: int
    # What people call the band when that is no frequency inside it.
    nicknames: str


BANDS = {
    "160m": Band(1800, 2000, "160 160M"),
    "80m": Band(3500, 4000, "80 80M 75M 3"),
    "60m": Band(5250, 5450, "60M"),
    "40m": Band(7000, 7300, "40 40M"),
    "30m": Band(10100, 10150, "30M"),
    "20m": Band(14000, 14350, "20 20M"),
    "17m": Band(18068, 18168, "17M 18"),
    "15m": Band(21000, 21450, "15 15M"),
    "12m": Band(24890, 24990, "12M"),
    "10m": Band(28000, 29700, "10 10M"),
    "50MHz": Band(50_000, 54_000, "6M"),
    "70MHz": Band(69_900, 71_000, "4M"),
    "145MHz": Band(144_000, 148_000, "2M"),
    "222MHz": Band(222_000, 225_000, "1.25M"),
    "435MHz": Band(420_000, 450_000, "70CM"),
    "902MHz": Band(902_000, 928_000, "33CM"),
    "1.3GHz": Band(1_200_000, 1_300_000, "23CM"),
    "2.3GHz": Band(2_300_000, 2_450_000, "13CM"),
    "3.4GHz": Band(3_300_000, 3_499_999, "9CM"),
    "5.7GHz": Band(5_600_000, 5_925_000, "6CM 5CM"),
    "10GHz": Band(10_000_000, 10_500_000, "3CM"),
    "24GHz": Band(24_000_000, 24_250_000, "1.2CM 24"),
    "47GHz": Band(47_000_000, 47_200_000, "6MM"),
    "76GHz": Band(75_000_000, 81_000_000, "4MM"),
    "122GHz": Band(119_980_000, 123_000_000, ""),
    "134GHz": Band(134_000_000, 141_000_000, ""),
    "241GHz": Band(241_000_000, 250_000_000, ""),
}
# A readable frequency that lies in no amateur band.
NO_BAND = "other"

_BY_NICKNAME = {nickname: name for name, band in BANDS.items() for nickname in band.nicknames.split()}
_UNITS = {"": (1, 1000, 1_000_000), "K": (1,), "M": (1000,), "G": (1_000_000,)}
_RUSSIAN_UNITS = str.maketrans({"К": "K", "М": "M", "С": "C", "Н": "H", "Г": "G", "Ц": "Z", ",": "."})


class Frequency(NamedTuple):
    band: str
    # None when the log names only the band, which is never out of segment.
    khz: int | None


def band_title(band: str) -> Message:
    """`40 м` for 40m."""
    found = re.fullmatch(r"([\d.]+)(\w+)", band)
    return message(f"common.band_{found[2].lower()}", number=Decimal(found[1])) if found else message("common.no_band")


@lru_cache(maxsize=100_000)
def read_frequency(text: str) -> Frequency | None:
    """`7012`, `7.012`, `7000`, `40m`, `144`, `1,3 GHz` or `1.2G`."""
    spelling = "".join(text.upper().translate(_RUSSIAN_UNITS).split()).replace("GZ", "HZ")
    spelling = re.sub(r"(?<=\d)-[\d.]+", "", spelling)  # 144-146 MHz
    if spelling in _BY_NICKNAME:
        return Frequency(_BY_NICKNAME[spelling], None)
    found = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]{0,9})?)([KMG]?)(?:HZ)?", spelling)
    if not found or not (number := Decimal(found[1])):
        return None
    for scale in _UNITS[found[2]]:
        khz = int(number * scale)
        for name, band in BANDS.items():
            if band.low_khz <= khz <= band.high_khz:
                only_the_band = khz == band.low_khz or (scale > 1 and khz % 1000 == 0) or scale > 1000
                return Frequency(name, None if only_the_band else khz)
    return Frequency(NO_BAND, None)
