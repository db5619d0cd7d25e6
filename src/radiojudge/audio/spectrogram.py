"""A clip as a picture: time across, pitch upwards, a strip for each channel."""

from io import BytesIO

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from radiojudge.audio.clipping import Clip

TOP_HERTZ = 3000
STRIP_HEIGHT = 150
_COLUMNS_A_SECOND = 20
_RANGE_DECIBELS = 55
# Keeps near-silence dark, however quiet the whole clip is.
_FAINTEST_PEAK = 100.0
_DIVIDER_SHADE = 28
_COLOURS = ((8, 10, 30), (40, 40, 130), (170, 50, 120), (250, 140, 40), (255, 250, 200))


def spectrogram(clip: Clip) -> bytes:
    """A PNG, with the left channel on top."""
    levels = np.vstack([_levels(channel, clip.rate) for channel in clip.samples.T])
    decibels = 20 * np.log10(np.maximum(levels, 1e-6) / max(levels.max(), _FAINTEST_PEAK))
    shades = np.clip(1 + decibels / _RANGE_DECIBELS, 0, 1) * 63
    shades[STRIP_HEIGHT : STRIP_HEIGHT + 2] = _DIVIDER_SHADE
    picture = Image.fromarray(shades.astype(np.uint8))
    stops = np.linspace(0, 63, len(_COLOURS))
    palette = [np.interp(np.arange(64), stops, component) for component in zip(*_COLOURS, strict=True)]
    picture.putpalette(np.column_stack(palette).astype(np.uint8).tobytes())
    out = BytesIO()
    picture.save(out, "PNG", compress_level=1)
    return out.getvalue()


def _levels(samples: NDArray[np.int16], rate: int) -> NDArray[np.float64]:
    # Windows lie end to end, so no dot of Morse falls between two.
    size = rate // _COLUMNS_A_SECOND
    windows = np.pad(samples, (0, -len(samples) % size if len(samples) else size)).reshape(-1, size)
    spectrum = np.abs(np.fft.rfft(windows * np.hamming(size), n=max(size, rate * STRIP_HEIGHT // TOP_HERTZ)))
    strip = np.zeros((STRIP_HEIGHT, len(windows)))
    heard = spectrum.T[:STRIP_HEIGHT] / size
    strip[: len(heard)] = heard
    return strip[::-1]
