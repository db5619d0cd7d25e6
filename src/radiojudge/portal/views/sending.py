"""Sending logs by the web form."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone

from radiojudge.portal.forms import FilesField, Form, LongText
from radiojudge.portal.intake.answers import notes_on
from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.intake.quotas import receive_from_the_public
from radiojudge.portal.intake.receiving import Arrival
from radiojudge.portal.limits import address_of
from radiojudge.portal.models import Contest, Receipt
from radiojudge.portal.pages import done, show, url, words
from radiojudge.portal.stages import stage_of


class SendingForm(Form):
    section = "portal"
    logs = FilesField(required=False, allow_empty_file=True)
    pasted = LongText(rows=6, max_length=None, required=False, strip=False)

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.sent():
            raise forms.ValidationError(words("portal.nothing_sent"))
        return self.cleaned_data

    def sent(self) -> list[tuple[str, bytes]]:
        """Pasted text has no name yet."""
        pasted = self.cleaned_data["pasted"]
        files = [(file.name, b"".join(file.chunks())) for file in self.cleaned_data["logs"]]
        return files + [("", pasted.encode())] * bool(pasted.strip())


def takes_logs(contest: Contest) -> bool:
    calendar, now = Calendar(contest), timezone.now()
    calls = ["", *contest.extensions.values_list("call", flat=True)]
    return stage_of(contest) != "final" and any(calendar.timeliness(call, now) != "refused" for call in calls)


def send(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return _send(request, contest, None)


def send_again(request: HttpRequest, receipt: Receipt) -> HttpResponseBase:
    return _send(request, receipt.contest, receipt)


def _send(request: HttpRequest, contest: Contest, receipt: Receipt | None) -> HttpResponseBase:
    arrival = Arrival("web", address_of(request), receipt=receipt)
    form, answers = SendingForm.of(request), []
    if form.is_valid():
        received = receive_from_the_public(contest, form.sent(), arrival)
        first, *others = {one.submission.receipt if one.is_accepted and one.submission else None for one in received}
        if first and not others and receipt in (None, first):
            return done(request, url("receipt_page", first))
        answers = [(one, notes_on(one)) for one in received]
        # A refused text stays in the form, to be mended.
        form = SendingForm(initial={"pasted": "" if received[-1].is_accepted else form.cleaned_data["pasted"]})
    status = 200 if not answers or any(one.is_accepted for one, _ in answers) else 422
    return show(request, "public/send.html", status, contest=contest, receipt=receipt, form=form, answers=answers)
