from datetime import datetime, timedelta

import pytest
from building import RAEM, VHF, Judged, edi, raem_air, rules

A, ABSENT = "UA3AA", "JA1XX"
OTHERS = [f"UA9{letter * 2}" for letter in "BCDEFGHIJK"]


def a_busy_station():
    air = raem_air(A, ABSENT, *OTHERS)
    for number, other in enumerate(OTHERS):
        air.work(A, other, f"{number:02}00")
    return air


def shift(air, call, positions, minutes):
    for position in positions:
        written = " ".join(air.lines[call][position].split()[2:4])
        moved = datetime.strptime(written, "%Y-%m-%d %H%M") + timedelta(minutes=minutes)
        air.spoil(call, position, written, f"{moved:%Y-%m-%d %H%M}")
    return air


def others(judged):
    return [judged.verdicts(call)[0] for call in OTHERS]


@pytest.mark.parametrize("minutes", [3, -7, 180, -1440, 365 * 1440])
def test_a_wrong_clock_is_forgiven_and_told(minutes):
    judged = Judged(RAEM, shift(a_busy_station(), A, range(10), minutes).files())
    assert judged.verdicts(A) == others(judged) == ["ok"] * 10
    assert [row["entry"] for row in judged.questions("systematic_both")] == [A]


def test_the_panel_is_told_how_far_off():
    [question] = Judged(RAEM, shift(a_busy_station(), A, range(4, 10), -1505).files()).questions("systematic_both")
    assert question["evidence"] == "lines 7-12 (QSOs: 6): the clock was 1 d, 1 h, 5 min behind"


def test_two_lines_are_no_run():
    judged = Judged(RAEM, shift(a_busy_station(), A, [4, 5], 30).files())
    assert judged.verdicts(A) == others(judged) == ["ok"] * 4 + ["time_mismatch"] * 2 + ["ok"] * 4


def test_three_different_errors_are_no_run():
    air = a_busy_station()
    for position, minutes in ((4, 5), (5, 9), (6, 13)):
        shift(air, A, [position], minutes)
    assert Judged(RAEM, air.files()).verdicts(A).count("time_mismatch") == 3


def test_a_miscopy_inside_a_run_or_at_its_edge_is_still_a_miscopy():
    air = shift(a_busy_station(), A, range(4, 10), 25)
    air.spoil(A, 4, "UA9FF 001", "UA9FF 011").spoil(A, 7, "UA9II", "UA9IS").spoil(A, 3, "UA9EE 001", "UA9EE 011")
    assert Judged(RAEM, air.files()).verdicts(A) == ["ok"] * 3 + ["busted_exchange"] * 2 + [
        "ok",
        "ok",
        "busted_call",
        "ok",
        "ok",
    ]


def test_lines_confirmed_as_written_stay():
    assert Judged(RAEM, shift(a_busy_station(), A, range(2, 10), 25).files()).verdicts(A) == ["ok"] * 10


def test_an_unwitnessed_line_follows_its_neighbours():
    air = a_busy_station().work(A, ABSENT, "1159")
    assert Judged(RAEM, shift(air, A, range(11), 180).files(absent=[ABSENT])).verdicts(A)[-1] == "unique"


def test_the_longer_run_is_at_fault():
    air = a_busy_station()
    for time, khz in (("1100", 14012), ("1110", 21012), ("1120", 28012)):
        air.work(A, OTHERS[0], time, khz)
    judged = Judged(RAEM, shift(air, A, range(13), 120).files())
    assert judged.verdicts(OTHERS[0]) == ["ok"] * 4
    assert [row["entry"] for row in judged.questions("systematic_both")] == [A]


def test_two_logs_with_the_same_wrong_clock():
    air = a_busy_station()
    for number, other in enumerate(OTHERS[1:5]):
        air.work(OTHERS[0], other, f"10{number}0")
    judged = Judged(RAEM, shift(shift(air, A, range(10), -180), OTHERS[0], range(5), -180).files())
    assert judged.verdicts(A) + judged.verdicts(OTHERS[0]) == ["ok"] * 15


def test_a_wrong_clock_in_a_log_without_its_sent_exchange():
    air = shift(a_busy_station(), A, range(10), -60)
    for position in range(10):
        air.spoil(A, position, " 50N30O", "")
    assert Judged(RAEM, air.files()).verdicts(A) == ["ok"] * 10


def test_one_clock_in_several_short_files():
    files = {
        other: edi(other, "KO86SL", band, [f"170603;15{n}0;{A};1;59;001;59;001;;KO85SF"])
        for n, (other, band) in enumerate(zip(OTHERS, ("145", "435", "1296"), strict=False))
    }
    files |= {
        band: edi(A, "KO85SF", band, [f"170603;18{n}0;{OTHERS[n]};1;59;001;59;001;;KO86SL"])
        for n, band in enumerate(("145", "435", "1296"))
    }
    assert Judged(VHF, files).entry(A)["counted_qsos"] == 3


def on_the_wrong_band(positions):
    air = a_busy_station()
    for position in positions:
        air.spoil(A, position, "7012", "14012")
    return air


def test_a_run_on_the_wrong_band_is_corrected_before_the_category_applies():
    air = on_the_wrong_band(range(3, 8)).spoil(A, 5, "UA9GG", "UA9GO")
    judged = Judged(RAEM, air.files(**{A: "CATEGORY: SINGLE-OP 40M"}))
    assert judged.verdicts(A) == ["ok"] * 5 + ["busted_call"] + ["ok"] * 4
    assert "20 m → 40 m" in judged.questions("systematic_both")[0]["evidence"]


def test_two_lines_on_the_wrong_band_are_lost():
    assert Judged(RAEM, on_the_wrong_band([3, 4]).files()).verdicts(A).count("band_mismatch") == 2


@pytest.mark.parametrize(("forgiven", "other_side"), [("other", "ok"), ("none", None)])
@pytest.mark.parametrize("fault", ["time_mismatch", "band_mismatch"])
def test_stricter_contests(forgiven, other_side, fault):
    air = shift(a_busy_station(), A, range(10), 30) if fault == "time_mismatch" else on_the_wrong_band(range(10))
    judged = Judged(rules(RAEM, 'forgiven = "both"', f'forgiven = "{forgiven}"'), air.files())
    assert (judged.verdicts(A), others(judged)) == ([fault] * 10, [other_side or fault] * 10)
    assert len(judged.questions(f"systematic_{forgiven}")) == 1
