import tracemalloc
from datetime import timedelta

import pytest
from audio.sounds import KINDS, recording
from django.contrib.auth.models import AnonymousUser
from django.test import Client, RequestFactory
from django.urls import resolve
from django.utils import timezone
from portal.factories import a_contest, body_of, judged, member, send_all, text_of, three_logs, upload
from portal.recordings.stations import a_championship, a_cup, day, hand_in, names, night, send

from radiojudge.portal.models import Event
from radiojudge.portal.pages import url
from radiojudge.portal.recordings.models import RecordingFile
from radiojudge.portal.recordings.views.uploading import MEGABYTES_A_DAY

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


def page_of(receipt):
    return text_of(Client().get(url("receipt_page", receipt)))


def refused(response):
    assert response.status_code in (400, 409)
    return text_of(response)


def test_an_entrant_uploads_by_the_private_link_and_sees_the_checks(portal):
    _, receipt = a_cup()
    assert "At most 100 MB a tour" in page_of(receipt)
    assert send(receipt, "day.aac", recording("adts.aac", 30, channels=1)).status_code == 302
    assert "The recording lasts 0:00:30, and the operating time is 0:04:00" in page_of(receipt)
    send(receipt, "ua4azz-1.mp3", night())
    for fault in ("should be ua4azz-1.aac", "only to a station with one radio", "This part lasts 0:00:30"):
        assert fault in page_of(receipt)
    Client().post(url("recordings:take_back", receipt), {"file": RecordingFile.objects.first().pk})
    send(receipt, "ua4azz-2.aac", day())
    assert "The files meet the regulation" in page_of(receipt)
    assert [file.path.read_bytes() for file in RecordingFile.objects.filter(removed=None)] == [night(), day()]
    assert Event.objects.filter(action="recordings.did_send").count() == 3


def test_every_format_is_taken_and_a_replaced_file_is_kept():
    _, receipt = a_cup()
    for kind in KINDS:
        assert send(receipt, "all.bin", recording(kind, 3, (1,))).status_code == 302
    assert names() == ["all.bin"]
    assert [file.path.exists() for file in RecordingFile.objects.all()] == [True] * len(KINDS)


def test_refusals_say_why_and_leave_nothing_behind(portal):
    _, receipt = a_cup('"wma", ', "")
    for content, cause in [
        (b"ffconcat version 1.0\nfile ../../secret-key\n", "This is not a recording"),
        (night()[:300_000], "damaged or cut short at 0:01:15"),
        (recording("asf.wma", 3, (1,)), "the regulation accepts only MP3, AAC, WAV"),
        (b"", "empty"),
    ]:
        assert cause in refused(send(receipt, "a.mp3", content))
    assert not [path for path in (portal / "recordings").rglob("*") if path.is_file()]


def test_one_bad_file_does_not_keep_out_the_others():
    _, receipt = a_cup()
    files = [upload("log.txt", "QSO"), upload("ua4azz-1.mp3", night()), upload("ua4azz-2.mp3", night())]
    said = refused(send(receipt, "a", "", parts=files))
    assert "log.txt: This is not" in said and "already here as ua4azz-1.mp3" in said
    assert names() == ["ua4azz-1.mp3"]


def test_a_file_comes_in_pieces_which_may_be_repeated_but_not_skipped():
    _, receipt = a_cup()

    def piece(offset):
        return send(receipt, "a.mp3", night()[offset : offset + 300_000], size=len(night()), offset=offset, token="t")

    assert piece(0).json() == {"errors": []}
    assert "broke off" in piece(600_000).json()["errors"][0]
    assert [piece(offset).status_code for offset in (300_000, 300_000)] == [200, 200]
    assert names() == []
    assert [piece(600_000).json() for _ in range(2)] == [{"errors": []}] * 2
    assert RecordingFile.objects.get().path.read_bytes() == night()


def test_a_file_past_the_limit_is_refused_at_its_first_piece():
    contest, receipt = a_cup()
    assert "201 MB; the limit is 100 MB a tour" in refused(send(receipt, "a", b"x", size=200 * 2**20 + 1, token="t"))
    huge = {"parts": upload("a", b"x"), "radios": 1, "size": 2**40, "token": "t"}
    assert "at most 6144 MB" in refused(
        member(contest).post(url("recordings:hand_in", contest, station="UA4AZZ"), huge)
    )


def test_one_address_cannot_fill_the_disk():
    _, receipt = a_cup()
    MEGABYTES_A_DAY.count("127.0.0.1", MEGABYTES_A_DAY.most)
    assert (send(receipt, "a.mp3", day()).status_code, names()) == (429, [])


