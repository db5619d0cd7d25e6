"""A contest's desk at a glance: what is under way, what was done, and the export."""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponseBase

from radiojudge.portal import contests, jobs
from radiojudge.portal.intake.deadlines import deadlines_of
from radiojudge.portal.intake.versions import for_the_panel
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.models import Contest, Event
from radiojudge.portal.pages import done, json_answer, show, url, words
from radiojudge.texts import catalogue, printable

EVENTS_ON_A_PAGE = 100


def overview(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draft = latest_draft(contest)
    return show(
        request,
        "desk/overview.html",
        contest=contest,
        draft=draft,
        deadlines=deadlines_of(contest),
        files=contest.submissions.filter(state="current").count(),
        waiting=for_the_panel(contest).count(),
        questions=len(open_matters(contest, draft)),
        protests=contest.protests.filter(outcome="").count(),
        lapsed=contest.decisions.filter(undone=None, submission__isnull=False)
        .exclude(submission__state="current")
        .count(),
        unpacked=contest.runs.filter(kind="unpack", state="done").last(),
    )


def judge(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    jobs.judge_soon(contest)
    return done(request, url("overview", contest))


def progress(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    run = jobs.latest_runs(contest).under_way
    return json_answer({"stage": words(f"desk.stage_{run.stage or 'queued'}"), "done": run.progress} if run else {})


def audit_log(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return _events(request, contest.events.all(), contest)


def portal_audit_log(request: HttpRequest) -> HttpResponseBase:
    return _events(request, Event.objects.select_related("contest"), None)


def _events(request: HttpRequest, events: QuerySet[Event], contest: Contest | None) -> HttpResponseBase:
    if wanted := printable(request.GET.get("q", "")).strip():
        by_call = Q(details__call__iexact=wanted) | Q(details__entry__iexact=wanted)
        events = events.filter(by_call | Q(actor__icontains=wanted) | Q(address=wanted))
    page = Paginator(events, EVENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    return show(
        request, "desk/audit.html", contest=contest, events=page, wanted=wanted, title_of=_title, label_of=_label
    )


def _title(action: str) -> str:
    """An earlier release may have had an action that this one has no words for."""
    try:
        return words(action)
    except (KeyError, OSError):
        return action


def _label(action: str, detail: str) -> str:
    for section in (action.partition(".")[0], "desk", "portal", "accounts"):
        if f"field_{detail}" in catalogue(section):
            return words(f"{section}.field_{detail}")
    return detail


def export(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    # The response closes it.
    archive: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115
    with tempfile.TemporaryDirectory() as scratch:
        contests.export(contest, Path(scratch) / contest.slug)
        with Path(shutil.make_archive(f"{scratch}/all", "zip", scratch, contest.slug)).open("rb") as packed:
            shutil.copyfileobj(packed, archive)
    archive.seek(0)
    return FileResponse(archive, as_attachment=True, filename=f"{contest.slug}.zip")
