from decimal import Decimal

import pytest
from building import CUP, RAEM, RRTC, SINGLE, URAL, VHF, Air, Judged, cabrillo, edi, raem_air, rules

from radiojudge.texts import InputError

HUBS = [f"DL1A{letter}" for letter in "ABCDEFGHIJKL"]
CHECKLOGS = dict.fromkeys(HUBS, "CATEGORY: CHECKLOG")
AIRS = {
    CUP: ("2017-01-14", "{serial}{place}", "KO85", "15"),
    URAL: ("2022-04-15", "{place} {serial}", "KO", "16"),
    RAEM: ("2013-12-29", "{serial} {place}", "55N37O", "01"),
    RRTC: ("2019-07-20", "599 {place}", "29", "07"),
}


def ladder(name, headers, contest=None, places=(), **panel):
    """The first entrant makes the most QSOs, and each of the rest one fewer."""
    day, form, place, hour = AIRS[name]
    air = Air(day, form, dict.fromkeys([*headers, *HUBS], place) | dict(places))
    for position, call in enumerate(headers):
        for number, hub in enumerate(HUBS[: len(headers) - position]):
            air.work(call, hub, f"{hour}{position * 3 + number:02}")
    return Judged(contest or name, air.files(**CHECKLOGS, **headers), **panel)


def names(judged, table):
    return [name for _, name in judged.places(table)]


def awards(judged, title):
    return [(row["table"], row["name"]) for row in judged.table("awards") if row["award"] == title]


def person(born, name="Иванов, Иван, Иванович", mark=""):
    return f"OPERATORS: {name}, {born}, 1, UA3ZZ, 1{mark}"


def test_a_tie_goes_to_the_cleaner_log_and_then_is_shared():
    calls = ["UA3AA", "UA3BB", "UA3CC", "UA3DD"]
    air = raem_air(**dict.fromkeys([*calls, *HUBS], "55N37O"))
    for call in calls:
        air.work(call, HUBS[0], "0100")
    for call in ("UA3AA", "UA3BB", "UA3BB", "UA3DD"):
        air.work(call, HUBS[0], "0200")
    assert Judged(RAEM, air.files(**CHECKLOGS)).places("SO-ALL-LOW") == [
        (1, "UA3CC"),
        (2, "UA3AA"),
        (2, "UA3DD"),
        (4, "UA3BB"),
    ]


def test_continents_polar_entrants_and_raems_awards():
    calls = ["UA1ZA", "JA1AA", "UA3AA", "K1AA", "UA9AA"]
    judged = ladder(
        RAEM,
        dict.fromkeys(calls, SINGLE) | {"OK1KA": "CATEGORY: MULTI-ONE", "RK3AA": "CATEGORY: MULTI-ONE"},
        places={"UA1ZA": "69N33O"},
    )
    assert [names(judged, f"SO-ALL-LOW-{part}") for part in ("EU", "AS", "NA", "polar")] == [
        ["UA1ZA", "UA3AA"],
        ["JA1AA", "UA9AA"],
        ["K1AA"],
        ["UA1ZA"],
    ]
    assert awards(judged, "Plaque") == [("SO-ALL-LOW", call) for call in calls[:3]]
    assert ("SO-ALL-LOW-NA", "K1AA") in awards(judged, "Diploma")
    assert awards(judged, "The right to operate RAEM next year") == [("MULTI-ONE-Russia", "RK3AA")]


def test_an_award_for_a_number_of_qsos():
    contest = rules(RAEM, "counted_qsos >= 100", "counted_qsos >= 3 and russian")
    judged = ladder(
        RAEM,
        dict.fromkeys(["UA3AA", "UA3BB", "UA3CC", "UA3DD"], SINGLE),
        contest,
        decisions="status,UA3AA,,,disqualified,,J,R",
    )
    assert awards(judged, "Diploma for 100 confirmed QSOs") == [("", "UA3BB")]


def test_a_sponsors_table_takes_a_few_lines():
    sponsor = """[[tables]]\nname = "QRP"\nwhen = "declared.power = 'QRP'"\n
[[awards]]\nkind = "prize"\ntitle = "A key"\ntables = ["QRP"]\nplaces = [1]\n\n[ranks]"""
    judged = ladder(RAEM, {"UA3AA": SINGLE, "UA3BB": "CATEGORY: SINGLE-OP ALL QRP"}, rules(RAEM, "[ranks]", sponsor))
    assert awards(judged, "A key") == [("QRP", "UA3BB")]


