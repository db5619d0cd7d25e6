"""What views answer with: pages, notices, refusals, links and files, in the visitor's language."""

import mimetypes
import os
from pathlib import Path

from django.conf import settings
from django.contrib import messages
from django.forms import BaseForm, BaseFormSet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import get_language

from radiojudge.portal.models import Contest, Receipt
from radiojudge.texts import Language, Message, say


def language() -> Language:
    return "ru" if get_language() == "ru" else "en"


def words(code: str, /, **values: object) -> str:
    return say(code, language(), **values)


def url(name: str, /, *arguments: object, **query: object) -> str:
    """`name` is `app:view`, or one of the portal's own views. Takes a contest or a receipt as it is."""
    parts = [
        one.slug if isinstance(one, Contest) else one.key if isinstance(one, Receipt) else one for one in arguments
    ]
    return reverse(name if ":" in name else f"portal:{name}", args=parts, query=query)


def absolute(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def show(request: HttpRequest, template: str, /, status: int = 200, **values: object) -> HttpResponse:
    """With the status 400 if one of the values is a form that has errors."""
    forms = (value for value in values.values() if isinstance(value, BaseForm | BaseFormSet))
    return render(request, template, values, status=400 if any(any(form.errors) for form in forms) else status)


def done(request: HttpRequest, to: str, notice: str = "", /, **values: object) -> HttpResponseRedirect:
    """Ends a post. `notice` is the code of a text for the top of the next page."""
    if notice:
        messages.success(request, words(notice, **values))
    return HttpResponseRedirect(to)


def refusal(request: HttpRequest, status: int, *causes: Message) -> HttpResponse:
    if request.path.startswith("/api/"):
        told = [{"line": None, "level": "error", "code": one.code, "text": one.text(language())} for one in causes]
        return json_answer({"accepted": False, "messages": told}, status)
    return show(request, "refusal.html", status=status, causes=causes)


def json_answer(data: dict[str, object], status: int = 200) -> JsonResponse:
    return JsonResponse(data, status=status, json_dumps_params={"ensure_ascii": False})


def download(name: str, data: bytes) -> HttpResponse:
    """Always as an attachment: a file that somebody sent must never run as a page of ours."""
    kind = "application/pdf" if data.startswith(b"%PDF") else "application/octet-stream"
    return HttpResponse(data, kind, headers={"Content-Disposition": content_disposition_header(True, name) or ""})


# Not left to the system: Windows's registry often has these wrong.
_TYPES = mimetypes.MimeTypes()


def own_file(path: Path) -> FileResponse:
    """One that the engine wrote. Its pages carry their own styles and script."""
    kind = _TYPES.guess_type(path.name)[0] or "application/octet-stream"
    # Unlike the method of Path, this takes any name, and is false for Windows's devices.
    if not os.path.isfile(path):  # noqa: PTH113
        raise Http404
    response = FileResponse(
        path.open("rb"), content_type=f"{kind}; charset=utf-8" if kind.startswith("text/") else kind
    )
    if kind == "text/html":
        response["Content-Security-Policy"] = "default-src 'self' 'unsafe-inline' data:; frame-ancestors 'none'"
    return response
