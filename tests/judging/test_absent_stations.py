import pytest
from building import RAEM, RRTC, Air, Judged, raem_air, rules

X = "UA9XX"
CALLS = ["UA1AA", "UA3BB", "UA4CC", "UA6DD", "DL1EE"]


def everyone_works_x(count=5):
    air = raem_air(X, *CALLS)
    for number, call in enumerate(CALLS[:count]):
        air.work(call, X, f"0{number}00")
    return air


def results(air, contest=RAEM):
    judged = Judged(contest, air.files(absent=[X]))
    return [(judged.verdicts(call)[0], judged.column(call, "counted")[0]) for call in air.files(absent=[X])]


@pytest.mark.parametrize(("count", "result"), [(1, ("unique", False)), (2, ("no_log", False)), (3, ("no_log", True))])
def test_two_other_entries_must_have_the_call(count, result):
    assert results(everyone_works_x(count)) == [result] * count


def test_the_other_entries_must_be_from_different_subjects():
    calls = ["UA3AA", "UA3AB", "UA1AA", "DL1AA"]
    air = Air("2019-07-20", "599 {place}", dict.fromkeys([X, *calls], 29))
    for call in calls:
        air.work(call, X, "0800")
    assert [counted for _, counted in results(air, RRTC)] == [True, True, False, True]


def test_a_minority_copy_is_outvoted():
    air = everyone_works_x(4).spoil(CALLS[1], 0, "002 50N30O", "002 50N80O")
    assert [verdict for verdict, _ in results(air)] == ["no_log", "busted_exchange", "no_log", "no_log"]
    assert {verdict for verdict, _ in results(air, rules(RAEM, "enabled = true", "enabled = false"))} == {"no_log"}


def test_no_vote_without_three_quarters():
    air = (
        everyone_works_x().spoil(CALLS[1], 0, "002 50N30O", "002 50N80O").spoil(CALLS[2], 0, "003 50N30O", "003 50N31O")
    )
    assert {verdict for verdict, _ in results(air)} == {"no_log"}


@pytest.mark.parametrize(
    ("copied", "verdict"),
    [
        ("UA9XK 003 50N30O", "busted_call"),
        ("UA9X 003 50N30O", "busted_call"),
        ("UA9KK 003 50N30O", "unique"),
        ("UA9XK 003 50N31O", "unique"),
        ("UA9XK 002 50N30O", "unique"),
        ("UA9XK 077 50N30O", "unique"),
    ],
)
def test_a_unique_that_is_a_known_station(copied, verdict):
    assert results(everyone_works_x().spoil(CALLS[2], 0, "UA9XX 003 50N30O", copied))[2][0] == verdict


def test_the_report_shows_the_vote(tmp_path):
    air = everyone_works_x().spoil(CALLS[1], 0, "002 50N30O", "002 50N80O")
    Judged(RAEM, air.files(absent=[X])).write(tmp_path)
    report = (tmp_path / "reports" / "UA3BB.txt").read_text(encoding="utf-8")
    assert "longitude: you logged 80O; the station sent no log, and 4 of 5 entrants copied 30O" in report
