"""A judge plays any QSO's minute, and marks it as heard or missing."""

from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponseBase

from radiojudge.portal.access import name_of
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import done, json_answer, language, show, url, words
from radiojudge.portal.recordings.hearing import Hearing, seed_of
from radiojudge.portal.recordings.stations import Recording, rules_of, station_of
from radiojudge.texts import InputError, message

_MARKS = {"heard": True, "missing": False, "unheard": None}


def _hearing(request: HttpRequest, contest: Contest) -> Hearing:
    """Of the station named, or of the one whose log is named."""
    rules_of(contest)
    draft, station = latest_draft(contest), request.GET.get("station")
    for entry in draft.summary.entries if draft else ():
        if draft and (station == station_of(entry) or request.GET.get("file") in entry.files):
            return Hearing(Recording.at_desk(contest, station_of(entry), draft), draft)
    raise Http404


def listen(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    hearing = _hearing(request, contest)
    if not hearing.recording.timeline:
        return done(request, url("recordings:station", contest, station=hearing.recording.station))
    everything = "all" in request.GET or "file" in request.GET
    return show(
        request,
        "recordings/listen.html",
        contest=contest,
        recording=hearing.recording,
        hearing=hearing,
        everything=everything,
        qsos=[qso for qso in hearing.qsos if everything or qso in hearing.sample],
        chosen=(request.GET.get("file"), request.GET.get("line")),
        seed=seed_of(contest),
    )


def mark(request: HttpRequest, contest: Contest) -> HttpResponseBase:
    hearing, given = _hearing(request, contest), request.POST
    qso = next((qso for qso in hearing.qsos if f"{qso.submission}-{qso.line}" == given.get("qso")), None)
    try:
        # The judge must have listened to the recording as it is now.
        if qso is None or given.get("mark") not in _MARKS or given.get("version") != hearing.recording.aligned_version:
            raise InputError(message("recordings.changed"))
        with transaction.atomic():
            hearing.mark(qso, _MARKS[given["mark"]], name_of(request.user))
    except InputError as error:
        return json_answer({"error": error.messages[0].text(language())}, 409)
    state = hearing.state_of(qso)
    return json_answer(
        {
            "state": state,
            "label": words(f"recordings.state_{state}"),
            "tally": hearing.summary.text(language()),
            "isOver": hearing.is_over_the_limit,
        }
    )
