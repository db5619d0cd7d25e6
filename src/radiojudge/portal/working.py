"""Does one piece of background work."""

import logging
import shutil
from time import monotonic

from radiojudge.api import Progress
from radiojudge.portal import audit, jobs
from radiojudge.portal.intake.bulk import reread, unpack
from radiojudge.portal.judging.releasing import make_release, publish
from radiojudge.portal.judging.running import make_draft
from radiojudge.portal.models import Run
from radiojudge.texts import InputError, message

_SECONDS_BETWEEN_REPORTS = 0.5
# The one before the latest may still be on a judge's screen.
_DRAFTS_KEPT = 2


def perform(run: Run) -> None:
    """A run that is claimed. Whatever goes wrong, the panel is told and nothing half-made is used."""
    with audit.acting(run.author):
        try:
            run.outcome = _outcome_of(run, _reporter(run))
            with run.contest.locked():
                if jobs.report(run):
                    _conclude(run)
        except InputError as error:
            jobs.fail(run, *error.messages)
        except Exception as error:
            logging.getLogger(__name__).exception("Run %s failed", run.pk)
            jobs.fail(run, message("desk.run_crashed", error=f"{type(error).__name__}: {error}"))
    _clear_up(run)


def perform_queued() -> None:
    """In this process, for callers that wait."""
    while run := jobs.claim_next():
        perform(run)


def _outcome_of(run: Run, progress: Progress) -> dict[str, object]:
    match run.kind:
        case "unpack":
            return unpack(run.contest, run.folder, run.author, progress)
        case "reread":
            return reread(run.contest, progress)
        case "release":
            return make_release(run, progress)
    return make_draft(run, progress)


def _conclude(run: Run) -> None:
    if run.kind == "release":
        publish(run)
    jobs.report(run, state="done", outcome=run.outcome)
    if run.kind in ("unpack", "reread") and run.contest.submissions.filter(state="current").exists():
        jobs.judge_soon(run.contest)


def _reporter(run: Run) -> Progress:
    last = 0.0

    def report(stage: str, done: float) -> None:
        nonlocal last
        if monotonic() - last > _SECONDS_BETWEEN_REPORTS:
            jobs.report(run, stage=stage, progress=done)
            last = monotonic()

    return report


def _clear_up(run: Run) -> None:
    over = run.contest.runs.exclude(state__in=jobs.UNDER_WAY).exclude(kind="release", state="done").defer("outcome")
    kept = over.filter(kind="judge", state="done").reverse()[:_DRAFTS_KEPT]
    for old in set(over) - set(kept):
        shutil.rmtree(old.folder, ignore_errors=True)
