"""Takes logs in, by whatever way they come, and settles which version is in use."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from hashlib import sha256
from typing import Literal, NamedTuple

from django.db.models import Max
from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.intake.names import as_sent, name_for, safe_name
from radiojudge.portal.intake.reading import Reading, read_file
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.models import Contest, Receipt, StoredFile, Submission

Channel = Literal["web", "api", "mail", "panel", "paper"]
BY_THE_PANEL = ("panel", "paper")


@dataclass(frozen=True)
class Arrival:
    channel: Channel
    # An address, an e-mail or a judge's name.
    sender: str
    # None where the panel vouches that the log came in time.
    at: datetime | None = field(default_factory=timezone.now)
    postmark: date | None = None
    # The private link that the sender has shown.
    receipt: Receipt | None = None


class Incoming(NamedTuple):
    name: str
    data: bytes
    reading: Reading


class Received(NamedTuple):
    name: str
    reading: Reading
    # None for a file that is no log, which is not kept.
    submission: Submission | None

    @property
    def is_accepted(self) -> bool:
        return self.submission is not None and bool(self.reading.call) and self.submission.state != "refused"


class Fate(NamedTuple):
    state: str
    cause: str = ""


def examine(contest: Contest, name: str, data: bytes, channel: Channel) -> Incoming:
    """The slow half, for outside any transaction. What the roster says of a call is for the panel alone."""
    roster = roster_of(contest) if channel in BY_THE_PANEL else None
    reading = read_file(data, contest.rules, roster=roster)
    return Incoming(as_sent(name) or name_for(reading.call, data), data, reading)


def receive(contest: Contest, files: Iterable[Incoming], arrival: Arrival) -> list[Received]:
    """Stores all the files or none. Those of one call share a receipt."""
    receipts = {arrival.receipt.call: arrival.receipt} if arrival.receipt else {}
    with contest.locked():
        return [Received(file.name, file.reading, _store(contest, file, arrival, receipts)) for file in files]


def _store(contest: Contest, file: Incoming, arrival: Arrival, receipts: dict[str, Receipt]) -> Submission | None:
    call = file.reading.call
    if not call and arrival.channel not in BY_THE_PANEL:
        codes = [note.code for note in file.reading.notes]
        audit.record(contest, "intake.did_refuse", file=file.name, sender=arrival.sender, cause=", ".join(codes))
        return None
    versions = contest.submissions.filter(call=call)
    # An archive may be uploaded twice, or hold what the entrants have sent themselves.
    known = versions.filter(
        file=sha256(file.data).hexdigest(), state__in=["current", "waiting", "replaced", "declined"]
    )
    if arrival.channel == "panel" and (same := known.last()):
        return same
    if call and call not in receipts:
        is_first = not versions.filter(state__in=["current", "waiting"]).exists() and call not in roster_of(contest)
        receipts[call] = contest.receipts.create(call=call, trusted=is_first or arrival.channel in BY_THE_PANEL)
    submission = Submission(
        contest=contest,
        receipt=receipts.get(call),
        call=call,
        version=(versions.aggregate(last=Max("version"))["last"] or 0) + 1,
        file=StoredFile.keep(file.data),
        sent_name=file.name,
        name=safe_name(file.name, ()),
        channel=arrival.channel,
        sender=arrival.sender,
        arrived=arrival.at,
        postmark=arrival.postmark,
        read_as=file.reading.model_dump(mode="json"),
    )
    fate = fate_of(submission, arrival.at)
    if fate.state == "current" and arrival.receipt and arrival.receipt.call != call:
        # Most likely the sender mends a slip in the call, and the earlier log must then go.
        fate, submission.remark = Fate("waiting", "other_call"), arrival.receipt.call
    settle(submission, fate)
    audit.record(
        contest,
        f"intake.did_{fate.state}",
        call=call,
        file=file.name,
        version=submission.version,
        sender=arrival.sender,
    )
    return submission


def in_use(contest: Contest, call: str) -> list[Submission]:
    return list(contest.submissions.filter(call=call, state="current"))


def rivals_of(submission: Submission) -> list[Submission]:
    """The files in use that this one would replace."""
    others = in_use(submission.contest, submission.call) if submission.call else []
    return [other for other in others if other != submission and other.reading.overlaps(submission.reading)]


def fate_of(submission: Submission, at: datetime | None, is_confirmed: bool = False) -> Fate:
    contest, rivals = submission.contest, rivals_of(submission)
    is_rival = any(other.receipt_id != submission.receipt_id for other in rivals)
    if submission.channel in BY_THE_PANEL:
        return Fate("waiting", "rival") if is_rival else Fate("current")
    calendar, release, rule = Calendar(contest), contest.latest_release, contest.rules.deadlines
    timeliness = calendar.timeliness(submission.call, at)
    if release and release.final:
        return Fate("refused", "closed")
    if timeliness == "refused":
        return Fate("refused", "late")
    # Before any look at earlier logs, which would tell a stranger something of the draw.
    if submission.call in roster_of(contest):
        return Fate("waiting", "roster")
    if rivals and rule and not rule.resend:
        return Fate("refused", "once")
    if any(other.file_id == submission.file_id for other in rivals):
        return Fate("duplicate")
    if is_rival:
        return Fate("waiting", "rival")
    if release:
        return Fate("waiting", "after_results")
    # It would make a checklog of an entry that came in time.
    if timeliness != "ranked" and not all(map(calendar.is_late, in_use(contest, submission.call))):
        return Fate("waiting", "late")
    if not is_confirmed and (doubt := _doubt(submission.reading, [other.reading for other in rivals])):
        return Fate("held", doubt)
    return Fate("current")


def _doubt(new: Reading, earlier: Sequence[Reading]) -> str:
    """Why the new file may be worse than those that it would replace."""
    if not earlier:
        return ""

    def is_newly(*codes: str) -> bool:
        return new.has(*codes) and not any(old.has(*codes) for old in earlier)

    if is_newly("logs.other_contest") or (not new.qsos_in_period and any(old.qsos_in_period for old in earlier)):
        return "other_contest"
    if is_newly("logs.no_end", "logs.record_count"):
        return "cut_short"
    lost_bands = {band for old in earlier for band in old.bands}.difference(new.bands)
    return "fewer_qsos" if lost_bands or new.qsos < sum(old.qsos for old in earlier) else ""


def settle(submission: Submission, fate: Fate, beside_rivals: bool = False) -> None:
    """Saves it in its new state. The contest must be locked."""
    current = submission.contest.submissions.filter(state="current")
    if fate.state == "current":
        # Files that the panel brings together are left to the engine, which chooses one and asks.
        brought_together = submission.channel in BY_THE_PANEL and submission.pk is None
        if not (beside_rivals or brought_together):
            current.filter(pk__in=[other.pk for other in rivals_of(submission)]).update(state="replaced", cause="")
        submission.name = safe_name(submission.sent_name, current.values_list("name", flat=True))
    submission.state, submission.cause = fate
    submission.save()
