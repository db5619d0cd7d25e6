"""What every request passes: the choice of language, the size limit, and the headers that keep pages private."""

import codecs
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation

from radiojudge.portal.pages import refusal
from radiojudge.portal.routes import most_bytes_at
from radiojudge.texts import LANGUAGES, message

POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
_YEAR = 365 * 24 * 3600


class PortalMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # Some of Python's codecs, which a client may name, give halves of characters that nothing can store.
        if request.encoding and not codecs.lookup(request.encoding).name.startswith(("cp", "iso8859", "koi8")):
            request.encoding = "utf-8"
        chosen = request.GET.get("lang", "")
        if chosen in LANGUAGES:
            translation.activate(chosen)
        response = _refusal(request) or self.get_response(request)
        if chosen in LANGUAGES:
            response.set_cookie(settings.LANGUAGE_COOKIE_NAME, chosen, max_age=_YEAR, samesite="Lax")
        response.headers.setdefault("Content-Security-Policy", POLICY)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response


def _refusal(request: HttpRequest) -> HttpResponseBase | None:
    # PostgreSQL can neither store nor look for a NUL.
    if "%00" in request.get_full_path():
        return refusal(request, 400, message("portal.bad_request"))
    length = str(request.META.get("CONTENT_LENGTH", ""))
    if length.isdecimal() and int(length) > (most := most_bytes_at(request.path_info)):
        return refusal(request, 413, message("portal.too_large", megabytes=max(1, most // 2**20)))
    return None
