"""What every view of the event shares: finding the station, and a page that is one form."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal.access import PANEL, admits
from radiojudge.portal.forms import Form
from radiojudge.portal.models import Contest
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.pages import done, show, url
from radiojudge.portal.routes import View


def of_the_event(view: View) -> View:
    """Where the route names a station, the view gets it in place of the contest. A referee finds only their own."""

    @wraps(view)
    def found(request: HttpRequest, contest: Contest, **arguments: Any) -> HttpResponseBase:
        if contest.rules.on_site is None:
            raise Http404
        if "key" in arguments:
            return view(request, get_object_or_404(contest.stations, key=arguments.pop("key")))
        if "station" not in arguments:
            return view(request, contest, **arguments)
        is_panel = admits(PANEL, request.user, contest)
        stations = contest.stations.all() if is_panel else contest.stations.filter(referee=request.user.pk or 0)
        return view(request, get_object_or_404(stations, pk=arguments.pop("station")), **arguments)

    return found


def path_to(view: str, station: Station) -> str:
    return url(f"onsite:{view}", station.contest, station.pk)


def take_form(
    request: HttpRequest, contest: Contest, form: Form, page: str, back: str, act: Callable[..., object], name: str = ""
) -> HttpResponseBase:
    """`act` gets the form's values by their names. `page` names the texts of the title and the line under it."""
    if form.is_valid():
        with form.reporting():
            act(**form.cleaned_data)
            return done(request, back, "onsite.saved")
    return show(request, "onsite/form.html", contest=contest, form=form, page=f"onsite.{page}", back=back, subject=name)


def take_station_form(
    request: HttpRequest,
    station: Station,
    form: Form,
    page: str,
    act: Callable[..., object],
    back: str = "station_page",
) -> HttpResponseBase:
    return take_form(request, station.contest, form, page, path_to(back, station), act, station.name)
