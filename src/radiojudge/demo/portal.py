"""Takes the invented contest through a portal as far as preliminary results. The portal's data must be open."""

import tomllib
from pathlib import Path

from django.db import transaction

from radiojudge.demo.contest import ID, LOGS, RULES, SETTINGS
from radiojudge.portal import jobs
from radiojudge.portal.contests import open_contest
from radiojudge.portal.intake.receiving import Arrival, examine, receive
from radiojudge.portal.judging.releasing import Order, release
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import aware
from radiojudge.portal.working import perform_queued
from radiojudge.rules.loading import load_rules
from radiojudge.texts import Language, say


def fill(folder: Path, language: Language) -> None:
    """A portal that has got so far, or further, is left as it is."""
    contest = Contest.objects.filter(slug=ID).first() or _with_logs(folder, language)
    if not contest.latest_release:
        jobs.judge_soon(contest)
        perform_queued()
        with contest.locked():
            release(contest, Order(name=say("demo.release", language), public_reports=True, public_protocol=True))
        perform_queued()


@transaction.atomic
def _with_logs(folder: Path, language: Language) -> Contest:
    contest = open_contest(load_rules(folder / RULES), language)
    contest.publication = tomllib.loads((folder / SETTINGS).read_text(encoding="utf-8"))
    contest.save()
    in_time = Arrival("web", "127.0.0.1", aware(contest.rules.tours[-1].end))
    for log in sorted((folder / LOGS).iterdir()):
        receive(contest, [examine(contest, log.name, log.read_bytes(), in_time.channel)], in_time)
    return contest
