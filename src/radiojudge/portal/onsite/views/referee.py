"""The referee's pages, made for a phone. The panel may use them for a referee who reports by radio."""

from functools import partial

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone

from radiojudge.portal.live.scoring import set_score
from radiojudge.portal.models import Contest
from radiojudge.portal.onsite import refereeing
from radiojudge.portal.onsite.admitting import lacks
from radiojudge.portal.onsite.forms import BreachForm, HandInForm, LogsForm, ProtestForm, ScoreForm, cited
from radiojudge.portal.onsite.handing_in import hand_in_logs, logs_of, take_in, things_to_hand_in
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.onsite.views.finding import path_to, take_station_form
from radiojudge.portal.pages import done, language, show, words
from radiojudge.portal.recordings.models import RecordingFile
from radiojudge.rules.on_site import applying
from radiojudge.texts import InputError, message


def own_station(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if station := contest.stations.filter(referee=request.user.pk or 0).first():
        return done(request, path_to("referee_page", station))
    return show(request, "onsite/no_station.html", contest=contest)


def referee_page(request: HttpRequest, station: Station) -> HttpResponseBase:
    contest = station.contest
    opens = refereeing.envelopes_open(contest)
    return show(
        request,
        "onsite/referee.html",
        contest=contest,
        station=station,
        lacks=lacks(station),
        now=timezone.now(),
        opens=opens,
        logs=logs_of(station) if timezone.now() >= opens else None,
        stops=refereeing.stops_of(station),
        title_of=refereeing.title_of,
        is_on_the_air=partial(refereeing.is_on_the_air, contest),
        things=things_to_hand_in(contest),
        recordings=RecordingFile.objects.filter(contest=contest, station=station.name, removed=None).count(),
    )


def _must_have_drawn(station: Station) -> None:
    if not station.turn:
        raise InputError(message("onsite.lacks_lot"))


def note_breach(request: HttpRequest, station: Station) -> HttpResponseBase:
    _must_have_drawn(station)
    form = BreachForm.of(request, initial={"at": timezone.now()})
    listed = [(one.name, cited(one.title, one.clause)) for one in applying(station.rules.breaches, station.category)]
    form.offer("kind", [("", words("onsite.other_breach")), *listed])
    act = partial(refereeing.note_breach, station)
    return take_station_form(request, station, form, "note_breach", act, "referee_page")


def strike_breach(request: HttpRequest, station: Station, number: int) -> HttpResponseBase:
    refereeing.strike_breach(get_object_or_404(station.breaches, pk=number))
    return done(request, path_to("referee_page", station))


def interim_score(request: HttpRequest, station: Station) -> HttpResponseBase:
    _must_have_drawn(station)
    assert station.feed
    act = partial(set_score, station.feed)
    return take_station_form(request, station, ScoreForm.of(request), "interim_score", act, "referee_page")


def upload_logs(request: HttpRequest, station: Station) -> HttpResponseBase:
    _must_have_drawn(station)
    form = LogsForm.of(request)
    if form.is_valid():
        causes = hand_in_logs(station, [(file.name, file.read()) for file in form.cleaned_data["logs"]])
        if not causes:
            return done(request, path_to("referee_page", station), "onsite.saved")
        for cause in causes:
            form.add_error(None, cause.text(language()))
    values = {"page": "onsite.upload_logs", "back": path_to("referee_page", station), "subject": station.name}
    return show(request, "onsite/form.html", 200, contest=station.contest, form=form, **values)


def receipt(request: HttpRequest, station: Station) -> HttpResponseBase:
    _must_have_drawn(station)
    form = HandInForm.of(request, initial={"things": list(station.handed_in)})
    form.offer("things", [(thing, words(f"onsite.thing_{thing}")) for thing in things_to_hand_in(station.contest)])
    return take_station_form(request, station, form, "receipt", partial(take_in, station), "referee_page")


def take_protest(request: HttpRequest, station: Station) -> HttpResponseBase:
    _must_have_drawn(station)
    form, rules = ProtestForm.of(request), station.rules
    if rules.protests.deposit:
        taken = message("onsite.deposit_taken", amount=rules.protests.deposit, unit=rules.currency)
        form.fields["deposit"].label = cited(taken, rules.protests.clause)
    else:
        del form.fields["deposit"]
    return take_station_form(
        request,
        station,
        form,
        "take_protest",
        lambda matter, **_: refereeing.take_protest(station, matter),
        "referee_page",
    )
