"""The panel sees who owes a recording, aligns one, and says what it is worth."""

import re

from django import forms
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.audio.parts import clock, stem
from radiojudge.portal import audit
from radiojudge.portal.access import name_of
from radiojudge.portal.forms import Form, LongText
from radiojudge.portal.intake.names import safe_name
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import done, show, url, words
from radiojudge.portal.recordings import aligning
from radiojudge.portal.recordings.hearing import Hearing
from radiojudge.portal.recordings.models import QUALITIES, Assessment, RecordingFile
from radiojudge.portal.recordings.owing import read_owed
from radiojudge.portal.recordings.stations import Recording, deadline_of, recordings_in, rules_of
from radiojudge.texts import InputError, message, printable


class AlignForm(Form):
    section = "recordings"
    file = forms.TypedChoiceField(coerce=int)
    second = forms.CharField(initial=clock(0), max_length=12)
    moment = forms.DateTimeField(widget=forms.DateTimeInput({"type": "datetime-local", "step": 1}, "%Y-%m-%dT%H:%M:%S"))

    def clean_second(self) -> int:
        if not (found := re.fullmatch(r"([0-9]+):([0-5][0-9]):([0-5][0-9])", self.cleaned_data["second"])):
            raise forms.ValidationError(words("recordings.bad_position"))
        return int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3])


class AssessForm(Form):
    section = "recordings"
    quality = forms.ChoiceField()
    remark = LongText(rows=2, max_length=500, required=False)


def recordings(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    rules, draft = rules_of(contest), latest_draft(contest)
    owed = read_owed(draft)
    rows = [
        (one, [reason for entry in one.entries for reason in owed.get(entry.name, [])], draft and Hearing(one, draft))
        for one in recordings_in(contest, draft, owed)
    ]
    return show(
        request,
        "recordings/list.html",
        contest=contest,
        draft=draft,
        rows=rows,
        deadline=deadline_of(contest),
        lacks_norms=not contest.norms_id and any(rule.rank for rule in rules.owed),
        clock=clock,
    )


def asked_for(request: HttpRequest, contest: Contest) -> Recording:
    recording = Recording.at_desk(contest, printable(request.GET.get("station", "")), latest_draft(contest))
    if not (recording.entries or recording.files):
        raise Http404
    return recording


def _forms(request: HttpRequest, recording: Recording, posted: str) -> tuple[AlignForm, AssessForm]:
    first_tour = next(iter(recording.terms.tours.values()))
    align = AlignForm(request.POST if posted == "align" else None, initial={"moment": first_tour.begin})
    align.offer("file", ((file.pk, file.name) for file in recording.files))
    earlier = recording.assessment
    initial = {"quality": earlier.quality, "remark": earlier.remark} if earlier else {}
    assess = AssessForm(request.POST if posted == "assess" else None, initial=initial)
    assess.offer("quality", ((name, words(f"recordings.quality_{name}")) for name in QUALITIES))
    return align, assess


def _show(request: HttpRequest, recording: Recording, align: AlignForm, assess: AssessForm) -> HttpResponseBase:
    contest = recording.contest
    draft, here = latest_draft(contest), url("recordings:station", contest, station=recording.station)
    return show(
        request,
        "recordings/station.html",
        contest=contest,
        recording=recording,
        hearing=Hearing(recording, draft) if draft and recording.entries else None,
        matters=[matter for matter in open_matters(contest, draft) if matter.link == here],
        align=align,
        assess=assess,
        clock=clock,
    )


def station(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    recording = asked_for(request, contest)
    return _show(request, recording, *_forms(request, recording, ""))


def _back(request: HttpRequest, recording: Recording, notice: str) -> HttpResponseBase:
    return done(request, url("recordings:station", recording.contest, station=recording.station), notice)


def align(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    recording = asked_for(request, contest)
    form, other = _forms(request, recording, "align")
    if form.is_valid():
        with form.reporting():
            aligning.align(recording, author=name_of(request.user), **form.cleaned_data)
            return _back(request, recording, "recordings.aligned")
    return _show(request, recording, form, other)


def unalign(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    recording = asked_for(request, contest)
    aligning.unalign(recording, request.POST.get("alignment", ""))
    return _back(request, recording, "desk.saved")


def assess(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    recording = asked_for(request, contest)
    other, form = _forms(request, recording, "assess")
    if not form.is_valid():
        return _show(request, recording, other, form)
    about = {"contest": contest, "station": recording.station, "files": recording.version}
    Assessment.objects.create(**about, author=name_of(request.user), **form.cleaned_data)
    audit.record(contest, "recordings.did_assess", entry=recording.station, **form.cleaned_data)
    return _back(request, recording, "desk.saved")


def original(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    file = get_object_or_404(RecordingFile, contest=contest, pk=number)
    try:
        content = file.path.open("rb")
    except OSError:
        raise InputError(message("recordings.file_gone")) from None
    # A player goes by the ending, and a sender might have chosen one that runs.
    ending = "m4a" if file.part.sound.container == "m4a" else file.part.sound.format
    name = safe_name(f"{stem(file.name)}.{ending}", ())
    return FileResponse(content, as_attachment=True, filename=name, content_type="application/octet-stream")
