from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from radiojudge.portal.plugins import Panel, Plugin, Tab

if TYPE_CHECKING:
    from django.http import HttpRequest

    from radiojudge.portal.judging.matters import Matter
    from radiojudge.portal.models import Contest, Receipt
    from radiojudge.standings.standings import Standings


class Recordings(Plugin):
    """Its imports wait, since models cannot load until every app has."""

    default = True
    name = "radiojudge.portal.recordings"

    def desk_tabs(self, contest: "Contest") -> Iterable[Tab]:
        return [Tab("recordings.tab", "recordings:recordings")] if contest.rules.recordings else []

    def contest_panels(self, request: "HttpRequest", contest: "Contest") -> Iterable[Panel]:
        from radiojudge.portal.recordings.stations import deadline_of

        # It may fall before the logs' deadline, and only a log gives the link to upload by.
        if (rules := contest.rules.recordings) and (deadline := deadline_of(contest)):
            yield Panel("recordings/contest.html", {"rules": rules, "deadline": deadline})

    def receipt_panels(self, request: "HttpRequest", receipt: "Receipt") -> Iterable[Panel]:
        from radiojudge.portal.recordings.views.uploading import entrants_page

        if receipt.contest.rules.recordings and receipt.trusted:
            yield Panel("recordings/receipt.html", entrants_page(request, receipt))

    def line_links(self, contest: "Contest", entry: str) -> Iterable[tuple[str, str]]:
        from radiojudge.portal.judging.drafts import latest_draft
        from radiojudge.portal.pages import url
        from radiojudge.portal.recordings.stations import Recording, station_of

        draft = latest_draft(contest) if contest.rules.recordings else None
        if draft and (row := draft.entry(entry)) and Recording.at_desk(contest, station_of(row), draft).files:
            yield "recordings.listen", url("recordings:listen", contest)

    def judged(self, standings: "Standings", folder: Path) -> None:
        from radiojudge.portal.recordings.owing import write_owed

        write_owed(standings, folder)

    def matters(self, contest: "Contest") -> Iterable["Matter"]:
        from radiojudge.portal.judging.drafts import latest_draft
        from radiojudge.portal.recordings.matters import matters_in

        draft = latest_draft(contest) if contest.rules.recordings else None
        return matters_in(contest, draft) if draft else ()
