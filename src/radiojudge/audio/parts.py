"""One file of a recording, and what probing has found out about it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import Literal, NamedTuple

from radiojudge.texts import Message, message

Container = Literal["mp3", "adts", "m4a", "asf", "wav"]
# By the names that rule files use.
FORMATS: dict[Container, str] = {"mp3": "mp3", "adts": "aac", "m4a": "aac", "asf": "wma", "wav": "wav"}
# A file that is shorter than its header says by less than this is not called cut.
SLACK_BYTES = 2**12


class Unplayable(Exception):
    """`code` names the cause in audio.toml."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


@dataclass(frozen=True)
class Sound:
    """Plain values, so that it can be kept as JSON and a long file is read through only once."""

    container: Container
    seconds: float
    channels: int = 0
    rate: int = 0
    # Where, in seconds, the file is known to be broken or cut short.
    damage: list[float] = field(default_factory=list)
    # Of MP3 and raw AAC, which have no index of their own: the byte, length and second of each run of frames.
    runs: list[tuple[int, int, float]] = field(default_factory=list)

    @property
    def format(self) -> str:
        return FORMATS[self.container]


class Part(NamedTuple):
    # As its sender named it.
    name: str
    path: Path
    size: int
    sound: Sound


def starts(parts: Sequence[Part]) -> list[float]:
    """Each part's position in the whole recording, and last the recording's length."""
    return list(accumulate((part.sound.seconds for part in parts), initial=0.0))


def damage_of(part: Part) -> Message:
    return message("audio.partly_damaged", part.name, places=[clock(second) for second in part.sound.damage[:5]])


def name_order(name: str) -> list[str]:
    """`-2` before `-10`, whatever the extension."""
    return [piece.zfill(20) if piece.isdigit() else piece for piece in re.split(r"([0-9]+)", stem(name).lower())]


def stem(name: str) -> str:
    return name.rpartition(".")[0] or name


def clock(seconds: float) -> str:
    """A length or a position, as `1:02:03`."""
    minutes, second = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"
