import io

import pytest
from building import RAEM, rules
from django.test import Client
from django.utils import timezone
from PIL import Image
from portal.factories import (
    DAY,
    a_contest,
    body_of,
    judged,
    member,
    released,
    send_all,
    sent,
    text_of,
    three_logs,
    upload,
    work,
)
from pypdf import PdfReader

from radiojudge.portal import jobs, protests, working
from radiojudge.portal.judging import releasing
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")
PERSON = "OPERATORS: Иванов, Иван, Иванович, 1961, КМС, UA3AAA\nADDRESS: Тверь, ул. Мира, д. 5\nEND-OF"


@pytest.fixture
def contest():
    with_protests = rules(RAEM, 'after = "checklog"', 'after = "checklog"\nprotest_days = 10')
    made = a_contest(with_protests)
    send_all(made, three_logs() | {"UA3AAA": three_logs()["UA3AAA"].replace("END-OF", PERSON)})
    return made


def receipt_of(contest, call="UA3AAA"):
    return contest.receipts.get(call=call)


def public_file(contest, name, number=1):
    return Client().get(url("release_file", contest, number, "en", name))


def release(chief, contest, kind="preliminary", **fields):
    digest = draft.run.outcome["digest"] if (draft := latest_draft(contest)) else "none"
    return chief.post(url("release", contest, kind), {"name": kind, "regardless": "on", "digest": digest, **fields})


def protocol(client, contest, number):
    pdf = body_of(client.get(url("any_release_file", contest, number, "en", "protocol.pdf")))
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def test_only_the_draft_that_the_panel_saw_is_released_and_not_past_a_warning_unread(contest):
    chief = member(contest)
    assert "or there is none" in text_of(release(chief, contest))
    judged(contest)
    assert "changed since you opened" in text_of(release(chief, contest, digest="an earlier draft's"))
    page = release(chief, contest, regardless="")
    assert (page.status_code, "deadline for logs has not passed" in text_of(page)) == (400, True)
    assert release(chief, contest).status_code == 302
    sent(contest, three_logs()["UA3AAA"].replace("UA3AAA", "UA9XXX"))
    working.perform_queued()
    assert (contest.runs.last().state, contest.releases.count()) == ("failed", 0)
    judged(contest)
    assert "Not done: Releasing results" in text_of(chief.get(url("overview", contest)))


def test_a_release_is_frozen_and_comparable(contest):
    first, judge = released(contest, "First"), member(contest)
    before = body_of(public_file(contest, "index.html"))
    judge.post(url("decide", contest, action="penalty"), {"entry": "UA1BBB", "value": "90", "reason": "Power"})
    work(contest)
    assert "Scores (1) What Before After UA1BBB" in text_of(judge.get(url("compare", contest, before=1, after="draft")))
    second = released(contest, "Second")
    assert body_of(public_file(contest, "index.html")) == before != body_of(public_file(contest, "index.html", 2))
    assert first.fingerprint != second.fingerprint
    assert "First → Second Scores (1)" in text_of(Client().get(url("release_changes", contest, 2)))


def test_the_public_gets_the_site_and_no_working_paper_report_or_protocol(contest):
    folder = released(contest).run.folder
    names = [path.relative_to(folder / "en").as_posix() for path in folder.glob("en/**/*.*")]
    opened = {name: body_of(answer) for name in names if (answer := public_file(contest, name)).status_code == 200}
    assert {name.split("/")[0] for name in opened} == {"index.html", "site", "diplomas"}
    pages = b"".join(body for name, body in opened.items() if name.endswith(".html")).decode()
    assert not any(word in pages for word in ("1961", "ул. Мира", "UA1BBB 007"))
    for name in ("site/../qsos.csv", "site/../../inputs/logs/UA3AAA", "site/..\\qsos.csv", "site"):
        assert public_file(contest, name).status_code == 404
    assert public_file(contest, "site/a\0").status_code == 400


