"""The parts that need no database."""

from collections import Counter
from datetime import date, datetime
from decimal import Decimal
from hashlib import sha256
from typing import NamedTuple

import pytest
from building import RRTC, rules

from radiojudge.portal.onsite.checklists import findings, papers_missing, papers_to_show
from radiojudge.portal.onsite.eligibility import Person, are_the_same, newcomers, objections
from radiojudge.portal.onsite.ledger import FEE, Line, accounts
from radiojudge.portal.onsite.lots import Pools, digest, lot, pool_faults, read_pool, sealed_text
from radiojudge.portal.onsite.selection import queues
from radiojudge.rules.editions import moved_to
from radiojudge.rules.loading import parse_rules
from radiojudge.texts import InputError

EVENT = rules(RRTC).on_site
REFEREE = Person(role="referee", name="Судьин Семён")


def operator(name="Иванов Иван", **changes):
    facts = {"born": date(2003, 12, 31), "rank": "1", "rank_given": date(2017, 7, 20), "citizen": True}
    return Person(role="operator", name=name, **facts | changes)


def objected(category, *people):
    found = objections(EVENT, category, list(people), date(2019, 7, 20))
    return [item.values.get("cause", item).code.removeprefix("onsite.") for item in found]


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        ({}, []),
        ({"born": date(2005, 12, 31)}, []),
        ({"born": date(2000, 1, 1)}, []),
        ({"born": date(2006, 1, 1)}, ["too_young"]),
        ({"born": date(1999, 12, 31)}, ["too_old"]),
        ({"born": None}, ["no_birth_date"]),
        ({"citizen": False, "rank": "2"}, ["not_a_citizen", "rank_too_low"]),
        ({"rank": "1юн"}, ["rank_too_low"]),
        ({"rank_given": date(2017, 7, 19)}, ["rank_lapsed"]),
        ({"rank_given": date(2016, 2, 29), "rank": "КМС"}, ["rank_lapsed"]),
        ({"rank_given": date(2019, 7, 21)}, ["no_rank_date"]),
        ({"rank_given": None, "rank": "МС"}, []),
    ],
)
def test_an_operators_age_citizenship_and_rank(changes, causes):
    assert objected("YOUTH", operator(**changes), operator("Петров Пётр"), REFEREE) == causes


def test_a_crew_needs_its_operators_and_its_referee():
    assert objected("CH-TWO", operator()) == ["operator_count", "role_count"]
    assert objected("CH-TWO", operator(), operator("ИВАНОВ  иван"), REFEREE) == ["operator_twice"]


def test_a_correction_replaces_nobody():
    before = [operator(call="RA3AAA")]
    assert newcomers(before, [operator("Иванов Иван Ильич", call="RA3AAA")]) == 0
    assert newcomers(before, [operator(born=date(2002, 1, 1))]) == 0
    assert newcomers(before, [operator("Петров Пётр", call="RA3BBB")]) == 1
    twins = [operator("Иванов Иван"), operator("Иванов Пётр")]
    assert newcomers(twins[:1], twins[::-1]) == 1


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Пётр Иванов", "ИВАНОВ Иван Ильич"], True),
        (["Иванов Иван Ильич", "Иванов Олег Ильич"], False),
        (["Иванов Иван Ильич"], False),
        ([], False),
    ],
)
def test_a_logs_operators_are_compared_with_the_applications(names, expected):
    assert are_the_same([operator("Иванов Иван Ильич"), operator("Иванов Петр Ильич")], names) == expected


class Candidate(NamedTuple):
    subject: str
    category: str = "YOUTH"
    has_place: bool = False


def subjects(candidates):
    return " ".join(candidate.subject for candidate in candidates)


def test_a_second_youth_station_gets_in_only_if_subjects_are_fewer_than_places():
    youth = queues(EVENT, [Candidate(subject) for subject in ["MA", "MA", "MO", "SP", "CB", "NN", "TA"]])[1]
    assert (subjects(youth.next_in), subjects(youth.waiting[6:])) == ("MA MO SP CB NN TA", "MA")
    youth = queues(EVENT, [Candidate(subject) for subject in ["MA", "MA", "MA", "MO", "MO", "SP", "CB"]])[1]
    assert subjects(youth.next_in) == "MA MO SP CB MA MO"


def test_categories_share_their_places_and_nobody_loses_one():
    placed = [Candidate("MO", "CH-TWO", has_place=True)] * 22
    adults = queues(EVENT, [*(Candidate(subject, "CH-ONE") for subject in ("MO", "SP", "CB")), *placed])[0]
    assert (len(adults.placed), subjects(adults.next_in), subjects(adults.waiting)) == (22, "MO SP", "MO SP CB")


