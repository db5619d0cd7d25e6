"""The board, a station's page, its admission and inspection, and the printed papers."""

from datetime import datetime
from functools import partial

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal.access import JUDGES, admits
from radiojudge.portal.models import Contest
from radiojudge.portal.onsite import admitting, refereeing
from radiojudge.portal.onsite.checklists import papers_to_show
from radiojudge.portal.onsite.forms import AdmissionForm, InspectionForm, RefereeForm, cited
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.portal.onsite.papers import PAPERS, printed
from radiojudge.portal.onsite.views.finding import path_to, take_station_form
from radiojudge.portal.pages import done, download, language, show
from radiojudge.texts import InputError, message


def board(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    stations = contest.stations.filter(state="selected").select_related("referee").order_by("turn", "priority")
    rows = [
        (one, admitting.lacks(one)) for one in stations.prefetch_related("payments", "protests__protest", "inspections")
    ]
    return show(request, "onsite/board.html", contest=contest, rows=rows, papers=PAPERS)


def station_page(request: HttpRequest, station: Station) -> HttpResponseBase:
    return show(
        request,
        "onsite/station.html",
        contest=station.contest,
        station=station,
        lacks=admitting.lacks(station),
        accounts=[(station, account) for account in accounts_of(station)],
        has_passed=admitting.has_passed,
        faults_in=admitting.faults_in,
        papers=PAPERS,
    )


def admission(request: HttpRequest, station: Station) -> HttpResponseBase:
    form = AdmissionForm.of(request, initial={"papers": station.papers})
    papers = papers_to_show(station.rules, station.category, station.people)
    form.offer("papers", [(paper.key, cited(paper.title, paper.clause)) for paper in papers])
    if not admits(JUDGES, request.user, station.contest):
        del form.fields["force_majeure"]
    return take_station_form(request, station, form, "admission", partial(admitting.check_in, station))


def undo_admission(request: HttpRequest, station: Station) -> HttpResponseBase:
    admitting.undo_admission(station)
    return done(request, path_to("station_page", station))


def assign_referee(request: HttpRequest, station: Station) -> HttpResponseBase:
    members = station.contest.members.filter(role="referee").select_related("user")
    referees = {member.user.pk: member.user for member in members}
    form = RefereeForm.of(request, initial={"referee": station.referee_id})
    form.offer("referee", [("", "—"), *((number, user.first_name) for number, user in referees.items())])
    if qualification := station.rules.referees.qualification:
        form.fields["qualified"].label = qualification.text(language())
    else:
        del form.fields["qualified"]
    return take_station_form(
        request, station, form, "assign_referee", lambda referee, **_: refereeing.assign(station, referees.get(referee))
    )


def inspection(request: HttpRequest, station: Station) -> HttpResponseBase:
    form = InspectionForm.for_station(request, station)

    def record(conclusion: str, referee_present: str, recheck: datetime | None, **_: object) -> None:
        admitting.inspect(station, form.marks, conclusion, referee_present != "no", recheck)

    return take_station_form(request, station, form, "inspection", record)


def approve(request: HttpRequest, station: Station, number: int) -> HttpResponseBase:
    admitting.approve(get_object_or_404(station.inspections, pk=number))
    return done(request, path_to("station_page", station))


def all_papers(request: HttpRequest, contest: Contest, kind: str) -> HttpResponseBase:
    return _pdf(contest, kind, list(contest.stations.filter(state="selected").order_by("turn", "priority")), kind)


def station_paper(request: HttpRequest, station: Station, kind: str) -> HttpResponseBase:
    return _pdf(station.contest, kind, [station], f"{kind}-{station.pk}")


def _pdf(contest: Contest, kind: str, stations: list[Station], stem: str) -> HttpResponseBase:
    if kind not in PAPERS:
        raise Http404
    if (data := printed(contest, kind, stations, language())) is None:
        raise InputError(message("onsite.nothing_to_print"))
    return download(f"{stem}.pdf", data)
