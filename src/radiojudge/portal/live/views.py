"""The scoreboard, the address that loggers post to, and the panel's page of keys."""

import re
from base64 import b64decode
from contextlib import suppress

from django import forms
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal import audit
from radiojudge.portal.forms import CallField, Form, LongText
from radiojudge.portal.live import scoring
from radiojudge.portal.live.models import new_feed_key
from radiojudge.portal.live.posts import MOST_BYTES, read_post, too_large
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import done, json_answer, language, show, url
from radiojudge.texts import InputError, Message, message

REFRESH_SECONDS = 60


class KeysForm(Form):
    section = "live"
    calls = LongText(max_length=10_000)
    category = forms.ChoiceField(required=False)

    def clean_calls(self) -> list[str]:
        return [CallField().clean(word) for word in re.findall(r"[^\s,;]+", self.cleaned_data["calls"])]


def scoreboard(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if not scoring.has_scoreboard(contest):
        raise Http404
    response = show(request, "live/scoreboard.html", contest=contest, tables=scoring.tables(contest))
    response["Refresh"] = REFRESH_SECONDS
    return response


def post_score(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    """Answers with the `Status` that loggers look for."""
    feed = contest.feeds.filter(key=_key_in(request)).first()
    if feed is None:
        response = _refused(401, message("live.unknown_key"))
        response["WWW-Authenticate"] = 'Basic realm="scores"'
        return response
    if int(request.META.get("CONTENT_LENGTH") or 0) > MOST_BYTES:
        return _refused(413, *too_large().messages)
    is_multipart = request.content_type == "multipart/form-data"
    try:
        scoring.take_post(feed, read_post(request.POST.get("xml", "").encode() if is_multipart else request.body))
    except InputError as error:
        return _refused(400, *error.messages)
    return json_answer({"Status": "OK"})


def _key_in(request: HttpRequest) -> str:
    """The password of Basic authentication or, for a logger that has none, `?key=`."""
    key = request.GET.get("key", "")
    scheme, _, credentials = request.headers.get("Authorization", "").partition(" ")
    if not key and scheme.lower() == "basic":
        with suppress(ValueError):
            key = b64decode(credentials).decode("latin-1").partition(":")[2]
    return re.sub("[^0-9a-z]", "", key.lower())


def _refused(status: int, cause: Message) -> HttpResponseBase:
    return json_answer({"Status": "Error", "Description": cause.text(language()), "code": cause.code}, status)


def keys(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    form = KeysForm.of(request)
    form.offer("category", [("", "—"), *((code, code) for code in contest.rules.category_codes)])
    if form.is_valid():
        with form.reporting():
            scoring.issue_keys(contest, **form.cleaned_data)
            return done(request, url("live:keys", contest))
    return show(request, "live/keys.html", contest=contest, form=form, feeds=contest.feeds.all())


def renew_key(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    """The score goes too: whoever had the old key may have posted it."""
    feed = get_object_or_404(contest.feeds, pk=number)
    feed.key, feed.score, feed.qsos, feed.updated = new_feed_key(), None, None, None
    feed.save()
    audit.record(contest, "live.did_renew_key", call=feed.name)
    return done(request, url("live:keys", contest))


def remove_key(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    feed = get_object_or_404(contest.feeds, pk=number, name_is_call=True)
    feed.delete()
    audit.record(contest, "live.did_remove_key", call=feed.name)
    return done(request, url("live:keys", contest))
