"""The panel's view of the logs: every version, the ways to add one, and those that wait."""

from datetime import datetime, time
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal import audit
from radiojudge.portal.access import name_of
from radiojudge.portal.forms import CallField, DayField, FilesField, Form, LongText, MomentField
from radiojudge.portal.intake import versions
from radiojudge.portal.intake.answers import standing_of
from radiojudge.portal.intake.bulk import queue_unpacking
from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.intake.fates import BY_THE_PANEL, files_of, rivals_of
from radiojudge.portal.intake.paper import blank_log
from radiojudge.portal.intake.reading import lines_of
from radiojudge.portal.intake.receiving import Arrival, examine, receive
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import aware
from radiojudge.portal.pages import done, download, show, url, words
from radiojudge.portal.views.evidence import differences
from radiojudge.texts import InputError, message

MOST_LINES_SHOWN = 3000


class UploadForm(Form):
    archives = FilesField(allow_empty_file=True)


class PaperForm(Form):
    typed = LongText(rows=18, max_length=None)
    postmark = DayField(required=False)
    delivered = DayField()

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors and given["postmark"] and given["postmark"] > given["delivered"]:
            raise forms.ValidationError(words("desk.postmark_after_delivery"))
        return given


class ExtensionForm(Form):
    call = CallField()
    until = MomentField()
    reason = forms.CharField(max_length=500)


class SettlingForm(Form):
    choice = forms.ChoiceField(choices=[(name, name) for name in ("take", "add", "decline")])
    in_time = forms.BooleanField(required=False)
    same_sender = forms.BooleanField(required=False)
    reason = forms.CharField(max_length=500)


def logs(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    everything = "all" in request.GET
    files = contest.submissions.order_by("call", "version")
    return show(
        request,
        "desk/logs.html",
        contest=contest,
        waiting=versions.for_the_panel(contest),
        files=files if everything else files.filter(state__in=["current", "held", "refused"]),
        everything=everything,
        calendar=Calendar(contest),
    )


def log_page(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    file = get_object_or_404(contest.submissions, pk=number)
    lines, rivals, calendar = lines_of(file.file.read()), rivals_of(file), Calendar(contest)
    return show(
        request,
        "desk/log.html",
        contest=contest,
        file=file,
        standing=standing_of(file, calendar),
        versions=files_of(contest, file.call),
        is_the_panels=file.channel in BY_THE_PANEL,
        is_late=calendar.is_late(file),
        rivals=[(rival, differences(lines_of(rival.file.read()), lines)) for rival in rivals],
        lines=lines[:MOST_LINES_SHOWN],
        line_count=len(lines),
    )


def log_file(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    file = get_object_or_404(contest.submissions, pk=number)
    return download(file.name, file.file.read())


def settle_log(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    file, form = get_object_or_404(contest.submissions, pk=number), SettlingForm.of(request)
    if not form.is_valid():
        raise InputError(message("desk.give_a_reason"))
    choice, reason = form.cleaned_data["choice"], form.cleaned_data["reason"]
    if choice == "decline":
        versions.decline(file, reason)
    else:
        if form.cleaned_data["same_sender"]:
            versions.give_to_the_earlier_sender(file)
        versions.take(file, reason, beside_rivals=choice == "add")
        if form.cleaned_data["in_time"] and file.arrived:
            contest.extensions.create(call=file.call, until=file.arrived, author=name_of(request.user), reason=reason)
    audit.record(contest, f"intake.did_{choice}", call=file.call, file=file.name, version=file.version, reason=reason)
    return done(request, url("log_page", contest, number), "desk.saved")


def change_link(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    versions.change_link(get_object_or_404(contest.submissions, pk=number))
    return done(request, url("log_page", contest, number), "desk.link_is_changed")


def upload_logs(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = UploadForm.of(request)
    if form.is_valid():
        queue_unpacking(contest, [(file.name, file.chunks()) for file in form.cleaned_data["archives"]])
        return done(request, url("overview", contest))
    return show(request, "desk/form.html", contest=contest, form=form, page="desk.upload_logs")


def paper_log(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form, notes = PaperForm.of(request, initial={"typed": blank_log(contest.rules)}), []
    if form.is_valid():
        given = form.cleaned_data
        file = examine(contest, "", given["typed"].encode() + b"\r\n", "paper")
        notes = file.reading.notes
        if file.reading.call:
            # Only the day is known, and the doubt goes to the entrant.
            delivered = aware(datetime.combine(given["delivered"], time.min))
            (received,) = receive(
                contest, [file], Arrival("paper", name_of(request.user), delivered, given["postmark"])
            )
            assert received.submission
            return done(request, url("log_page", contest, received.submission.pk))
        form.add_error("typed", words("desk.paper_is_unread"))
    examples = [qso for example in contest.rules.examples[:1] for qso in example.qsos[:1]]
    return show(request, "desk/paper.html", contest=contest, form=form, notes=notes, examples=examples)


def extend_deadline(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = ExtensionForm.of(request)
    if form.is_valid():
        contest.extensions.create(**form.cleaned_data, author=name_of(request.user))
        return done(request, request.path, "desk.saved")
    return show(request, "desk/extensions.html", contest=contest, form=form)