def test_an_upload_streams_to_the_disk():
    _, receipt = a_cup()
    fields = {"parts": upload("a.wav", recording("pcm.wav", 3, (1,))[:78] + bytes(40 * 2**20)), "radios": 2}
    request = RequestFactory().post(url("recordings:send", receipt), fields | {"token": "t"})
    request.user = AnonymousUser()
    tracemalloc.start()
    try:
        response = resolve(request.path).func(request, receipt=receipt.key)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        request.close()
    assert (response.status_code, RecordingFile.objects.get().size > 40 * 2**20, peak < 5 * 2**20) == (200, True, True)


def test_after_the_deadline_only_the_panel_uploads_and_it_may_bring_a_damaged_file():
    contest, receipt = a_cup()
    send(receipt, "ua4azz-1.mp3", night())
    contest.deadline = timezone.now() - timedelta(minutes=2)
    contest.save()
    assert "Now only the panel" in refused(send(receipt, "ua4azz-2.aac", day()))
    assert "Now only the panel" in refused(Client().post(url("recordings:take_back", receipt), {"file": 1}))
    assert (
        hand_in(member(contest, "secretary"), contest, "UA4AZZ", "ua4azz-2.mp3", night()[:300_000]).status_code == 302
    )
    assert "after the deadline" in page_of(receipt) and "damaged or cut short" in page_of(receipt)
    assert names() == ["ua4azz-1.mp3", "ua4azz-2.mp3"]


def test_the_rule_files_own_deadline_holds_unless_the_panel_has_moved_the_logs():
    contest, receipt = a_cup(due_in=None)
    assert "may upload until 2017-01-16 23:59" in text_of(Client().get(url("contest_page", contest)))
    assert "until 2017-01-16 23:59" in refused(send(receipt, "a.mp3", night()))


def test_nobody_changes_what_is_not_theirs():
    contest, receipt = a_cup(rivals=1)
    hand_in(member(contest), contest, "UA4AZZ", "a.mp3", night())
    number = RecordingFile.objects.get().pk
    stranger, rival = contest.receipts.create(call="UA4AZZ", trusted=False), contest.receipts.get(call="UA3AAA")
    assert "a.mp3" not in page_of(stranger) + page_of(rival)
    assert "until the panel confirms" in refused(send(stranger, "b.mp3", day()))
    assert "only it can change" in refused(send(receipt, "A.MP3", day()))
    for link in (receipt, stranger, rival):
        refused(Client().post(url("recordings:take_back", link), {"file": number}))
    assert names() == ["a.mp3"]


def test_a_files_name_stays_text():
    contest, receipt = a_cup()
    send(receipt, "<img src=x>..\\..\\<b>con.exe", night())
    assert b"&lt;b&gt;con.exe" in Client().get(url("receipt_page", receipt)).content
    response = member(contest).get(url("recordings:original", contest, RecordingFile.objects.get().pk))
    assert (response["Content-Disposition"], body_of(response)) == ('attachment; filename="_b_con.mp3"', night())


def test_a_referee_uploads_for_an_on_site_station_and_no_call_is_tied_to_it():
    contest = a_championship()
    referee, link = member(contest, "referee"), contest.receipts.create(call="R39MA", trusted=True)
    before = page_of(link)
    assert hand_in(referee, contest, "Moscow", "moscow.mp3", night()).status_code == 302
    assert hand_in(referee, contest, "UA3AAA", "a.mp3", night()).status_code == 404
    judged(contest)
    seen = [text_of(referee.get(url("recordings:hand_in", contest, station=name))) for name in ("", "Moscow")]
    assert "moscow.mp3" in seen[1] and "R39MA" not in " ".join(seen)
    assert page_of(link) == before
    send(link, "a-forgery.aac", day())
    shown = text_of(member(contest).get(url("recordings:station", contest, station="Moscow")))
    assert "moscow.mp3" in shown and "forgery" not in shown
    assert referee.get(url("recordings:station", contest, station="Moscow")).status_code == 403


def test_a_contest_without_recordings_shows_none_of_it():
    contest = a_contest()
    receipt, chief = send_all(contest, three_logs())["UA3AAA"].receipt, member(contest)
    judged(contest)
    for path in (url("receipt_page", receipt), url("overview", contest), url("entry_page", contest, entry="UA3AAA")):
        assert b"recording" not in chief.get(path).content.lower()
    paths = [
        url(f"recordings:{name}", contest, station="UA3AAA") for name in ("recordings", "station", "hand_in", "listen")
    ]
    assert {chief.get(path).status_code for path in [*paths, url("recordings:send", receipt)]} == {404}
