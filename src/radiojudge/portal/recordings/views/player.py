"""What the player on a page asks for: where a clip is, its sound and its picture."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase

from radiojudge.audio.clipping import Channel, Clip
from radiojudge.audio.parts import clock, damage_of, starts
from radiojudge.audio.spectrogram import spectrogram
from radiojudge.audio.timeline import stretch_with
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import json_answer, language, url, words
from radiojudge.portal.recordings.models import RecordingFile
from radiojudge.portal.recordings.playing import clip_at, seekable
from radiojudge.portal.recordings.views.reviewing import asked_for
from radiojudge.rules.editions import YEARS
from radiojudge.texts import InputError

_CHANNELS: dict[str, Channel] = {"left": "left", "right": "right"}


class _Query(forms.Form):
    """The page's script fills it, so a bad value is only a page that is not there."""

    minute = forms.DateTimeField(required=False)
    parts = forms.RegexField(r"^[0-9]{1,15}(-[0-9]{1,15}){0,500}$", required=False)
    position = forms.FloatField(min_value=-60, max_value=10**8, required=False)


def _query(request: HttpRequest, name: str) -> Any:
    form = _Query(request.GET)
    if not form.is_valid() or form.cleaned_data[name] in (None, ""):
        raise Http404
    return form.cleaned_data[name]


def minute(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    """Where the player finds that minute of the contest."""
    recording, wanted = asked_for(request, contest), _query(request, "minute").replace(tzinfo=None)
    if not (wanted.year in YEARS and (stretch := stretch_with(wanted, recording.timeline))):
        return json_answer({"warning": words("recordings.minute_is_absent", minute=wanted)})
    # On the player's clock, which counts the seconds of the day.
    midnight = stretch.position_of(datetime.combine(wanted.date(), datetime.min.time()))
    return _for_the_player(contest, recording.files, stretch.position_of(wanted), midnight)


def place(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    """Where the player finds a place in one file, before it is aligned."""
    files, position = _files(request, contest), _query(request, "position")
    if position > (length := starts([file.part for file in files])[-1]):
        return json_answer({"warning": words("recordings.past_the_end", length=clock(length))})
    return _for_the_player(contest, files, position, 0)


def _for_the_player(contest: Contest, files: Sequence[RecordingFile], position: float, zero: float) -> HttpResponseBase:
    position = round(position, 2)
    try:
        clip = clip_at(tuple(file.key for file in files), position)
    except InputError as error:
        return json_answer({"warning": error.messages[0].text(language())})
    warnings = [words("audio.unplayable", seconds=round(clip.unplayable_seconds))] if clip.unplayable_seconds else []
    for file, start in zip(files, starts([file.part for file in files]), strict=False):
        if any(start + second < clip.position + clip.seconds for second in file.part.sound.damage):
            warnings.append(f"{file.name}: {damage_of(file.part).text(language())}")
    query = {"parts": "-".join(str(file.pk) for file in files), "position": position}
    return json_answer(
        {
            "sound": url("recordings:sound", contest, **query),
            "picture": url("recordings:picture", contest, **query),
            "clock": clip.position - zero,
            "seconds": clip.seconds,
            "wanted": position - clip.position,
            "warning": " ".join(warnings),
        }
    )


def _files(request: HttpRequest, contest: Contest) -> list[RecordingFile]:
    numbers = [int(number) for number in _query(request, "parts").split("-")]
    found = RecordingFile.objects.filter(contest=contest).in_bulk(numbers)
    if len(found) < len(numbers):
        raise Http404
    return [found[number] for number in numbers]


def _clip(request: HttpRequest, contest: Contest) -> Clip:
    files, position = _files(request, contest), _query(request, "position")
    if position > starts([file.part for file in files])[-1]:
        raise Http404
    channel = _CHANNELS.get(request.GET.get("channel", ""), "both")
    return clip_at(tuple(file.key for file in files), position).only(channel)


def sound(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return seekable(request, _clip(request, contest).wav(), "audio/wav")


def picture(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return HttpResponse(spectrogram(_clip(request, contest)), "image/png")
