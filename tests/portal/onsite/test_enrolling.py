"""Applications, places, money and admission."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from portal.factories import a_contest, member, text_of
from portal.onsite.event import Event, application, lacking

from radiojudge.portal.onsite.ledger import FEE
from radiojudge.portal.onsite.money import accounts_of
from radiojudge.portal.pages import url

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


def opened(*changes):
    event = Event(*changes)
    event.do("set_deadline", deadline=f"{timezone.now() + timedelta(days=1):%Y-%m-%dT%H:%M}")
    return event


def states(event):
    return {station.name: station.state for station in event.contest.stations.all()}


def test_a_contest_without_an_event_shows_none_of_it():
    contest = a_contest()
    chief = member(contest)
    for view in ("onsite:event_page", "onsite:apply", "onsite:public_draw", "onsite:board", "live:scoreboard"):
        assert chief.get(url(view, contest)).status_code == 404
    assert "On site" not in text_of(chief.get(url("overview", contest)))
    assert "Live scores" not in text_of(Client().get(url("contest_page", contest)))


def test_after_the_deadline_only_the_panel_enters_applications():
    event = Event()
    assert "Applications are closed" in text_of(event.post("apply", by=Client(), **application("Тверь")))
    event.do("enter", **application("Тверь"))
    assert states(event) == {"Тверь": "waiting"}


def test_an_application_is_refused_with_every_cause_and_keeps_what_was_typed():
    event = opened()
    faults = {"operator-1-rank": "2", "operator-2-born": "1990-01-01", "referee-1-full_name": "", "waiver": "my own"}
    response = event.post("apply", by=Client(), **application("Тверь", "YOUTH", **faults))
    for cause in ("rank must be 1 or higher (clause 5.2", "is 29 in the contest's year", "Referee: name at least 1"):
        assert cause in text_of(response)
    assert "Полевая улица, 7" in response.content.decode()
    assert states(event) == {}
    event.do("enter", **application("Тверь", "YOUTH", **faults))
    assert event["Тверь"].waiver == "my own"


def test_a_bad_application_names_its_fault():
    event = Event().select("Mосква")
    for changes, cause in (
        ({"name": "МОСКВА"}, "Another application is named"),
        ({"name": "ua3aaa"}, "must not be a call"),
        ({"name": "=1+1"}, "start with a letter"),
        ({"technician-2-call": "UA3TTT"}, "Give the name"),
        ({"operator-1-born": "yesterday"}, "See the marked fields"),
    ):
        assert cause in text_of(event.post("enter", **application("Тверь") | changes))


def test_the_applicant_changes_and_withdraws_by_the_private_link():
    event, applicant = opened(), Client()
    link = event.post("apply", by=applicant, **application("Тверь")).url
    applicant.post(link + "change/", application("Тверь", subject="TV"))
    assert event["Тверь"].subject == "TV"
    event.do("fill_places")
    assert "not published yet" in text_of(applicant.get(link))
    assert applicant.post(link + "change/", application("Тверь")).status_code == 409
    event.do("publish_list")
    assert "8000 roubles unpaid" in text_of(applicant.get(link))
    applicant.post(link + "withdraw/")
    assert states(event) == {"Тверь": "withdrawn"}
    assert applicant.get(link[:-2] + "/").status_code == 404


def test_places_follow_the_panels_order_and_an_unpaid_one_goes_to_the_next():
    event = Event("number = 24", "number = 2")
    for name in "АБВГ":
        event.do("enter", **application(name))
    event.do("set_priority", "Г", priority=1)
    event.do("fill_places")
    assert states(event) == {"Г": "selected", "А": "selected", "Б": "waiting", "В": "waiting"}
    event.pay("Г")
    assert "not overdue" in text_of(event.post("change_place", "Г", state="unpaid", reason="late"))
    event.do("change_place", "А", state="unpaid", reason="late")
    event.do("fill_places")
    assert states(event) == {"Г": "selected", "А": "unpaid", "Б": "selected", "В": "waiting"}


def test_a_subjects_second_youth_station_waits_for_other_subjects():
    event = Event("number = 6", "number = 2")
    for name, subject in (("Москва-1", "MA"), ("Москва-2", "MA"), ("Тверь", "TV")):
        event.do("enter", **application(name, "YOUTH", subject))
    event.do("fill_places")
    assert states(event) == {"Москва-1": "selected", "Москва-2": "waiting", "Тверь": "selected"}


def test_the_list_is_public_once_published_and_holds_no_personal_data():
    event = Event("number = 24", "number = 1").select("Москва", "Тверь")
    assert "Тверь" not in text_of(Client().get(event.path("event_page")))
    event.do("publish_list")
    shown = text_of(Client().get(event.path("event_page")))
    assert "Москва CH-ONE Moscow UA1AAA Has a place Тверь CH-ONE Moscow UA1AAA Waiting list: 1" in shown
    assert not [private for private in ("Оператор1", "2002", "Полевая", "900 111") if private in shown]


def test_one_operator_may_be_replaced_and_only_before_admission():
    def replace(name, born):
        return event.post(
            "amend", "Тверь", **application("Тверь", **{"operator-1-full_name": name, "operator-1-born": born})
        )

    event = Event().select("Тверь")
    assert replace("Второй", "1990-01-01").status_code == 302
    assert "Operators that may be replaced: 1" in text_of(replace("Третий", "1991-01-01"))
    event.admit("Тверь")
    assert "has passed the admission commission" in text_of(replace("Третий", "1991-01-01"))
    assert [person.name for person in event["Тверь"].operators] == ["Второй"]


@pytest.mark.only_on("sqlite", "postgresql")
def test_the_ledger_follows_a_fee_to_its_refund():
    def record(movement, amount):
        return event.post("record_money", "Тверь", account=FEE, movement=movement, amount=amount)

    event = Event().select("Тверь", category="CH-TWO", discounts="members")
    record("paid", "7 000,00")
    event.do("grant_refund", "Тверь", refund="force_majeure")
    assert "more than the organiser holds: 7000" in text_of(record("returned", "7001"))
    record("returned", "1500")
    assert "Total 10000 7000 1500 0 3000 2000" in text_of(event.chief.get(event.path("ledger")))
    paid, returned = event["Тверь"].payments.all()
    assert event.post("strike_payment", "Тверь", paid.pk).status_code == 409
    event.do("strike_payment", "Тверь", returned.pk)
    assert accounts_of(event["Тверь"])[0].to_return == 3500
    assert event["Тверь"].payments.count() == 2


def test_admission_needs_every_paper_and_all_the_money():
    event = Event().select("Тверь")
    event.do("admission", "Тверь", papers=event.papers("Тверь")[1:])
    assert lacking(event["Тверь"]) == ["admission", "papers", "money", "money", "lot", "referee", "inspection"]
    event.do("admission", "Тверь", papers=event.papers("Тверь"))
    assert not event["Тверь"].admitted
    event.admit("Тверь")
    assert lacking(event["Тверь"]) == ["lot", "referee", "inspection"]


def test_only_a_judge_accepts_force_majeure():
    event = Event().select("Тверь")
    event.do("admission", "Тверь", force_majeure="flood", by=member(event.contest, "secretary"))
    assert not event["Тверь"].admitted
    event.do("admission", "Тверь", force_majeure="flood")
    assert lacking(event["Тверь"]) == ["lot", "referee", "inspection"]


def test_a_fault_needs_a_recheck_and_a_clean_conclusion_the_chiefs_approval():
    event = Event().draw("Тверь")
    event.referee("Тверь")
    too_high = event.findings("Тверь", **{"check-mast_height": "10,5"})
    assert "Give a time for the re-check" in text_of(event.post("inspection", "Тверь", **too_high))
    event.do("inspection", "Тверь", **too_high, conclusion="Lower it", recheck="2019-07-19T16:00")
    faulty = event["Тверь"].last_inspection.pk
    assert event.post("approve", "Тверь", faulty).status_code == 409
    assert "A re-check is needed: Height of the antenna" in text_of(event.chief.get(event.path("board")))
    event.do("inspection", "Тверь", **event.findings("Тверь"))
    clean = event["Тверь"].last_inspection.pk
    assert event.post("approve", "Тверь", clean, by=member(event.contest, "judge")).status_code == 403
    assert lacking(event["Тверь"]) == ["approval"]
    event.do("approve", "Тверь", clean)
    assert "Stations that may start: 1 of 1" in text_of(event.chief.get(event.path("board")))
    event.do("inspection", "Тверь", **event.findings("Тверь"), conclusion="A loose guy", recheck="2019-07-20T05:00")
    assert lacking(event["Тверь"]) == ["recheck"]