def test_overlays_are_further_lists():
    judged = ladder(
        CUP,
        {
            "UA3AA": f"CATEGORY: SOAB HIGH\nCATEGORY-OVERLAY: VETERAN\n{person(1926)}",
            "UA3BB": f"CATEGORY: SOAB LOW\n{person(1999)}\n{person(1950, mark=', тренер')}",
            "UA3CC": f"CATEGORY: SOAB LOW\nCATEGORY-OVERLAY: SPECIAL\n{person(1998)}",
            "RK3AA": f"CATEGORY: MOST\n{person(1999)}\n{person(2003)}",
            "RK3BB": f"CATEGORY: MOST\n{person(1999)}\n{person('?')}",
        },
    )
    lists = {table: names(judged, table) for table in ("SOAB", "SOAB-LP", "Y-SOAB", "Y-MOST", "VETERAN", "SPECIAL")}
    assert lists == {
        "SOAB": ["UA3AA", "UA3BB", "UA3CC"],
        "SOAB-LP": ["UA3BB", "UA3CC"],
        "Y-SOAB": ["UA3BB"],
        "Y-MOST": ["RK3AA"],
        "VETERAN": ["UA3AA"],
        "SPECIAL": ["UA3CC"],
    }
    assert {place for place, _ in judged.places("SOAB")} == {None}
    assert judged.table("awards") == []


def test_districts_and_cups():
    central = [f"UA3A{letter}" for letter in "ABCDEFGH"]
    first_is_central = ladder(CUP, dict.fromkeys([*central, "UA0OA", "R32C"], SINGLE))
    assert (names(first_is_central, "CFO-SO"), names(first_is_central, "SFO-SOAB")) == (central, ["UA0OA"])
    assert (awards(first_is_central, "Big cup"), awards(first_is_central, "Small cup")) == ([("SO-men", "UA3AA")], [])
    assert [row["entry"] for row in first_is_central.questions("no_subject")] == ["R32C"]
    first_is_not = ladder(CUP, dict.fromkeys(["UA0OA", *central], SINGLE))
    assert (awards(first_is_not, "Big cup"), awards(first_is_not, "Small cup")) == (
        [("SO-men", "UA0OA")],
        [("CFO-SO", "UA3AA")],
    )


def test_a_team_shows_what_makes_its_sum():
    headers = dict.fromkeys(["UA3AA", "UA3AB", "UA3AC", "UA3AD"], SINGLE) | {"RK3AA": "CATEGORY: MOST"}
    [team] = [row for row in ladder(CUP, headers).table("standings") if row["table"] == "teams"]
    assert (team["name"], team["score"], team["members"]) == ("MA", 803, "UA3AA 255; UA3AB 224; UA3AC 193; RK3AA 131")


def test_world_teams():
    bern = "\nADDRESS-STATE-PROVINCE: bern"
    headers = {
        "HB9AA": f"{SINGLE} CW{bern}",
        "HB9AB": f"{SINGLE} CW{bern}",
        "HB9AC": f"{SINGLE}\nLOCATION: BERN",
        "K1AA": f"{SINGLE}\nLOCATION: MA",
    }
    headers |= {"UA3AA": SINGLE, "UA9CA": SINGLE, "OK1AA": f"{SINGLE}\nLOCATION: DX"}
    judged = ladder(URAL, headers)
    teams = [(row["name"], row["members"]) for row in judged.table("standings") if row["table"] == "WORLD-teams"]
    assert teams == [("HB BERN", "HB9AA 77; HB9AC 55"), ("K MA", "K1AA 44"), ("MA", "UA3AA 33")]
    assert [row["entry"] for row in judged.questions("no_region")] == ["OK1AA"]
    assert "OK PRAHA" in names(ladder(URAL, headers, decisions="region,OK1AA,,,OK Praha,,J,R"), "WORLD-teams")


def test_champions_and_their_coaches():
    coach = person(1950, "Петров, Пётр, Ильич", ", тренер")
    headers = {
        "R39MA": f"{person(1980)}\n{coach}",
        "R39AM": f"{person(1981)}\n{coach}",
        "R39PN": f"{person(2003)}\n{coach}",
    }
    roster = "entry,category,subject,tour,call\nT1,CH-ONE,MA,1,R39MA\nT2,CH-ONE,MA,1,R39AM\nT3,YOUTH,TA,1,R39PN"
    judged = ladder(RRTC, headers, roster=roster)
    assert awards(judged, "Champion of Russia") == [("CH-ONE-men", "T1")]
    assert [(row["name"], row["people"]) for row in judged.table("awards") if row["award"] == "Coach's diploma"] == [
        ("T1", "Петров Пётр Ильич")
    ]
    assert [name for _, name in awards(judged, "Medal")] == ["T1", "T2", "T3"]
    assert [row["score"] for row in judged.table("standings") if row["table"] == "CH-teams"] == [
        (6 + 4) * Decimal("0.8")
    ]


