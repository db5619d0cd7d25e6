from collections.abc import Iterable
from typing import TYPE_CHECKING

from radiojudge.portal.plugins import Plugin, Tab
from radiojudge.texts import Message, message

if TYPE_CHECKING:
    from radiojudge.portal.judging.matters import Matter
    from radiojudge.portal.models import Contest


class OnSite(Plugin):
    """Its methods import late, since Django reads this file before it can load any model."""

    default = True
    name = "radiojudge.portal.onsite"

    def public_tabs(self, contest: "Contest") -> Iterable[Tab]:
        if contest.rules.on_site:
            yield Tab("onsite.tab_event", "onsite:event_page")
            yield Tab("onsite.draw_desk", "onsite:public_draw")

    def desk_tabs(self, contest: "Contest") -> Iterable[Tab]:
        if contest.rules.on_site:
            yield Tab("onsite.tab_event", "onsite:board")
            yield Tab("onsite.tab_referee", "onsite:own_station")

    def matters(self, contest: "Contest") -> Iterable["Matter"]:
        from radiojudge.portal.onsite.questions import matters_of

        return matters_of(contest) if contest.rules.on_site else ()

    def bars_to_release(self, contest: "Contest") -> Iterable[Message]:
        from radiojudge.portal.onsite.drawing import drawn, sealed_draw

        if not contest.rules.on_site and drawn(contest).exists():
            yield message("onsite.rules_lost")
        elif sealed_draw(contest):
            yield message("onsite.reveal_first")
