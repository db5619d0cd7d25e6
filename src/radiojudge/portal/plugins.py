"""How an app beside the portal's core (a folder with an apps.py) adds to its pages and its work."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from django.apps import AppConfig, apps

from radiojudge.texts import Message

if TYPE_CHECKING:
    from django.http import HttpRequest

    from radiojudge.portal.judging.matters import Matter
    from radiojudge.portal.models import Contest, Receipt
    from radiojudge.standings.standings import Standings


class Tab(NamedTuple):
    # The code of a text.
    title: str
    # A route that takes only the contest. The tab shows to those whom the route admits.
    route: str


class Panel(NamedTuple):
    template: str
    # The template finds them in `panel`.
    values: Mapping[str, object]


class Plugin(AppConfig):
    # An apps.py that imports this class must not be taken to offer it.
    default = False

    def public_tabs(self, contest: "Contest") -> Iterable[Tab]:
        return ()

    def desk_tabs(self, contest: "Contest") -> Iterable[Tab]:
        return ()

    def contest_panels(self, request: "HttpRequest", contest: "Contest") -> Iterable[Panel]:
        """For the contest's public page."""
        return ()

    def receipt_panels(self, request: "HttpRequest", receipt: "Receipt") -> Iterable[Panel]:
        """For an entrant's private page."""
        return ()

    def line_links(self, contest: "Contest", entry: str) -> Iterable[tuple[str, str]]:
        """Links beside each of the entry's QSOs at the desk: a text's code, and a path that gets `?file=&line=`."""
        return ()

    def judged(self, standings: "Standings", folder: Path) -> None:
        """While a draft is made. What is written into `folder` is found later through `draft.run.folder`."""

    def matters(self, contest: "Contest") -> Iterable["Matter"]:
        """Questions for the panel. Those that a decision has answered are left out for you."""
        return ()

    def bars_to_release(self, contest: "Contest") -> Iterable[Message]:
        return ()

    def work(self, portal_url: str) -> None:
        """Called every few seconds while the portal serves, in a thread of this app's own, in every process."""


def plugins() -> Iterator[Plugin]:
    return (config for config in apps.get_app_configs() if isinstance(config, Plugin))