def test_a_certificate_counts_qsos_with_on_site_stations():
    contest = rules(RRTC, "counted_qsos >= 100 and on_site_qsos >= 30", "counted_qsos >= 2 and on_site_qsos >= 2")
    roster = f"entry,category,tour,call\nT1,CH-ONE,1,{HUBS[0]}\nT2,CH-ONE,1,{HUBS[2]}"
    judged = ladder(RRTC, dict.fromkeys(["UA3AA", "UA3BB", "UA3CC"], SINGLE), contest, roster=roster)
    assert awards(judged, "Participant's certificate") == [("", "UA3AA")]


def test_band_tables():
    files = {
        f"{own} {band}": edi(own, locator, band, [f"170603;1405;{other};1;59;001;59;001;;{theirs}"])
        for own, locator, other, theirs in (
            ("UA3AA", "KO85SF", "UA3BB", "KO86SL"),
            ("UA3BB", "KO86SL", "UA3AA", "KO85SF"),
        )
        for band in ("145", "435")
    }
    scores = {row["table"]: row["score"] for row in Judged(VHF, files).table("standings") if row["name"] == "UA3AA"}
    assert scores == {"SO-men": 350, "SO-145MHz": 140, "SO-435MHz": 210}


NORMS = """Нормативы (пример, не официальные);;;;;;;
Разряд;Группа;Место;Процент;Связей;Участников;Субъектов;Возраст
МС;SO-men;1;;;4;3;16
КМС;SO-men;1-2;;;;;14
МСМК;;1;;;50;;
I;;;80%;;;;
3;;;;2;;;
"""


def ranks(norms, first=1990):
    years = {"UA3AA": first, "UA9AA": 2005, "UA1AA": 1990, "UA4AA": 1990, "UA6AA": 1990}
    judged = ladder(CUP, {call: f"{SINGLE}\n{person(born)}" for call, born in years.items()}, norms=norms)
    return judged, {row["entry"]: row["rank_earned"] for row in judged.table("ranks")}


def test_ranks_by_place_share_and_qsos():
    judged, earned = ranks(NORMS.encode("cp1251"))
    assert earned == {"UA3AA": "МС", "UA9AA": "1", "UA1AA": "3", "UA4AA": "3"}
    assert next(row for row in judged.table("standings") if row["table"] == "SO-men")["rank_earned"] == "МС"
    assert ranks(NORMS.replace("80%", "0,8").replace(";4;3;", ";4;6;"))[1] == earned | {"UA3AA": "КМС"}


def test_an_unknown_age_is_asked_about():
    judged, earned = ranks(NORMS, first="?")
    assert (earned["UA3AA"], [row["entry"] for row in judged.questions("no_age")]) == ("1", ["UA3AA"])


def test_only_russians_earn_ranks_by_their_place_among_all():
    judged = ladder(RAEM, dict.fromkeys(["K1AA", "UA3AA", "UA3BB"], SINGLE), norms="rank,place\nКМС,2")
    assert [row["entry"] for row in judged.table("ranks")] == ["UA3AA"]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("Возраст", "Возрст", ':2: .*The column "Возрст" is not known'),
        ("КМС;", "КМЦ;", ":4: .*Row 4"),
        ("1-2", "02.янв", ":4: .*turns 1-3 into a date"),
        ("МС;SO-men;1", "МС;SOAB;1", ':3: .*"table"'),
        ("3;;;;2", "3;;;;", ":7: .*everyone would meet it"),
    ],
)
def test_bad_norms_name_their_row(old, new, said):
    with pytest.raises(InputError, match=f"norms.csv{said}"):
        ranks(NORMS.replace(old, new, 1))


def test_a_table_without_norms_is_refused():
    with pytest.raises(InputError, match="headings but no norms"):
        ranks("Разряд;Место\n;\n")


def test_removed_entries_stand_nowhere():
    judged = Judged(RAEM, {"a": cabrillo("UA3AA", ["7012 CW 2013-12-29 0100 UA3AA 9 50N30O UA9BB 1 50N60O"])})
    assert judged.table("standings") == []
