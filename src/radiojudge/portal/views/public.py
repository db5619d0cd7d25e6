"""What anyone may see."""

from functools import lru_cache

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal import protests
from radiojudge.portal.intake.deadlines import deadlines_of
from radiojudge.portal.intake.listing import listed_files, received_logs
from radiojudge.portal.judging.comparing import compared
from radiojudge.portal.judging.released import file_of, folder_of, language_of
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import download, own_file, show
from radiojudge.portal.plugins import plugins
from radiojudge.portal.views.sending import SendingForm, takes_logs

# Releases never change, and anyone may ask.
_compared_once = lru_cache(maxsize=20)(compared)


def home(request: HttpRequest) -> HttpResponseBase:
    return show(request, "public/home.html", contests=Contest.objects.order_by("-created"))


def contest_page(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(
        request,
        "public/contest.html",
        contest=contest,
        form=SendingForm() if takes_logs(contest) else None,
        deadlines=deadlines_of(contest),
        release=contest.latest_release,
        protests_are_open=protests.window_is_open(contest),
        calls=listed_files(contest).values("call").distinct().order_by().count(),
        panels=[panel for app in plugins() for panel in app.contest_panels(request, contest)],
        language_of=language_of,
    )


def logs_received(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return show(request, "public/logs.html", contest=contest, logs=received_logs(contest))


def rule_file(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    return download(f"{contest.slug}.toml", contest.rules_text.encode())


def results(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    releases = contest.releases.reverse()
    return show(request, "public/results.html", contest=contest, releases=releases, language_of=language_of)


def release_changes(request: HttpRequest, contest: Contest, number: int) -> HttpResponseBase:
    before, after = (get_object_or_404(contest.releases, number=one) for one in (number - 1, number))
    # Verdicts quote the logs.
    groups = _compared_once(folder_of(before, ""), folder_of(after, ""), kinds=("scores", "places", "awards"))
    return show(request, "public/changes.html", contest=contest, before=before, after=after, groups=groups)


def release_file(request: HttpRequest, contest: Contest, number: int, language: str, name: str) -> HttpResponseBase:
    path = file_of(get_object_or_404(contest.releases, number=number), language, name, for_the_panel=False)
    if path is None:
        raise Http404
    return own_file(path)
