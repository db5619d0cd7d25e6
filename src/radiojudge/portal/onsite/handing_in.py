"""What a station hands to its referee when the contest is over."""

from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.intake.receiving import Arrival, examine, receive
from radiojudge.portal.models import Contest, Submission
from radiojudge.portal.moments import written
from radiojudge.portal.onsite.models import Station
from radiojudge.portal.onsite.refereeing import envelopes_open
from radiojudge.texts import Message, message


def things_to_hand_in(contest: Contest) -> list[str]:
    return ["logs", "summary", *["recording"] * (contest.rules.recordings is not None)]


def take_in(station: Station, things: list[str]) -> None:
    """`things` is all that the station has handed in by now. The contest must be locked."""
    receipt = f"{written(timezone.now())}, {audit.actor().name}"
    station.handed_in = {thing: station.handed_in.get(thing, receipt) for thing in things}
    station.save()
    audit.record(station.contest, "onsite.did_receipt", station=station.name, things=", ".join(things))


def hand_in_logs(station: Station, files: list[tuple[str, bytes]]) -> list[Message]:
    """Stores the station's own logs, and says why it has not stored the others."""
    contest = station.contest
    # Else a referee could learn the calls by trying them.
    if timezone.now() < envelopes_open(contest):
        return [message("onsite.sealed_until", opens=written(envelopes_open(contest)))]
    if contest.latest_release:
        return [message("onsite.logs_after_results")]
    own, causes = [], []
    for file in (examine(contest, name, data, "panel") for name, data in files):
        if file.reading.call in station.calls:
            own.append(file)
        elif file.reading.call:
            causes.append(message("onsite.not_own_log", file=file.name, call=file.reading.call))
        else:
            errors = [note.text for note in file.reading.notes if note.level == "error"]
            causes.append(message("onsite.unreadable_log", file=file.name, cause=errors[:1]))
    receive(contest, own, Arrival("panel", audit.actor().name, at=None))
    return [*causes, message("onsite.others_stored", count=len(own))] if causes and own else causes


def logs_of(station: Station) -> dict[str, list[Submission]]:
    """By call, without those that strangers have sent under it."""
    files = station.contest.submissions.filter(call__in=station.calls, state__in=["current", "waiting"])
    vouched = [file for file in files if file.channel == "panel" or file.state == "current"]
    return {call: [file for file in vouched if file.call == call] for call in station.calls}
