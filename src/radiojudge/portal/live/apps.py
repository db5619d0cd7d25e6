from collections.abc import Iterable
from typing import TYPE_CHECKING

from radiojudge.portal.plugins import Plugin, Tab

if TYPE_CHECKING:
    from radiojudge.portal.models import Contest


class Live(Plugin):
    default = True
    name = "radiojudge.portal.live"

    def public_tabs(self, contest: "Contest") -> Iterable[Tab]:
        # Django reads this file before it can load any model.
        from radiojudge.portal.live.scoring import has_scoreboard

        return [Tab("live.tab", "live:scoreboard")] if has_scoreboard(contest) else []

    def desk_tabs(self, contest: "Contest") -> Iterable[Tab]:
        return [Tab("live.tab", "live:keys")]
