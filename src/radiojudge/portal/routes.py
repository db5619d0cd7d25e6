"""Every route is made here, so that none can forget its guard, its size limit or the audit log."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import get_object_or_404
from django.urls import Resolver404, URLPattern, path, resolve

from radiojudge.portal import audit
from radiojudge.portal.access import Who, admits, name_of
from radiojudge.portal.limits import TooOften, address_of
from radiojudge.portal.models import Contest, Receipt
from radiojudge.portal.pages import refusal
from radiojudge.texts import InputError, message

SMALL_FORM = 2**20
_SECRET_FIELDS = ("csrf", "password", "key", "secret", "invitation")
View = Callable[..., HttpResponseBase]


@dataclass(frozen=True)
class Route:
    view: View
    who: Who
    methods: tuple[str, ...]
    most_bytes: int = SMALL_FORM
    # A slow view must not keep others waiting, so it gets no transaction, and locks the contest when it is ready to.
    slow: bool = False
    # For programs, which have no cookies to be tricked out of. Named as Django looks for it.
    csrf_exempt: bool = field(default=False, kw_only=True)

    def __call__(self, request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        if request.method not in self.methods:
            return HttpResponseNotAllowed(self.methods)
        contest, details = None, dict(arguments)
        if "contest" in arguments:
            contest = arguments["contest"] = get_object_or_404(Contest, slug=details.pop("contest"))
        if "receipt" in arguments:
            receipt = arguments["receipt"] = get_object_or_404(Receipt, key=details.pop("receipt"))
            contest, details["call"] = receipt.contest, receipt.call
        if not admits(self.who, request.user, contest):
            if request.user.is_authenticated:
                return refusal(request, 403, message("portal.forbidden"))
            return redirect_to_login(request.get_full_path() if request.method == "GET" else "", "portal:sign_in")
        try:
            with audit.acting(name_of(request.user), address_of(request)):
                if request.method != "POST":
                    return self.view(request, **arguments)
                with nullcontext() if self.slow else contest.locked() if contest else transaction.atomic():
                    response = self.view(request, **arguments)
                    if response.status_code in (201, 204, 302, 303) and not audit.actor().has_recorded:
                        _record(request, contest, details)
                return response
        except InputError as error:
            return refusal(request, 409, *error.messages)
        except TooOften as error:
            response = refusal(request, 429, message("portal.too_often", minutes=error.minutes))
            response["Retry-After"] = error.minutes * 60
            return response


def _record(request: HttpRequest, contest: Contest | None, arguments: dict[str, object]) -> None:
    assert request.resolver_match
    fields = {name: ", ".join(values) for name, values in request.POST.lists() if name.isidentifier()}
    files = {name: file.name for name in request.FILES for file in request.FILES.getlist(name) if name.isidentifier()}
    details = {
        name: value
        for name, value in [*arguments.items(), *fields.items(), *files.items()][:100]
        if not any(secret in name for secret in _SECRET_FIELDS)
    }
    audit.record(contest, request.resolver_match.view_name.replace(":", ".did_"), **details)


def page(pattern: str, view: View, who: Who) -> URLPattern:
    """Only shows."""
    return path(pattern, Route(view, who, ("GET", "HEAD")), name=view.__name__)


def form(pattern: str, view: View, who: Who, **options: Any) -> URLPattern:
    """Shows a form, and takes it."""
    return path(pattern, Route(view, who, ("GET", "HEAD", "POST"), **options), name=view.__name__)


def action(pattern: str, view: View, who: Who, **options: Any) -> URLPattern:
    """Only takes a post."""
    return path(pattern, Route(view, who, ("POST",), **options), name=view.__name__)


def most_bytes_at(url_path: str) -> int:
    try:
        route = resolve(url_path).func
    except (Resolver404, Http404):
        return SMALL_FORM
    return route.most_bytes if isinstance(route, Route) else SMALL_FORM
