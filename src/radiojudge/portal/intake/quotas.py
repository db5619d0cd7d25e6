"""How much the public may send. A club's secretary with a few hundred logs comes nowhere near."""

from collections.abc import Sequence

from radiojudge.portal.intake.receiving import Arrival, Received, examine, receive
from radiojudge.portal.limits import Limit
from radiojudge.portal.models import Contest

FILES = Limit("files", most=2000, minutes=60)
BYTES = Limit("bytes", most=500 * 2**20, minutes=60)
REFUSALS = Limit("refusals", most=300, minutes=10)
# By receipt, since each one reads the log again.
COMPLETIONS = Limit("completions", most=100, minutes=60)


def receive_from_the_public(contest: Contest, files: Sequence[tuple[str, bytes]], arrival: Arrival) -> list[Received]:
    """Raises TooOften before any file is read."""
    for limit in (REFUSALS, FILES, BYTES):
        limit.check(arrival.sender)
    examined = [examine(contest, name, data, arrival.channel) for name, data in files]
    with contest.locked():
        received = receive(contest, examined, arrival)
        FILES.count(arrival.sender, len(files))
        BYTES.count(arrival.sender, sum(len(data) for _, data in files))
        if refused := sum(not one.is_accepted for one in received):
            REFUSALS.count(arrival.sender, refused)
    return received
