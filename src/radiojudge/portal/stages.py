"""How far a contest has come."""

from typing import Literal

from django.utils import timezone

from radiojudge.portal.intake.deadlines import deadlines_of
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import is_by

Stage = Literal["intake", "judging", "preliminary", "final"]


def stage_of(contest: Contest) -> Stage:
    if release := contest.latest_release:
        return "final" if release.final else "preliminary"
    deadlines = deadlines_of(contest)
    return "intake" if deadlines is None or is_by(timezone.now(), deadlines.ranked) else "judging"
