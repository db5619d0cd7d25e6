"""What a station hands to its referee when the contest is over."""

from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.intake.fates import rivals_of
from radiojudge.portal.intake.receiving import Arrival, examine, receive
from radiojudge.portal.intake.versions import take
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
    with contest.locked():
        received = receive(contest, own, Arrival("panel", audit.actor().name, at=None))
        unused = [file.name for file in received if file.submission and not _stands(file.submission)]
    causes += [message("onsite.log_came_before", file=name) for name in unused]
    stored = len(own) - len(unused)
    return [*causes, message("onsite.others_stored", count=stored)] if causes and stored else causes


def _stands(file: Submission) -> bool:
    """A file that came before is not stored again. If the station itself sent it, the referee now vouches for it."""
    if file.state == "waiting" and file.channel != "panel" and not rivals_of(file):
        take(file, "")
        audit.record(file.contest, "intake.did_current", call=file.call, file=file.name, version=file.version)
    return _is_vouched_for(file)


def _is_vouched_for(file: Submission) -> bool:
    return file.state == "current" or (file.state, file.channel) == ("waiting", "panel")


def logs_of(station: Station) -> dict[str, list[Submission]]:
    """By call, without those that strangers have sent under it."""
    return {call: list(filter(_is_vouched_for, files)) for call, files in station.files_by_call().items()}
