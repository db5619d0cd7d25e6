from datetime import UTC, date, datetime

import pytest
from building import CUP, RAEM, URAL, VHF, cabrillo
from django.test import Client
from django.utils import timezone
from portal.factories import DAY, a_contest, judged, member, sent, text_of, three_logs

from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")
CUP_LOG = cabrillo("UA3AAA", ["7012 CW 2017-01-14 1510 UA3AAA 001KO85 UA1BBB 001KO59"])


def at(written):
    return datetime.fromisoformat(written).replace(tzinfo=UTC)


def statuses(contest):
    return {entry.name: entry.status for entry in judged(contest).summary.entries}


@pytest.mark.only_on("sqlite")
@pytest.mark.parametrize(
    ("rules", "arrived", "postmark", "expected"),
    [
        (CUP, "2017-01-18T09:59:59", None, "ranked"),
        (CUP, "2017-01-18T10:00", None, "checklog"),
        (CUP, "2017-01-22T09:59:59", None, "checklog"),
        (CUP, "2017-01-22T10:00", None, "refused"),
        # Only RAEM dates a log by its postmark.
        (CUP, "2017-01-20T10:00", date(2017, 1, 16), "checklog"),
        (VHF, "2017-06-11T23:59:30", None, "ranked"),
        (VHF, "2017-06-12T00:00", None, "refused"),
        (URAL, "2023-01-01T00:00", None, "checklog"),
        (RAEM, "2014-01-29T00:00", None, "checklog"),
        (RAEM, "2014-02-12T00:00", date(2014, 1, 28), "ranked"),
        (RAEM, "2014-02-13T00:00", date(2014, 1, 28), "checklog"),
        (RAEM, "2014-02-01T00:00", date(2014, 1, 29), "checklog"),
    ],
)
def test_each_regulations_deadlines(rules, arrived, postmark, expected):
    assert Calendar(a_contest(rules, due_in=None)).timeliness("UA3AAA", at(arrived), postmark) == expected


@pytest.mark.parametrize(("days_late", "state"), [(3, "current"), (5, "refused")])
def test_the_later_deadlines_move_with_the_first(days_late, state):
    assert sent(a_contest(CUP, due_in=-days_late * DAY), CUP_LOG).state == state


def test_a_late_log_is_judged_as_a_checklog_and_its_report_says_why():
    contest = a_contest(CUP, due_in=None)
    file = sent(contest, CUP_LOG, at=at("2017-01-19T12:00"))
    assert "so it is a checklog" in text_of(Client().get(url("receipt_page", file.receipt)))
    (entry,) = judged(contest).summary.entries
    assert entry.status == "checklog"
    assert all(part in entry.status_reason.en for part in ("2017-01-19 12:00", "2017-01-18 09:59", "9.3"))


def test_a_late_version_does_not_cost_an_entrant_their_place():
    contest = a_contest(CUP, due_in=None)
    first = sent(contest, CUP_LOG, at=at("2017-01-16T12:00"))
    late = sent(contest, CUP_LOG + "\n", at=at("2017-01-19T12:00"), receipt=first.receipt)
    assert (late.state, late.cause, statuses(contest)) == ("waiting", "late", {"UA3AAA": "ranked"})


def test_an_extension_is_for_one_entrant_and_can_be_taken_back():
    contest = a_contest(due_in=-DAY)
    for log in three_logs().values():
        sent(contest, log)
    judge = member(contest, "judge")
    for until, status in ((timezone.now() + DAY, "ranked"), (timezone.now() - 9 * DAY, "checklog")):
        judge.post(
            url("extend_deadline", contest), {"call": "uа3aaa", "until": f"{until:%Y-%m-%dT%H:%M}", "reason": "Ill"}
        )
        assert statuses(contest) == {"RK9CCC": "checklog", "UA1BBB": "checklog", "UA3AAA": status}


def test_a_refused_log_is_kept_for_the_panel_to_take():
    contest = a_contest(CUP, due_in=None)
    file = sent(contest, CUP_LOG)
    assert file.state == "refused"
    member(contest, "judge").post(url("settle_log", contest, file.pk), {"choice": "take", "reason": "Useful"})
    assert statuses(contest) == {"UA3AAA": "checklog"}


@pytest.mark.parametrize(("postmark", "status"), [("2014-01-28", "ranked"), ("2014-01-29", "checklog")])
def test_a_paper_log_goes_by_its_postmark_and_may_not_lead(postmark, status):
    contest = a_contest(due_in=None)
    typed = {"typed": three_logs()["UA3AAA"], "postmark": postmark, "delivered": "2014-02-10"}
    assert member(contest, "secretary").post(url("paper_log", contest), typed).status_code == 302
    assert statuses(contest) == {"UA3AAA": status}
    asked = [matter.question.kind for matter in open_matters(contest, judged(contest))]
    assert ("paper" in asked) == (status == "ranked")


def test_a_paper_log_that_cannot_be_read_stays_in_the_form():
    contest = a_contest()
    page = member(contest).post(url("paper_log", contest), {"typed": "CALLSIGN: UA3AAA", "delivered": "2014-02-10"})
    assert (page.status_code, contest.submissions.count()) == (400, 0)
    assert "CALLSIGN: UA3AAA" in page.content.decode()
