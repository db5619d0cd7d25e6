import io
import zipfile

import pytest
from building import CUP, RAEM, RRTC, cabrillo, rules
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from portal.factories import (
    a_contest,
    a_user,
    judged,
    member,
    send_all,
    sent,
    signed_in,
    text_of,
    three_logs,
    upload,
    work,
)

from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.models import Contest
from radiojudge.portal.pages import url

pytestmark = pytest.mark.usefixtures("portal")


@pytest.fixture
def contest():
    made = a_contest()
    send_all(made, three_logs())
    return made


def decide(client, contest, action, entry="UA3AAA", **fields):
    return client.post(url("decide", contest, action=action), {"entry": entry, "reason": "On the recording", **fields})


def counted(contest):
    return latest_draft(contest).entry("UA3AAA").counted_qsos


def archive(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as opened:
        for name, content in files.items():
            opened.writestr(name, content)
    return upload("Отчёты.ZIP", packed.getvalue())


def test_a_decision_is_judged_at_once_shows_what_it_changed_and_can_be_undone(contest):
    judge = member(contest, "judge")
    assert (judged(contest), counted(contest))[1] == 1
    page = decide(judge, contest, "restore", file="UA3AAA", line=3).url
    work(contest)
    assert counted(contest) == 2
    assert all(part in text_of(judge.get(page)) for part in ("What it changed", "Scores (1)", "UA3AAA · 3", "Judge0"))
    judge.post(url("undo", contest, contest.decisions.get().pk))
    work(contest)
    assert counted(contest) == 1
    assert "What undoing it changed: Scores (1)" in text_of(judge.get(page))


@pytest.mark.parametrize(
    ("action", "fields", "cause"),
    [
        ("strike", {"file": "UA3AAA", "line": 1}, "Line 1"),
        ("strike", {"file": "nobody", "line": 3}, "not in use"),
        ("strike", {"file": "UA1BBB", "line": 3}, "UA1BBB"),
        ("penalty", {"value": "200"}, "percent"),
        ("penalty", {"value": "5", "entry": "UA3AAB"}, "UA3AAA"),
        ("header", {"value": "LOKATION: MA"}, "LOCATION"),
        ("status", {"value": "removed", "reason": " "}, "required"),
    ],
)
@pytest.mark.only_on("sqlite")
def test_a_decision_that_would_stop_the_judging_is_refused(contest, action, fields, cause):
    judged(contest)
    page = decide(member(contest), contest, action, **fields)
    assert (page.status_code, contest.decisions.count()) == (400, 0)
    assert cause.lower() in text_of(page).lower()


def test_a_small_penalty_and_a_reason_like_a_formula_survive_the_table(contest):
    before = judged(contest).entry("UA3AAA").score
    decide(member(contest), contest, "penalty", value="0,5", reason='=1+1, "so"')
    work(contest)
    draft = latest_draft(contest)
    assert draft.entry("UA3AAA").score == before - before / 200
    assert '=1+1, "so"' in (draft.results / "reports" / "UA3AAA.txt").read_text(encoding="utf-8-sig")


def test_a_decision_on_a_line_lapses_aloud_when_the_log_is_replaced(contest):
    judge, old = member(contest), contest.submissions.get(call="UA3AAA")
    judged(contest)
    decide(judge, contest, "strike", file="UA3AAA", line=4)
    work(contest)
    sent(contest, "\n" + three_logs()["UA3AAA"], "UA3AAA", receipt=old.receipt)
    assert "have changed since this draft" in text_of(judge.get(url("overview", contest)))
    # The judge still sees the old version's line numbers.
    assert decide(judge, contest, "strike", file="UA3AAA", line=3).status_code == 400
    assert (judged(contest), counted(contest))[1] == 1
    assert decide(judge, contest, "strike", file="UA3AAA", line=4, submission=old.pk).status_code == 400
    assert "has changed: 1" in text_of(judge.get(url("overview", contest)))


def test_a_decision_left_without_its_entry_lapses_aloud_and_holds_again_when_that_is_back(contest):
    judge, file = member(contest), contest.submissions.get(call="UA3AAA")
    judged(contest)
    page = decide(judge, contest, "status", value="removed").url
    judge.post(url("settle_log", contest, file.pk), {"choice": "decline", "reason": "By mistake"})
    draft = judged(contest)
    assert (draft.entry("UA3AAA"), draft.is_fresh) == (None, True)
    assert 'no longer fits: there is no entry "UA3AAA"' in text_of(judge.get(page))
    assert "have lapsed" in text_of(judge.get(url("release", contest, "final")))
    judge.post(url("settle_log", contest, file.pk), {"choice": "take", "reason": "Back"})
    assert judged(contest).entry("UA3AAA").status == "removed"


@pytest.mark.parametrize(("choice", "category"), [("accept", "MULTI-ONE"), ("dismiss", "")])
def test_one_post_settles_a_question_and_undoing_reopens_it(choice, category):
    contest = a_contest()
    send_all(contest, three_logs() | {"UA3AAA": three_logs()["UA3AAA"].replace("SINGLE-OP ALL LOW", "?")})
    judge = member(contest, "judge")

    def asked():
        return [one.key for one in open_matters(contest, latest_draft(contest)) if one.question.kind == "no_category"]

    judged(contest)
    (key,) = asked()
    assert "UA1BBB 007" in text_of(judge.get(url("question", contest, key)))
    for _ in ("click", "second click"):
        judge.post(url("answer_question", contest, key), {"choice": choice, "value": "MULTI-ONE", "reason": "Asked"})
    assert (asked(), contest.decisions.count()) == ([], 1)
    work(contest)
    assert (asked(), latest_draft(contest).entry("UA3AAA").category) == ([], category)
    judge.post(url("undo", contest, contest.decisions.get().pk))
    work(contest)
    assert asked() == [key]


def test_a_penalty_answers_only_the_question_that_it_was_taken_for():
    contest = a_contest(RRTC)
    roster = upload("roster.csv", "entry,category,subject,tour,call,code\nTver,CH-TWO,TV,1,R39MA,XYZ")
    judge = member(contest)
    judge.post(url("contest_settings", contest), {"languages": "en", "roster": roster})
    contest.refresh_from_db()
    qsos = [f"14012 CW 2019-07-20 07{n}0 R39MA {sent} UA{n}BBB 599 29" for n, sent in ((1, "599 XYZ"), (2, "599"))]
    sent(contest, cabrillo("R39MA", qsos), "misnamed.cbr", "panel", at=None)

    def asked():
        return {one.question.kind: one.key for one in open_matters(contest, judged(contest)) if one.is_engines}

    both = asked()
    assert set(both) == {"sanction_own_call", "sanction_sent_incomplete"}
    decide(judge, contest, "penalty", "Tver", value="5")
    assert asked() == both
    assert "A penalty of 5%" in text_of(judge.get(url("question", contest, both["sanction_own_call"])))
    answer = {"choice": "accept", "value": "5", "reason": "So it is"}
    judge.post(url("answer_question", contest, both["sanction_sent_incomplete"]), answer)
    assert list(asked()) == ["sanction_own_call"]


def test_a_qso_stands_beside_the_other_log_even_where_that_lacks_it(contest):
    judged(contest)
    judge = member(contest, "secretary")
    paired, unpaired = (text_of(judge.get(url("qso_page", contest, file="UA3AAA", line=line))) for line in (3, 5))
    assert "0010 UA1BBB 001" in paired
    assert all(part in unpaired for part in ("0045 RK9CCC 003", "nearest in time"))
    assert "sent no log" in text_of(judge.get(url("qso_page", contest, file="UA1BBB", line=5)))


def test_the_most_worked_stations_without_a_log(contest):
    judged(contest)
    assert "RA0ZZZ 2 2" in text_of(member(contest).get(url("absent_stations", contest)))


def test_the_panel_chooses_between_rival_logs_and_the_link_goes_with_the_choice(contest):
    first, judge = contest.submissions.get(call="UA3AAA"), member(contest, "judge")
    rival = sent(contest, three_logs()["UA3AAA"].replace("UA1BBB 007", "UA1BBB 001"))
    compared = text_of(judge.get(url("log_page", contest, rival.pk))).split("All files of this call")[0]
    assert ("UA1BBB 007" in compared, "UA1BBB 001" in compared, "0020 UA3AAA" in compared) == (True, True, False)
    judge.post(url("settle_log", contest, rival.pk), {"choice": "take", "reason": "Rang the entrant"})
    assert (judged(contest), counted(contest))[1] == 2
    assert sent(contest, three_logs()["UA3AAA"], receipt=first.receipt).state == "waiting"


def test_an_archive_is_taken_whole_once_and_overwrites_nobody(contest):
    other = cabrillo("UA9XXX", ["7012 CW 2013-12-29 0010 UA9XXX 001 55N37O UA1BBB 009 60N30O"])
    logs = three_logs()
    files = {"a/1.cbr": other, "b/1.cbr": other + "\n", "same.cbr": logs["UA1BBB"], "new.cbr": logs["UA3AAA"] + "\n"}
    secretary = member(contest, "secretary")
    for _ in range(2):
        uploads = [archive(files | {"notes.txt": "hello"}), upload("broken.zip", "PK")]
        secretary.post(url("upload_logs", contest), {"archives": uploads})
        work(contest)
    assert dict(contest.submissions.filter(channel="panel").values_list("name", "state")) == {
        "1.cbr": "current",
        "1 (2).cbr": "current",
        "new.cbr": "waiting",
        "notes.txt": "current",
    }
    assert {"refused", "spare_file"} <= {one.question.kind for one in open_matters(contest, latest_draft(contest))}
    assert all(part in text_of(secretary.get(url("overview", contest))) for part in ("broken.zip:", "here already: 5"))


def test_the_panels_upload_puts_into_use_a_file_that_came_too_late_by_itself():
    contest = a_contest(CUP, due_in=None)
    log = cabrillo("UA3AAA", ["7012 CW 2017-01-14 1510 UA3AAA 001KO85 UA1BBB 001KO59"])
    assert [sent(contest, log).state, sent(contest, log, channel="panel", at=None).state] == ["refused", "current"]


def test_a_contest_comes_from_a_bundled_file_an_upload_or_last_year():
    admin = signed_in(a_user(is_superuser=True))
    own = rules(RAEM).origin.text.replace('id = "raem-2013"', 'id = "own-2013"')
    for fields in (
        {"source": CUP},
        {"rule_files": upload("Правила.toml", own.encode("utf-16"))},
        {"source": "own:own-2013", "first_day": "2030-12-22"},
    ):
        assert admin.post(url("new_contest"), fields).status_code == 302
    assert [one.slug for one in Contest.objects.order_by("pk")] == [CUP, "own-2013", "own-2030"]
    assert "received by 2031-01-21 23:59" in text_of(Client().get(url("contest_page", "own-2030")))
    for fields, cause in (
        ({"source": CUP}, "already"),
        ({"rule_files": upload("my.toml", "format = 1\nid = ")}, "my.toml:2"),
    ):
        assert cause in text_of(admin.post(url("new_contest"), fields))


def test_new_rules_are_checked_and_reach_receipts_and_results(contest):
    chief, text = member(contest), contest.rules_text
    before = judged(contest).entry("UA3AAA")
    for wrong in (text.replace("raem-2013", "other"), text + "\nnonsense"):
        assert chief.post(url("change_rules", contest), {"text": wrong}).status_code == 400
    chief.post(url("change_rules", contest), {"text": text.replace("value = 50", "value = 60", 1)})
    work(contest)
    assert latest_draft(contest).entry("UA3AAA").score == before.score + 10
    assert contest.submissions.get(call="UA3AAA").reading.score == before.claimed_score + 30


def test_a_bad_table_is_refused_by_its_row_and_changes_nothing(contest):
    fields = {"languages": "ru", "norms": upload("Нормы.csv", "rank,place\nМС,1\nмастер,2")}
    page = member(contest).post(url("contest_settings", contest), fields)
    contest.refresh_from_db()
    assert ("Нормы.csv:3" in text_of(page), contest.languages, contest.norms) == (True, ["en"], None)


def test_actions_are_in_the_audit_log_with_who_and_what_but_no_secret(contest):
    judge, file = member(contest, "judge"), contest.submissions.get(call="UA3AAA")
    judge.post(url("judge", contest))
    work(contest)
    decide(judge, contest, "status", value="removed")
    Client().post(url("send_again", file.receipt), {"pasted": three_logs()["UA3AAA"] + "\n"})
    newest = list(contest.events.values_list("actor", "action", "address")[:3])
    assert newest == [
        ("", "intake.did_current", "127.0.0.1"),
        ("Judge0", "portal.did_decide", "127.0.0.1"),
        ("Judge0", "portal.did_judge", "127.0.0.1"),
    ]
    shown = judge.get(url("audit_log", contest, q="ua3aaa"))
    assert "On the recording" in text_of(shown)
    assert ("RK9CCC" in text_of(shown), file.receipt.key in shown.content.decode()) == (False, False)


@pytest.mark.only_on("sqlite")
def test_lists_take_no_more_queries_for_more_logs(contest):
    judge = member(contest)

    def queries():
        judged(contest)
        with CaptureQueriesContext(connection) as captured:
            for name in ("logs_received", "logs", "entries", "questions", "decisions", "audit_log", "overview"):
                assert judge.get(url(name, contest)).status_code == 200
        return len(captured)

    judged(contest)
    decide(judge, contest, "strike", file="UA3AAA", line=3)
    few = queries()
    for letter in "KLMNO":
        sent(contest, three_logs()["UA3AAA"].replace("UA3AAA", f"UA3AA{letter}"))
        decide(judge, contest, "strike", file="UA3AAA", line=4)
    assert queries() == few
