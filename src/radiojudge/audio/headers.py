"""The headers of MP3 and raw AAC (ADTS) frames, and the tags around them."""

from typing import Literal, NamedTuple

_MP3_RATES = {3: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
_MPEG1_KBITS = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_MPEG2_KBITS = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_AAC_RATES = (96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350)
_MP3_ENCODER_DELAY, _MP3_DECODER_DELAY = 576, 529
HEADER_BYTES = 6
LONGEST_FRAME = 8191


class Stream(NamedTuple):
    """What all of one file's frames share."""

    container: Literal["mp3", "adts"]
    rate: int
    frame_samples: int

    @property
    def frame_seconds(self) -> float:
        return self.frame_samples / self.rate

    @property
    def telling_bytes(self) -> int:
        """How much of a header gives the frame's length."""
        return 3 if self.container == "mp3" else HEADER_BYTES


class Summary(NamedTuple):
    """What an MP3 encoder wrote in a first frame that holds no sound, or what can be told without one."""

    # 0 if unknown.
    frames: int
    # Samples that the encoder added before the sound, and in all.
    lead: int
    added: int


def read_header(header: bytes) -> tuple[Stream, int] | None:
    """The stream and the frame's length in bytes."""
    if len(header) < 3 or header[0] != 0xFF:
        return None
    if header[1] & 0xF6 == 0xF0 and len(header) >= HEADER_BYTES:
        rate, length = header[2] >> 2 & 15, int.from_bytes(header[3:6]) >> 5 & LONGEST_FRAME
        return (Stream("adts", _AAC_RATES[rate], 1024), length) if rate < len(_AAC_RATES) and length > 7 else None
    version, rate = header[1] >> 3 & 3, header[2] >> 2 & 3
    kbits = (_MPEG1_KBITS if version == 3 else _MPEG2_KBITS)[header[2] >> 4]
    if header[1] & 0xE6 != 0xE2 or version not in _MP3_RATES or rate == 3 or not kbits:
        return None
    stream = Stream("mp3", _MP3_RATES[version][rate], 1152 if version == 3 else 576)
    return stream, stream.frame_samples * 125 * kbits // stream.rate + (header[2] >> 1 & 1)


def read_summary(frame: bytes) -> Summary | None:
    if frame[36:40] == b"VBRI":
        return Summary(int.from_bytes(frame[50:54]), 0, 0)
    at = max(frame.find(b"Xing", 0, 42), frame.find(b"Info", 0, 42))
    if at < 0:
        return None
    flags = int.from_bytes(frame[at + 4 : at + 8])
    frames = int.from_bytes(frame[at + 8 : at + 12]) if flags & 1 else 0
    encoder = at + 8 + sum(size for bit, size in enumerate((4, 4, 100, 4)) if flags >> bit & 1)
    if frame[encoder : encoder + 4] not in (b"LAME", b"Lavf", b"Lavc"):
        return Summary(frames, 0, 0)
    before, after = divmod(int.from_bytes(frame[encoder + 21 : encoder + 24]), 1 << 12)
    return Summary(frames, before + _MP3_DECODER_DELAY, before + after)


def guess_summary(stream: Stream, first: bytes, second: bytes) -> Summary:
    """By the first two frames. An encoder adds silence at both ends of a file, up to a frame more at the last;
    a piece cut from a longer file has none."""
    if stream.container == "adts" and b"Lavc" in first:
        return Summary(0, stream.frame_samples, stream.frame_samples * 3 // 2)
    # A first frame has nothing to borrow from, and being half silent it leaves room to lend.
    if stream.container == "mp3" and _borrowed_bytes(stream, second) and not _borrowed_bytes(stream, first):
        lead = _MP3_ENCODER_DELAY + _MP3_DECODER_DELAY
        return Summary(0, lead, 2 * _MP3_ENCODER_DELAY + stream.frame_samples // 2)
    return Summary(0, 0, 0)


def _borrowed_bytes(stream: Stream, frame: bytes) -> int:
    """How far an MP3 frame's sound starts inside earlier frames."""
    at = 4 if frame[1] & 1 else 6
    return int.from_bytes(frame[at : at + 2]) >> (7 if stream.frame_samples == 1152 else 8)


def tag_length(data: bytes) -> int:
    """Of the ID3 tag that `data` starts with; 0 if there is none."""
    if data.startswith(b"ID3") and len(data) >= 10:
        return 10 + sum((byte & 0x7F) << shift for byte, shift in zip(data[6:10], (21, 14, 7, 0), strict=True))
    return 128 if data.startswith(b"TAG") else 0
