import pytest
from building import CUP, RAEM, RRTC, SINGLE, URAL, Air, Judged, cabrillo, raem_air

A, B = "UA3AA", "UA9BB"


@pytest.mark.parametrize(
    ("contest", "call", "header", "category"),
    [
        (RAEM, A, "CATEGORY: SINGLE-OP ALL QRP", "SO-ALL-LOW"),
        (RAEM, A, "CATEGORY: SO-ALL-HIGH", "SO-ALL-HIGH"),
        (RAEM, A, "CATEGORY-OPERATOR: SINGLE-OP\nCATEGORY-BAND: 15M", "SO-15M"),
        (CUP, A, "CATEGORY-OPERATOR: SINGLE-OP\nCATEGORY-BAND: LB", "SOLB"),
        (CUP, A, "CATEGORY: SINGLE-OP HIGH BAND", "SOHB"),
        (CUP, A, "CATEGORY: SINGLE-OP ALL HIGH", "SOAB"),
        (CUP, "UN7AA", "CATEGORY: MOST", "N-MOST"),
        (CUP, "DL1AA", SINGLE, ""),
        (RAEM, A, "CATEGORY: MULTI-MULTI", ""),
        (URAL, "UA9CAA", "CATEGORY: SINGLE-OP ALL HIGH SSB", "URAL-SSB-HP"),
        (URAL, A, f"{SINGLE}\nLOCATION: CB-04", "URAL-MIX-LP"),
        (URAL, "K1AA", f"{SINGLE}\nLOCATION: SV", "WORLD-MIX"),
        (URAL, "UA9CAA", f"{SINGLE} CW\nCATEGORY-OVERLAY: YL", "URAL-YL"),
        (URAL, A, "CATEGORY: MULTI-OP\nCATEGORY-OVERLAY: YL", "WORLD-MS"),
        (RRTC, A, "CATEGORY: В", "B"),
        (RRTC, A, "CATEGORY: SINGLE-OP ALL HIGH SSB", "C"),
    ],
)
def test_categories(contest, call, header, category):
    judged = Judged(contest, {"log": cabrillo(call, ["???"], header)})
    assert (judged.entry(call)["category"], judged.entry(call)["status"]) == (
        category,
        "ranked" if category else "checklog",
    )
    assert len(judged.questions("no_category")) == (not category)


def test_a_checklog_confirms_and_is_not_ranked():
    judged = Judged(RAEM, raem_air(A, B).work(A, B, "0100").files(**{B: "CATEGORY-OPERATOR: CHECKLOG"}))
    assert (judged.verdicts(A), judged.places("SO-ALL-LOW"), judged.table("questions")) == (["ok"], [(1, A)], [])


def test_solb_and_sohb_under_one_call():
    night = Air("2017-01-14", "{serial}{place}", {A: "KO85", B: "KO85"}).work(A, B, "1500")
    day = Air("2017-01-15", "{serial}{place}", {A: "KO85", B: "KO85"}).work(A, B, "0700", 14012)
    files = {
        "low": cabrillo(A, night.lines[A], "CATEGORY: SOLB"),
        "high": cabrillo(A, day.lines[A], "CATEGORY: SOHB"),
        B: cabrillo(B, night.lines[B] + day.lines[B]),
    }
    judged = Judged(CUP, files, decisions="penalty,UA3AA SOHB,,,10,,Judge,Late")
    assert [(row["entry"], str(row["score"].normalize())) for row in judged.table("entries")] == [
        ("UA3AA SOHB", "117.9"),
        ("UA3AA SOLB", "131"),
        (B, "262"),
    ]
    assert judged.places("teams") == [(1, "CB")]


def test_a_full_log_sent_as_both_solb_and_sohb():
    air = (
        Air("2017-01-14", "{serial}{place}", {A: "KO85", B: "KO85"})
        .work(A, B, "1500")
        .work(A, B, "0700", 14012, "2017-01-15")
    )
    files = air.files() | {
        A: cabrillo(A, air.lines[A], "CATEGORY: SOLB"),
        "high": cabrillo(A, air.lines[A], "CATEGORY: SOHB"),
    }
    assert [row["counted_qsos"] for row in Judged(CUP, files).table("entries")] == [1, 1, 2]


