"""What anyone may see of the event, and an applicant's private page. Until the reveal, none of it names a call."""

from django.http import Http404, HttpRequest, HttpResponseBase

from radiojudge.portal.limits import Limit, address_of
from radiojudge.portal.models import Contest
from radiojudge.portal.onsite import applying
from radiojudge.portal.onsite.admitting import lacks
from radiojudge.portal.onsite.application_form import ApplicationForm
from radiojudge.portal.onsite.drawing import current_draw, drawn
from radiojudge.portal.onsite.models import Enrolment, Station
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.portal.pages import done, download, show, url
from radiojudge.texts import InputError, message

APPLICATIONS_FROM_AN_ADDRESS = Limit("applications", most=20, minutes=60)


def event_page(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(
        request,
        "onsite/event.html",
        contest=contest,
        deadline=applying.deadline_of(contest),
        is_open=applying.is_open(contest),
        queues=applying.queues_of(contest) if Enrolment.of(contest).published else None,
    )


def apply(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if not applying.is_open(contest):
        raise InputError(message("onsite.applications_closed"))
    form = ApplicationForm.for_station(request, contest, None, by_panel=False)
    if form.is_valid():
        with form.reporting():
            APPLICATIONS_FROM_AN_ADDRESS.spend(address_of(request))
            return done(request, _own_page(applying.apply(contest, form.application)), "onsite.applied")
    return show(request, "onsite/application_form.html", contest=contest, form=form, base="base.html")


def _own_page(station: Station) -> str:
    return url("onsite:own_application", station.contest, station.key)


def _may_amend(station: Station) -> bool:
    return station.state == "waiting" and not station.waiver and applying.is_open(station.contest)


def own_application(request: HttpRequest, station: Station) -> HttpResponseBase:
    is_published = Enrolment.of(station.contest).published
    accounts = [one for one in accounts_of(station) if one.paid or (one.owed and is_published)]
    return show(
        request,
        "onsite/application.html",
        contest=station.contest,
        station=station,
        is_published=is_published,
        may_amend=_may_amend(station),
        accounts=[(station, account) for account in accounts],
        lacks=lacks(station),
    )


def amend_own(request: HttpRequest, station: Station) -> HttpResponseBase:
    if not _may_amend(station):
        raise InputError(message("onsite.ask_the_panel"))
    form = ApplicationForm.for_station(request, station.contest, station, by_panel=False)
    if form.is_valid():
        with form.reporting():
            applying.amend(station, form.application)
            return done(request, _own_page(station), "onsite.saved")
    return show(request, "onsite/application_form.html", contest=station.contest, form=form, base="base.html")


def withdraw(request: HttpRequest, station: Station) -> HttpResponseBase:
    if station.admitted or station.is_out:
        raise InputError(message("onsite.ask_the_panel"))
    applying.take_out(station, "withdrawn", "")
    return done(request, _own_page(station))


def public_draw(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draws = list(contest.draws.reverse())
    return show(request, "onsite/draw.html", contest=contest, draws=draws, stations=drawn(contest))


def sealed_file(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draw = current_draw(contest)
    if draw is None or not draw.revealed:
        raise Http404
    return download("draw.txt", draw.sealed_text.encode())
