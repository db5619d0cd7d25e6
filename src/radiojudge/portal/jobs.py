"""The queue of background work. It lives in the database, so any process may take the next piece."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import Max
from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.intake.reading import Note
from radiojudge.portal.models import Contest, Run
from radiojudge.texts import Message, message

UNDER_WAY = ("queued", "running")
# A run with no sign of life for this long died with its server.
SILENCE = timedelta(seconds=20)


def queue(contest: Contest, kind: str, **order: object) -> Run:
    return contest.runs.create(kind=kind, order=order, author=audit.actor().name)


def judge_soon(contest: Contest) -> Run:
    """A run that has not begun will see everything up to its start, so one is enough."""
    last = contest.runs.last()
    return last if last and (last.kind, last.state) == ("judge", "queued") else queue(contest, "judge")


class Latest(NamedTuple):
    under_way: Run | None
    # Each stays until work of its kind is tried again.
    failed: list[Run]


def latest_runs(contest: Contest) -> Latest:
    newest = contest.runs.order_by().values("kind").annotate(last=Max("pk")).values("last")
    failed = contest.runs.filter(pk__in=newest, state="failed")
    return Latest(contest.runs.filter(state__in=UNDER_WAY).first(), list(failed))


def claim_next() -> Run | None:
    """One contest's runs go in order, one at a time."""
    for silent in Run.objects.filter(state="running", beat__lt=timezone.now() - SILENCE):
        fail(silent, message("desk.interrupted"))
    for run in Run.objects.filter(state="queued"):
        with run.contest.locked():
            is_next = run.contest.runs.filter(state__in=UNDER_WAY).first() == run
            if is_next and Run.objects.filter(pk=run.pk, state="queued").update(state="running", beat=timezone.now()):
                return run
    return None


def report(run: Run, **fields: object) -> bool:
    """False if the run has been given up for dead meanwhile."""
    return bool(Run.objects.filter(pk=run.pk, state="running").update(beat=timezone.now(), **fields))


def fail(run: Run, *causes: Message) -> None:
    notes = [Note.of(cause).model_dump(mode="json") for cause in causes]
    if report(run, state="failed", outcome={"causes": notes}):
        audit.record(run.contest, "portal.did_fail", number=run.pk, cause=causes[0].text(run.contest.language))
