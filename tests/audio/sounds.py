"""Real audio files with beeps at known seconds."""

import wave
from functools import cache
from io import BytesIO

import av
import numpy as np

# The muxer, the encoder and the muxer's options.
KINDS = {
    "cbr.mp3": ("mp3", "libmp3lame", {}),
    "vbr.mp3": ("mp3", "libmp3lame", {}),
    "bare-vbr.mp3": ("mp3", "libmp3lame", {"write_xing": "0"}),
    "adts.aac": ("adts", "aac", {}),
    "mp4.m4a": ("ipod", "aac", {}),
    "asf.wma": ("asf", "wmav2", {}),
    "pcm.wav": ("wav", "pcm_s16le", {}),
}


def signal(seconds, left=(), right=(), rate=8000, channels=2, noise_until=0):
    """A second's beep at each time given. Noise in only a part makes a variable bit rate uneven."""
    samples = np.zeros((round(seconds * rate), 2))
    samples[: noise_until * rate] = np.random.default_rng(1).normal(0, 700, (noise_until * rate, 2))
    for channel, (times, pitch) in enumerate(((left, 700), (right, 1500))):
        for time in times:
            samples[round(time * rate) :, channel][:rate] += 16000 * np.sin(2 * np.pi * pitch * np.arange(rate) / rate)
    return np.ascontiguousarray(samples[:, :channels]).astype(np.int16)


def encode(kind, samples, rate=8000):
    muxer, encoder, options = KINDS[kind] if isinstance(kind, str) else kind
    layout = {1: "mono", 2: "stereo", 6: "5.1"}[samples.shape[1]]
    file = BytesIO()
    with av.open(file, "w", format=muxer, container_options=options) as out:
        stream = out.add_stream(encoder, rate=rate, layout=layout)
        if "vbr" in kind:
            stream.codec_context.qscale = True
            stream.codec_context.global_quality = 4 * 118
        else:
            stream.bit_rate = 32000
        if encoder == "aac":
            stream.codec_context.options = {"aac_coder": "fast"}
        for at in range(0, len(samples), rate):
            frame = av.AudioFrame.from_ndarray(samples[at : at + rate].reshape(1, -1), format="s16", layout=layout)
            frame.sample_rate, frame.pts = rate, at
            out.mux(stream.encode(frame))
        out.mux(stream.encode(None))
    return file.getvalue()


@cache
def recording(kind, seconds, left=(), right=(), rate=8000, **more):
    return encode(kind, signal(seconds, left, right, rate, **more), rate)


def written(folder, name, content):
    (folder / name).write_bytes(content)
    return folder / name


def beeps(samples, rate):
    """The seconds at which beeps start in one channel."""
    step = rate // 100
    loud = np.abs(samples[: len(samples) // step * step].astype(float)).reshape(-1, step).mean(axis=1) > 3500
    return (np.flatnonzero(np.diff(loud.astype(int), prepend=0) == 1) * step / rate).tolist()


def read_wav(content):
    with wave.open(BytesIO(content)) as file:
        samples = np.frombuffer(file.readframes(file.getnframes()), np.int16)
        return samples.reshape(-1, file.getnchannels()), file.getframerate()
