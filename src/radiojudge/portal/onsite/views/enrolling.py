"""The panel's pages on applications and places."""

from datetime import datetime
from functools import partial

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone

from radiojudge.portal.models import Contest
from radiojudge.portal.onsite import applying
from radiojudge.portal.onsite.application_form import ApplicationForm
from radiojudge.portal.onsite.forms import DeadlineForm, PlaceForm, PriorityForm
from radiojudge.portal.onsite.models import Enrolment, Station
from radiojudge.portal.onsite.money import fee_is_overdue
from radiojudge.portal.onsite.views.finding import path_to, take_form, take_station_form
from radiojudge.portal.pages import done, show, url


def applications(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    stations = list(contest.stations.all())
    return show(
        request,
        "onsite/applications.html",
        contest=contest,
        deadline=applying.deadline_of(contest),
        is_open=applying.is_open(contest),
        published=Enrolment.of(contest).published,
        queues=applying.queues_of(contest),
        out=[station for station in stations if station.is_out],
        doubles=applying.sharing_an_operator(stations),
        fee_is_overdue=fee_is_overdue,
    )


def set_deadline(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    def save(deadline: datetime | None) -> None:
        Enrolment.objects.update_or_create(contest=contest, defaults={"deadline": deadline})

    form = DeadlineForm.of(request, initial={"deadline": applying.deadline_of(contest)})
    return take_form(request, contest, form, "set_deadline", url("onsite:applications", contest), save)


def enter(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = ApplicationForm.for_station(request, contest, None, by_panel=True)
    if form.is_valid():
        with form.reporting():
            return done(request, path_to("station_page", applying.apply(contest, form.application)), "onsite.saved")
    return show(request, "onsite/application_form.html", contest=contest, form=form, base="desk/base.html")


def amend(request: HttpRequest, station: Station) -> HttpResponseBase:
    form = ApplicationForm.for_station(request, station.contest, station, by_panel=True)
    if form.is_valid():
        with form.reporting():
            applying.amend(station, form.application)
            return done(request, path_to("station_page", station), "onsite.saved")
    return show(request, "onsite/application_form.html", contest=station.contest, form=form, base="desk/base.html")


def set_priority(request: HttpRequest, station: Station) -> HttpResponseBase:
    form = PriorityForm.of(request, initial={"priority": station.priority})
    act, back = partial(applying.move_to, station), url("onsite:applications", station.contest)
    return take_form(request, station.contest, form, "set_priority", back, act, station.name)


def fill_places(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    names = applying.fill_places(contest)
    return done(request, url("onsite:applications", contest), "onsite.places_given", names=names or "—")


def publish_list(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    Enrolment.objects.update_or_create(contest=contest, defaults={"published": timezone.now()})
    return done(request, url("onsite:applications", contest))


def change_place(request: HttpRequest, station: Station) -> HttpResponseBase:
    def change(state: str, reason: str) -> None:
        if state == "waiting":
            applying.put_on_waiting_list(station, reason)
        else:
            applying.take_out(station, state, reason)

    return take_station_form(request, station, PlaceForm.of(request), "change_place", change)
