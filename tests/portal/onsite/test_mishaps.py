"""What goes otherwise than planned: people leave, come back, are replaced, and make mistakes."""

from datetime import UTC, datetime, timedelta

import pytest
from building import RRTC, rules
from django.test import Client
from django.utils import timezone
from portal.factories import judged, member, sent, text_of, upload
from portal.onsite.event import CALLS, Event, application, asked, lacking, logs_of

from radiojudge.portal import accounts, contests
from radiojudge.portal.intake import versions
from radiojudge.portal.judging import deciding, releasing
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.judging.matters import open_matters
from radiojudge.portal.models import rules_from
from radiojudge.portal.onsite.ledger import FEE
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.portal.pages import url

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


def operator(number, name, born):
    return {f"operator-{number}-full_name": name, f"operator-{number}-born": born}


def accept(event, kind):
    """The first question of that kind."""
    matter = next(one for one in open_matters(event.contest, None) if one.question.kind == kind)
    return deciding.decide(event.contest, matter.question.proposal._replace(author="Orlov", reason="So"), matter.key)


def test_a_second_youth_station_waits_while_other_subjects_may_still_apply():
    event = Event()
    event.do("set_deadline", deadline=f"{timezone.now() + timedelta(days=1):%Y-%m-%dT%H:%M}")
    event.select("А", "Б", category="YOUTH")
    assert [event[name].state for name in "АБ"] == ["selected", "waiting"]
    event.do("set_deadline")
    event.do("fill_places")
    assert event["Б"].has_place


def test_an_exception_is_a_judges_and_covers_only_what_it_was_given_for():
    event, given = Event(), application("А", "YOUTH", waiver="The rank is being awarded", **{"operator-1-rank": "2"})
    secretary = member(event.contest, "secretary")
    assert "rank must be 1" in text_of(event.post("enter", by=secretary, **given))
    event.do("enter", **given)
    assert "rank must be 1" in text_of(event.chief.get(event.path("station_page", "А")))
    event.do("amend", "А", by=secretary, **given | {"contact": "another", "waiver": ""})
    assert event["А"].waiver == given["waiver"]
    told = text_of(event.post("amend", "А", **given | operator(2, "Старый", "1990-01-01")))
    assert ("Старый is 29" in told, "rank must be 1" in told) == (True, False)


def test_after_the_draw_a_crew_changes_only_as_an_exception_and_shows_its_papers():
    event = Event().draw("А", category="CH-TWO")
    event.clear("А")
    event.do("amend", "А", **application("А", "CH-TWO", **operator(1, "Оператор1 Исправленный", "2002-03-04")))
    assert lacking(event["А"]) == []
    alone = application("А", **operator(1, "Новый", "1990-01-01"))
    assert "has passed the admission commission" in text_of(event.post("amend", "А", **alone))
    event.do("amend", "А", **alone, waiver="Both are ill")
    assert lacking(event["А"]) == ["papers", "recheck"]
    admitted = event["А"].admitted
    event.do("admission", "А", papers=event.papers("А"))
    assert (lacking(event["А"]), event["А"].admitted) == (["recheck"], admitted)
    assert {seat.category for seat in roster_of(event.contest).values()} == {event["А"].feed.category} == {"CH-ONE"}


def test_a_station_that_comes_back_owes_what_was_returned_to_it():
    event = Event().select("А")
    event.pay("А")
    event.do("change_place", "А", state="withdrawn", reason="A flood")
    assert [account.to_return for account in accounts_of(event["А"])] == [0, 3000]
    event.do("grant_refund", "А", refund="force_majeure")
    assert "50% back" in text_of(Client().get(url("onsite:own_application", event.contest, event["А"].key)))
    event.do("record_money", "А", account=FEE, movement="returned", amount=4000)
    event.do("record_money", "А", account="clean_site", movement="returned", amount=3000)
    event.do("change_place", "А", state="waiting", reason="The water has gone")
    event.do("fill_places")
    event.do("admission", "А", papers=event.papers("А"))
    assert lacking(event["А"])[:3] == ["admission", "refund", "money"]
    event.do("grant_refund", "А")
    assert [account.owed for account in accounts_of(event["А"])] == [4000, 3000]


def test_a_fee_is_charged_only_for_a_place_and_is_not_overdue_before_there_is_one(monkeypatch):
    event = Event("number = 24", "number = 1")
    with monkeypatch.context() as patch:
        patch.setattr(timezone, "now", lambda: datetime(2019, 6, 15, tzinfo=UTC))
        event.select("А", "Б")
    event.do("record_money", "Б", account=FEE, movement="paid", amount=8000)
    fee = accounts_of(event["Б"])[0]
    assert (fee.charged, fee.to_return) == (0, 8000)
    event.do("strike_payment", "Б", event["Б"].payments.get().pk)
    assert "overdue" in text_of(event.chief.get(event.path("applications")))
    event.do("change_place", "А", state="unpaid", reason="late")
    event.do("fill_places")
    assert "overdue" not in text_of(event.chief.get(event.path("applications")))


