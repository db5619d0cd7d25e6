"""What a station's referee does. The contest must be locked."""

from datetime import datetime, timedelta

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import aware, is_by, written
from radiojudge.portal.onsite.models import Breach, Station, rules_of
from radiojudge.portal.onsite.money import protest_account, record_money
from radiojudge.portal.protests import file_protest
from radiojudge.rules.on_site import named
from radiojudge.texts import Bilingual, InputError, message, printable

_CLOCKS_MAY_DIFFER = timedelta(minutes=5)


def assign(station: Station, referee: User | None) -> None:
    others = station.contest.stations.filter(referee=referee).exclude(pk=station.pk)
    if referee and (other := others.filter(state="selected").first()):
        raise InputError(message("onsite.referee_is_busy", name=other.name))
    others.update(referee=None)
    station.referee = referee
    station.save()
    audit.record(
        station.contest, "onsite.did_assign_referee", station=station.name, username=referee and referee.username
    )


def envelopes_open(contest: Contest) -> datetime:
    return aware(contest.rules.tours[0].start) - timedelta(minutes=rules_of(contest).referees.envelope_minutes or 0)


def is_on_the_air(contest: Contest, moment: datetime) -> bool:
    return envelopes_open(contest) <= moment and is_by(moment, aware(contest.rules.tours[-1].end))


def title_of(breach: Breach) -> Bilingual:
    rule = named(breach.station.rules.breaches, breach.kind)
    return rule.title if rule else message("onsite.other_breach")


def note_breach(station: Station, kind: str, clause: str, at: datetime, details: str) -> None:
    rule, now = named(station.rules.breaches, kind), timezone.now()
    if rule is None and not (clause and details):
        raise InputError(message("onsite.describe_the_breach"))
    if is_on_the_air(station.contest, now) and at > now + _CLOCKS_MAY_DIFFER:
        raise InputError(message("onsite.time_is_ahead", now=written(now)))
    facts = {"kind": kind, "clause": clause or (rule.clause if rule else ""), "at": at, "details": printable(details)}
    # A phone on a weak network sends a form twice, and the second must not stop the station.
    station.breaches.get_or_create(**facts, struck=False, defaults={"author": audit.actor().name})
    audit.record(station.contest, "onsite.did_note_breach", station=station.name, **facts)


def strike_breach(breach: Breach) -> None:
    """Not while a penalty rests on it, or a QSO is struck for a stop that would go with it."""
    station = breach.station
    stops = stops_of(station).keys()
    breach.struck = True
    breach.save()
    resting = Q(matter=f"breach-{breach.pk}")
    for number in stops - stops_of(station).keys():
        resting |= Q(matter__startswith=f"stop-{number}-")
    standing = station.contest.decisions.filter(resting, undone=None).exclude(action="dismiss")
    if not all(decision.has_lapsed for decision in standing):
        raise InputError(message("onsite.breach_is_decided"))
    audit.record(station.contest, "onsite.did_strike_breach", station=station.name, at=breach.at)


def stops_of(station: Station) -> dict[int, datetime]:
    """When each stop ends, by the id of the repeated breach that calls for it."""
    rule = station.rules.referees
    breaches = (one for one in station.breaches.all() if not one.struck and is_on_the_air(station.contest, one.at))
    stops, seen = {}, set()
    for breach in sorted(breaches, key=lambda breach: (breach.at, breach.pk)):
        likeness = (breach.kind or breach.clause) if rule.repeat == "same" else "any"
        if likeness in seen and rule.stop_minutes:
            stops[breach.pk] = breach.at + timedelta(minutes=rule.stop_minutes)
        seen.add(likeness)
    return stops


def take_protest(station: Station, matter: str) -> None:
    """The caller has seen the deposit."""
    release = station.contest.latest_release
    if release and release.final:
        raise InputError(message("portal.protests_closed"))
    if station.protests.filter(protest__matter=" ".join(matter.split()), protest__outcome="").exists():
        raise InputError(message("onsite.protest_is_filed"))
    filed = station.protests.create(protest=file_protest(station.contest, station.name, matter))
    if deposit := station.rules.protests.deposit:
        record_money(station, protest_account(filed), "paid", deposit, "")
    audit.record(station.contest, "onsite.did_take_protest", station=station.name)
