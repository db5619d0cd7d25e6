"""Bar charts of QSOs against time, as numbers for a template to draw."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import NamedTuple

import polars as pl

from radiojudge.columns import minute_of, moment_of
from radiojudge.rules.contest import Contest

MOST_BARS = 72
MOST_LABELS = 6
_STEPS = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)


class Bar(NamedTuple):
    # Both are UTC. The label is empty where there is no room for one.
    moment: str
    label: str
    # One for each of the chart's series.
    counts: list[int]
    after_a_break: bool


class Chart(NamedTuple):
    minutes: int
    series: list[str]
    bars: list[Bar]
    # The round number at the top of the scale.
    top: int


@dataclass(frozen=True)
class Timeline:
    """The contest's tours cut into equal steps; the time between tours is left out."""

    contest: Contest
    least_minutes: int

    @cached_property
    def _spans(self) -> list[tuple[int, int]]:
        return [(minute_of(tour.start), minute_of(tour.end)) for tour in self.contest.tours]

    @cached_property
    def minutes(self) -> int:
        length = sum(end - start for start, end in self._spans)
        fitting = (step for step in _STEPS if step >= self.least_minutes and length <= step * MOST_BARS)
        return next(fitting, 1440 * ceil(length / 1440 / MOST_BARS))

    @cached_property
    def _empty_bars(self) -> dict[int, Bar]:
        size = self.minutes
        steps = sorted({step for start, end in self._spans for step in range(start // size, end // size + 1)})
        least = ceil(len(steps) / MOST_LABELS)
        every = next((step // size for step in _STEPS if step % size == 0 and step >= least * size), least)
        form = "%d.%m" if size * every >= 1440 else "%H:%M"
        return {
            step: Bar(
                f"{moment_of(step * size):%d.%m %H:%M}",
                "" if position % every else f"{moment_of(step * size):{form}}",
                [],
                position > 0 and steps[position - 1] != step - 1,
            )
            for position, step in enumerate(steps)
        }

    @property
    def step(self) -> pl.Expr:
        return (pl.col("minute") // self.minutes).alias("step")

    def chart(self, series: list[str], counts: dict[int, list[int]]) -> Chart:
        """`counts` are by `step`."""
        bars = [bar._replace(counts=counts.get(step, [0] * len(series))) for step, bar in self._empty_bars.items()]
        highest = max(2, *(sum(bar.counts) for bar in bars))
        unit = 10 ** (len(str(highest)) - 1)
        tops = (unit * tenths // 10 for tenths in (10, 12, 16, 20, 30, 40, 50, 60, 80, 100))
        return Chart(self.minutes, series, bars, next(top for top in tops if top >= highest and top % 2 == 0))
