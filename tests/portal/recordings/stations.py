"""Small contests with recordings. Their tours are cut to minutes, so that real files cover them."""

from datetime import datetime

from audio.sounds import recording
from building import CUP, RRTC, Air, cabrillo, rules, source
from django.test import Client
from portal.factories import a_contest, judged, send_all, sent, upload

from radiojudge.portal import contests
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.pages import url
from radiojudge.portal.recordings.models import RecordingFile

SHORT_TOURS = ("14T18:59", "14T15:02", "15T09:59", "15T06:00", "least_part_minutes = 60", "least_part_minutes = 1")
OTHERS = [f"UA3A{one}{two}" for one in "ABC" for two in "ABCDEFGHIJ"]
NIGHT, DAY = datetime(2017, 1, 14, 15), datetime(2017, 1, 15, 6)
ROSTER = "entry,category,subject,tour,call,code\nMoscow,CH-TWO,MA,1,R39MA,XYZ\nTver,CH-TWO,TV,1,R38PN,KLM\n"


def night(kind="cbr.mp3"):
    """Three minutes; 15:01:10 beeps on the left, and 15:01:40 on the right."""
    return recording(kind, 180, (70,), (100,))


def day():
    return recording("adts.aac", 60, (20,))


def a_cup(*changes, rivals=0, **options):
    """UA4AZZ leads with thirty QSOs at night, ten a minute from line 3, and one by day. Gives its receipt too."""
    contest = a_contest(rules(CUP, *SHORT_TOURS, *changes), **options)
    air = Air("2017-01-14", "{serial:03}{place}", dict.fromkeys(["UA4AZZ", *OTHERS], "KO85"))
    for number, call in enumerate(OTHERS):
        air.work("UA4AZZ", call, f"150{number // 10}")
    air.work("UA4AZZ", OTHERS[0], "0600", day="2017-01-15").work(*OTHERS[:2], "1502").work(*OTHERS[1:3], "1502")
    logs = [
        sent(contest, log, f"{call}.cbr", "panel", at=None) for call, log in air.files(absent=OTHERS[rivals:]).items()
    ]
    return contest, logs[0].receipt


def a_championship():
    short = ("T08:59", "T07:00", "T10:59", "T09:00", "T12:59", "T11:00", "T14:59", "T13:00")
    contest = a_contest(rules(RRTC, *short))
    set_table(contest, "roster", ROSTER)
    qsos = {"R39MA": "XYZ R38PN 599 KLM", "R38PN": "KLM R39MA 599 XYZ", "UA3AAA": "29 UA3BBB 599 29"}
    logs = {
        f"{call}.cbr": cabrillo(call, [f"14020 CW 2019-07-20 0700 {call} 599 {rest}"]) for call, rest in qsos.items()
    }
    send_all(contest, logs, "panel")
    return contest


def set_table(contest, name, text):
    with contest.locked():
        contests.set_table(contest, name, source(f"{name}.csv", text))


def send(receipt, name, content, **fields):
    return Client().post(url("recordings:send", receipt), {"parts": upload(name, content), "radios": 2} | fields)


def hand_in(client, contest, station, name, content):
    return client.post(
        url("recordings:hand_in", contest, station=station), {"parts": upload(name, content), "radios": 2}
    )


def align(client, contest, name, moment, second="0:00:00", station="UA4AZZ"):
    file = RecordingFile.objects.get(name=name, removed=None)
    fields = {"file": file.pk, "second": second, "moment": moment.isoformat()}
    return client.post(url("recordings:align", contest, station=station), fields)


def names():
    return [file.name for file in RecordingFile.objects.filter(removed=None)]


def questions(contest, draft=None):
    """About recordings, by entry and kind."""
    found = (matter for matter in open_matters(contest, draft or judged(contest)) if "recording" in matter.key)
    return {(one.question.proposal.entry, one.question.kind.removeprefix("recording_")): one for one in found}
