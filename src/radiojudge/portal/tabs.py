"""The rows of links under a contest's title."""

from typing import NamedTuple

from django.http import HttpRequest
from django.urls import resolve

from radiojudge.portal.access import role_in
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import url
from radiojudge.portal.plugins import Tab, plugins
from radiojudge.portal.routes import Route


class Link(NamedTuple):
    title: str
    path: str
    is_current: bool


def public(request: HttpRequest, contest: Contest) -> list[Link]:
    own = [Tab(f"portal.tab_{name}", name) for name in ("contest_page", "logs_received", "results")]
    return _links(request, contest, [*own, *(tab for app in plugins() for tab in app.public_tabs(contest))])


def desk(request: HttpRequest, contest: Contest) -> list[Link]:
    first = ("overview", "logs", "questions", "entries", "decisions", "releases", "protests")
    last = ("contest_settings", "members", "audit_log")
    added = [tab for app in plugins() for tab in app.desk_tabs(contest)]
    before, after = ([Tab(f"desk.tab_{name}", name) for name in names] for names in (first, last))
    return _links(request, contest, [*before, *added, *after])


def _links(request: HttpRequest, contest: Contest, tabs: list[Tab]) -> list[Link]:
    visitor = {"anyone", role_in(contest, request.user), "administrator" if request.user.is_superuser else ""}
    paths = {}
    for tab in tabs:
        path = url(tab.route, contest)
        route = resolve(path).func
        if isinstance(route, Route) and route.who & visitor:
            paths[tab.title] = path
    current = max((path for path in paths.values() if request.path.startswith(path)), key=len, default="")
    return [Link(title, path, path == current) for title, path in paths.items()]
