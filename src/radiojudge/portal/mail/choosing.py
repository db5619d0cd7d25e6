"""Which of a letter's files are handed in, and by which private link."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from radiojudge.portal.intake.receiving import Arrival, Incoming, Received, examine, receive
from radiojudge.portal.mail.contents import Contents
from radiojudge.portal.models import Contest, Receipt
from radiojudge.texts import Message, message


class Chosen(NamedTuple):
    files: list[Incoming]
    # What the sender should know of the rest.
    remarks: list[Message]

    @property
    def has_log(self) -> bool:
        return any(file.reading.call for file in self.files)


def choose(contest: Contest, contents: Contents) -> Chosen:
    """The slow half, for outside any transaction."""
    attached = [(one, examine(contest, one.name, one.data, "mail")) for one in contents.attachments]
    pasted = [examine(contest, "", data, "mail") for data in contents.pasted_logs]
    everything = Chosen([*(file for _, file in attached), *pasted], [])
    if not everything.has_log:
        return everything
    chosen = Chosen([file for one, file in attached if file.reading.call or not one.is_decoration], [])
    attached_logs = [file.reading for file in chosen.files if file.reading.qsos]
    for file in pasted:
        if any(log.call == file.reading.call and log.overlaps(file.reading) for log in attached_logs):
            chosen.remarks.append(message("mail.attachment_is_used", call=file.reading.call))
        else:
            chosen.files.append(file)
    return chosen


def hand_in(contest: Contest, chosen: Chosen, keys: set[str], arrival: Arrival) -> list[Received]:
    """Adds to the remarks. The contest must be locked."""
    shown = list(contest.receipts.filter(key__in=sorted(keys)[:500]).order_by("-trusted", "-pk"))
    received, groups = [], _by_call(chosen.files)
    # A lone link with another call's log may mean a slip in the call, which the panel must see.
    stray = shown[0] if len(shown) == 1 and shown[0].call not in groups else None
    for call, files in groups.items():
        # The answer to a club's secretary holds a link for each call.
        receipt = next((one for one in shown if one.call == call), stray)
        if receipt and receipt.call == call and _is_overtaken(files, receipt, arrival):
            chosen.remarks.append(message("mail.overtaken", call=call))
            receipt = None
        received += receive(contest, files, replace(arrival, receipt=receipt))
    return received


def _by_call(files: list[Incoming]) -> dict[str, list[Incoming]]:
    groups = defaultdict(list)
    for file in files:
        groups[file.reading.call].append(file)
    return groups


def _is_overtaken(files: list[Incoming], receipt: Receipt, arrival: Arrival) -> bool:
    """While the letter lay in the box, its sender may have uploaded a newer version."""
    newer = receipt.submissions.filter(state="current", arrived__gt=arrival.at)
    return any(other.reading.overlaps(file.reading) for other in newer for file in files)
