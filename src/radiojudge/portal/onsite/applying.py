"""Applications and places. The contest must be locked."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from django.db.models import Max
from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import aware, is_by
from radiojudge.portal.onsite.checklists import papers_kept
from radiojudge.portal.onsite.drawing import write_roster
from radiojudge.portal.onsite.eligibility import Person, newcomers, with_clause
from radiojudge.portal.onsite.models import Enrolment, Station, rules_of
from radiojudge.portal.onsite.money import may_lose_place_unpaid
from radiojudge.portal.onsite.selection import Queue, queues
from radiojudge.radio.calls import is_usual_call, latin
from radiojudge.rules.on_site import applying
from radiojudge.texts import InputError, message

MOST_APPLICATIONS = 500
WAYS_OUT = ("withdrawn", "refused", "unpaid")


class Application(NamedTuple):
    name: str
    category: str
    subject: str
    contact: str
    discounts: list[str]
    people: list[Person]
    # Only a judge gives one.
    waiver: str = ""


def deadline_of(contest: Contest) -> datetime | None:
    rule = rules_of(contest).applications.deadline
    return Enrolment.of(contest).deadline or (aware(rule) if rule else None)


def is_open(contest: Contest) -> bool:
    deadline = deadline_of(contest)
    return not contest.stations.exclude(turn=None).exists() and (deadline is None or is_by(timezone.now(), deadline))


def apply(contest: Contest, application: Application) -> Station:
    if contest.stations.filter(state="waiting").count() >= MOST_APPLICATIONS:
        raise InputError(message("onsite.too_many_applications", most=MOST_APPLICATIONS))
    last = contest.stations.aggregate(last=Max("priority"))["last"] or 0
    station = Station(contest=contest, priority=last + 1)
    _fill(station, application)
    audit.record(contest, "onsite.did_apply", station=station.name, reason=application.waiver)
    return station


def amend(station: Station, application: Application) -> None:
    rules = station.rules
    replaced = newcomers(station.people, application.people) if station.has_place else 0
    is_exception = _has_new_reason(station, application)
    if station.admitted and (replaced or application.category != station.category) and not is_exception:
        raise InputError(message("onsite.crew_is_admitted"))
    # Decisions and recordings know the station by its name.
    if station.turn and application.name != station.name:
        raise InputError(message("onsite.name_is_fixed"))
    station.replaced += replaced
    most = rules.applications.replacements
    if replaced and most is not None and station.replaced > most and not is_exception:
        raise InputError(with_clause(message("onsite.too_many_replaced", most=most), rules.applications.clause))
    if station.has_place and applying(rules.places, station.category) != applying(rules.places, application.category):
        station.state = "waiting"
    station.papers = papers_kept(rules, station.papers, station.people, application.people)
    _fill(station, application)
    if station.feed:
        station.feed.category = station.category
        station.feed.save(update_fields=["category"])
    if station.turn:
        write_roster(station.contest)
    audit.record(station.contest, "onsite.did_amend", station=station.name, reason=application.waiver)


def _has_new_reason(station: Station, application: Application) -> bool:
    return application.waiver not in ("", station.waiver)


def _fill(station: Station, application: Application) -> None:
    contest, name, is_exception = station.contest, application.name, _has_new_reason(station, application)
    # An exception that stands covers only what it was made for.
    excused = station.objections if station.waiver and application.waiver else []
    station.name, station.category, station.subject = name, application.category, application.subject
    station.contact, station.discounts, station.waiver = application.contact, application.discounts, application.waiver
    station.members = [person.model_dump(mode="json") for person in application.people]
    found = [] if is_exception else [cause for cause in station.objections if cause not in excused]
    # The name stands for the entry in the results, among the calls of those at home.
    if is_usual_call(latin(name)):
        found.append(message("onsite.name_is_a_call"))
    if latin(name) in map(latin, contest.stations.exclude(key=station.key).values_list("name", flat=True)):
        found.append(message("onsite.name_is_taken", name=name))
    if found:
        raise InputError(*found)
    station.save()


def queues_of(contest: Contest) -> list[Queue[Station]]:
    stations = contest.stations.prefetch_related("payments", "protests__protest")
    more_may_apply = deadline_of(contest) is not None and is_open(contest)
    return queues(rules_of(contest), [station for station in stations if not station.is_out], more_may_apply)


def sharing_an_operator(stations: list[Station]) -> set[Station]:
    by_operator = defaultdict(set)
    for station in (station for station in stations if not station.is_out):
        for person in station.operators:
            by_operator[person.identity, person.born].add(station)
    return {station for sharing in by_operator.values() if len(sharing) > 1 for station in sharing}


def move_to(station: Station, priority: int) -> None:
    """The others close up, so that the numbers stay in a row."""
    ordered = list(station.contest.stations.exclude(pk=station.pk))
    ordered.insert(priority - 1, station)
    for number, one in enumerate(ordered, 1):
        one.priority = number
    Station.objects.bulk_update(ordered, ["priority"])
    audit.record(station.contest, "onsite.did_set_priority", station=station.name, priority=station.priority)


def fill_places(contest: Contest) -> list[str]:
    names = []
    for station in (station for queue in queues_of(contest) for station in queue.next_in):
        station.state, station.reason, station.placed = "selected", "", timezone.now()
        station.save()
        names.append(station.name)
    audit.record(contest, "onsite.did_fill_places", station=", ".join(names))
    return names


def take_out(station: Station, state: str, reason: str) -> None:
    """A station that has drawn stays in the roster, so that its logs can never pass for those of a home entry."""
    if state == "unpaid" and not may_lose_place_unpaid(station):
        raise InputError(message("onsite.not_overdue"))
    station.state, station.reason = state, reason
    if not station.turn:
        station.admitted, station.force_majeure = None, ""
    station.save()
    audit.record(station.contest, "onsite.did_change_place", station=station.name, state=state, reason=reason)


def put_on_waiting_list(station: Station, reason: str) -> None:
    if station.has_place and station.admitted:
        raise InputError(message("onsite.already_admitted"))
    station.state, station.reason = "waiting", reason
    station.save()
    audit.record(station.contest, "onsite.did_put_back", station=station.name, reason=reason)
