"""Freezes a draft as preliminary or final results."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from django.utils import timezone
from pydantic import BaseModel

from radiojudge.api import Progress
from radiojudge.portal import audit, jobs
from radiojudge.portal.intake.versions import for_the_panel, unconfirmed
from radiojudge.portal.judging.deciding import lapsed
from radiojudge.portal.judging.drafts import Draft, latest_draft
from radiojudge.portal.judging.inputs import SETTINGS, Snapshot, inputs_in, our_version
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.judging.running import judge_snapshot
from radiojudge.portal.models import Contest, Run
from radiojudge.portal.moments import written
from radiojudge.portal.plugins import plugins
from radiojudge.portal.protests import window_is_open
from radiojudge.portal.stages import stage_of
from radiojudge.publish.diplomas.sheets import sheets_of
from radiojudge.publish.fingerprint import fingerprint
from radiojudge.publish.privacy import without_personal_details
from radiojudge.publish.publication import Publication
from radiojudge.publish.publishing import write_publication
from radiojudge.publish.settings import load_settings
from radiojudge.texts import InputError, Message, message

DIPLOMAS = "diplomas.json"


class Order(BaseModel):
    name: str
    final: bool = False
    protests_until: datetime | None = None
    public_reports: bool = False
    public_protocol: bool = False


def bars(contest: Contest, draft: Draft | None, final: bool) -> Iterator[Message]:
    if draft is None or not draft.is_fresh:
        yield message("desk.judge_first")
    if final and (count := contest.protests.filter(outcome="").count()):
        yield message("desk.protests_unanswered", count=count)
    for app in plugins():
        yield from app.bars_to_release(contest)


def cautions(contest: Contest, draft: Draft | None, final: bool) -> Iterator[Message]:
    """What the chief judge may release in spite of, but not without knowing."""
    latest, rule = contest.latest_release, contest.rules.deadlines
    if stage_of(contest) == "intake":
        yield message("desk.intake_is_open")
    if count := len(open_matters(contest, draft)):
        yield message("desk.questions_open", count=count)
    if count := for_the_panel(contest).count():
        yield message("desk.logs_waiting", count=count)
    if count := len(unconfirmed(contest)):
        yield message("desk.logs_unconfirmed", count=count)
    if count := len(lapsed(contest)):
        yield message("desk.decisions_lapsed", count=count)
    if final and latest and latest.protests_until and window_is_open(contest):
        yield message("desk.protests_are_open", until=written(latest.protests_until))
    if final and latest is None and rule and rule.protest_days:
        yield message("desk.no_time_for_protests", days=rule.protest_days)


def release(contest: Contest, order: Order) -> Run:
    """Queues the release of the draft that the panel has seen. The contest must be locked. Raises InputError."""
    draft = latest_draft(contest)
    if contest.runs.filter(kind="release", state__in=jobs.UNDER_WAY).exists():
        raise InputError(message("desk.release_under_way"))
    if found := list(bars(contest, draft, order.final)):
        raise InputError(*found)
    assert draft
    return jobs.queue(contest, "release", digest=draft.run.outcome["digest"], **order.model_dump(mode="json"))


def make_release(run: Run, progress: Progress) -> dict[str, object]:
    contest, order, inputs = run.contest, Order.model_validate(run.order), run.folder / "inputs"
    with contest.locked():
        snapshot, protests = Snapshot.of(contest), _protest_states(contest)
    if snapshot.digest != run.order["digest"]:
        raise InputError(message("desk.judge_first"))
    snapshot.settings.update(final=order.final, private_pages=not order.public_reports, date=timezone.now().date())
    standings = without_personal_details(judge_snapshot(snapshot, run.folder, progress))
    given, settings = inputs_in(inputs), load_settings(inputs / SETTINGS)
    digest = fingerprint(given.contest, given.sources, given.roster, given.decisions, given.norms, our_version())
    for language in contest.languages:
        publication = Publication(standings, settings, language, digest, our_version())
        (run.folder / language).mkdir()
        write_publication(publication, run.folder / language, progress)
    (run.folder / DIPLOMAS).write_bytes(json.dumps(_diplomas_by_entry(publication)).encode())
    _flush(run.folder)
    return {"fingerprint": digest, "languages": contest.languages, "protests": protests}


def _protest_states(contest: Contest) -> list[list[object]]:
    return [list(row) for row in contest.protests.values_list("pk", "outcome", "answer")]


def publish(run: Run) -> None:
    """The one step that makes a finished folder public. The contest must be locked."""
    contest, order = run.contest, Order.model_validate(run.order)
    are_protests_in = run.outcome.pop("protests") == _protest_states(contest)
    if order.final and (not are_protests_in or contest.protests.filter(outcome="").exists()):
        raise InputError(message("desk.protest_meanwhile"))
    made = contest.releases.create(
        number=contest.releases.count() + 1,
        run=run,
        languages=run.outcome["languages"],
        fingerprint=run.outcome["fingerprint"],
        **order.model_dump() | {"protests_until": None if order.final else _end_of_protests(contest, order)},
    )
    audit.record(contest, "portal.did_publish", number=made.number, name=made.name)


def _end_of_protests(contest: Contest, order: Order) -> datetime | None:
    """The regulation's days run from the first preliminary results, and the panel can only add to them."""
    rule, first = contest.rules.deadlines, contest.releases.first()
    announced = contest.releases.values_list("protests_until", flat=True)
    ends = [end for end in (order.protests_until, *announced) if end]
    if not (order.protests_until or (rule and rule.protest_days)):
        return None
    if rule and rule.protest_days:
        ends.append((first.made if first else timezone.now()) + timedelta(days=rule.protest_days))
    return max(ends)


def _diplomas_by_entry(publication: Publication) -> dict[str, list[dict[str, object]]]:
    """A team's diploma is each member's."""
    found: dict[str, list[dict[str, object]]] = defaultdict(list)
    for sheet in sheets_of(publication):
        prize = sheet.prizes[0]
        row = prize.standing
        titles = {"award": prize.award.title.model_dump(), "table": prize.table.name if prize.table else ""}
        for number in {row.entry, *(member.entry for member in row.members)}:
            if number is not None:
                found[publication.entries[number].name].append({"stem": sheet.stem, "place": row.place, **titles})
    return found


def _flush(folder: Path) -> None:
    """So that a power cut cannot leave the database naming a release that is not on the disk."""
    for path in folder.rglob("*"):
        if path.is_file():
            with path.open("r+b") as file:
                os.fsync(file.fileno())
