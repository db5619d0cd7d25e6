"""The audit log's pages."""

from contextlib import suppress

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponseBase

from radiojudge.portal.models import Contest, Event
from radiojudge.portal.pages import show, words
from radiojudge.texts import printable

EVENTS_ON_A_PAGE = 100
# Where the core's catalogues have words for a detail's values.
_VALUES = {
    "action": "desk.action_",
    "kind": "portal.stage_",
    "languages": "desk.languages_",
    "outcome": "portal.protest_",
    "role": "accounts.role_",
    "value": "judging.status_",
}


def audit_log(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return _events(request, contest.events.all(), contest)


def portal_audit_log(request: HttpRequest) -> HttpResponseBase:
    return _events(request, Event.objects.select_related("contest"), None)


def _events(request: HttpRequest, events: QuerySet[Event], contest: Contest | None) -> HttpResponseBase:
    if wanted := printable(request.GET.get("q", "")).strip():
        by_call = Q(details__call__iexact=wanted) | Q(details__entry__iexact=wanted)
        events = events.filter(by_call | Q(actor__icontains=wanted) | Q(address=wanted))
    page = Paginator(events, EVENTS_ON_A_PAGE).get_page(request.GET.get("page"))
    rows = [(event, _first_words(event.action) or event.action, _details(event)) for event in page]
    return show(request, "desk/audit.html", contest=contest, page=page, rows=rows, wanted=wanted)


def _details(event: Event) -> list[tuple[str, str]]:
    """In words where there are any; else as they were posted."""
    app = event.action.partition(".")[0]
    sections = ("desk", "portal", "accounts") if app in ("portal", "intake") else (app, "desk")
    return [
        (
            _first_words(*(f"{section}.field_{name}" for section in sections)) or name,
            "✓" if value == "on" else _first_words(f"{_VALUES.get(name, f'{app}.{name}_')}{value}") or value,
        )
        for name, value in event.details.items()
    ]


def _first_words(*codes: str) -> str:
    for code in codes:
        with suppress(KeyError, OSError):
            return words(code)
    return ""
