"""Maidenhead locators and the distance between them."""

import re
from functools import lru_cache
from typing import NamedTuple

import polars as pl

KM_PER_DEGREE = 111.2
_LOCATOR = re.compile(r"[A-R]{2}(?:[0-9]{2}(?:[A-X]{2})?)?")


class Point(NamedTuple):
    latitude: float
    longitude: float


@lru_cache(maxsize=100_000)
def centre(locator: str) -> Point | None:
    """The centre of a field (`LP`), a square (`LP32`) or a locator (`LP32AB`)."""
    if not _LOCATOR.fullmatch(locator):
        return None
    latitude, longitude, height = -90.0, -180.0, 180.0
    for east, north, first, parts in zip(locator[::2], locator[1::2], "A0A", (18, 10, 24), strict=False):
        height /= parts
        latitude += (ord(north) - ord(first)) * height
        longitude += (ord(east) - ord(first)) * height * 2
    return Point(latitude + height / 2, longitude + height)


def locator_at(point: Point) -> str:
    north = min(int((point.latitude + 90) * 24), 180 * 24 - 1)
    east = int((point.longitude + 180) * 12) % (360 * 12)
    field = chr(ord("A") + east // 240) + chr(ord("A") + north // 240)
    return f"{field}{east // 24 % 10}{north // 24 % 10}{chr(ord('A') + east % 24)}{chr(ord('A') + north % 24)}"


def distance_km(latitude: pl.Expr, longitude: pl.Expr, other_latitude: pl.Expr, other_longitude: pl.Expr) -> pl.Expr:
    """The great circle, as a decimal to a millimetre, so that an exact 139 km is never 138.999."""
    north = ((other_latitude - latitude).radians() / 2).sin()
    east = ((other_longitude - longitude).radians() / 2).sin()
    haversine = north**2 + latitude.radians().cos() * other_latitude.radians().cos() * east**2
    degrees = (2 * haversine.sqrt().clip(0, 1).arcsin()).degrees()
    return (degrees * KM_PER_DEGREE).round(6).cast(pl.Decimal(38, 6))
