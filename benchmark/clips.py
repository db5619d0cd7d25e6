"""`audio clip` near the end of an eight-hour recording, against the same from a five-minute one."""

import wave
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from statistics import median

import av
import numpy as np

from benchmark.measuring import measure, radiojudge

RATE, BITS_A_SECOND, REPEATS = 44_100, 64_000, 5
# The muxer, the encoder and the muxer's options.
KINDS = {
    "MP3, constant rate": ("mp3", "libmp3lame", {}),
    "MP3, variable rate, no Xing header": ("mp3", "libmp3lame", {"write_xing": "0"}),
    "AAC, raw": ("adts", "aac", {}),
    "AAC in M4A": ("ipod", "aac", {}),
    "WMA": ("asf", "wmav2", {}),
    "WAV": ("wav", "pcm_u8", {}),
}
# A recording's length in seconds, and the minute to clip.
SHORT, LONG = (300, "00:03"), (8 * 3600, "07:58")


def _minute_of_noise(kind: str) -> BytesIO:
    muxer, encoder, _ = KINDS[kind]
    file = BytesIO()
    with av.open(file, "w", format="ipod" if muxer == "adts" else muxer) as out:
        stream = out.add_stream(encoder, rate=RATE, layout="stereo")
        if "variable" in kind:
            stream.codec_context.qscale, stream.codec_context.global_quality = True, 9 * 118
        else:
            stream.bit_rate = BITS_A_SECOND
        for second in range(60):
            samples = np.random.default_rng(second).normal(0, 3000 * (second % 3), (1, 2 * RATE)).astype(np.int16)
            frame = av.AudioFrame.from_ndarray(samples, format="s16", layout="stereo")
            frame.sample_rate, frame.pts = RATE, second * RATE
            out.mux(stream.encode(frame))
    file.seek(0)
    return file


def write(kind: str, seconds: int, path: str) -> None:
    """Encoding eight hours would take minutes, so one minute's packets are repeated."""
    muxer, _, options = KINDS[kind]
    with av.open(_minute_of_noise(kind)) as source, av.open(path, "w", format=muxer, container_options=options) as out:
        template = source.streams.audio[0]
        stream = out.add_stream_from_template(template)
        packets = [(bytes(packet), packet.duration) for packet in source.demux(template) if packet.size]
        tick, at = template.time_base, 0
        while at * tick < seconds:
            for data, duration in packets:
                packet = av.Packet(data)
                packet.stream, packet.time_base, packet.is_keyframe = stream, tick, True
                packet.pts, packet.dts, packet.duration = at, at, duration
                out.mux(packet)
                at += duration


def run(folder: Path) -> Iterator[str]:
    yield "| format | 8 hours, MB | short, s | 8 hours, s | ratio | short, peak MB | 8 hours, peak MB | ratio |"
    yield "|---|---|---|---|---|---|---|---|"
    out = folder / "clip.wav"
    for kind in KINDS:
        paths = {case: folder / f"recording-{case[0]}" for case in (SHORT, LONG)}
        for (seconds, _), path in paths.items():
            # In a process of its own, since a child's peak memory starts from its parent's.
            measure(["-c", f"from benchmark.clips import write; write({kind!r}, {seconds}, {str(path)!r})"])
        runs = {case: [] for case in paths}
        for case in [*paths] * REPEATS:
            times = ("--start", "2017-01-14T00:00", "--at", f"2017-01-14T{case[1]}")
            runs[case].append(radiojudge("audio", "clip", paths[case], *times, "--out", out))
            with wave.open(str(out)) as clip:
                if clip.getnframes() != 120 * RATE:
                    raise SystemExit(f"The clip from {kind} does not last two minutes.")
        cells = [f"{paths[LONG].stat().st_size / 2**20:,.0f}"]
        for figure, digits in (("seconds", 2), ("peak_megabytes", 0)):
            short, long = (median(getattr(one, figure) for one in runs[case]) for case in paths)
            cells += [f"{short:.{digits}f}", f"{long:.{digits}f}", f"{long / short:.2f}"]
        yield f"| {kind} | {' | '.join(cells)} |"
        for path in paths.values():
            path.unlink()
    yield f"\nStereo at {RATE:,} Hz; the whole command, with its start-up; medians of {REPEATS} alternating runs."
