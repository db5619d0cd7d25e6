"""A judge ties a place on the recording to the contest's clock. The contest must be locked."""

from datetime import datetime, timedelta

from radiojudge.audio.parts import clock
from radiojudge.portal import audit
from radiojudge.portal.recordings.models import Alignment
from radiojudge.portal.recordings.stations import Recording
from radiojudge.texts import InputError, message

# A recorder may be started well before the contest, but not days before.
_LEEWAY = timedelta(days=1)


def align(recording: Recording, file: int, second: int, moment: datetime, author: str) -> None:
    """It replaces an earlier alignment of the same place."""
    chosen, tours = next(one for one in recording.files if one.pk == file), recording.contest.rules.tours
    if second > chosen.part.sound.seconds:
        raise InputError(message("recordings.past_the_end", length=clock(chosen.part.sound.seconds)))
    if not tours[0].start - _LEEWAY <= moment.replace(tzinfo=None) <= tours[-1].end + _LEEWAY:
        raise InputError(message("recordings.far_from_contest", begin=tours[0].start, end=tours[-1].end))
    kept, _ = Alignment.objects.update_or_create(
        file=chosen, second=second, defaults={"moment": moment, "author": author}
    )
    _record(recording, "recordings.did_align", kept)


def unalign(recording: Recording, number: str) -> None:
    if not (found := next((one for one in recording.alignments if str(one.pk) == number), None)):
        raise InputError(message("recordings.changed"))
    _record(recording, "recordings.did_unalign", found)
    found.delete()


def _record(recording: Recording, action: str, one: Alignment) -> None:
    place = {"file": one.file.name, "second": clock(one.second), "moment": f"{one.moment:%Y-%m-%d %H:%M:%S}"}
    audit.record(recording.contest, action, entry=recording.station, **place)
