"""WAV, WMA and M4A, through FFmpeg. It is told the demuxer and the decoders, and can open no file or address itself."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO
from uuid import UUID

import av
from av.container import InputContainer
from av.stream import Disposition

from radiojudge.audio.parts import SLACK_BYTES, Container, Sound, Unplayable

_ASF_HEADER = UUID("75b22630-668e-11cf-a6d9-00aa0062ce6c").bytes_le
_ASF_PROPERTIES = UUID("8cabdca1-a947-11cf-8ee4-00c00c205365").bytes_le
_PCM = ("pcm_u8", "pcm_s16le", "pcm_s24le", "pcm_s32le", "pcm_f32le", "pcm_f64le", "pcm_alaw", "pcm_mulaw")
_DECODERS = {
    "wav": (*_PCM, "adpcm_ima_wav", "adpcm_ms", "gsm_ms"),
    "asf": ("wmav1", "wmav2", "wmapro", "wmalossless", "wmavoice"),
    "m4a": ("aac",),
}


def recognise(head: bytes) -> Container | None:
    if head[:4] in (b"RIFF", b"RF64") and head[8:12] == b"WAVE":
        return "wav"
    if head[4:8] == b"ftyp":
        return "m4a"
    return "asf" if head.startswith(_ASF_HEADER) else None


def _is_cut_asf(file: BinaryIO) -> bool:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    _, _, properties = file.read(2**16).partition(_ASF_PROPERTIES)
    return int.from_bytes(properties[24:32], "little") > size + SLACK_BYTES


@contextmanager
def _opened(file: BinaryIO, container: Container) -> Iterator[tuple[InputContainer, av.AudioStream]]:
    options = {"protocol_whitelist": "none", "codec_whitelist": ",".join(_DECODERS[container])}
    if container == "m4a":
        # Or FFmpeg makes a second copy of the index, which takes 45 MB for eight hours.
        options["advanced_editlist"] = "0"
    file.seek(0)
    try:
        opened = av.open(file, "r", format=container, container_options=options, metadata_errors="ignore")
    except (av.FFmpegError, OSError):
        raise Unplayable("damaged") from None
    with opened:
        is_film = any(not stream.disposition & Disposition.attached_pic for stream in opened.streams.video)
        if is_film or not opened.streams.audio:
            raise Unplayable("not_audio")
        stream = opened.streams.audio[0]
        if not stream.codec_context or stream.codec_context.name not in _DECODERS[container]:
            raise Unplayable("unknown_codec")
        yield opened, stream


def _packets_from(opened: InputContainer, stream: av.AudioStream, begin: float) -> Iterator[tuple[float, Any]]:
    """Each packet with its second, until the file ends or breaks."""
    tick, origin = float(stream.time_base or 0), stream.start_time or 0
    with suppress(av.FFmpegError, OSError, ZeroDivisionError):
        if begin > 0:
            opened.seek(origin + int(begin / tick), stream=stream)
        for packet in opened.demux(stream):
            if packet.size and packet.pts is not None:
                yield (packet.pts - origin) * tick, packet


def packets_between(file: BinaryIO, container: Container, begin: float, end: float) -> Iterator[tuple[float, Any]]:
    with _opened(file, container) as (opened, stream):
        for second, packet in _packets_from(opened, stream, begin):
            if second >= end:
                return
            yield second, packet


def measure(file: BinaryIO, container: Container) -> Sound:
    """The length is where the last packet ends, since a header outlives the loss of the file's tail."""
    is_cut = container == "asf" and _is_cut_asf(file)
    with _opened(file, container) as (opened, stream):
        tick = float(stream.time_base or 0)
        declared = (stream.duration or 0) * tick
        seconds, back = 0.0, 2.0
        while not seconds and back < 8 * max(declared, 1):
            for second, packet in _packets_from(opened, stream, max(declared - back, 1e-3)):
                seconds = second + (packet.duration or 0) * tick
            back *= 4
    is_cut |= container == "m4a" and declared - seconds > 1
    return Sound(container, seconds, damage=[seconds] if is_cut else [])
