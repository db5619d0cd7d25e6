"""The public list of logs received. It holds no names, and nothing of a log but its totals."""

from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q, QuerySet

from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.models import Contest, Submission


class ListedLog(NamedTuple):
    call: str
    category: str
    bands: list[str]
    qsos: int
    claimed_score: Decimal
    received: datetime
    late: bool


def listed_files(contest: Contest) -> QuerySet[Submission]:
    # An on-site log's totals, beside the scoreboard's, would tell who has which call.
    hidden = list(roster_of(contest)) if contest.latest_release is None else []
    return contest.submissions.filter(state="current").exclude(Q(call__in=["", *hidden]) | Q(judged_as__in=hidden))


def received_logs(contest: Contest) -> list[ListedLog]:
    """A call's files for different bands make one row."""
    calendar, rules = Calendar(contest), contest.rules
    groups: dict[tuple[str, bool, str], list[Submission]] = defaultdict(list)
    for file in listed_files(contest):
        category = rules.category(file.reading.category)
        groups[
            file.judged_as or file.call, file.reading.listener, category.code if category and category.separate else ""
        ].append(file)
    return [_listed(files, calendar, rules.bands.names) for _, files in sorted(groups.items())]


def _listed(files: list[Submission], calendar: Calendar, bands: list[str]) -> ListedLog:
    # Of rival files, which the panel may bring, the engine uses the longer.
    used: list[Submission] = []
    for file in sorted(files, key=lambda file: -file.reading.qsos):
        if all(set(file.reading.bands).isdisjoint(other.reading.bands) for other in used):
            used.append(file)
    readings = [file.reading for file in used]
    return ListedLog(
        files[0].judged_as or files[0].call,
        next((reading.category for reading in readings if reading.category), ""),
        [band for band in bands if any(band in reading.bands for reading in readings)],
        sum(reading.qsos for reading in readings),
        sum((reading.score for reading in readings), Decimal(0)),
        max(file.arrived or file.stored for file in files),
        any(map(calendar.is_late, files)),
    )
