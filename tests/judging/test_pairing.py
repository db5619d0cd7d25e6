import pytest
from building import RAEM, RRTC, URAL, VHF, Air, Judged, cabrillo, edi, raem_air, rules

A, B, C = "UA3AA", "UA9BB", "DL1CC"


def both(air, contest=RAEM):
    judged = Judged(contest, air.files())
    return judged.verdicts(A), judged.verdicts(B)


@pytest.mark.parametrize(
    ("old", "new", "own", "other"),
    [
        ("0100", "0102", "ok", "ok"),
        ("001 51N", "1 51N", "ok", "ok"),
        ("0100", "0103", "time_mismatch", "time_mismatch"),
        ("7012", "14012", "band_mismatch", "band_mismatch"),
        ("001 51N", "002 51N", "busted_exchange", "other_busted_exchange"),
        ("51N31O", "51S31O", "busted_exchange", "other_busted_exchange"),
        ("51N31O", "51N", "busted_exchange", "other_busted_exchange"),
        ("UA9BB", "UA9BD", "busted_call", "other_busted_call"),
        ("UA9BB", "UA9BB/P", "busted_call", "other_busted_call"),
        ("UA9BB", "JA1XYZ", "busted_call", "other_busted_call"),
        ("UA9BB 001", "UA8BD 007", "busted_call", "other_busted_call"),
        ("UA9BB 001", "JA1XYZ 007", "unique", "not_in_log"),
        ("UA9BB ", "", "unreadable", "other_busted_call"),
        ("0100", "01OO?", "unreadable", "ok"),
        ("7012", "forty", "unreadable", "ok"),
        ("7012", "X-QSO: 7012", "excluded", "ok"),
        ("7012", "10112", "out_of_band", "band_mismatch"),
        ("CW", "PH", "wrong_mode", "ok"),
        ("2013", "2012", "out_of_period", "time_mismatch"),
        ("001 50N30O ", "", "ok", "ok"),
    ],
)
def test_one_fault(old, new, own, other):
    assert both(raem_air(A, B).work(A, B, "0100").spoil(A, 0, old, new)) == ([own], [other])


def test_both_miscopy_the_call():
    air = raem_air(A, B).work(A, B, "0100").spoil(A, 0, B, "UA9BD").spoil(B, 0, A, "UA3AR")
    assert both(air) == (["busted_call"], ["busted_call"])


def test_a_wrong_time_with_a_miscopy_is_no_pair():
    air = raem_air(A, B).work(A, B, "0100").spoil(A, 0, "0100", "0200").spoil(A, 0, "001 51N", "009 51N")
    assert both(air) == (["not_in_log"], ["not_in_log"])


def test_an_agreeing_exchange_beats_the_nearer_time():
    air = raem_air(A, B).work(A, B, "0100").work(A, B, "0102").spoil(B, 1, "0102", "0100")
    del air.lines[B][0]
    assert both(air) == (["not_in_log", "ok"], ["ok"])


def test_a_station_does_not_confirm_itself():
    line = f"7012 CW 2013-12-29 0100 {A} 1 50N30O {A} 1 50N30O"
    assert Judged(RAEM, {A: cabrillo(A, [line, line])}).verdicts(A) == ["not_in_log", "not_in_log"]


def zones(**places):
    return Air("2019-07-20", "599 {place}", {A: 29, B: 30} | places)


def test_modes_and_reports():
    air = zones().work(A, B, "0700").work(A, B, "0710", 14012).work(A, B, "0720", 21012)
    air.spoil(A, 0, "CW", "PH").spoil(A, 1, "599 30", "591 30").spoil(A, 2, "599 30", "579 30")
    assert both(air, RRTC) == (
        ["mode_mismatch", "ok", "busted_exchange"],
        ["mode_mismatch", "ok", "other_busted_exchange"],
    )


def test_without_a_serial_a_distant_call_is_no_miscopy():
    assert both(zones().work(A, B, "0700").spoil(A, 0, B, "RX9XYZ"), RRTC) == (["unique"], ["not_in_log"])


def test_a_good_qso_with_a_similar_call_is_not_made_a_miscopy():
    similar, others = "UA9DD", ["UA1AA", "UA4AA", "UA6AA"]
    air = zones(**{similar: 30}, **dict.fromkeys(others, 29)).work(A, similar, "0700").work(A, B, "0701")
    del air.lines[A][1]
    for other in others:
        air.work(other, similar, "0800")
    judged = Judged(RRTC, air.files(absent=[similar]))
    assert (judged.verdicts(A), judged.verdicts(B)) == (["no_log"], ["not_in_log"])


def test_a_missing_sent_exchange_is_scored_by_what_others_copied():
    judged = Judged(RRTC, zones(**{B: 29}).work(A, B, "0700").spoil(A, 0, "599 29", "599").files())
    assert (judged.verdicts(B), judged.column(A, "points")) == (["ok"], [2])


def test_a_contest_may_require_the_sent_exchange():
    strict = rules(URAL, "[exchange]", '[exchange]\nmissing_sent = "miscopy"')
    air = Air("2022-04-15", "{place} {serial}", {A: "KO", B: "MO"}).work(A, B, "1600").spoil(A, 0, "KO 1", "KO")
    assert both(air, strict) == (["other_busted_exchange"], ["busted_exchange"])


def test_on_vhf_a_log_covers_only_its_band():
    with_b, with_a = f"170603;1405;{B};1;59;001;59;001;;KO86SL", f"170603;1405;{A};2;599;001;599;001;;KO85SF"
    files = {
        "a2": edi(A, "KO85SF", "145", [with_b]),
        "a70": edi(A, "KO85SF", "435", [with_b.replace("1405", "1500")]),
        "b2": edi(B, "KO86SL", "145", [with_a]),
    }
    judged = Judged(VHF, files)
    assert (judged.verdicts("a2"), judged.verdicts("a70"), judged.entry(A)["score"]) == (["ok"], ["unique"], 140)


def test_a_crowd_of_equal_lines_pairs_whole():
    files = {
        own: cabrillo(own, [f"7012 CW 2013-12-29 0100 {own} 1 50N30O {other} 1 50N30O"] * 3000)
        for own, other in ((A, B), (B, A))
    }
    qsos = Judged(RAEM, files).judgement.qsos
    assert qsos["other"].n_unique() == len(qsos) == 6000
    assert qsos["counted"].sum() == 2
