"""Which position of a recording is which moment of the contest."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from radiojudge.audio.parts import Part, starts

MINUTE = timedelta(minutes=1)


class Anchor(NamedTuple):
    """This second of this part, counted from 0, was recorded at this moment."""

    part: int
    second: float
    moment: datetime


class Span(NamedTuple):
    begin: datetime
    end: datetime

    @property
    def seconds(self) -> float:
        return (self.end - self.begin).total_seconds()

    def shared_seconds(self, other: "Span") -> float:
        return max(Span(max(self.begin, other.begin), min(self.end, other.end)).seconds, 0)


class Stretch(NamedTuple):
    """Recorded without a break."""

    span: Span
    position: float

    def position_of(self, moment: datetime) -> float:
        return self.position + (moment - self.span.begin).total_seconds()

    def moment_of(self, position: float) -> datetime:
        return self.span.begin + timedelta(seconds=position - self.position)


def stretches(parts: Sequence[Part], anchors: Iterable[Anchor]) -> list[Stretch]:
    """An anchor holds until the next one, through later parts too. A part's first anchor holds from the part's start,
    and the very first from the recording's."""
    positions, ordered = starts(parts), sorted(anchors)
    begins = [0.0] + [
        positions[anchor.part] + (anchor.second if anchor.part == earlier.part else 0)
        for earlier, anchor in pairwise(ordered)
    ]
    found = []
    for anchor, begin, end in zip(ordered, begins, [*begins[1:], positions[-1]], strict=False):
        zero = anchor.moment - timedelta(seconds=positions[anchor.part] + anchor.second)
        found.append(Stretch(Span(zero + timedelta(seconds=begin), zero + timedelta(seconds=end)), begin))
    return found


def stretch_with(minute: datetime, timeline: Sequence[Stretch]) -> Stretch | None:
    """The one that has the most of that minute."""
    wanted = Span(minute, minute + MINUTE)
    best = max(timeline, key=lambda stretch: stretch.span.shared_seconds(wanted), default=None)
    return best if best and best.span.shared_seconds(wanted) else None


def gaps(wanted: Span, timeline: Sequence[Stretch]) -> Iterator[Span]:
    reached = wanted.begin
    for begin, end in sorted(stretch.span for stretch in timeline):
        if reached < min(begin, wanted.end):
            yield Span(reached, min(begin, wanted.end))
        reached = max(reached, end)
    if reached < wanted.end:
        yield Span(reached, wanted.end)
