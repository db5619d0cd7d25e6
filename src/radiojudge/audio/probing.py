"""Tells what a file holds by its content, never by its name."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from radiojudge.audio import containers, frames, wav
from radiojudge.audio.decoding import decoded
from radiojudge.audio.parts import Part, Sound, Unplayable
from radiojudge.texts import InputError, message
from radiojudge.texts.system import cause_of

_ARCHIVES = (b"PK\x03\x04", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b")
# Films and other wrappers that may have MP3 frames near their start.
_WRAPPERS = (b"RIFF", b"\x1a\x45\xdf\xa3", b"FLV", b"\0\0\x01\xba")
_LOWEST_RATE, _HIGHEST_RATE, _LONGEST_SECONDS = 4000, 192_000, 100 * 3600
_OPENING_SECONDS = 10
_SPOTS, _SPOT_SECONDS = 24, 2.0


def probe(path: Path, name: str = "") -> Part:
    """Raises InputError for a file that gives no sound. Lesser damage is listed in the part's `sound`."""
    name = name or path.name
    try:
        with path.open("rb") as file:
            return Part(name, path, path.stat().st_size, _sound(file))
    except Unplayable as error:
        raise InputError(message(f"audio.{error.code}", name)) from None
    except OSError as error:
        raise InputError(message("common.cannot_read", name, cause=cause_of(error))) from None


def _sound(file: BinaryIO) -> Sound:
    head = file.read(16)
    if not head:
        raise Unplayable("empty")
    if head.startswith(_ARCHIVES):
        raise Unplayable("archive")
    container = containers.recognise(head)
    if not container and head.startswith(_WRAPPERS):
        raise Unplayable("not_audio")
    if container == "wav":
        sound = wav.measure(file)
    else:
        sound = containers.measure(file, container) if container else frames.measure(file)
    first = next((frame for _, frame in decoded(file, sound, 0, _OPENING_SECONDS)), None)
    if first is None or first.sample_rate < _LOWEST_RATE or not 0 < sound.seconds <= _LONGEST_SECONDS:
        raise Unplayable("damaged")
    if first.layout.nb_channels > 2 or first.sample_rate > _HIGHEST_RATE:
        raise Unplayable("too_rich")
    return replace(sound, channels=first.layout.nb_channels, rate=first.sample_rate)


def listened_through(part: Part) -> Part:
    """Also decodes short spots all along the file, which finds damage that leaves its structure whole."""
    sound = part.sound
    # Any bytes are a valid WAV's sound.
    if sound.damage or sound.container == "wav" or sound.seconds < _SPOT_SECONDS:
        return part
    with part.path.open("rb") as file:
        spots = ((sound.seconds - _SPOT_SECONDS) * number / (_SPOTS - 1) for number in range(_SPOTS))
        damage = next(([spot] for spot in spots if _playable_seconds(file, sound, spot) < _SPOT_SECONDS / 2), [])
    return part._replace(sound=replace(sound, damage=damage))


def _playable_seconds(file: BinaryIO, sound: Sound, spot: float) -> float:
    found = decoded(file, sound, spot, spot + _SPOT_SECONDS)
    lengths = ((second, frame.samples / frame.sample_rate) for second, frame in found)
    return sum(length for second, length in lengths if second + length > spot)
