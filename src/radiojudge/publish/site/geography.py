"""The map of entrants: dots on the outline of the land and the Maidenhead grid."""

from collections import defaultdict
from functools import cache
from itertools import pairwise
from math import ceil, cos, floor, radians, sqrt
from pathlib import Path
from typing import NamedTuple

from radiojudge.publish.publication import Publication
from radiojudge.radio.locators import Point, locator_at

WIDTH = 960
_HEIGHTS = (400, 640)
# Below this many degrees across, the grid shows squares rather than fields.
_SQUARES_BELOW = 32


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    names: list[str]
    # Else the log gives no position, and the dot stands in the middle of the country.
    is_exact: bool


class Map(NamedTuple):
    width: int
    height: int
    land: str
    # SVG transforms of the land: one for each turn of the globe that the map touches.
    turns: list[str]
    grid: str
    labels: list[tuple[float, float, str]]
    dots: list[Dot]


class _View(NamedTuple):
    west: float
    north: float
    # Pixels to a degree.
    across: float
    down: float
    height: int

    def x(self, longitude: float) -> float:
        return round((longitude - self.west) * self.across, 1)

    def y(self, latitude: float) -> float:
        return round((self.north - latitude) * self.down, 1)


@cache
def _land() -> str:
    return (Path(__file__).with_name("assets") / "land.path").read_text(encoding="ascii")


def map_of(publication: Publication) -> Map | None:
    places = _places(publication)
    if not places:
        return None
    west = _westmost([point.longitude for point, _ in places])
    places = {
        (Point(point.latitude, west + (point.longitude - west) % 360), is_exact): names
        for (point, is_exact), names in places.items()
    }
    view = _view([point for point, _ in places])
    dots = [
        Dot(view.x(point.longitude), view.y(point.latitude), round(min(3 + 2 * sqrt(len(names)), 18), 1), names, exact)
        for (point, exact), names in places.items()
    ]
    turns = [
        f"translate({view.x(turn)} {view.y(0)}) scale({view.across / 10:.4f} {view.down / 10:.4f})"
        for turn in (-360, 0, 360)
        if view.x(turn - 180) < WIDTH and view.x(turn + 200) > 0
    ]
    return Map(WIDTH, view.height, _land(), turns, *_grid(view), sorted(dots, key=lambda dot: -dot.radius))


def _places(publication: Publication) -> dict[tuple[Point, bool], list[str]]:
    places = defaultdict(list)
    countries = publication.contest.country_list.countries
    positions = publication.judgement.facts.select("latitude", "longitude", "country").iter_rows()
    for entry, (latitude, longitude, code) in zip(publication.entries, positions, strict=True):
        if latitude is not None:
            # Too coarse to point at a house.
            places[Point(round(float(latitude), 1), round(float(longitude), 1)), True].append(entry.name)
        elif country := countries.get(code):
            places[Point(country.latitude, country.longitude), False].append(entry.name)
    return places


def _westmost(longitudes: list[float]) -> float:
    """The globe is cut where the widest stretch has no entrant, so that Chukotka stays beside Kamchatka."""
    ordered = sorted(longitudes)
    return max(pairwise([ordered[-1] - 360, *ordered]), key=lambda gap: gap[1] - gap[0])[1]


def _view(points: list[Point]) -> _View:
    (south, north), (west, east) = ((min(values), max(values)) for values in zip(*points, strict=True))
    squeeze = max(cos(radians((south + north) / 2)), 0.4)
    wide, tall = min((east - west) * 1.1 + 6, 360), min((north - south) * 1.2 + 4, 180)
    down = min(WIDTH / wide / squeeze, _HEIGHTS[1] / tall)
    across, height = down * squeeze, max(round(tall * down), _HEIGHTS[0])
    return _View((west + east - WIDTH / across) / 2, min((south + north + height / down) / 2, 90), across, down, height)


def _grid(view: _View) -> tuple[str, list[tuple[float, float, str]]]:
    degrees_across = WIDTH / view.across
    step, letters = (1, 4) if degrees_across < _SQUARES_BELOW else (10, 2)
    easts = range(floor(view.west / step / 2) * step * 2, ceil(view.west + degrees_across), step * 2)
    south = max(floor((view.north - view.height / view.down) / step) * step, -90)
    norths = range(south, ceil(view.north), step)
    lines = [f"M{view.x(east)} 0V{view.height}" for east in easts] + [f"M0 {view.y(y)}H{WIDTH}" for y in norths]
    labels = [
        (view.x(east), view.y(north), locator_at(Point(north + step / 2, east + step))[:letters])
        for east in easts
        for north in norths
    ]
    return "".join(lines), labels
