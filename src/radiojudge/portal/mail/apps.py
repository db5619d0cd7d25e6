"""The robot's place in the portal. Models may be imported only once Django has read this file."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from radiojudge.portal.plugins import Panel, Plugin, Tab

if TYPE_CHECKING:
    from django.http import HttpRequest

    from radiojudge.portal.judging.matters import Matter
    from radiojudge.portal.models import Contest


class Mail(Plugin):
    default = True
    name = "radiojudge.portal.mail"

    def desk_tabs(self, contest: "Contest") -> Iterable[Tab]:
        return [Tab("mail.tab", "mail:letters")]

    def contest_panels(self, request: "HttpRequest", contest: "Contest") -> Iterable[Panel]:
        from radiojudge.portal.mail.models import mailbox_of
        from radiojudge.portal.views.sending import takes_logs

        box = mailbox_of(contest)
        return (
            [Panel("mail/address.html", {"address": box.address})] if box and box.is_on and takes_logs(contest) else []
        )

    def matters(self, contest: "Contest") -> Iterable["Matter"]:
        from radiojudge.portal.mail.attention import matters_of
        from radiojudge.portal.mail.models import mailbox_of

        return matters_of(box) if (box := mailbox_of(contest)) else ()

    def work(self, portal_url: str) -> None:
        from radiojudge.portal.mail.polling import poll_those_due

        poll_those_due(portal_url)
