import random
import socket
import zipfile
from io import BytesIO

import av
import numpy as np
import pytest
from audio.sounds import KINDS, encode, recording, signal, written

from radiojudge.audio.clipping import cut
from radiojudge.audio.probing import listened_through, probe
from radiojudge.texts import InputError


def sound(folder, content):
    return listened_through(probe(written(folder, "a.mp3", content))).sound


def refusal(folder, content):
    with pytest.raises(InputError) as raised:
        sound(folder, content)
    assert raised.value.messages[0].file == "a.mp3"
    return raised.value.messages[0].code.removeprefix("audio.")


def noisy(kind):
    return recording(kind, 30, noise_until=30)


@pytest.mark.parametrize(("kind", "name"), [(kind, kind[-3:].replace("m4a", "aac")) for kind in KINDS])
def test_the_content_tells_the_format_length_and_channels(tmp_path, kind, name):
    found = sound(tmp_path, noisy(kind))
    assert (found.format, found.channels, found.rate, found.damage) == (name, 2, 8000, [])
    assert found.seconds == pytest.approx(30, abs=0.3)
    assert sound(tmp_path, recording(kind, 3, channels=1)).channels == 1


def test_tags_are_neither_time_nor_damage(tmp_path):
    cover = noisy("cbr.mp3")[2000:18384]
    opening = b"ID3\3\0\0\0\1\0\0" + cover + bytes(500)
    closing = b"APETAGEX" + bytes(9000) + b"TAG" + bytes(125)
    found = sound(tmp_path, opening + noisy("bare-vbr.mp3").partition(b"\0" * 10)[2].lstrip(b"\0") + closing)
    assert (found.seconds, found.damage) == (pytest.approx(30, abs=0.3), [])


def test_files_joined_end_to_end_are_one_recording(tmp_path):
    found = sound(tmp_path, noisy("cbr.mp3") * 2)
    assert (found.seconds, found.damage) == (pytest.approx(60, abs=0.5), [])


@pytest.mark.parametrize("size", [0, 36, 1000, 2**32 - 1])
def test_a_wav_whose_header_was_never_finished_keeps_its_length(tmp_path, size):
    content = bytearray(noisy("pcm.wav"))
    for at in (4, content.index(b"data") + 4):
        content[at : at + 4] = size.to_bytes(4, "little")
    found = sound(tmp_path, content)
    assert (found.seconds, found.damage) == (30, [])


def test_a_wavs_closing_chunk_is_not_sound(tmp_path):
    assert sound(tmp_path, noisy("pcm.wav") + b"LIST\0\0\1\0" + bytes(2**16)).seconds == 30


@pytest.mark.parametrize("kind", ["cbr.mp3", "vbr.mp3", "asf.wma", "pcm.wav"])
def test_a_file_cut_short_is_damaged_where_it_ends(tmp_path, kind):
    found = sound(tmp_path, noisy(kind)[: len(noisy(kind)) // 2])
    assert (found.seconds, found.damage) == (pytest.approx(15, abs=1), [found.seconds])


def test_an_m4a_cut_short(tmp_path):
    assert refusal(tmp_path, noisy("mp4.m4a")[:20000]) == "damaged"


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "pcm.wav"])
def test_an_overwritten_middle_is_found(tmp_path, kind):
    content = bytearray(noisy(kind))
    third = len(content) // 3
    content[third : 2 * third] = random.Random(1).randbytes(third)
    assert sound(tmp_path, content).damage == [pytest.approx(10, abs=2)]


def zipped():
    file = BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("a.mp3", noisy("cbr.mp3"))
    return file.getvalue()


def film():
    file = BytesIO()
    with av.open(file, "w", format="mp4") as out:
        stream = out.add_stream("mpeg4", rate=1, width=16, height=16)
        out.mux(stream.encode(av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8))) + stream.encode(None))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "empty"),
        (lambda: b"START-OF-LOG: 3.0\n" * 100, "not_audio"),
        (lambda: random.Random(1).randbytes(100_000), "not_audio"),
        (lambda: b"ID3\3\0\0\x7f\x7f\x7f\x7f", "not_audio"),
        (lambda: encode(("flac", "flac", {}), signal(2, (0,))), "not_audio"),
        (lambda: encode(("avi", "libmp3lame", {}), signal(2, (0,))), "not_audio"),
        (lambda: encode(("mp2", "mp2", {}), signal(2, (0,), rate=16000), 16000), "not_audio"),
        (film, "not_audio"),
        (zipped, "archive"),
        (lambda: encode(("ipod", "alac", {}), signal(2)), "unknown_codec"),
        (lambda: encode("pcm.wav", np.zeros((8000, 6), np.int16)), "too_rich"),
        (lambda: b"RIFF\0\0\0\0WAVE" + bytes(1000), "damaged"),
        (lambda: noisy("pcm.wav")[:78], "damaged"),
        (lambda: noisy("cbr.mp3") + b"\xff\xfb" * 300_000, "damaged"),
    ],
)
def test_refusals_name_their_cause(tmp_path, make, cause):
    assert refusal(tmp_path, make()) == cause


@pytest.mark.parametrize("head", [b"", b"ID3\3\0\0\0\0\0\0", b"\0\0\0\x08ftyp", b"RIFF\0\0\0\0WAVE"])
def test_a_playlist_in_disguise_opens_nothing_else(tmp_path, monkeypatch, head):
    monkeypatch.chdir(tmp_path)
    written(tmp_path, "secret.wav", noisy("pcm.wav"))
    concat = b"ffconcat version 1.0\nfile secret.wav\n"
    # Left to itself, FFmpeg does follow this list.
    with av.open(str(written(tmp_path, "list", concat))) as followed:
        assert followed.streams.audio
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.mp3"
        playlist = f"#EXTM3U\n#EXT-X-TARGETDURATION:9\n#EXTINF:9,\n{address}\n#EXT-X-ENDLIST\n".encode()
        assert {refusal(tmp_path, head + text) for text in (concat, playlist)} <= {"not_audio", "damaged"}
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize("kind", KINDS)
def test_any_spoilt_bytes_give_a_clip_or_a_refusal(tmp_path, kind):
    chance, outcomes = random.Random(kind), []
    for _ in range(25):
        content = bytearray(recording(kind, 3, (1,)))
        for _ in range(chance.choice((1, 3, 30))):
            content[chance.choice((chance.randrange(400), -chance.randrange(900)))] = chance.randrange(256)
        try:
            part = listened_through(probe(written(tmp_path, "a", content)))
        except InputError:
            continue
        outcomes.append(cut([part], 0, 3).seconds)
    assert outcomes and max(outcomes) <= 3
