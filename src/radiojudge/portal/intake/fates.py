"""What becomes of a file, given the call's others, the deadlines and the stage of the judging."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Q, QuerySet

from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.intake.names import safe_name
from radiojudge.portal.intake.reading import Reading
from radiojudge.portal.models import Contest, Submission
from radiojudge.radio.calls import is_named_for

BY_THE_PANEL = ("panel", "paper")


class Fate(NamedTuple):
    state: str
    cause: str = ""


def files_of(contest: Contest, call: str) -> QuerySet[Submission]:
    """Also those that the panel has given this call."""
    return contest.submissions.filter(Q(call=call) | Q(judged_as=call)) if call else contest.submissions.none()


def rivals_of(file: Submission) -> list[Submission]:
    """The files in use that are versions of the same log, or claim to be."""
    others = files_of(file.contest, file.call).filter(state="current")
    return [other for other in others if other != file and other.reading.overlaps(file.reading)]


def displaced_by(file: Submission, rivals: Sequence[Submission]) -> list[Submission]:
    """Of a log that is kept in several files, a new one replaces only its own part."""
    found = [one for one in rivals if one.receipt_id != file.receipt_id or one.reading.shares_air_with(file.reading)]
    return found or list(rivals)


def fate_of(file: Submission, rivals: Sequence[Submission], is_confirmed: bool = False) -> Fate:
    contest, is_strangers = file.contest, any(other.receipt_id != file.receipt_id for other in rivals)
    if file.channel in BY_THE_PANEL:
        return Fate("waiting", "rival") if is_strangers else Fate("current")
    calendar, release, rule = Calendar(contest), contest.latest_release, contest.rules.deadlines
    timeliness, versions = calendar.timeliness(file.call, file.arrived), files_of(contest, file.call)
    is_a_repeat = any(other.file_id == file.file_id for other in rivals_of(file))
    if release and release.final:
        return Fate("refused", "closed")
    if timeliness == "refused":
        return Fate("refused", "late")
    # Before any look at earlier logs, which would tell a stranger something of the draw.
    if file.reading.on_site:
        return Fate("waiting", "roster")
    if rivals and rule and not rule.resend:
        return Fate("refused", "repeat" if is_a_repeat else "once")
    if is_a_repeat:
        return Fate("duplicate")
    if is_strangers:
        return Fate("waiting", "rival")
    if file.receipt and not file.receipt.trusted and versions.filter(state="declined").exists():
        return Fate("waiting", "after_declined")
    if release:
        return Fate("waiting", "after_results")
    # It would make a checklog of an entry that came in time.
    if timeliness != "ranked" and not all(map(calendar.is_late, versions.filter(state="current"))):
        return Fate("waiting", "late")
    if not is_confirmed and (doubt := _doubt(file.reading, [other.reading for other in displaced_by(file, rivals)])):
        return Fate("held", doubt)
    return Fate("current")


def _doubt(new: Reading, earlier: Sequence[Reading]) -> str:
    """Why the new file may be worse than those that it would replace."""
    if not earlier:
        return ""

    def is_newly(*codes: str) -> bool:
        return new.has(*codes) and not any(old.has(*codes) for old in earlier)

    lost_air = {place for old in earlier for place in old.on_air}.difference(new.on_air)
    if is_newly("logs.other_contest") or (lost_air and not new.on_air):
        return "other_contest"
    if is_newly("logs.no_end", "logs.record_count"):
        return "cut_short"
    return "fewer_qsos" if lost_air or new.qsos < sum(old.qsos for old in earlier) else ""


def settle(file: Submission, fate: Fate, displaced: Sequence[Submission] = ()) -> None:
    """Saves it in its new state; if that is in use, then in place of `displaced`. The contest must be locked."""
    if fate.state == "current":
        current = file.contest.submissions.filter(state="current")
        current.filter(pk__in=[other.pk for other in displaced]).update(state="replaced", cause="")
        _name_among(file, current)
    file.state, file.cause = fate
    file.save()


def _name_among(file: Submission, others: QuerySet[Submission]) -> None:
    """A regulation may penalise a wrong name, so of two namesakes the one that it is right for keeps it."""
    names, data = dict(others.values_list("name", "pk")), file.file.read()
    wanted = safe_name(file.sent_name, (), data)
    holder = next((number for name, number in names.items() if name.casefold() == wanted.casefold()), None)
    if holder and is_named_for(wanted, file.call) and not is_named_for(wanted, others.get(pk=holder).call):
        others.filter(pk=holder).update(name=safe_name(wanted, names))
        file.name = wanted
    else:
        file.name = safe_name(wanted, names)
