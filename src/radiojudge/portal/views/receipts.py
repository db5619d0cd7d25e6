"""An entrant's private page."""

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from radiojudge.portal import protests
from radiojudge.portal.forms import Form, LongText
from radiojudge.portal.intake import versions
from radiojudge.portal.intake.answers import standing_of
from radiojudge.portal.intake.completing import may_complete
from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.judging.released import folder_of, language_of, results_of
from radiojudge.portal.models import Receipt
from radiojudge.portal.pages import done, download, language, own_file, show, url
from radiojudge.portal.plugins import plugins
from radiojudge.portal.views.sending import SendingForm, takes_logs


class ProtestForm(Form):
    section = "portal"
    matter = LongText(rows=6)


def receipt_page(request: HttpRequest, receipt: Receipt) -> HttpResponseBase:
    contest, calendar = receipt.contest, Calendar(receipt.contest)
    files, release = list(receipt.submissions.reverse()), contest.latest_release
    # The newest whatever became of it, and all that still matter.
    shown = [
        file for file in files if file is files[0] or file.state in ("current", "waiting") or versions.may_confirm(file)
    ]
    return show(
        request,
        "public/receipt.html",
        contest=contest,
        receipt=receipt,
        shown=[(file, standing_of(file, calendar)) for file in shown],
        earlier=[file for file in files if file not in shown],
        may_complete=may_complete,
        form=SendingForm() if takes_logs(contest) else None,
        release=release,
        results=results_of(receipt, release) if release else [],
        may_protest=receipt.trusted and protests.window_is_open(contest),
        panels=[panel for app in plugins() for panel in app.receipt_panels(request, receipt)],
        language_of=language_of,
    )


def own_log(request: HttpRequest, receipt: Receipt, number: int) -> HttpResponseBase:
    submission = get_object_or_404(receipt.submissions, pk=number)
    return download(submission.name, submission.file.read())


def confirm(request: HttpRequest, receipt: Receipt, number: int) -> HttpResponseBase:
    versions.confirm(get_object_or_404(receipt.submissions, pk=number), beside_rivals="beside" in request.POST)
    return done(request, url("receipt_page", receipt))


def report(request: HttpRequest, receipt: Receipt, position: int) -> HttpResponseBase:
    release = receipt.contest.latest_release
    results = results_of(receipt, release) if release else []
    if release is None or position >= len(results):
        raise Http404
    stem = results[position].entry.stem
    if release.public_reports:
        shown = language_of(release, language())
        return done(request, url("release_file", receipt.contest, release.number, shown, f"site/entrants/{stem}.html"))
    return own_file(folder_of(release, language()) / "reports" / f"{stem}.html")


def protest(request: HttpRequest, receipt: Receipt) -> HttpResponseBase:
    form = ProtestForm.of(request)
    if form.is_valid():
        with form.reporting():
            protests.protest_by_link(receipt, form.cleaned_data["matter"])
            return done(request, url("receipt_page", receipt), "portal.protest_is_filed")
    return show(request, "form.html", contest=receipt.contest, form=form, page="portal.protest")
