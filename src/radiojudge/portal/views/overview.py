"""A contest's desk at a glance: what is under way, and the export."""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from django.http import FileResponse, HttpRequest, HttpResponseBase

from radiojudge.portal import contests, jobs
from radiojudge.portal.intake.deadlines import deadlines_of
from radiojudge.portal.intake.versions import for_the_panel
from radiojudge.portal.judging.deciding import lapsed
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import done, json_answer, show, url, words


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
        lapsed=len(lapsed(contest)),
        unpacked=contest.runs.filter(kind="unpack", state="done").last(),
    )


def judge(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if any(run.kind == "reread" for run in jobs.latest_runs(contest).failed):
        jobs.queue(contest, "reread")
    jobs.judge_soon(contest)
    return done(request, url("overview", contest))


def progress(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    run = jobs.latest_runs(contest).under_way
    return json_answer({"stage": words(f"desk.stage_{run.stage or 'queued'}"), "done": run.progress} if run else {})


def export(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    # The response closes it.
    archive: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115
    with tempfile.TemporaryDirectory() as scratch:
        contests.export(contest, Path(scratch) / contest.slug)
        with Path(shutil.make_archive(f"{scratch}/all", "zip", scratch, contest.slug)).open("rb") as packed:
            shutil.copyfileobj(packed, archive)
    archive.seek(0)
    return FileResponse(archive, as_attachment=True, filename=f"{contest.slug}.zip")
