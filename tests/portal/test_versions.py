"""Which of a call's files is judged, and whose link counts."""

import io
import zipfile

import pytest
from building import CUP, RRTC, VHF, cabrillo, edi
from django.test import Client
from portal.factories import DAY, a_contest, judged, member, released, sent, text_of, three_logs, upload, work

from radiojudge.logs.sources import Source
from radiojudge.portal import contests, protests
from radiojudge.portal.intake.versions import for_the_panel
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.judging.releasing import cautions
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")
NIGHT, DAYTIME = "2017-01-14 151", "2017-01-15 061"


def cup(when, khz, count):
    return cabrillo("UA3AAA", [f"{khz} CW {when}{n} UA3AAA 00{n + 1}KO85 UA{n}BBB 001KO59" for n in range(count)])


def vhf(band, worked="UA3BBB"):
    return edi("UA3AAA", "KO85SS", band, [f"170603;1410;{worked};1;59;001;59;001;;KO95AA;1;;;;"])


def on_site(header_call, count=1):
    return cabrillo(header_call, [f"14012 CW 2019-07-20 07{n}0 R39MA 599 XYZ UA{n}BBB 599 29" for n in range(count)])


def give_roster(contest):
    with contest.locked():
        contests.set_table(contest, "roster", Source.of("r.csv", b"entry,category,tour,call\nTver,CH-TWO,1,R39MA"))


def settle(contest, file, choice, **more):
    member(contest).post(url("settle_log", contest, file.pk), {"choice": choice, "reason": "Asked", **more})


def states(contest):
    return list(contest.submissions.values_list("state", flat=True))


def kinds(contest):
    return {matter.question.kind for matter in open_matters(contest, judged(contest))}


def test_files_sent_together_are_all_judged_and_a_new_version_replaces_only_its_part():
    contest = a_contest(CUP)
    parts = [cup(NIGHT, 7012, 3), cup(NIGHT, 3512, 4), cup(DAYTIME, 14012, 2)]
    Client().post(url("send", contest), {"logs": [upload(f"{n}.cbr", part) for n, part in enumerate(parts)]})
    sent(contest, cup(NIGHT, 3512, 5), receipt=contest.receipts.get())
    assert states(contest) == ["current", "replaced", "current", "current"]
    assert judged(contest).entry("UA3AAA").claimed_qsos == 10


def test_another_tour_never_replaces_the_first_unasked_and_both_may_be_kept():
    contest = a_contest(CUP)
    receipt = sent(contest, cup(NIGHT, 7012, 3)).receipt
    held = [sent(contest, cup(DAYTIME, khz, 4), receipt=receipt) for khz in (7012, 14012)]
    assert text_of(Client().get(url("receipt_page", receipt))).count("Keep both") == 2
    assert "desk.logs_unconfirmed" in [one.code for one in cautions(contest, None, final=False)]
    for file in held:
        Client().post(url("confirm", receipt, file.pk), {"beside": 1})
    assert (states(contest), "spare_file" in kinds(contest)) == (["current"] * 3, True)


def test_a_file_that_came_in_time_may_be_confirmed_after_the_deadline():
    contest = a_contest(CUP, due_in=-9 * DAY)
    receipt = sent(contest, cup(NIGHT, 7012, 3), at=contest.deadline).receipt
    Client().post(url("confirm", receipt, sent(contest, cup(NIGHT, 7012, 2), at=contest.deadline, receipt=receipt).pk))
    assert states(contest) == ["replaced", "current"]


def test_a_stranger_cannot_take_an_on_site_seat_by_the_call_in_the_lines():
    contest = a_contest(RRTC)
    sent(contest, on_site("UA1YYY", 2))
    give_roster(contest)
    sent(contest, on_site("R39MA"), channel="panel", at=None)
    late = sent(contest, on_site("UA1ZZZ", 3))
    assert (late.state, late.receipt.trusted, late.reading.category == "CH-TWO") == ("waiting", False, False)
    assert "seated" in kinds(contest)
    assert Client().get(url("logs_api", contest)).json()["logs"] == []


def test_an_on_site_station_protests_under_its_name_and_protests_count_from_one_in_each_contest():
    other, contest = a_contest(), a_contest(RRTC)
    protests.file_protest(other, "UA3AAA", "Line 3")
    give_roster(contest)
    file = sent(contest, on_site("R39MA"), channel="panel", at=None)
    released(contest)
    Client().post(url("protest", file.receipt), {"matter": "Line 3"})
    assert list(contest.protests.values_list("number", "by")) == [(1, "Tver")]


def test_logs_of_another_year_raise_a_question():
    contest = a_contest()
    sent(contest, three_logs()["UA3AAA"].replace("2013-12-29", "2012-12-23"))
    assert "other_dates" in kinds(contest)


