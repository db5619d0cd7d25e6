"""Django's own refusals, in our words."""

from django.core.exceptions import RequestDataTooBig, TooManyFilesSent
from django.http import HttpRequest, HttpResponse

from radiojudge.portal.pages import refusal
from radiojudge.texts import message


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    is_too_much = isinstance(exception, RequestDataTooBig | TooManyFilesSent)
    return refusal(request, 400, message("portal.too_many_files" if is_too_much else "portal.bad_request"))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, message("portal.not_found"))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, 403, message("portal.stale_form"))


def our_fault(request: HttpRequest) -> HttpResponse:
    return refusal(request, 500, message("portal.our_fault"))
