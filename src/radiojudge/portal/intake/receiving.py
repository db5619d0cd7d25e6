"""Takes logs in, by whatever way they come."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from hashlib import sha256
from typing import Literal, NamedTuple

from django.db.models import Max
from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.intake.fates import BY_THE_PANEL, Fate, displaced_by, fate_of, files_of, rivals_of, settle
from radiojudge.portal.intake.names import as_sent, name_for, safe_name
from radiojudge.portal.intake.reading import Reading, completed_by, read_file
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.models import Contest, Receipt, StoredFile, Submission

Channel = Literal["web", "api", "mail", "panel", "paper"]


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
    completion: Sequence[str] = ()


class Received(NamedTuple):
    name: str
    reading: Reading
    # None for a file that is no log, which is not kept.
    submission: Submission | None

    @property
    def is_accepted(self) -> bool:
        return self.submission is not None and bool(self.reading.call) and self.submission.state != "refused"


def examine(contest: Contest, name: str, data: bytes, channel: str, completion: Sequence[str] = ()) -> Incoming:
    """The slow half, for outside any transaction."""
    name = as_sent(name)
    reading = read_file(safe_name(name, (), data), data, contest.rules, completion, roster_of(contest))
    if reading.on_site and channel not in BY_THE_PANEL:
        # What the roster says of a call is for the panel alone.
        reading = read_file(safe_name(name, (), data), data, contest.rules, completion)
        reading.on_site = True
    return Incoming(name or name_for(reading.call, data), data, reading, completion)


def read_again(file: Submission) -> dict[str, object]:
    """A new value for `read_as`."""
    incoming = examine(file.contest, file.sent_name, file.file.read(), file.channel, file.completion)
    return incoming.reading.model_dump(mode="json")


def receive(contest: Contest, files: Iterable[Incoming], arrival: Arrival) -> list[Received]:
    """Stores all the files or none. Those of one call share a receipt, and do not replace each other."""
    completed = [_completed_as_before(contest, file, arrival) for file in files]
    sending = _Sending(contest, arrival, {arrival.receipt.call: arrival.receipt} if arrival.receipt else {})
    with contest.locked():
        return [Received(file.name, file.reading, sending.store(file)) for file in completed]


def _completed_as_before(contest: Contest, file: Incoming, arrival: Arrival) -> Incoming:
    """What the entrant gave by the form holds for a new version that lacks it too."""
    if arrival.receipt is None or arrival.receipt.call != file.reading.call:
        return file
    own = (one for one in arrival.receipt.submissions.filter(state="current") if one.reading.overlaps(file.reading))
    earlier: list[str] = next((one.completion for one in own if one.completion), [])
    lines = [line for line in earlier if file.reading.lacks(completed_by(line))]
    return examine(contest, file.name, file.data, arrival.channel, lines) if lines else file


@dataclass
class _Sending:
    contest: Contest
    arrival: Arrival
    receipts: dict[str, Receipt]
    stored: list[Submission] = field(default_factory=list)

    def store(self, file: Incoming) -> Submission | None:
        contest, arrival, call = self.contest, self.arrival, file.reading.call
        if not call and arrival.channel not in BY_THE_PANEL:
            cause = " ".join(note.text.text(contest.language) for note in file.reading.notes)
            audit.record(contest, "intake.did_refuse", file=file.name, sender=arrival.sender, cause=cause)
            return None
        if arrival.channel == "panel" and (known := self._known(file)):
            return known
        submission = self._new(file)
        rivals = [other for other in rivals_of(submission) if other not in self.stored]
        fate = fate_of(submission, rivals)
        if fate.state == "current" and submission.link_call:
            # Most likely the sender mends a slip in the call, and the earlier log must then go.
            fate = Fate("waiting", "other_call")
        settle(submission, fate, displaced_by(submission, rivals))
        self.stored.append(submission)
        details = {"call": call, "file": file.name, "version": submission.version, "sender": arrival.sender}
        audit.record(contest, f"intake.did_{fate.state}", **details)
        return submission

    def _known(self, file: Incoming) -> Submission | None:
        """An archive may be uploaded twice, or hold what the entrants have sent themselves."""
        same = self.contest.submissions.filter(call=file.reading.call, file=sha256(file.data).hexdigest())
        return same.filter(state__in=["current", "waiting", "replaced", "declined"]).last()

    def _new(self, file: Incoming) -> Submission:
        arrival, call = self.arrival, file.reading.call
        last_version = self.contest.submissions.filter(call=call).aggregate(last=Max("version"))["last"]
        return Submission(
            contest=self.contest,
            receipt=self._receipt(file.reading) if call else None,
            call=call,
            link_call=arrival.receipt.call if arrival.receipt and arrival.receipt.call != call else "",
            version=(last_version or 0) + 1,
            file=StoredFile.keep(file.data),
            sent_name=file.name,
            name=safe_name(file.name, (), file.data),
            channel=arrival.channel,
            sender=arrival.sender,
            arrived=arrival.at,
            postmark=arrival.postmark,
            read_as=file.reading.model_dump(mode="json"),
            completion=list(file.completion),
        )

    def _receipt(self, reading: Reading) -> Receipt:
        if reading.call not in self.receipts:
            earlier = files_of(self.contest, reading.call).filter(state__in=["current", "waiting", "declined"])
            trusted = self.arrival.channel in BY_THE_PANEL or not (reading.on_site or earlier.exists())
            self.receipts[reading.call] = self.contest.receipts.create(call=reading.call, trusted=trusted)
        return self.receipts[reading.call]
