import re
from base64 import b64encode
from urllib.parse import urlencode

import pytest
from building import RRTC
from django.test import Client
from portal.factories import a_contest, member, text_of
from portal.onsite.event import Event

from radiojudge.portal.live.posts import MOST_BYTES
from radiojudge.portal.pages import url

pytestmark = [pytest.mark.usefixtures("portal"), pytest.mark.only_on("sqlite")]


def with_keys(calls="UA3AAA"):
    contest = a_contest()
    member(contest, "secretary").post(url("live:keys", contest), {"calls": calls})
    return contest


def xml(score, call="UA3AAA", time="2013-12-29 08:00:00"):
    parts = f'<call>{call}</call><club>R&D</club><breakdown><qso band="total">9</qso></breakdown><score>{score}</score>'
    return f"<dynamicresults>{parts}<timestamp>{time}</timestamp></dynamicresults>"


def post(contest, body, key=None, call="UA3AAA", kind="text/xml"):
    credentials = b64encode(f"anybody:{key or contest.feeds.get(name=call).key}".encode()).decode()
    logger = Client(enforce_csrf_checks=True, headers={"Authorization": f"Basic {credentials}"})
    return logger.post(url("live:post_score", contest), body, kind)


def board(contest):
    """Without the times."""
    return re.sub(r" \d\d\.\d\d \d\d:\d\d", "", text_of(Client().get(url("live:scoreboard", contest))))


@pytest.mark.only_on("sqlite", "postgresql")
def test_posted_scores_are_ranked_and_the_latest_stands():
    contest = with_keys("ua3aaa, UA1BBB RK9CCC RA0ZZZ")
    for call, score in (("UA3AAA", 900), ("RK9CCC", 500), ("UA1BBB", 500), ("UA3AAA", 400)):
        assert post(contest, xml(score, call), call=call).json() == {"Status": "OK"}
    shown = board(contest)
    rows = ("1 RK9CCC 9 500", "1 UA1BBB 9 500", "3 UA3AAA 9 400", "— RA0ZZZ")
    assert sorted(rows, key=shown.index) == list(rows)
    assert not [feed for feed in contest.feeds.all() if feed.key in shown]


def test_a_form_is_taken_with_the_key_in_either_place():
    contest = with_keys()
    address = url("live:post_score", contest, key=contest.feeds.get().key.upper())
    post(contest, urlencode({"xml": xml(1)}), kind="application/x-www-form-urlencoded")
    assert contest.feeds.get().score == 1
    Client(enforce_csrf_checks=True).post(address, {"xml": xml(2)})
    assert contest.feeds.get().score == 2


def test_a_refused_post_is_told_why_and_changes_nothing():
    contest, other = with_keys(), a_contest(RRTC)
    foreign = other.feeds.create(name="UA3AAA").key
    refusals = [
        (post(contest, xml(5), key="0" * 20), 401, "unknown_key"),
        (post(contest, xml(5), key=foreign), 401, "unknown_key"),
        (Client(headers={"Authorization": "Basic é="}).post(url("live:post_score", contest)), 401, "unknown_key"),
        (post(contest, '<!DOCTYPE d [<!ENTITY a "5">]>' + xml("&a;")), 400, "entities"),
        (post(contest, xml(5) + " " * MOST_BYTES), 413, "too_large"),
        (post(contest, xml(5, "UA1BBB")), 400, "other_call"),
        (post(contest, xml(5, time="2014-01-05 08:00:00")), 400, "other_contest"),
    ]
    for response, status, code in refusals:
        assert (response.status_code, response.json()["code"]) == (status, f"live.{code}")
    assert contest.feeds.get().score is None


def test_a_new_key_stops_the_old_and_the_last_removal_hides_the_scoreboard():
    contest = with_keys()
    chief, feed = member(contest), contest.feeds.get()
    post(contest, xml(5))
    chief.post(url("live:renew_key", contest, feed.pk))
    assert post(contest, xml(6), key=feed.key).status_code == 401
    assert contest.feeds.get().score is None
    assert "Live scores" in text_of(Client().get(url("contest_page", contest)))
    chief.post(url("live:remove_key", contest, feed.pk))
    assert Client().get(url("live:scoreboard", contest)).status_code == 404


def test_an_on_site_station_goes_by_its_name_whoever_reports():
    event = Event().draw("Тверь")
    call = event["Тверь"].calls[0]
    event.do("interim_score", "Тверь", qsos=20, score=300, by=event.referee("Тверь"))
    assert "1 Тверь 20 300" in board(event.contest)
    post(event.contest, xml(450, call, "2019-07-20 08:00:00"), call="Тверь")
    assert "1 Тверь 9 450" in board(event.contest)
    assert "drawn by on-site stations" in text_of(event.chief.post(url("live:keys", event.contest), {"calls": call}))
    assert call not in board(event.contest)
