from io import BytesIO

import numpy as np
import pytest
from audio.sounds import KINDS, beeps, encode, recording, signal, written
from PIL import Image

from radiojudge.audio.clipping import around_minute, cut
from radiojudge.audio.frames import frames_between
from radiojudge.audio.probing import probe
from radiojudge.audio.spectrogram import STRIP_HEIGHT, TOP_HERTZ, spectrogram


def near(*seconds):
    return pytest.approx(list(seconds), abs=0.5)


def heard(clip):
    return [beeps(channel, clip.rate) for channel in clip.samples.T]


def uneven(kind):
    return recording(kind, 200, (100, 190), (150,), noise_until=60)


@pytest.mark.parametrize("kind", KINDS)
def test_a_minute_and_its_margins_are_cut_to_within_half_a_second(tmp_path, kind):
    part = probe(written(tmp_path, kind, uneven(kind)))
    clip = cut([part], *around_minute(105))
    assert (clip.seconds, clip.position, clip.unplayable_seconds) == (120, 75, 0)
    assert heard(clip) == [near(25, 115), near(75)]


@pytest.mark.parametrize("kind", KINDS)
def test_a_clip_runs_across_parts(tmp_path, kind):
    part = probe(written(tmp_path, kind, uneven(kind)))
    clip = cut([part, part], *around_minute(215))
    assert (heard(clip), clip.unplayable_seconds) == ([near(5, 115), []], 0)


@pytest.mark.parametrize("kind", KINDS)
def test_at_the_rate_of_a_compact_disc(tmp_path, kind):
    part = probe(written(tmp_path, kind, recording(kind, 12, (7,), (9,), rate=44100, noise_until=4)))
    assert heard(cut([part], 5, 11)) == [near(2), near(4)]


@pytest.mark.parametrize("kind", ["bare-vbr.mp3", "adts.aac"])
def test_these_files_would_mislead_a_seek_by_bit_rate(kind):
    first_minute = recording(kind, 60, noise_until=60)
    assert len(first_minute) / len(uneven(kind)) > 1.5 * 60 / 200


@pytest.mark.parametrize("kind", ["cbr.mp3", "adts.aac"])
def test_a_file_longer_than_one_block_of_reading(tmp_path, kind):
    part = probe(written(tmp_path, kind, uneven(kind)))
    frames = uneven(kind)[part.sound.runs[0][0] :]
    long = probe(written(tmp_path, "long", frames * 20))
    assert len(long.sound.runs) > 5
    last = long.sound.seconds * 19 / 20
    assert heard(cut([long], last + 90, last + 160)) == [near(10), near(60)]


def test_parts_may_differ_in_format_rate_and_channels(tmp_path):
    mono = probe(written(tmp_path, "1", recording("cbr.mp3", 10, (8,), channels=1)))
    stereo = probe(written(tmp_path, "2", recording("pcm.wav", 10, (), (3,), rate=11025)))
    clip = cut([mono, stereo], 5, 15)
    assert (clip.rate, heard(clip)) == (11025, [near(3), near(3, 8)])


def test_a_clip_is_shorter_where_the_recording_ends(tmp_path):
    clip = cut([probe(written(tmp_path, "a", recording("pcm.wav", 70, (10,))))], *around_minute(0))
    assert (clip.position, clip.seconds, heard(clip)[0]) == (0, 70, near(10))


def test_either_channel(tmp_path):
    clip = cut([probe(written(tmp_path, "a", recording("pcm.wav", 10, (2,), (5,))))], 0, 10)
    assert [heard(clip.only(side)) for side in ("left", "right")] == [[near(2)], [near(5)]]
    assert heard(clip.only("left").only("right")) == [near(2)]


@pytest.mark.parametrize("kind", ["cbr.mp3", "asf.wma", "mp4.m4a"])
def test_a_hole_is_told_and_moves_nothing_after_it(tmp_path, kind):
    content = bytearray(uneven(kind))
    eighth = len(content) // 8
    content[eighth : 2 * eighth] = bytes(eighth)
    clip = cut([probe(written(tmp_path, kind, content))], 0, 120)
    assert clip.unplayable_seconds > 5
    assert heard(clip)[0][-1:] == near(100)


@pytest.mark.parametrize("encoder", ["adpcm_ima_wav", "adpcm_ms", "pcm_s24le", "pcm_u8"])
def test_a_dictaphones_wav(tmp_path, encoder):
    part = probe(written(tmp_path, "a", encode(("wav", encoder, {}), signal(30, (20,)))))
    assert heard(cut([part], 15, 25))[0] == near(5)


@pytest.mark.parametrize("rate", [8000, 44100])
def test_the_spectrogram_shows_each_channels_pitch_at_its_time(tmp_path, rate):
    clip = cut([probe(written(tmp_path, "a", recording("pcm.wav", 10, (2,), (7,), rate=rate)))], 0, 10)
    shades = np.array(Image.open(BytesIO(spectrogram(clip))))
    for strip, second, pitch in zip(np.split(shades, 2), (2.5, 7.5), (700, 1500), strict=True):
        row, column = np.unravel_index(strip.argmax(), strip.shape)
        assert column / strip.shape[1] * 10 == pytest.approx(second, abs=0.5)
        assert (1 - row / STRIP_HEIGHT) * TOP_HERTZ == pytest.approx(pitch, abs=40)


@pytest.mark.parametrize("kind", [*KINDS, ("wav", "libmp3lame", {})], ids=str)
def test_an_encoders_silence_does_not_add_up_over_many_parts(tmp_path, kind):
    part = probe(written(tmp_path, "a", encode(kind, signal(10, (5,), noise_until=10))))
    assert heard(cut([part] * 8, 70, 79))[0] == near(5)


@pytest.mark.parametrize("kind", ["cbr.mp3", "adts.aac"])
def test_parts_cut_from_one_file_have_no_such_silence(tmp_path, kind):
    whole = probe(written(tmp_path, "whole", uneven(kind)))
    with whole.path.open("rb") as file:
        frames = [frame for _, frame in frames_between(file, whole.sound, -1, 120)]
    pieces = [b"".join(frames[at : at + 90]) for at in range(0, len(frames), 90)]
    parts = [probe(written(tmp_path, str(number), piece)) for number, piece in enumerate(pieces)]
    assert heard(cut(parts, 95, 105))[0][:1] == near(5)


def test_what_follows_the_sound_is_neither_sound_nor_damage(tmp_path):
    packed = encode(("wav", "adpcm_ima_wav", {}), signal(3))
    fact = packed.index(b"fact") + 8
    for content in (
        recording("cbr.mp3", 3) + bytes(30_000),
        recording("bare-vbr.mp3", 3) + bytes(4000),
        recording("pcm.wav", 3) + b"_PMX" + (9000).to_bytes(4, "little") + b" " * 9000,
        packed[:fact] + (3 * 8000).to_bytes(4, "little") + packed[fact + 4 :],
    ):
        sound = probe(written(tmp_path, "a", content)).sound
        assert (sound.seconds, sound.damage) == (pytest.approx(3, abs=0.04), [])
