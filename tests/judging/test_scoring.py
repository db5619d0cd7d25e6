from decimal import Decimal

import pytest
from building import CUP, MULTI, RAEM, RRTC, URAL, VHF, Air, Judged, cabrillo, edi, raem_air, rules

from radiojudge.standings.tables import part_title

A, B, C = "UA3AA", "UA9BB", "DL1CC"
MANY = [f"UA9{one}{other}" for one in "ABCD" for other in "ABCDEFGHIJKLMNOPQRSTUVWXY"]


def test_a_repeat_is_a_dupe_only_after_a_counted_qso():
    air = raem_air(A, B).work(A, B, "0100").work(A, B, "0200").work(A, B, "0300").work(A, B, "0400", 14012)
    judged = Judged(RAEM, air.spoil(A, 0, "001 51N", "011 51N").files())
    assert judged.verdicts(A) == ["busted_exchange", "ok", "dupe", "ok"]
    assert (judged.entry(A)["claimed_score"], judged.entry(A)["score"]) == (104, 104)


def test_a_repeat_after_so_many_minutes():
    air = Air("2017-08-19", "{serial} 0", {A: "", B: ""})
    for time in ("0700", "0729", "0730", "0759", "0800"):
        air.work(A, B, time, 3520)
    assert Judged("lz-plovdiv-2017", air.files()).verdicts(A) == ["ok", "dupe", "ok", "dupe", "ok"]


def test_a_single_band_entrant_confirms_other_bands():
    judged = Judged(RAEM, raem_air(A, B).work(A, B, "0100", 14012).files(**{A: "CATEGORY: SINGLE-OP 40M"}))
    assert (judged.verdicts(A), judged.verdicts(B)) == (["out_of_category"], ["ok"])


def test_band_changes_are_lost_to_the_end_of_the_hour():
    air = raem_air(A, *MANY)
    for number, other in enumerate(MANY[:12]):
        air.work(A, other, f"01{number:02}", (7012, 14012)[number % 2])
    air.work(A, MANY[12], "0159", 14012).work(A, MANY[13], "0200", 7012)
    judged = Judged(RAEM, air.files(**{A: MULTI}))
    assert judged.verdicts(A) == ["ok"] * 11 + ["band_change"] * 2 + ["ok"]
    assert judged.verdicts(MANY[11]) == ["ok"]
    assert "band_change" not in Judged(RAEM, air.files()).verdicts(A)


def test_each_transmitter_has_its_own_band_changes():
    qsos = [
        f"{(7012, 14012)[n % 2]} CW 2026-11-28 01{n:02} {C} 599 14 {call} 599 17 {n % 2}"
        for n, call in enumerate(MANY[:20])
    ]
    header = "CATEGORY-OPERATOR: MULTI-OP\nCATEGORY-TRANSMITTER: TWO"
    assert "band_change" not in Judged("cq-ww-cw", {C: cabrillo(C, qsos, header)}).verdicts(C)
    assert (
        Judged("cq-ww-cw", {C: cabrillo(C, [qso[:-1] + "0" for qso in qsos], header)}).verdicts(C).count("band_change")
        == 11
    )


@pytest.mark.parametrize(
    ("serials", "status"),
    [
        ([*range(1, 101)], "ranked"),
        ([*range(1, 50), *range(52, 103)], "ranked"),
        ([*range(1, 50), *range(53, 104)], "removed"),
        ([1, 1, 1, *range(3, 100)], "removed"),
        ([*range(1, 50), 5000, *range(51, 101)], "ranked"),
    ],
)
def test_skipped_and_repeated_serials(serials, status):
    qsos = [
        f"7012 CW 2013-12-29 0100 {A} {serial} 50N30O {call} 1 50N60O"
        for serial, call in zip(serials, MANY, strict=True)
    ]
    judged = Judged(RAEM, {A: cabrillo(A, qsos)})
    assert judged.entry(A)["status"] == status
    assert [row["evidence"] for row in judged.questions("status")] == ["lines = 100, serial_faults = 3"] * (
        status == "removed"
    )


def test_a_foreign_vhf_entry_needs_a_russian_qso():
    def record(call):
        return f"170603;1405;{call};1;59;001;59;001;;KO85SF"

    files = {"EW1AA": [record("EW1BB"), record(A)], "EW1BB": [record("EW1AA")], A: [record("EW1AA")]}
    judged = Judged(VHF, {call: edi(call, "KO85SF", "435", records) for call, records in files.items()})
    assert [(row["category"], row["status"], row["score"]) for row in judged.table("entries")] == [
        ("DX-SO", "ranked", 3),
        ("DX-SO", "removed", Decimal("1.5")),
        ("SO", "ranked", Decimal("1.5")),
    ]


