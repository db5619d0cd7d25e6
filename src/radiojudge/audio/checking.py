"""Holds a recording against the regulation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from radiojudge.audio.parts import Part, clock, damage_of, starts, stem
from radiojudge.audio.timeline import Span, Stretch, gaps
from radiojudge.radio.calls import latin
from radiojudge.rules.recordings import Recordings
from radiojudge.texts import Message, message

MEGABYTE = 2**20
# A judge aligns by the log, which gives only minutes.
_FORGIVEN_SECONDS = 60
# These mean that some of the operating time cannot be heard.
INCOMPLETE = ("audio.partly_damaged", "audio.too_short", "audio.not_covered")


class Station(NamedTuple):
    call: str
    # None if it has not said.
    radios: int | None
    # Those in which it competes, by their numbers.
    tours: Mapping[int, Span]


def wrong_format(rules: Recordings, part: Part) -> Message | None:
    if part.sound.format in rules.formats:
        return None
    allowed = [name.upper() for name in rules.formats]
    return message("audio.wrong_format", part.name, format=part.sound.format.upper(), formats=allowed)


def most_bytes(rules: Recordings, station: Station) -> int | None:
    return rules.megabytes_per_tour * MEGABYTE * len(station.tours) if rules.megabytes_per_tour else None


def too_large(rules: Recordings, station: Station, size: int) -> Message:
    limit, tours = rules.megabytes_per_tour, len(station.tours)
    return message("audio.too_large", megabytes=_megabytes(size), limit=limit, tours=tours)


def faults(rules: Recordings, station: Station, parts: Sequence[Part], timeline: Sequence[Stretch]) -> list[Message]:
    """`timeline` is empty until the recording is aligned; size and coverage are then judged by their totals."""
    if not parts:
        return []
    return [
        *(fault for part in parts for fault in _of_part(rules, station, part, len(parts))),
        *_names(rules, station, parts),
        *_size(rules, station, parts, timeline),
        *_coverage(station, parts, timeline),
    ]


def _of_part(rules: Recordings, station: Station, part: Part, count: int) -> Iterator[Message]:
    sound = part.sound
    if fault := wrong_format(rules, part):
        yield fault
    if sound.damage:
        yield damage_of(part)
    if sound.channels == 1 and rules.channels == "stereo":
        yield message("audio.mono", part.name)
    if sound.channels == 1 and rules.channels == "one_per_radio" and station.radios != 1:
        yield message("audio.mono_with_two_radios", part.name)
    # An encoder may drop a last frame from an exact hour.
    if count > 1 and rules.least_part_minutes and sound.seconds + 1 < rules.least_part_minutes * 60:
        yield message("audio.short_part", part.name, length=clock(sound.seconds), minutes=rules.least_part_minutes)


def _names(rules: Recordings, station: Station, parts: Sequence[Part]) -> Iterator[Message]:
    if not rules.numbered_parts or len(parts) == 1:
        return
    # A file's name cannot hold the stroke of UA9AAA/3, so any sign or none stands for it.
    call = r"[\W_]?".join(re.findall(r"[^\W_]+", latin(station.call)))
    for number, part in enumerate(parts, 1):
        if not re.fullmatch(rf"{call}-0*{number}", latin(stem(part.name))):
            expected = f"{station.call.lower().replace('/', '_')}-{number}{part.name.removeprefix(stem(part.name))}"
            yield message("audio.wrong_name", part.name, number=number, expected=expected)


def _size(rules: Recordings, station: Station, parts: Sequence[Part], timeline: Sequence[Stretch]) -> Iterator[Message]:
    if not (limit := rules.megabytes_per_tour):
        return
    total = sum(part.size for part in parts)
    if total > limit * MEGABYTE * len(station.tours):
        yield too_large(rules, station, total)
        return
    for number, tour in station.tours.items():
        size = sum(_bytes_within(tour, stretch, parts) for stretch in timeline)
        if size > limit * MEGABYTE:
            yield message("audio.tour_too_large", tour=number, megabytes=_megabytes(size), limit=limit)


def _megabytes(size: float) -> int:
    return -int(-size // MEGABYTE)


def _bytes_within(tour: Span, stretch: Stretch, parts: Sequence[Part]) -> float:
    wanted = Span(max(tour.begin, stretch.span.begin), min(tour.end, stretch.span.end))
    size = 0.0
    for part, start in zip(parts, starts(parts), strict=False):
        span = Span(stretch.moment_of(start), stretch.moment_of(start + part.sound.seconds))
        size += part.size * span.shared_seconds(wanted) / part.sound.seconds
    return size


def _coverage(station: Station, parts: Sequence[Part], timeline: Sequence[Stretch]) -> Iterator[Message]:
    length, needed = starts(parts)[-1], sum(tour.seconds for tour in station.tours.values())
    if not timeline and length + _FORGIVEN_SECONDS < needed:
        yield message("audio.too_short", length=clock(length), needed=clock(needed))
    for number, tour in station.tours.items() if timeline else ():
        for gap in gaps(tour, timeline):
            if gap.seconds > _FORGIVEN_SECONDS:
                yield message("audio.not_covered", tour=number, begin=gap.begin, end=gap.end)
