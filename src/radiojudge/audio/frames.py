"""MP3 and raw AAC. Their time cannot be told from the bit rate, which may vary, so their frames are counted."""

import os
import re
from collections.abc import Iterator
from typing import BinaryIO

from radiojudge.audio.headers import (
    HEADER_BYTES,
    LONGEST_FRAME,
    Stream,
    Summary,
    guess_summary,
    read_header,
    read_summary,
    tag_length,
)
from radiojudge.audio.parts import SLACK_BYTES, Sound, Unplayable

_BLOCK = 2**19
_SYNC = re.compile(rb"\xff(?=[\xe2\xe3\xf0-\xf3\xf8-\xfb])")
# Chance makes one header in a few thousand bytes, but never this many in a chain.
_CHAIN = 4
_MOST_BREAKS, _MOST_FALSE_STARTS = 1000, 200_000
# A shorter loss is a click, and moves nothing that a judge would notice.
_HARMLESS_SECONDS = 0.25
_CLOSING_TAGS = (b"APETAGEX", b"LYRICSBEGIN")


class _Lengths(dict[bytes, int]):
    """A frame's length by its header; 0 for what is no frame of this stream."""

    def __init__(self, stream: Stream) -> None:
        self.stream = stream

    def __missing__(self, header: bytes) -> int:
        found = read_header(header)
        self[header] = found[1] if found and found[0] == self.stream else 0
        return self[header]

    def count(self, block: bytes) -> tuple[int, int]:
        """How many whole frames the block starts with, and their bytes. A long file spends its time here."""
        at = frames = last = 0
        telling = self.stream.telling_bytes
        while length := self[block[at : at + telling]]:
            at += length
            frames += 1
            last = length
        return (frames - 1, at - last) if at > len(block) else (frames, at)


class _Reader:
    def __init__(self, file: BinaryIO) -> None:
        self.file, self.size, self.false_starts = file, file.seek(0, os.SEEK_END), 0

    def read(self, at: int, length: int) -> bytes:
        self.file.seek(at)
        return self.file.read(length)

    def after_tags(self, at: int) -> int:
        for _ in range(_MOST_BREAKS):
            if not (length := tag_length(self.read(at, 10))):
                break
            at += length
        return at

    def find_frames(self, begin: int, end: int, wanted: Stream | None = None) -> tuple[int, Stream] | None:
        for at in range(begin, end, _BLOCK):
            block = self.read(at, _BLOCK + _CHAIN * LONGEST_FRAME)
            for sync in _SYNC.finditer(block, 0, min(_BLOCK, end - at) + 1):
                if (stream := _chain(block, sync.start())) and wanted in (None, stream):
                    return at + sync.start(), stream
                self.false_starts += 1
                if self.false_starts > _MOST_FALSE_STARTS:
                    raise Unplayable("damaged")
        return None


def _chain(block: bytes, at: int) -> Stream | None:
    streams = set()
    for _ in range(_CHAIN):
        if not (found := read_header(block[at : at + HEADER_BYTES])):
            return None
        streams.add(found[0])
        at += found[1]
    return streams.pop() if len(streams) == 1 else None


def measure(file: BinaryIO, offset: int = 0) -> Sound:
    reader = _Reader(file)
    begin = reader.after_tags(offset)
    # A tag may be padded with zeros, and a piece cut from a longer file may start inside a frame.
    head = reader.read(begin, _BLOCK)
    begin += len(head) - len(head.lstrip(b"\0"))
    if not (first := reader.find_frames(begin, begin + LONGEST_FRAME)):
        raise Unplayable("not_audio")
    at, stream = first
    lengths = _Lengths(stream)
    first_frame = reader.read(at, lengths[reader.read(at, stream.telling_bytes)])
    after = at + len(first_frame)
    if stream.container == "mp3" and (summary := read_summary(first_frame)):
        return _count(reader, lengths, after, summary)
    return _count(reader, lengths, at, guess_summary(stream, first_frame, reader.read(after, LONGEST_FRAME)))


def _count(reader: _Reader, lengths: _Lengths, at: int, summary: Summary) -> Sound:
    stream = lengths.stream
    runs, damage = [], []
    frames = sound_bytes = sound_frames = breaks = 0
    while at < reader.size:
        now = frames * stream.frame_seconds
        count, length = lengths.count(reader.read(at, _BLOCK))
        if count:
            runs.append((at, length, now - summary.lead / stream.rate))
            at, frames = at + length, frames + count
            sound_bytes, sound_frames = sound_bytes + length, sound_frames + count
            continue
        if (breaks := breaks + 1) > _MOST_BREAKS:
            raise Unplayable("damaged")
        junk = reader.after_tags(at)
        found = reader.find_frames(junk, reader.size, stream)
        at = found[0] if found else reader.size
        is_tag = reader.read(junk, 16).startswith(_CLOSING_TAGS)
        is_padding = not found and (at - junk <= SLACK_BYTES or 0 < summary.frames <= frames)
        # What was overwritten took its time: exactly this at a constant bit rate.
        lost = 0 if is_tag or is_padding else round(max(at - junk, 0) * sound_frames / sound_bytes)
        frames += lost if found else 0
        if lost * stream.frame_seconds > _HARMLESS_SECONDS:
            damage.append(now)
    seconds = (frames * stream.frame_samples - summary.added) / stream.rate
    if not damage and (summary.frames - frames) * stream.frame_seconds > _HARMLESS_SECONDS:
        damage.append(seconds)
    return Sound(stream.container, seconds, damage=damage, runs=runs)


def frames_between(file: BinaryIO, sound: Sound, begin: float, end: float) -> Iterator[tuple[float, bytes]]:
    """Each frame with its second."""
    later = [second for *_, second in sound.runs[1:]]
    for (offset, size, second), until in zip(sound.runs, [*later, sound.seconds], strict=True):
        if until <= begin or second >= end:
            continue
        file.seek(offset)
        block, at = file.read(size), 0
        while second < end and (found := read_header(block[at : at + HEADER_BYTES])):
            stream, length = found
            if second >= begin:
                yield second, block[at : at + length]
            at, second = at + length, second + stream.frame_seconds
