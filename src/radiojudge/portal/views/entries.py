"""The draft: entries, their QSOs, the tables, and the stations that sent no log."""

import json

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponseBase

from radiojudge.portal.judging.drafts import Draft, latest_draft
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import download, show
from radiojudge.portal.plugins import plugins
from radiojudge.portal.views.decisions import ON_AN_ENTRY, decisions_on, described
from radiojudge.portal.views.evidence import both_logs
from radiojudge.publish.folder import MARKER

PAPERS = ("entries", "standings", "awards", "ranks", "qsos", "questions", "messages")
LINES_ON_A_PAGE = 500
MOST_ABSENT = 200


def _draft(contest: Contest) -> Draft:
    if draft := latest_draft(contest):
        return draft
    raise Http404


def _links(contest: Contest, entry: str) -> list[tuple[str, str]]:
    return [link for app in plugins() for link in app.line_links(contest, entry)]


def entries(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(request, "desk/entries.html", contest=contest, draft=latest_draft(contest), papers=PAPERS)


def entry_page(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draft, everything = _draft(contest), "all" in request.GET
    entry = draft.entry(request.GET.get("entry", ""))
    if entry is None:
        raise Http404
    lines = draft.lines.filter(entry=entry.name)
    lines = lines if everything else lines.filter(counted=False)
    return show(
        request,
        "desk/entry.html",
        contest=contest,
        draft=draft,
        entry=entry,
        lines=Paginator(lines.collect().to_dicts(), LINES_ON_A_PAGE).get_page(request.GET.get("page")),
        everything=everything,
        decisions=decisions_on(contest, entry),
        described=described,
        actions=ON_AN_ENTRY,
        links=_links(contest, entry.name),
        report=(draft.results / "reports" / f"{entry.stem}.txt").read_text(encoding="utf-8-sig"),
    )


def qso_page(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draft, line = _draft(contest), request.GET.get("line", "")[:9]
    qso = both_logs(draft, request.GET.get("file", ""), int(line)) if line.isdecimal() else None
    if qso is None:
        raise Http404
    return show(request, "desk/qso.html", contest=contest, draft=draft, qso=qso, links=_links(contest, qso[0]["entry"]))


def draft_tables(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draft = _draft(contest)
    tables = json.loads((draft.results / MARKER).read_bytes())["tables"]
    return show(request, "desk/tables.html", contest=contest, draft=draft, tables=tables)


def absent_stations(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    draft = _draft(contest)
    return show(request, "desk/absent.html", contest=contest, draft=draft, rows=draft.most_wanted(MOST_ABSENT).rows())


def working_paper(request: HttpRequest, contest: Contest, name: str) -> HttpResponseBase:
    if name not in PAPERS:
        raise Http404
    return download(f"{name}.csv", (_draft(contest).results / f"{name}.csv").read_bytes())
