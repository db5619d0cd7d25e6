"""Who is on which band, and when."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from random import Random
from typing import NamedTuple

from radiojudge.simulate.model import Station
from radiojudge.simulate.setting import Setting

STINT_MINUTES = 15
MOST_STINTS = 200
STAYS_ON_BAND = 0.55
# The spread of the sizes of logs (log-normal), and the largest against the mean.
SPREAD = 1.1
LARGEST = 8
NO_LOG_SHARE = 0.12
# Entrants who also work outside their category, and limited ones who hop between two bands.
ROAMING_SHARE = 0.1
HOPPING_SHARE = 0.3
HOPPING_RATE = 0.04


class Stint(NamedTuple):
    tour: int
    start: int
    minutes: int
    # How good each band is at this time.
    openings: dict[str, float]


@dataclass
class Crowd:
    """The stations that are on one band and mode during one stint."""

    stint: Stint
    band: str
    mode: str
    stations: list[Station] = field(default_factory=list)
    rates: list[float] = field(default_factory=list)

    def draw(self, count: int, rng: Random) -> Iterator[tuple[Station, Station]]:
        drawn = iter(rng.choices(self.stations, cum_weights=list(accumulate(self.rates)), k=2 * count))
        return zip(drawn, drawn, strict=True)


def gather(setting: Setting, entrants: list[Station], others: list[Station], rng: Random) -> list[Crowd]:
    stints = list(_stints(setting, rng))
    sizes = _sizes(entrants, 1, rng) + _sizes(
        others, len(entrants) / len(others) * NO_LOG_SHARE / (1 - NO_LOG_SHARE), rng
    )
    crowds: dict[tuple[int, str, str], Crowd] = {}
    for station, size in zip(entrants + others, sizes, strict=True):
        # A small station is on the air for only a part of the contest.
        presence = min(1, 0.3 + size)
        for index, band, mode in _visits(setting, station, stints, presence, rng):
            if (index, band, mode) not in crowds:
                crowds[index, band, mode] = Crowd(stints[index], band, mode)
            crowd = crowds[index, band, mode]
            crowd.stations.append(station)
            crowd.rates.append(size / presence * stints[index].minutes)
    return [crowd for _, crowd in sorted(crowds.items()) if len(crowd.stations) > 1]


def _sizes(stations: list[Station], mean: float, rng: Random) -> list[float]:
    sizes = [
        LARGEST / 2 if station.rostered else min(LARGEST, rng.lognormvariate(-0.5, SPREAD)) for station in stations
    ]
    scale = mean * len(sizes) / sum(sizes)
    return [size * scale for size in sizes]


def _stints(setting: Setting, rng: Random) -> Iterator[Stint]:
    length = max(STINT_MINUTES, sum(end - start for start, end in setting.tours) // MOST_STINTS)
    for tour, (first, last) in enumerate(setting.tours, 1):
        for start in range(first, last + 1, length):
            # On VHF each higher band is emptier.
            fading = 0.6 if setting.vhf else 1
            openings = {band: rng.uniform(0.3, 1) ** 2 * fading**index for index, band in enumerate(setting.bands)}
            yield Stint(tour, start, min(length, last + 1 - start), openings)


def _visits(
    setting: Setting, station: Station, stints: list[Stint], presence: float, rng: Random
) -> Iterator[tuple[int, str, str]]:
    bands, modes, tours = _range_of(setting, station, rng)
    hops = station.band_limit is not None and len(bands) > 1 and not setting.edi and rng.random() < HOPPING_SHARE
    band = mode = ""
    for index, stint in enumerate(stints):
        if not band or rng.random() > STAYS_ON_BAND:
            band = rng.choices(bands, [stint.openings[name] for name in bands])[0]
            mode = rng.choice(modes)
        if rng.random() < presence and stint.tour in (tours or [stint.tour]):
            yield index, band, mode
            if hops and rng.random() < HOPPING_RATE:
                yield index, rng.choice([name for name in bands if name != band]), mode


def _range_of(setting: Setting, station: Station, rng: Random) -> tuple[list[str], list[str], list[int]]:
    bands, category = setting.bands, station.category
    if setting.vhf and rng.random() < 0.5:
        bands = bands[: rng.randint(1, len(bands))]
    if category is None or rng.random() < ROAMING_SHARE:
        return bands, setting.modes, []
    declared_modes = [mode for mode in setting.modes if mode == station.header.mode]
    return category.bands or bands, category.modes or declared_modes or setting.modes, category.tours