@pytest.mark.only_on("sqlite", "postgresql")
def test_when_the_pools_are_spent_a_reserve_takes_the_lot_and_the_referee_of_one_who_left():
    event = Event("number = 24", "number = 1").select("А", "Б").admit("А")
    event.do("commit", calls=" ".join(CALLS[:4]))
    event.do("draw_lots", word="a")
    event.referee("А")
    left = event["А"]
    event.do("change_place", "А", state="withdrawn", reason="Ill")
    event.do("fill_places")
    event.admit("Б").do("draw_lots")
    event.do("assign_referee", "Б", referee=left.referee_id, qualified="on")
    assert (event["Б"].turn, event["Б"].position, event["Б"].seats) == (1, left.position, left.seats)
    assert (event["А"].seats, event["А"].referee, event["А"].admitted) == ([], None, None)
    assert {seat.entry for seat in roster_of(event.contest).values()} == {"Б"}
    assert [feed.name for feed in event.contest.feeds.all()] == ["Б"]
    assert "Б in place of А" in text_of(Client().get(event.path("public_draw")))


def test_a_referee_who_has_left_the_panel_is_no_referee():
    event = Event().draw("А")
    event.hand_in("А", logs_of(event["А"]), by=event.clear("А"))
    accounts.set_role(event.contest.members.get(role="referee"), "")
    assert lacking(event["А"]) == ["referee_on_panel"]
    # Accounts are tidied after the contest, which says nothing of the start.
    assert asked(event) == []


def test_changed_rules_show_on_the_board_and_cannot_spoil_the_draw():
    event = Event().draw("А").select("Б").admit("Б")
    event.clear("А")
    tour = "[[tours]]\nstart = 2019-07-20T15:00:00\nend = 2019-07-20T15:59:00\n\n[bands]"
    changed = rules(RRTC, "[bands]", tour, 'least_rank = "1"', 'least_rank = "МСМК"')
    contests.change_rules(event.contest, changed)
    assert lacking(event["А"]) == ["eligibility", "tours"]
    assert "drawn for 4 tours" in text_of(event.post("draw_lots"))
    event.do("reveal", early="A test")
    assert "and 4 each of calls" in text_of(Client().get(event.path("public_draw")))

    text = event.contest.rules_text
    contests.change_rules(event.contest, rules_from(text[: text.index("[on_site]")], {}))
    assert "onsite.rules_lost" in [bar.code for bar in releasing.bars(event.contest, None, False)]


def test_a_breach_is_not_struck_out_from_under_a_decision():
    event = Event().draw("А")
    referee, files = event.clear("А"), logs_of(event["А"])
    event.hand_in("А", files)
    sent(event.contest, files["UA4PBB.cbr"])
    for kind, time in (("self_identification", "08:00"), ("over_power", "09:00"), ("over_power", "09:05")):
        event.do("note_breach", "А", kind=kind, at=f"2019-07-20T{time}", by=referee)
    judged(event.contest)
    assert [kind for kind, *_ in asked(event)].count("stop") == 1
    for breach, kind in zip(event["А"].breaches.all(), ("breach", "stop"), strict=False):
        decision = accept(event, kind)
        assert "must first undo" in text_of(event.post("strike_breach", "А", breach.pk, by=referee))
        deciding.undo(decision)
    event.do("strike_breach", "А", breach.pk, by=referee)


def test_a_referee_is_told_the_truth_about_a_file_that_came_before():
    event = Event().draw("А")
    referee, files = event.referee("А"), logs_of(event["А"])
    name = f"{event['А'].calls[0]}.cbr"
    file = sent(event.contest, files[name], name)
    event.do("upload_logs", "А", logs=[upload(name, files[name])], by=referee)
    file.refresh_from_db()
    assert file.state == "current"
    versions.decline(file, "Last year's")
    told = text_of(event.post("upload_logs", "А", logs=[upload(name, files[name])], by=referee))
    assert f"{name} has come before, and is not in use" in told


def test_the_panel_is_asked_when_the_logs_name_other_operators_than_those_admitted():
    event = Event().draw("А")
    event.clear("А")
    event.do("amend", "А", **application("А", **operator(1, "Петрова Анна Ильинична", "2002-03-04")))
    files = {name: text.replace("Петрова Анна Ильинична", "Иванов Иван") for name, text in logs_of(event["А"]).items()}
    event.hand_in("А", files)
    assert asked(event) == [("operators", "name", "А", "", None, "Петрова Анна Ильинична")]
    accept(event, "operators")
    assert "CH-ONE-women" in [row["table"] for row in judged(event.contest).table("standings") if row["name"] == "А"]
    assert "operators" not in [kind for kind, *_ in asked(event)]
