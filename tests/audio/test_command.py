import pytest
from audio.sounds import beeps, read_wav, recording, written
from building import run

START = ("--start", "2017-01-14T15:00")


@pytest.fixture
def parts(tmp_path):
    contents = {9: recording("cbr.mp3", 100, (50,)), 10: recording("asf.wma", 100, (20,), (40,))}
    return [written(tmp_path, f"Запись ({number}).mp3", content) for number, content in contents.items()]


def clip(files, minute, out, *more, **environment):
    return run("audio", "clip", *files, *START, "--at", minute, "--out", out, *more, **environment)


def test_the_minute_and_half_a_minute_either_side_from_parts_in_a_shells_order(parts, tmp_path):
    done = clip(sorted(parts), "2017-01-14T15:01", tmp_path / "клип.wav")
    assert (done.returncode, done.stderr) == (0, "")
    assert "from 15:00:30 to 15:02:30" in done.stdout
    samples, rate = read_wav((tmp_path / "клип.wav").read_bytes())
    assert len(samples) == 120 * rate
    assert [*beeps(samples[:, 0], rate), *beeps(samples[:, 1], rate)] == pytest.approx([20, 90, 110], abs=0.5)


def test_one_channel_and_a_spectrogram(parts, tmp_path):
    clip(parts, "2017-01-14T15:01", tmp_path / "c.wav", "--channel", "right", "--spectrogram", tmp_path / "c.png")
    samples, rate = read_wav((tmp_path / "c.wav").read_bytes())
    assert (samples.shape[1], beeps(samples[:, 0], rate)) == (1, pytest.approx([110], abs=0.5))
    assert (tmp_path / "c.png").read_bytes().startswith(b"\x89PNG")


def test_a_missing_part_and_damage_are_told(tmp_path):
    content = recording("cbr.mp3", 100, (50,))
    files = [written(tmp_path, "a-1.mp3", content), written(tmp_path, "a-3.mp3", content[:200_000])]
    done = clip(files, "2017-01-14T15:01", tmp_path / "c.wav")
    assert done.returncode == 0
    assert "audio.parts_skip" in done.stderr and "audio.partly_damaged" in done.stderr


@pytest.mark.parametrize(
    ("minute", "words"),
    [("2017-01-14T15:04", "с 2017-01-14 15:00 до 2017-01-14 15:03"), ("15:04", "Не удаётся понять время")],
)
def test_a_wrong_minute(parts, tmp_path, minute, words):
    done = clip(parts, minute, tmp_path / "c.wav", "--lang", "ru")
    assert (done.returncode, (tmp_path / "c.wav").exists()) == (2, False)
    assert words in done.stderr


def test_what_is_no_audio_is_refused(tmp_path):
    done = clip([written(tmp_path, "a.mp3", b"#EXTM3U\nb.mp3\n")], "2017-01-14T15:00", tmp_path / "c.wav")
    assert done.returncode == 2
    assert "a.mp3:1: error: This is not a recording" in done.stderr


def test_a_recording_is_never_overwritten(parts):
    before = parts[0].read_bytes()
    assert clip(parts, "2017-01-14T15:01", parts[0]).returncode == 2
    assert parts[0].read_bytes() == before
