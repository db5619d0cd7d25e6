"""Whether a log came in time."""

from datetime import date, datetime
from typing import Literal, NamedTuple

from radiojudge.portal.models import Contest, Submission
from radiojudge.portal.moments import aware, is_by

Timeliness = Literal["ranked", "checklog", "refused"]


class Deadlines(NamedTuple):
    ranked: datetime
    checklog: datetime | None = None
    by_post: datetime | None = None
    after: Timeliness = "refused"


def deadlines_of(contest: Contest) -> Deadlines | None:
    """The rule file's. Where the panel has moved the deadline, the later ones move with it."""
    rule = contest.rules.deadlines
    if rule is None:
        return Deadlines(contest.deadline) if contest.deadline else None
    ranked = contest.deadline or aware(rule.ranked)
    checklog, by_post = (
        ranked + (moment - rule.ranked) if moment else None for moment in (rule.checklog, rule.by_post)
    )
    return Deadlines(ranked, checklog, by_post, rule.after)


class Calendar:
    """A contest's deadlines, with each entrant's extension."""

    def __init__(self, contest: Contest) -> None:
        self.deadlines = deadlines_of(contest)
        # Of two for one call the later stands, so one can be taken back.
        self._extensions = dict(contest.extensions.values_list("call", "until"))

    def deadline_for(self, call: str) -> datetime | None:
        if self.deadlines is None:
            return None
        return max(self.deadlines.ranked, self._extensions.get(call, self.deadlines.ranked))

    def timeliness(self, call: str, arrived: datetime | None, postmark: date | None = None) -> Timeliness:
        deadlines, until = self.deadlines, self.deadline_for(call)
        if deadlines is None or until is None or arrived is None or is_by(arrived, until):
            return "ranked"
        if postmark and deadlines.by_post:
            time_in_the_post = deadlines.by_post - deadlines.ranked
            if postmark <= until.date() and is_by(arrived, until + time_in_the_post):
                return "ranked"
        return "checklog" if deadlines.checklog and is_by(arrived, deadlines.checklog) else deadlines.after

    def is_late(self, submission: Submission) -> bool:
        return self.timeliness(submission.call, submission.arrived, submission.postmark) != "ranked"
