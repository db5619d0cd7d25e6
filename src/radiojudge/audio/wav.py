"""WAV. Its blocks are counted here: FFmpeg goes by the header's length and bit rate, which recorders get wrong."""

import os
import re
import struct
from io import BytesIO
from typing import BinaryIO, NamedTuple

from radiojudge.audio import frames
from radiojudge.audio.parts import SLACK_BYTES, Sound, Unplayable

# Microsoft's and IMA's ADPCM, and GSM: what dictaphones write.
_PACKED = (0x02, 0x11, 0x31)
# Integers, floats, A-law, mu-law, and any of them in the extended header.
_PLAIN = (0x01, 0x03, 0x06, 0x07, 0xFFFE)
# Windows' older recording programs put MP3 frames in a WAV.
_MP3 = 0x55
_MOST_CHUNKS = 100
# RF64, and a recorder that has not finished, leave about this for the length.
_UNKNOWN_LENGTHS = (range(2**31 - 2**16, 2**31 + 2**16), range(2**32 - 2**16, 2**32))


class _Layout(NamedTuple):
    description: bytes
    offset: int
    blocks: int
    block_bytes: int
    block_seconds: float
    seconds: float
    is_cut: bool


def _chunk_at(file: BinaryIO, at: int) -> tuple[bytes, int]:
    file.seek(at)
    return file.read(4), int.from_bytes(file.read(4), "little")


def _head(file: BinaryIO) -> tuple[dict[bytes, bytes], int, int]:
    """The chunks before the sound, then its offset and declared length."""
    at, chunks = 12, {b"fmt ": b"", b"fact": b""}
    for _ in range(_MOST_CHUNKS):
        name, length = _chunk_at(file, at)
        at += 8
        if name == b"data":
            return chunks, at, length
        chunks[name] = file.read(min(length, SLACK_BYTES))
        at += length + length % 2
    raise Unplayable("damaged")


def _layout(file: BinaryIO) -> _Layout:
    chunks, at, length = _head(file)
    size, description = file.seek(0, os.SEEK_END), chunks[b"fmt "]
    coding, channels, rate, _, block_bytes, bits, _, packed = struct.unpack_from("<HHIIHHHH", description + bytes(20))
    if not (channels and rate and block_bytes):
        raise Unplayable("damaged")
    if coding not in (*_PLAIN, *_PACKED):
        raise Unplayable("unknown_codec")
    if not (packed if coding in _PACKED else block_bytes == channels * -(-bits // 8)):
        raise Unplayable("damaged")
    is_cut = length > size - at + SLACK_BYTES and not any(length in lengths for lengths in _UNKNOWN_LENGTHS)
    # Past 4 GB, or after a power cut, the length is too small, and more sound follows where a chunk should.
    following, its_length = _chunk_at(file, at + length + length % 2)
    if not (re.fullmatch(rb"[\w ]{4}", following) and at + length + its_length <= size):
        length = size - at
    samples = packed if coding in _PACKED else 1
    blocks, declared = length // block_bytes, int.from_bytes(chunks[b"fact"][:4], "little")
    # The last packed block is filled up with silence.
    total = declared if 0 < blocks * samples - declared < samples else blocks * samples
    return _Layout(description, at, blocks, block_bytes, samples / rate, total / rate, is_cut)


def measure(file: BinaryIO) -> Sound:
    chunks, at, _ = _head(file)
    if int.from_bytes(chunks[b"fmt "][:2], "little") == _MP3:
        return frames.measure(file, at)
    layout = _layout(file)
    return Sound("wav", layout.seconds, damage=[layout.seconds] if layout.is_cut else [])


def excerpt(file: BinaryIO, begin: float, end: float) -> tuple[float, BinaryIO]:
    """A small WAV of that stretch, and the second at which it starts."""
    layout = _layout(file)
    first, last = (min(max(round(second / layout.block_seconds), 0), layout.blocks) for second in (begin, end))
    file.seek(layout.offset + first * layout.block_bytes)
    description = layout.description + bytes(len(layout.description) % 2)
    length = (last - first) * layout.block_bytes
    head = struct.pack("<4sI8sI", b"RIFF", 20 + len(description) + length, b"WAVEfmt ", len(description))
    return first * layout.block_seconds, BytesIO(
        head + description + struct.pack("<4sI", b"data", length) + file.read(length)
    )
