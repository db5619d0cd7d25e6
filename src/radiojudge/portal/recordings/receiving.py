"""Takes a recording's files. One comes in pieces, so that no request is large and a broken line loses little."""

import os
import shutil
import time
from contextlib import suppress
from dataclasses import asdict
from hashlib import file_digest, sha256
from pathlib import Path
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone

from radiojudge.audio.checking import MEGABYTE, most_bytes, too_large, wrong_format
from radiojudge.audio.parts import Part, clock
from radiojudge.audio.probing import listened_through, probe
from radiojudge.portal import audit
from radiojudge.portal.moments import is_by, written
from radiojudge.portal.recordings.models import RecordingFile, recordings_folder
from radiojudge.portal.recordings.stations import Recording, deadline_of, files_in
from radiojudge.texts import InputError, message

# Eight hours of stereo WAV at 48 kHz fit.
LARGEST_RECORDING = 6 * 2**30
MOST_FILES = 100
# Logs and the database must still find room.
_SPARE_BYTES = 2**29
_ABANDONED_SECONDS = 24 * 3600


class Piece(NamedTuple):
    content: UploadedFile
    # These two are of the whole file.
    name: str
    size: int
    offset: int
    # The same in all pieces of one file.
    token: str
    radios: int | None


def is_open(recording: Recording) -> bool:
    deadline = deadline_of(recording.contest)
    return deadline is None or is_by(timezone.now(), deadline)


def receive(recording: Recording, piece: Piece, sender: str) -> None:
    """The last piece completes the file. Raises InputError. `sender` is empty for the entrant, who is held to the
    regulation; from the panel, whatever plays is taken, and its faults are listed."""
    key = sha256(repr((recording.contest.pk, recording.station, piece.token, piece.name)).encode()).hexdigest()
    # The answer to the last piece may have been lost on its way.
    if RecordingFile.objects.filter(key=key).exists():
        return
    _check_room(recording, piece, sender)
    incoming = recordings_folder() / "incoming"
    incoming.mkdir(parents=True, exist_ok=True)
    path = incoming / key
    if not piece.offset:
        _clear_abandoned(incoming)
        if shutil.disk_usage(incoming).free < piece.size + _SPARE_BYTES:
            raise InputError(message("recordings.no_room"))
    if _append(path, piece) < piece.size:
        return
    try:
        part = listened_through(probe(path, piece.name))
        if not sender:
            _check_sound(recording, part)
        _keep(recording, part, piece, sender)
    finally:
        path.unlink(missing_ok=True)


def remove(recording: Recording, number: str, sender: str) -> None:
    file = next((file for file in recording.files if str(file.pk) == number), None)
    if file is None:
        raise InputError(message("recordings.changed"))
    if not sender:
        _check_entrant(recording, file.name)
    files_in(recording.contest).filter(pk=file.pk).update(removed=timezone.now())
    action = "recordings.did_put_aside" if sender else "recordings.did_take_back"
    audit.record(recording.contest, action, entry=recording.station, file=file.name)


def _own_files(recording: Recording) -> list[RecordingFile]:
    return list(files_in(recording.contest).filter(station=recording.station))


def _check_entrant(recording: Recording, name: str) -> None:
    if (deadline := deadline_of(recording.contest)) and not is_open(recording):
        raise InputError(message("recordings.too_late", deadline=written(deadline)))
    if any(file.sender and file.name.casefold() == name.casefold() for file in _own_files(recording)):
        raise InputError(message("recordings.panels_file", name))


def _check_room(recording: Recording, piece: Piece, sender: str) -> None:
    """By the size that the first piece announces, before the rest is sent."""
    others = [file for file in _own_files(recording) if file.name.casefold() != piece.name.casefold()]
    total = piece.size + sum(file.size for file in others)
    if not sender:
        _check_entrant(recording, piece.name)
        if total > (most_bytes(recording.rules, recording.terms) or total):
            raise InputError(too_large(recording.rules, recording.terms, total))
    if total > LARGEST_RECORDING or len(others) >= MOST_FILES:
        raise InputError(message("recordings.too_much", megabytes=LARGEST_RECORDING // MEGABYTE, files=MOST_FILES))


def _check_sound(recording: Recording, part: Part) -> None:
    if fault := wrong_format(recording.rules, part):
        raise InputError(fault)
    if part.sound.damage:
        raise InputError(message("recordings.damaged", part.name, place=clock(part.sound.damage[0])))


def _append(path: Path, piece: Piece) -> int:
    """A piece that is sent twice is written once. Gives the size so far."""
    with path.open("ab") as file:
        if piece.offset > file.tell() or piece.offset + (piece.content.size or 0) > piece.size:
            raise InputError(message("recordings.broken_off", piece.name))
        file.truncate(piece.offset)
        for chunk in piece.content.chunks():
            file.write(chunk)
        file.flush()
        os.fsync(file.fileno())
    return path.stat().st_size


def _clear_abandoned(incoming: Path) -> None:
    for path in incoming.iterdir():
        with suppress(OSError):
            if path.stat().st_mtime < time.time() - _ABANDONED_SECONDS:
                path.unlink()


def _keep(recording: Recording, part: Part, piece: Piece, sender: str) -> None:
    contest = recording.contest
    with part.path.open("rb") as content:
        digest = file_digest(content, "sha256").hexdigest()
    with contest.locked():
        # Another file may have come meanwhile.
        _check_room(recording, piece, sender)
        for file in _own_files(recording):
            if file.digest == digest and file.name == part.name:
                file.radios = piece.radios
                file.save()
                return
            if file.digest == digest and file.name.casefold() != part.name.casefold():
                raise InputError(message("recordings.same_sound", part.name, other=file.name))
            if file.name.casefold() == part.name.casefold():
                file.removed = timezone.now()
                file.save()
        file = RecordingFile.objects.create(
            contest=contest,
            station=recording.station,
            name=part.name,
            key=part.path.name,
            size=part.size,
            digest=digest,
            sound=asdict(part.sound),
            radios=piece.radios,
            sender=sender,
        )
        action = "recordings.did_hand_in" if sender else "recordings.did_send"
        audit.record(contest, action, entry=recording.station, file=file.name, digest=digest)
        part.path.replace(file.path)
