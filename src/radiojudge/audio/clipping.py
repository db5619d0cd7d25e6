"""Cuts a stretch out of a recording, across its parts."""

import wave
from collections.abc import Sequence
from io import BytesIO
from typing import Literal, NamedTuple

import av
import numpy as np
from numpy.typing import NDArray

from radiojudge.audio.decoding import decoded
from radiojudge.audio.parts import Part, starts

Channel = Literal["both", "left", "right"]
MARGIN_SECONDS = 30
# Containers round their timestamps; a larger step is a hole in the sound.
_JITTER_SECONDS = 0.1
_NOTICEABLE_SECONDS = 0.5


class Clip(NamedTuple):
    # A row for each instant, and a column for each channel.
    samples: NDArray[np.int16]
    rate: int
    # Of its first sample in the whole recording.
    position: float
    # Of silence that stands for sound that could not be decoded.
    unplayable_seconds: float

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate

    def only(self, channel: Channel) -> "Clip":
        if channel == "both":
            return self
        return self._replace(samples=self.samples[:, :1] if channel == "left" else self.samples[:, -1:])

    def wav(self) -> bytes:
        file = BytesIO()
        with wave.open(file, "wb") as out:
            out.setparams((self.samples.shape[1], 2, self.rate, len(self.samples), "NONE", ""))
            out.writeframes(self.samples.tobytes())
        return file.getvalue()


def around_minute(position: float) -> tuple[float, float]:
    return position - MARGIN_SECONDS, position + 60 + MARGIN_SECONDS


def cut(parts: Sequence[Part], begin: float, end: float, rate: int | None = None) -> Clip:
    """Shorter than asked where the recording is; the stretch must touch it. By default at the recording's rate."""
    positions = starts(parts)
    begin, end = max(begin, 0), min(end, positions[-1])
    touched = [
        (part, start)
        for part, start in zip(parts, positions, strict=False)
        if start < end and start + part.sound.seconds > begin
    ]
    rate = rate or max(part.sound.rate for part, _ in touched)
    samples = np.zeros((round((end - begin) * rate), max(part.sound.channels for part, _ in touched)), np.int16)
    filled = 0
    for part, start in touched:
        first, last = (round(max(second - begin, 0) * rate) for second in (start, start + part.sound.seconds))
        filled += _fill(samples[first:last], rate, part, max(begin - start, 0))
    unplayable = (len(samples) - filled) / rate
    return Clip(samples, rate, begin, unplayable if unplayable > _NOTICEABLE_SECONDS else 0)


def _fill(samples: NDArray[np.int16], rate: int, part: Part, begin: float) -> int:
    """Puts each frame at its own time, so that a lost one moves no other. Gives the number of samples filled."""
    layout = "stereo" if samples.shape[1] == 2 else "mono"
    resamplers: dict[tuple[str, str, int], av.AudioResampler] = {}
    at = filled = 0
    with part.path.open("rb") as file:
        for second, frame in decoded(file, part.sound, begin, begin + len(samples) / rate):
            due = round((second - begin) * rate)
            if due <= 0 or abs(due - at) > _JITTER_SECONDS * rate:
                at = due
            # A file may change from mono to stereo midway, and a resampler takes only one kind.
            kind = (frame.format.name, frame.layout.name, frame.sample_rate)
            if kind not in resamplers:
                resamplers[kind] = av.AudioResampler("s16", layout, rate)
            frame.pts = None
            for piece in resamplers[kind].resample(frame):
                rows = piece.to_ndarray().reshape(-1, samples.shape[1])
                first, last = max(at, 0), min(at + len(rows), len(samples))
                if first < last:
                    samples[first:last] = rows[first - at : last - at]
                    filled += last - first
                at += len(rows)
    return filled
