"""A stretch of one file as decoded frames, each with its second."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, BinaryIO

import av

from radiojudge.audio import containers, frames, wav
from radiojudge.audio.parts import Sound

# A decoder gives true sound only after a few frames.
_RUN_UP_SECONDS = 1.0


def decoded(file: BinaryIO, sound: Sound, begin: float, end: float) -> Iterator[tuple[float, av.AudioFrame]]:
    """It starts a little before `begin`, and leaves out what cannot be decoded."""
    for second, decoder, packet in _packets(file, sound, begin - _RUN_UP_SECONDS, end):
        with suppress(av.FFmpegError):
            for frame in decoder.decode(packet):
                if frame.sample_rate:
                    yield second, frame
                    second += frame.samples / frame.sample_rate


def _packets(file: BinaryIO, sound: Sound, begin: float, end: float) -> Iterator[tuple[float, Any, Any]]:
    if sound.runs:
        decoder = av.CodecContext.create("mp3float" if sound.container == "mp3" else "aac", "r")
        for second, data in frames.frames_between(file, sound, begin, end):
            yield second, decoder, av.Packet(data)
    elif sound.container == "wav":
        start, small = wav.excerpt(file, begin, end)
        for second, packet in containers.packets_between(small, "wav", 0, end - start):
            yield start + second, packet.stream, packet
    else:
        for second, packet in containers.packets_between(file, sound.container, begin, end):
            yield second, packet.stream, packet
