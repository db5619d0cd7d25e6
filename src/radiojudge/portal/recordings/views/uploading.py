"""A recording comes in: by the entrant's private link, or from the panel or a referee."""

from django import forms
from django.http import Http404, HttpRequest, HttpResponseBase

from radiojudge.audio.checking import MEGABYTE
from radiojudge.audio.parts import clock
from radiojudge.portal.access import PANEL, admits, name_of
from radiojudge.portal.forms import FilesField, Form
from radiojudge.portal.intake.names import as_sent
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.limits import Limit, address_of
from radiojudge.portal.models import Contest, Receipt, new_key
from radiojudge.portal.pages import done, json_answer, language, show, url, words
from radiojudge.portal.recordings import receiving
from radiojudge.portal.recordings.stations import Recording, deadline_of, rules_of
from radiojudge.texts import InputError, message

MEGABYTES_A_DAY = Limit("recordings", 8000, 24 * 60)


class UploadForm(Form):
    section = "recordings"
    parts = FilesField()
    radios = forms.TypedChoiceField(coerce=int)
    # The page's script sends a file in pieces, and fills these.
    size = forms.IntegerField(min_value=1, required=False, widget=forms.HiddenInput)
    offset = forms.IntegerField(min_value=0, required=False, widget=forms.HiddenInput)
    token = forms.CharField(max_length=100, required=False, widget=forms.HiddenInput)


def _form(request: HttpRequest, recording: Recording) -> UploadForm:
    form = UploadForm.of(request, auto_id="recording_%s", initial={"radios": recording.terms.radios})
    form.offer("radios", [("", ""), *((number, words(f"recordings.radios_{number}")) for number in (1, 2))])
    if recording.rules.channels != "one_per_radio":
        del form.fields["radios"]
    return form


def _page(recording: Recording, form: UploadForm | None, **links: object) -> dict[str, object]:
    """What recordings/sending.html shows."""
    return {"recording": recording, "form": form, "deadline": deadline_of(recording.contest), "clock": clock, **links}


def entrants_page(request: HttpRequest, receipt: Receipt, form: UploadForm | None = None) -> dict[str, object]:
    recording = Recording.as_sent(receipt.contest, receipt.call)
    form = (form or _form(request, recording)) if receiving.is_open(recording) else None
    send_to, remove_at = url("recordings:send", receipt), url("recordings:take_back", receipt)
    return _page(recording, form, send_to=send_to, remove_at=remove_at, by_the_panel=False)


def _entrants_recording(receipt: Receipt) -> Recording:
    recording = Recording.as_sent(receipt.contest, receipt.call)
    if not receipt.trusted:
        raise InputError(message("recordings.not_trusted"))
    return recording


def send(request: HttpRequest, receipt: Receipt) -> HttpResponseBase:
    recording = _entrants_recording(receipt)
    form = _form(request, recording)
    if form.is_valid():
        size = sum(file.size for file in form.cleaned_data["parts"])
        MEGABYTES_A_DAY.spend(address_of(request), 1 + size // MEGABYTE)
    return _answer(request, recording, form, "", url("recordings:send", receipt)) or show(
        request,
        "recordings/send.html",
        contest=receipt.contest,
        receipt=receipt,
        form=form,
        panel=entrants_page(request, receipt, form),
    )


def take_back(request: HttpRequest, receipt: Receipt) -> HttpResponseBase:
    receiving.remove(_entrants_recording(receipt), request.POST.get("file", ""), "")
    return done(request, url("recordings:send", receipt), "recordings.removed")


def _stations(request: HttpRequest, contest: Contest) -> list[str]:
    """A referee is shown on-site stations by name, never their calls; where the portal ran the draw, only their own."""
    rules_of(contest)
    roster = roster_of(contest)
    on_site = sorted({seat.entry for seat in roster.values()})
    if admits(PANEL, request.user, contest):
        calls = set().union(*contest.submissions.filter(state="current").values_list("call", "judged_as"))
        return [*on_site, *sorted(calls - {"", *roster})]
    if contest.stations.exists():
        return list(contest.stations.filter(referee=request.user.pk).exclude(turn=None).values_list("name", flat=True))
    return on_site


def hand_in(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    stations, station = _stations(request, contest), request.GET.get("station", "")
    if station not in stations:
        return show(request, "recordings/choose.html", 404 if station else 200, contest=contest, stations=stations)
    recording, here = Recording.as_sent(contest, station), url("recordings:hand_in", contest, station=station)
    form = _form(request, recording)
    remove_at = url("recordings:put_aside", contest, station=station)
    page = _page(recording, form, send_to=here, remove_at=remove_at, by_the_panel=True)
    return _answer(request, recording, form, name_of(request.user), here) or show(
        request, "recordings/hand_in.html", contest=contest, form=form, panel=page
    )


def put_aside(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if (station := request.GET.get("station", "")) not in _stations(request, contest):
        raise Http404
    receiving.remove(Recording.as_sent(contest, station), request.POST.get("file", ""), name_of(request.user))
    return done(request, url("recordings:hand_in", contest, station=station), "recordings.removed")


def _answer(
    request: HttpRequest, recording: Recording, form: UploadForm, sender: str, after: str
) -> HttpResponseBase | None:
    """None if the form is to be shown. One bad file does not keep out the others."""
    given = form.cleaned_data if form.is_valid() else {}
    for file in given.get("parts", ()):
        size, offset, token = given["size"] or file.size, given["offset"] or 0, given["token"] or new_key()
        piece = receiving.Piece(file, as_sent(file.name), size, offset, token, given.get("radios"))
        try:
            receiving.receive(recording, piece, sender)
        except InputError as error:
            form.add_error(None, f"{piece.name}: {error.messages[0].text(language())}")
    if request.POST.get("token"):
        errors = [str(error) for errors in form.errors.values() for error in errors]
        return json_answer({"errors": errors}, 400 if errors else 200)
    return done(request, after, "recordings.received") if form.is_valid() else None
