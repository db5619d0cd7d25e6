"""Admission, the technical inspection, and who may start. The contest must be locked."""

from collections.abc import Iterator
from datetime import datetime

from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.access import PANEL_AND_REFEREES, admits
from radiojudge.portal.onsite.checklists import Finding, Titles, findings, papers_missing
from radiojudge.portal.onsite.models import Inspection, Station
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.texts import InputError, Message, message

REFEREE_HAS_LEFT = "onsite.lacks_referee_on_panel"


def bars_to_admission(station: Station) -> Iterator[Message]:
    """They may arise afterwards too, when the crew, the ledger or the rules change."""
    if not station.waiver and (causes := station.objections):
        yield message("onsite.lacks_eligibility", causes=Titles([*causes]))
    if missing := papers_missing(station.rules, station.category, station.people, station.papers):
        yield message("onsite.lacks_papers", papers=Titles([paper.title for paper in missing]))
    for account in accounts_of(station):
        if account.refund:
            yield message("onsite.lacks_refund")
        if account.owed and account.outcome is None:
            yield message("onsite.lacks_money", title=account.title, amount=account.owed, unit=station.rules.currency)


def check_in(station: Station, papers: list[str], force_majeure: str = "") -> None:
    """Keeps what was seen, and admits the station if nothing is lacking. Stations draw in the order of admission."""
    if not station.has_place:
        raise InputError(message("onsite.lacks_place"))
    station.papers, station.force_majeure = papers, force_majeure or station.force_majeure
    did = "onsite.did_see_papers"
    if not station.admitted and (force_majeure or not any(bars_to_admission(station))):
        station.admitted, did = timezone.now(), "onsite.did_admission"
    station.save()
    audit.record(station.contest, did, station=station.name, reason=force_majeure)


def undo_admission(station: Station) -> None:
    if station.turn:
        raise InputError(message("onsite.already_drawn"))
    station.admitted, station.force_majeure = None, ""
    station.save()
    audit.record(station.contest, "onsite.did_undo_admission", station=station.name)


def faults_in(inspection: Inspection) -> list[Finding]:
    station = inspection.station
    return [found for found in findings(station.rules, station.category, inspection.marks) if found.is_fault]


def has_passed(inspection: Inspection) -> bool:
    return not inspection.recheck and not faults_in(inspection)


def inspect(
    station: Station, marks: dict[str, str], conclusion: str, referee_present: bool, recheck: datetime | None
) -> None:
    """A time for a re-check marks a fault, be it only in the words of the conclusion."""
    made = Inspection(station=station, marks=marks, conclusion=conclusion, referee_present=referee_present)
    if (faults := faults_in(made)) and not recheck:
        raise InputError(message("onsite.recheck_needed", faults=Titles([found.check.title for found in faults])))
    made.recheck, made.author = recheck, audit.actor().name
    made.save()
    audit.record(station.contest, "onsite.did_inspection", station=station.name, recheck=recheck)


def approve(inspection: Inspection) -> None:
    if inspection != inspection.station.last_inspection or not has_passed(inspection):
        raise InputError(message("onsite.cannot_approve"))
    inspection.approved_by = audit.actor().name
    inspection.save()
    audit.record(inspection.station.contest, "onsite.did_approve", station=inspection.station.name)


def lacks(station: Station) -> list[Message]:
    """What keeps the station from starting."""
    if not station.has_place:
        return [message("onsite.lacks_place")]
    found = [] if station.admitted else [message("onsite.lacks_admission")]
    if not station.force_majeure:
        found += bars_to_admission(station)
    if not station.turn:
        found.append(message("onsite.lacks_lot"))
    elif len(station.calls) != len(station.contest.rules.tours):
        found.append(message("onsite.lacks_tours", tours=len(station.calls)))
    if not station.referee:
        found.append(message("onsite.lacks_referee"))
    elif not admits(PANEL_AND_REFEREES, station.referee, station.contest):
        found.append(message(REFEREE_HAS_LEFT))
    return found + list(_lacks_of_inspection(station))


def _lacks_of_inspection(station: Station) -> Iterator[Message]:
    if not station.rules.inspection:
        return
    inspection = station.last_inspection
    if inspection is None:
        yield message("onsite.lacks_inspection")
    elif not has_passed(inspection):
        faults = Titles([found.check.title for found in faults_in(inspection)])
        yield message("onsite.lacks_recheck", faults=faults if faults.titles else inspection.conclusion)
    elif not inspection.approved_by:
        yield message("onsite.lacks_approval")