@pytest.mark.parametrize(
    ("square", "overlay", "factor", "asked"),
    [("KP67", "", "1.1", 0), ("KP66", "", "1", 1), ("KP66", "POLAR", "1.1", 1), ("KP65", "POLAR", "1", 0)],
)
def test_the_polar_circle(square, overlay, factor, asked):
    air = Air("2017-01-14", "{serial}{place}", {A: square, B: "KP60"}).work(A, B, "1500")
    judged = Judged(CUP, air.files(**{A: f"CATEGORY: SOAB\nCATEGORY-OVERLAY: {overlay}"}))
    assert judged.entry(A)["score"] == 31 * Decimal(factor) + 100
    assert len(judged.questions("rule_2")) == asked


def test_a_share_of_the_points_and_multipliers_by_field():
    air = (
        Air("2022-01-09", "599 {serial} {place}", {A: "TL", B: "UU", C: "KN"})
        .work(A, B, "0900", 3520)
        .work(A, C, "0910", 3520)
    )
    judged = Judged("nrau-baltic-2022-cw", air.spoil(A, 0, "1 UU", "7 UU").spoil(A, 1, "KN", "KM").files())
    assert (judged.column(A, "points"), judged.column(B, "points"), judged.entry(A)["score"]) == ([1, 1], [2], 2)


def test_penalties_and_qsos_worth_nothing():
    air = Air("2026-11-28", "599 {place}", {C: 14, "DL2CC": 14, A: 16, B: 17, "K1AA": 5})
    for number, other in enumerate(("DL2CC", A, B, "K1AA")):
        air.work(C, other, f"0{number}00")
    judged = Judged("cq-ww-cw", air.spoil(C, 1, A, "UA3AR").files())
    assert judged.column(C, "points") == [0, -2, 3, 3]
    assert judged.entry(C)["score"] == 4 * 6


def test_a_segment_breach_is_a_question_or_a_loss():
    air = Air("2022-04-15", "{place} {serial}", {A: "KO", B: "MO"}).work(A, B, "1600", 7100).spoil(B, 0, "7100", "7000")
    judged = Judged(URAL, air.files())
    assert (judged.verdicts(A), [(row["action"], row["file"], row["line"]) for row in judged.questions("segment")]) == (
        ["ok"],
        [("strike", A, 3)],
    )
    strict = Judged(rules(URAL, 'breach = "question"', 'breach = "lost"'), air.files())
    assert (strict.verdicts(A), strict.verdicts(B)) == (["out_of_band"], ["ok"])


def test_from_home_a_new_tour_allows_no_repeat():
    air = (
        Air("2019-07-20", "599 {place}", {"R39MA": "XYZ", "R39AM": "KLM", A: 29})
        .work("R39MA", A, "0800")
        .work("R39AM", A, "1000")
    )
    roster = "entry,category,tour,call\nT,CH-ONE,1,R39MA\nT,CH-ONE,2,R39AM"
    assert Judged(RRTC, air.files(), roster=roster).entry("T")["score"] == 2 * 4
    repeated = Air("2019-07-20", "599 {place}", {A: 29, B: 30}).work(A, B, "0800").work(A, B, "1000")
    assert Judged(RRTC, repeated.files()).verdicts(A) == ["ok", "dupe"]


def with_statuses(*conditions):
    tables = (f'[[statuses]]\ntitle = "Out"\nstatus = "removed"\nwhen = "{when}"\n' for when in conditions)
    contest = rules(RAEM, "[[statuses]]", "".join(tables) + "[[statuses]]")
    return Judged(contest, {A: cabrillo(A, [f"7012 CW 2013-12-29 0100 {A} 1 50N30O {C} 1 50N60O"])})


def test_the_panel_hears_of_a_removal_though_two_rules_share_a_title():
    assert [row["evidence"] for row in with_statuses("lines > 9", "lines = 1").questions("status")] == ["lines = 1"]


def test_the_evidence_for_a_rule_is_in_russian():
    rows = with_statuses("russian and oldest.age is null").table("questions", "ru")
    assert "возраст старшего = нет данных, российская станция = да" in [row["evidence"] for row in rows]


def test_a_table_for_a_country_has_its_russian_name():
    assert part_title("country", "DL", rules(RAEM)).text("ru") == "Германия"