def test_a_name_stays_with_the_station_that_it_is_right_for():
    contest = a_contest(RRTC)
    give_roster(contest)
    sent(contest, on_site("UA1YYY").replace("R39MA", "UA1YYY"), "r39ma.cbr")
    sent(contest, on_site("R39MA"), "R39MA.cbr", "panel", at=None)
    assert list(contest.submissions.values_list("name", flat=True)) == ["R39MA (2).cbr", "R39MA.cbr"]
    assert "sanction_own_call" not in kinds(contest)


def test_judging_reads_the_log_that_the_robot_read_whatever_its_name():
    contest, packed, logs = a_contest(due_in=-DAY), io.BytesIO(), three_logs()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inside", logs["UA1BBB"])
    sent(contest, logs["UA3AAA"].encode() + packed.getvalue(), "UA3AAA.dat")
    sent(contest, logs["RK9CCC"], "my  log .cbr")
    table = "Time;Frequency;Heard;Exchange;Counterpart\n2013-12-29 00:10;7012;UA3AAA;001 50N30O;UA1BBB\n"
    assert sent(contest, table, "R3A-847.csv").call == "R3A-847"
    assert [entry.name for entry in judged(contest).summary.entries] == ["R3A-847", "RK9CCC", "UA3AAA"]


def test_a_forger_who_was_first_is_shown_to_the_panel_and_then_loses_the_link():
    contest = a_contest(VHF)
    forged, again, real = (sent(contest, vhf("144 MHz", worked)) for worked in ("UA3XXX", "UA3XXX", "UA3BBB"))
    assert (again.cause, real.cause, list(for_the_panel(contest))) == ("repeat", "once", [real])
    settle(contest, real, "take")
    forged.receipt.refresh_from_db()
    added = sent(contest, vhf("432 MHz"), receipt=forged.receipt)
    assert list(for_the_panel(contest)) == [added]
    released(contest)
    assert [Client().get(url("report", one.receipt, 0)).status_code for one in (forged, real)] == [404, 200]


def test_a_withdrawn_log_does_not_come_back_by_itself():
    contest, log = a_contest(), three_logs()["UA3AAA"]
    first = sent(contest, log)
    settle(contest, first, "decline")
    first.receipt.refresh_from_db()
    assert [sent(contest, log, receipt=receipt).cause for receipt in (None, first.receipt)] == ["after_declined"] * 2


@pytest.mark.parametrize(("ticked", "status"), [("on", 200), ("", 404)])
def test_the_panels_corrected_copy_may_stay_under_the_entrants_link(ticked, status):
    contest, log = a_contest(), three_logs()["UA3AAA"]
    own = sent(contest, log)
    settle(contest, sent(contest, log + "\n", channel="panel", at=None), "take", same_sender=ticked)
    released(contest)
    assert Client().get(url("report", own.receipt, 0)).status_code == status


def test_a_link_can_be_replaced():
    contest = a_contest()
    file = sent(contest, three_logs()["UA3AAA"])
    member(contest).post(url("change_link", contest, file.pk))
    links = (url("receipt_page", receipt) for receipt in (file.receipt, contest.receipts.get()))
    assert [Client().get(link).status_code for link in links] == [404, 200]


@pytest.mark.parametrize(("ticked", "status"), [("on", "ranked"), ("", "checklog")])
def test_the_panel_is_told_what_a_late_band_does_to_the_entry(ticked, status):
    contest = a_contest(VHF, due_in=-DAY)
    late = sent(contest, vhf("432 MHz"), receipt=sent(contest, vhf("144 MHz"), at=contest.deadline).receipt)
    assert "whole entry a checklog" in text_of(member(contest).get(url("log_page", contest, late.pk)))
    settle(contest, late, "take", in_time=ticked)
    assert (judged(contest).entry("UA3AAA").status, states(contest)) == (status, ["current"] * 2)


def test_a_corrected_call_belongs_to_the_files_and_is_guarded_like_any_other():
    contest = a_contest(VHF)
    sent(contest, vhf("432 MHz"), receipt=sent(contest, vhf("144 MHz")).receipt)
    judge = member(contest)
    judged(contest)
    for entry, value in (("UA3AAA", "PCall: UA3AAB"), ("UA3AAB", "PClub: Tver")):
        judge.post(url("decide", contest, action="header"), {"entry": entry, "value": value, "reason": "A slip"})
        work(contest)
    assert [log["call"] for log in Client().get(url("logs_api", contest)).json()["logs"]] == ["UA3AAB"]
    assert sent(contest, vhf("144 MHz").replace("UA3AAA", "UA3AAB")).state == "refused"
    settle(contest, sent(contest, vhf("144 MHz", "UA3CCC")), "add")
    assert {one.name: len(one.files) for one in judged(contest).summary.entries} == {"UA3AAA": 1, "UA3AAB": 2}
    judge.post(url("undo", contest, contest.decisions.first().pk))
    work(contest)
    assert [one.name for one in latest_draft(contest).summary.entries] == ["UA3AAA"]