def test_the_chief_judge_may_open_the_reports_and_the_protocol(contest):
    released(contest, public_reports=True, public_protocol=True)
    assert body_of(public_file(contest, "protocol.pdf")).startswith(b"%PDF")
    assert "UA1BBB 007" in text_of(public_file(contest, "site/entrants/UA3AAA.html")).replace("00 7", "007")
    assert Client().get(url("report", receipt_of(contest), 0)).url.endswith("site/entrants/UA3AAA.html")


def test_a_receipt_shows_its_own_result_and_only_once_it_is_released(contest):
    judged(contest)
    pages = [url("receipt_page", receipt_of(contest)), url("report", receipt_of(contest), 0)]
    assert ("QSOs counted" in text_of(Client().get(pages[0])), Client().get(pages[1]).status_code) == (False, 404)
    released(contest)
    assert "QSOs counted: 1 of 3" in text_of(Client().get(pages[0]))
    assert "0150 UA3AAA" in text_of(Client().get(pages[1]))
    assert Client().get(url("report", receipt_of(contest), 1)).status_code == 404


def test_protests_are_taken_only_inside_their_window(contest):
    def protest():
        return Client().post(url("protest", receipt_of(contest)), {"matter": "Line 3"}).status_code

    assert protest() == 400
    made = released(contest, protests_until=timezone.now() + DAY)
    assert (protest(), (made.protests_until - made.made + DAY / 2).days) == (302, 10)
    contest.releases.update(protests_until=timezone.now() - DAY / 100)
    assert (protest(), contest.protests.count()) == (400, 1)


def test_final_results_wait_for_every_answer_and_the_protocol_holds_them_all(contest):
    chief, logo = member(contest), io.BytesIO()
    Image.new("RGB", (40, 40), "red").save(logo, "PNG")
    details = {
        "panel": "Chief judge; Orlov O. O.; ; Tver",
        "place": "Torzhok",
        "logo": upload("a.png", logo.getvalue()),
    }
    assert chief.post(url("protocol_settings", contest), details).status_code == 302
    released(contest)
    Client().post(url("protest", receipt_of(contest)), {"matter": "Line 3 is right.\n#set <b>"})
    chief.post(url("enter_protest", contest), {"by": "UA1BBB", "matter": "On paper"})
    assert "Protests without an answer: 2" in text_of(release(chief, contest, "final"))
    for one in contest.protests.all():
        chief.post(url("answer_protest", contest, one.pk), {"outcome": "rejected", "answer": f"Not so, {one.by}."})
    assert "Rejected. Not so, UA3AAA." in text_of(Client().get(url("receipt_page", receipt_of(contest))))
    assert "Not so" not in text_of(Client().get(url("receipt_page", receipt_of(contest, "RK9CCC"))))
    release(chief, contest, "final")
    work(contest)
    said = ("Final results", "Line 3 is right. #set <b>", "On paper", "Rejected. Not so, UA1BBB.", "Orlov", "Torzhok")
    assert [part for part in said if part not in protocol(chief, contest, 2)] == []


def test_a_new_release_does_not_shorten_the_time_for_protests(contest):
    until = timezone.now() + 20 * DAY
    assert [released(contest, protests_until=one).protests_until for one in (until, None)] == [until] * 2


@pytest.mark.parametrize("step", ["_flush", "_protest_states"])
def test_a_protest_filed_before_final_results_are_out_stops_them(contest, monkeypatch, step):
    released(contest)
    release(member(contest), contest, "final")
    real = getattr(releasing, step)

    def after_a_protest(argument):
        if not contest.protests.exists():
            protests.protest_by_link(receipt_of(contest), "Just in time")
        return real(argument)

    monkeypatch.setattr(releasing, step, after_a_protest)
    working.perform_queued()
    assert (contest.runs.last().outcome["causes"][0]["code"], contest.releases.count()) == ("desk.protest_meanwhile", 1)


def test_a_run_given_up_for_dead_cannot_release_later(contest):
    judged(contest)
    release(member(contest), contest)
    run = jobs.claim_next()
    assert jobs.claim_next() is None
    contest.runs.filter(pk=run.pk).update(beat=timezone.now() - 2 * jobs.SILENCE)
    jobs.claim_next()
    working.perform(run)
    assert (contest.runs.last().state, contest.releases.count(), run.folder.exists()) == ("failed", 0, False)