def several_files():
    air = raem_air(A, B).work(A, B, "0100").work(A, B, "0200", 14012)
    last_year = [line.replace("2013", "2012") for line in air.lines[A]] * 2
    return air.files() | {"short": cabrillo(A, air.lines[A][:1]), "old": cabrillo(A, last_year)}


def test_the_longest_file_of_this_contest_is_used():
    judged = Judged(RAEM, several_files())
    assert judged.verdicts(A) == ["ok", "ok"]
    assert [(row["action"], row["file"]) for row in judged.questions("spare_file")] == [
        ("use", "short"),
        ("use", "old"),
    ]


def test_files_that_declare_different_things_are_not_merged():
    air = raem_air(A, B).work(A, B, "0100").work(A, B, "0200", 14012)
    files = {"all": cabrillo(A, air.lines[A][:1]), "one": cabrillo(A, air.lines[A][1:], "CATEGORY: SINGLE-OP 20M")}
    assert len(Judged(RAEM, files).questions("spare_file")) == 1


def test_the_panel_chooses_another_file():
    judged = Judged(RAEM, several_files(), decisions="use,,short,,,,Judge,Sent in time")
    assert (judged.verdicts(B), judged.questions("spare_file")) == (["ok", "not_in_log"], [])


@pytest.mark.parametrize(
    ("header", "sex"),
    [
        (
            "OPERATORS: Иванова, Анна, Ивановна, 1990, 1\nOPERATORS: Петров, Пётр, Ильич, 1950, МС, UA3AB, 1, тренер",
            "women",
        ),
        (
            "OPERATORS: Иванова, Анна, Ивановна, 1990, 1, UA3AA, 1\nOPERATORS: Петров, Пётр, Ильич, 1950, МС, UA3AB, 1",
            "men",
        ),
        ("NAME: Петрова Алёна Ильинична", "women"),
        ("NAME: Ann Smith\nCATEGORY-OVERLAY: YL", "women"),
        ("NAME: Ann Smith", "men"),
        ("NAME: Иванова Анна Иванoвнa", "women"),
    ],
)
def test_women(header, sex):
    assert Judged(CUP, {A: cabrillo(A, ["???"], header)}).entry(A)["sex"] == sex


def test_a_wrong_own_call_is_shown_with_its_cure():
    others = [f"UA9{letter * 2}" for letter in "BCDEF"]
    air = raem_air(A, *others)
    for number, other in enumerate(others):
        air.work(A, other, f"0{number}00")
    files = air.files() | {A: air.files()[A].replace(A, "UA3AA/P")}
    [question] = Judged(RAEM, files).questions("own_call")
    cured = Judged(RAEM, files, decisions=f"{question['action']},{question['entry']},,,{question['value']},,Judge,Typo")
    assert (cured.verdicts(others[0]), cured.questions("own_call")) == (["ok"], [])


def test_location_that_disagrees_with_the_subject_is_shown():
    files = {
        call: cabrillo(call, ["???"], f"{SINGLE}\nLOCATION: {place}")
        for call, place in ((A, "URAL"), ("UA9CAA", "URAL"), (B, "DX"))
    }
    assert [row["entry"] for row in Judged(URAL, files).questions("rule_1")] == [A, B]


def test_interleaved_bands_are_only_shown():
    calls = [f"UA9A{letter}" for letter in "ABCDEFGHIJKLMN"]
    air = raem_air(A, *calls)
    for number, call in enumerate(calls):
        air.work(A, call, f"01{number // 3:02}", (7012, 14012)[number % 2])
    judged = Judged(RAEM, air.files())
    assert (set(judged.verdicts(A)), len(judged.questions("interleaving"))) == ({"ok"}, 1)
