"""The HTTP API. docs/http-api.md is its contract."""

from django.http import HttpRequest, HttpResponseBase

from radiojudge.portal.intake.answers import notes_on
from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.intake.listing import received_logs
from radiojudge.portal.intake.quotas import receive_from_the_public
from radiojudge.portal.intake.receiving import Arrival, Received
from radiojudge.portal.limits import address_of
from radiojudge.portal.models import Contest, Submission
from radiojudge.portal.pages import absolute, json_answer, language, refusal, url
from radiojudge.portal.stages import stage_of
from radiojudge.texts import message, plain_number, printable


def logs_api(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    if request.method != "POST":
        logs = [log._asdict() | {"claimed_score": plain_number(log.claimed_score)} for log in received_logs(contest)]
        return json_answer({"contest": contest.slug, "stage": stage_of(contest), "logs": logs})
    files, key = request.FILES.getlist("file"), request.POST.get("key", "")
    if len(files) != 1:
        return refusal(request, 400, message("portal.one_file_wanted"))
    receipt = contest.receipts.filter(key=printable(key)).first() if key else None
    if key and receipt is None:
        return refusal(request, 403, message("portal.unknown_key"))
    arrival = Arrival("api", address_of(request), receipt=receipt)
    (received,) = receive_from_the_public(contest, [(files[0].name or "", files[0].read())], arrival)
    answer = {"accepted": received.is_accepted, "messages": _messages(received)}
    if received.submission and received.is_accepted:
        return json_answer(answer | _receipt(request, received.submission), 201)
    return json_answer(answer, 409 if received.submission else 422)


def _messages(received: Received) -> list[dict[str, object]]:
    return [
        {"line": note.line, "level": note.level, "code": note.code, "text": note.text.text(language())}
        for note in notes_on(received)
    ]


def _receipt(request: HttpRequest, submission: Submission) -> dict[str, object]:
    assert submission.receipt
    reading = submission.reading
    return {
        "receipt": submission.pk,
        "key": submission.receipt.key,
        "link": absolute(request, url("receipt_page", submission.receipt)),
        "state": submission.state,
        "late": Calendar(submission.contest).is_late(submission),
        "received": submission.arrived,
        "file": submission.sent_name,
        "sha256": submission.file_id,
        "call": submission.call,
        "category": reading.category,
        "operators": [person.name or person.call for person in reading.operators if not person.coach],
        "qsos": reading.qsos,
        "claimed_score": plain_number(reading.score),
    }
