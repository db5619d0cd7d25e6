"""What the on-site event puts before the panel."""

from collections.abc import Iterator
from datetime import datetime

import polars as pl

from radiojudge.columns import minute_of
from radiojudge.judging.decisions import Decision
from radiojudge.judging.questions import Question
from radiojudge.portal.judging.drafts import Draft, latest_draft
from radiojudge.portal.judging.matters import Matter
from radiojudge.portal.models import Contest, Submission
from radiojudge.portal.moments import written
from radiojudge.portal.onsite.admitting import REFEREE_HAS_LEFT, lacks
from radiojudge.portal.onsite.checklists import Titles
from radiojudge.portal.onsite.drawing import drawn, roster_differs
from radiojudge.portal.onsite.eligibility import are_the_same
from radiojudge.portal.onsite.lots import digest
from radiojudge.portal.onsite.models import Breach, Station
from radiojudge.portal.onsite.refereeing import stops_of, title_of
from radiojudge.portal.pages import url
from radiojudge.rules.on_site import named
from radiojudge.texts import message, plain_number


def matters_of(contest: Contest) -> Iterator[Matter]:
    stations = list(drawn(contest).prefetch_related("breaches", "inspections", "payments", "protests__protest"))
    draft = latest_draft(contest)
    if roster_differs(contest):
        question = Question("roster", message("onsite.ask_roster"), None, Decision("dismiss"))
        yield Matter(f"roster-{contest.roster_id}", question, url("onsite:draw_desk", contest))
    for station in stations:
        for key, question in _about(station, draft):
            yield Matter(key, question, url("onsite:referee_page", contest, station.pk))


def _about(station: Station, draft: Draft | None) -> Iterator[tuple[str, Question]]:
    rule, stops = station.rules.referees, stops_of(station)
    in_stops: dict[str, tuple[str, Question]] = {}
    for breach in (breach for breach in station.breaches.all() if not breach.struck):
        yield f"breach-{breach.pk}", _breach(breach, stops.get(breach.pk))
        if draft and breach.pk in stops:
            for place, question in _qsos_in_the_stop(breach, stops[breach.pk], draft):
                # Stops may overlap.
                in_stops.setdefault(place, (f"stop-{breach.pk}-{place}", question))
    yield from in_stops.values()
    if rule.absent_percent and any(not inspection.referee_present for inspection in station.inspections.all()):
        proposal = Decision("penalty", station.name, value=plain_number(rule.absent_percent))
        text = message("questions.sanction", percent=rule.absent_percent, breach=message("onsite.ask_referee_absent"))
        yield f"referee-absent-{station.pk}", Question("referee_absent", text, None, proposal, rule.clause)
    if logs := [file for files in station.logs_in_use().values() for file in files]:
        yield from _other_operators(station, logs)
    # A referee's account may well be closed after the contest.
    if logs and (missing := [lack for lack in lacks(station) if lack.code != REFEREE_HAS_LEFT]):
        proposal = Decision("status", station.name, value="out_of_competition")
        evidence = Titles([*missing])
        yield f"not-cleared-{station.pk}", Question("not_cleared", message("onsite.ask_uncleared"), evidence, proposal)


def _other_operators(station: Station, logs: list[Submission]) -> Iterator[tuple[str, Question]]:
    """The results take names from the logs, and from the names whether it is a women's crew."""
    crews = [[one.name for one in log.reading.operators if one.name and not one.coach] for log in logs]
    named = [crew for crew in crews if crew] or [[]]
    if others := [crew for crew in named if not are_the_same(station.operators, crew)]:
        admitted = [person.name for person in station.operators]
        evidence = message("onsite.operators_evidence", admitted=admitted, logged=others[0] or "—")
        proposal = Decision("name", station.name, value="; ".join(admitted))
        question = Question("operators", message("onsite.ask_operators"), evidence, proposal)
        yield f"operators-{station.pk}-{digest(repr((admitted, others[0])))[:8]}", question


def _breach(breach: Breach, stop_ends: datetime | None) -> Question:
    name, rule = breach.station.name, named(breach.station.rules.breaches, breach.kind)
    proposal = Decision("dismiss", name)
    if rule and rule.percent:
        proposal = Decision("penalty", name, value=plain_number(rule.percent))
    elif rule and rule.disqualifies:
        proposal = Decision("status", name, value="disqualified")
    text = message(
        "onsite.ask_grave_breach" if rule and rule.disqualifies else "onsite.ask_breach", what=title_of(breach)
    )
    facts = {"at": written(breach.at), "author": breach.author, "details": breach.details}
    evidence = message("onsite.breach_evidence", **facts)
    if stop_ends:
        evidence = message("onsite.stop_evidence", evidence=evidence, until=written(stop_ends))
    return Question("breach", text, evidence, proposal, breach.clause)


def _qsos_in_the_stop(breach: Breach, until: datetime, draft: Draft) -> Iterator[tuple[str, Question]]:
    """A QSO in the breach's own minute may have come before it."""
    station = breach.station
    first, last = (minute_of(moment.replace(tzinfo=None)) for moment in (breach.at, until))
    is_inside = pl.col("minute").is_between(first, last, closed="none")
    lines = draft.lines.filter(is_inside, "counted", entry=station.name).select("file", "line", "text").collect()
    for file, line, text in lines.iter_rows():
        asked = message("onsite.ask_qso_in_stop", at=written(breach.at), until=written(until))
        proposal = Decision("strike", station.name, file, line)
        question = Question(
            "stop", asked, message("questions.values", values=text), proposal, station.rules.referees.clause
        )
        yield f"{draft.summary.files[file]}-{line}", question