def money(*lines, category="CH-TWO", discounts=(), refund=""):
    given = [Line(account, movement, Decimal(amount)) for account, movement, amount in lines]
    return {one.name: (one.owed, one.to_return) for one in accounts(EVENT, category, discounts, refund, given, {})}


def test_fees_discounts_and_deposits():
    assert money() == {FEE: (9000, 0), "clean_site": (3000, 0)}
    assert money(category="YOUTH") == {}
    assert money((FEE, "paid", 5000), category="CH-ONE", discounts=["members"])[FEE] == (1000, 0)
    assert money((FEE, "paid", 9000), discounts=["members"])[FEE] == (0, 2000)
    assert money((FEE, "paid", 9000), (FEE, "returned", 9000))[FEE] == (9000, 0)
    assert money(("clean_site", "paid", 3000))["clean_site"] == (0, 3000)
    assert money(("clean_site", "paid", 3000), ("clean_site", "kept", 3000))["clean_site"] == (0, 0)


def test_a_refund_is_a_share_of_what_was_paid():
    assert money((FEE, "paid", 7000), discounts=["members"], refund="force_majeure")[FEE] == (0, 3500)
    assert money((FEE, "paid", 9000), discounts=["members"], refund="force_majeure")[FEE] == (0, 5500)
    assert money((FEE, "paid", 4000), (FEE, "returned", 1000), refund="cancelled")[FEE] == (0, 3000)


def test_money_stays_in_sight_after_a_change_of_category():
    assert money((FEE, "paid", 9000), category="CH-ONE")[FEE] == (0, 1000)
    assert money((FEE, "paid", 9000), category="YOUTH") == {FEE: (0, 9000)}


def test_a_new_operator_shows_papers_anew():
    shown = [paper.key for paper in papers_to_show(EVENT, "CH-ONE", [operator()])]
    assert not papers_missing(EVENT, "CH-ONE", [operator()], shown)
    assert len(papers_missing(EVENT, "CH-ONE", [operator("Петров Пётр")], shown)) == 3


def test_a_check_passes_only_when_marked_and_within_its_limit():
    marks = {"power": "100", "mast_height": "10.01", "earthing": "yes", "no_skimmer": "no"}
    faults = {found.check.name: found.is_fault for found in findings(EVENT, "YOUTH", marks)}
    assert [faults[name] for name in (*marks, "masts", "sealed")] == [False, True, False, True, True, True]
    assert "interlock" not in faults


POOLS = Pools(["1", "2", "3"], read_pool("R31A, r32а; R33A R34A\nR35A R36A"), read_pool("AA BB CC DD EE FF"))


def test_the_draw_follows_its_published_recipe():
    text = "secret 5e\npositions 1 2 3\ncalls R31A R32A R33A R34A R35A R36A\ncodes AA BB CC DD EE FF\n"
    assert sealed_text("5e", POOLS) == text
    assert digest(text) == sha256(text.encode()).hexdigest()
    positions, calls, codes = (sorted(p, key=lambda x: sha256(f"5e поле {x}".encode()).digest()) for p in POOLS)
    assert lot("5e", "поле", POOLS, 2, 2) == (positions[1], calls[2:4], codes[2:4])
    assert lot("5e", "поле", POOLS, 2, 4) is None


def test_every_turn_has_the_same_chances():
    firsts = Counter(lot("5e", str(word), POOLS, 2, 1).position for word in range(900))
    assert len(firsts) == 3
    assert all(250 < count < 350 for count in firsts.values())


def test_bad_pools_are_named():
    def faults(pools, stations):
        return [fault.code.removeprefix("onsite.") for fault in pool_faults(pools, stations, 2, True)]

    assert faults(POOLS, 3) == []
    assert faults(POOLS, 4) == ["pool_size"] * 3
    assert faults(POOLS._replace(calls=["R31A", "R31A", "599"]), 1) == ["pool_repeats", "pool_bad_words"]


def test_next_years_edition_moves_the_dates():
    moved = parse_rules(moved_to(rules(RRTC), date(2027, 7, 17), "en")).on_site
    assert moved.applications.deadline == datetime(2027, 6, 6, 20, 59)
    assert {fee.due.date() for fee in moved.fees} == {date(2027, 6, 28)}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('name = "mast"', 'name = "power"', "power"),
        ('categories = ["YOUTH"]', 'categories = ["YOUHT"]', "YOUTH"),
        ('categories = ["YOUTH"]', 'categories = ["CH-ONE"]', "more than one of `places`"),
        ("youngest = 14", "youngest = 20", "lower limit"),
    ],
)
def test_a_rule_file_at_odds_with_itself_is_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        rules(RRTC, old, new)
