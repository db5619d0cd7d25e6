import polars as pl
import pytest
from building import CUP, RAEM, RRTC, URAL, VHF, cabrillo, codes, read, rules
from hypothesis import given, settings
from hypothesis import strategies as st

from radiojudge.columns import counting, moment_of
from radiojudge.logs.layouts import split_quickly
from radiojudge.logs.repairs import Repairer
from radiojudge.logs.values import read_values
from radiojudge.logs.words import normal, words_frame

RRO, PLOVDIV, NAPOCA, DX = "yo-rro-2024", "lz-plovdiv-2017", "yo-napoca-2016", "russian-dx"
NO_SERIAL = rules(
    NAPOCA, '    { name = "serial", type = "serial", per_band = true },\n', "", 'type = "locator"', 'type = "square"'
)
CODE_AND_SERIAL = rules(
    URAL, '{ name = "field", type = "field" }', '{ name = "rst", type = "rst" }, { name = "field", type = "field" }'
)


def exchange_of(contest, tail, mode="CW"):
    logs = read(contest, cabrillo("RA3AAA", [f"7012 {mode} 2013-12-29 0702 {tail}"]))
    line = logs.lines.row(0, named=True)
    sent, received = (
        [value for name, value in line.items() if name.startswith(side)] for side in ("sent.", "received.")
    )
    return (sent, line["worked"], received), codes(logs)


@pytest.mark.parametrize(
    ("contest", "spellings", "meaning"),
    [
        (
            RAEM,
            [
                "001 57N85O",
                "001 57N 85O",
                "00157n85o",
                "1 57N085E",
                "TT1 57N85O",
                "001 57N85О",
                "599 001 57N85O",
                "5NN 1 57N 85O",
                "57N85O 001",
            ],
            [1, 57, 85],
        ),
        (RAEM, ["59 5S7W", "599 59 05S 007W", "0595S7W"], [59, -5, -7]),
        (
            CUP,
            ["012LP32", "012 LP32", "0012 LP32", "LP32 012", "599 012LP32", "T12 LP32", "012 LP32AB", "012\tLР32"],
            [12, "LP32"],
        ),
        (RAEM, ["1257N85O", "599012 57N85O", "T1257N85O"], [12, 57, 85]),
        (RAEM, ["TTN57N85O", "00957N85O", "957N85O"], [9, 57, 85]),
        (CUP, ["KO85001", "599001KO85"], [1, "KO85"]),
        (URAL, ["599KO 001", "59KO001"], ["KO", 1]),
        (RRTC, ["5992", "02 599"], [59, 2, None]),
        (CUP, ["010NO85", "1T NO85", "T1TNO85"], [10, "NO85"]),
        (URAL, ["MO 001", "MO001", "MO 0001", "МО 1", "001 MO", "599 MO 001", "59 MO001", "MO TT1"], ["MO", 1]),
        (RRTC, ["599 29", "59 029", "5NN 29", "59929", "5NN 2N"], [59, 29, None]),
        (RRTC, ["599 OND", "5NN ond", "599OND"], [59, None, "OND"]),
        (RRO, ["59 075RRO", "59 75 RRO", "599075 RRO", "59 O75 <RRO", "59 075 RR"], [59, 75, "RRO"]),
        (NAPOCA, ["599001 LO16XG", "599 001LO16XG", "59A 001 lo16xg"], [59, 1, "LO16XG"]),
        (NO_SERIAL, ["59 000 KO85", "59 KO85"], [59, "KO85"]),
        (DX, ["599 TT1", "599 001"], [59, 1, None]),
        (DX, ["599 TO"], [59, None, "TO"]),
    ],
)
def test_spellings_of_one_exchange(contest, spellings, meaning):
    for spelling in spellings:
        for ending in ("", " 0", "  1 "):
            assert exchange_of(contest, f"RA3AAA {spelling} UA9BBB {spelling}{ending}")[0] == (
                meaning,
                "UA9BBB",
                meaning,
            ), spelling


@pytest.mark.parametrize(
    ("contest", "tail", "meaning", "said"),
    [
        (CODE_AND_SERIAL, "RA3AAA 599 MA123UA9BBB 599 MO 1", ([59, "MA", 123], "UA9BBB", [59, "MO", 1]), None),
        (CODE_AND_SERIAL, "RA3AAA 599 MA1239A2AA 599 JN 1", ([59, "MA", 123], "9A2AA", [59, "JN", 1]), None),
        (URAL, "RA3AAA KO0001UA9BBB MO0001", (["KO", 1], "UA9BBB", ["MO", 1]), None),
        (URAL, "RA3AAA KO0012R5AA MO0001", (["KO", 12], "R5AA", ["MO", 1]), None),
        (RRTC, "RA3AAA 599 2UA9BBB 599 30", ([59, 2, None], "UA9BBB", [59, 30, None]), None),
        (RRTC, "RA3AAA 29 59 UA9BBB 30 59", ([59, 29, None], "UA9BBB", [59, 30, None]), "swapped_fields"),
        (RRTC, "RA3AAA 29 59 UA9BBB 29 59", ([59, 29, None], "UA9BBB", [59, 29, None]), "swapped_fields"),
        (RRO, "RA3AAA 59 035 RROYO3CWT 59 041 BU", ([59, 35, "RRO"], "YO3CWT", [59, 41, "BU"]), None),
        (RRTC, "RA3AAA 599 29 UA9BBB599 30", ([59, 29, None], "UA9BBB", [59, 30, None]), None),
        (RRTC, "RA3AAA 599 UA9BBB 599 29", ([59, None, None], "UA9BBB", [59, 29, None]), "sent_missing_forgiven"),
        (URAL, "RA3AAA RA9BBB MO 001", ([None, None], "RA9BBB", ["MO", 1]), "sent_missing_forgiven"),
        (RRTC, "RA3AAA 599 29 UA9BBB 599", ([59, 29, None], "UA9BBB", [59, None, None]), "received_missing"),
        (URAL, "RA3AAA KO 001 UA9BBB 001", (["KO", 1], "UA9BBB", [None, 1]), "received_missing"),
        (RAEM, "RA3AAA 1 57N85O RAEM 57N85O", ([1, 57, 85], "RAEM", [None, 57, 85]), "received_missing"),
        (RAEM, "RA3AAA 1 57N85O UA9BBB 2 97N85O", ([1, 57, 85], "UA9BBB", [2, None, 85]), "received_missing"),
        (PLOVDIV, "RA3AAA 041 LZ1AA 045 040", ([41, None], "LZ1AA", [45, 40]), "sent_missing_miscopy"),
        (RAEM, "RA3AAA 1 57N85O 2 44N133O", ([1, 57, 85], None, [2, 44, 133]), "unreadable_line"),
        (RAEM, "RA3AAA 1 57N85O UA9BBB 2 44N133O TNX", ([1, 57, 85], "UA9BBB", [2, 44, 133]), "extra_words"),
        (RAEM, "RA3AAB 1 57N85O UАØBBB 2 44N133O", ([1, 57, 85], "UA0BBB", [2, 44, 133]), "other_own_call"),
        (RAEM, "RA3AAA 599 1 57N85O UA9BBB 599 2 44N133O", ([1, 57, 85], "UA9BBB", [2, 44, 133]), "needless_rst"),
        (CUP, "RA3AAA LP32 012 UA9BBB KO85 003", ([12, "LP32"], "UA9BBB", [3, "KO85"]), "swapped_fields"),
        (NO_SERIAL, "RA3AAA 59 000 KO85 UA9BBB 59 000 MO06", ([59, "KO85"], "UA9BBB", [59, "MO06"]), "empty_column"),
        (CUP, "RA3AAA TT1 LP32 UA9BBB 1T KO85", ([1, "LP32"], "UA9BBB", [10, "KO85"]), "cut_numbers"),
    ],
)
def test_faults_are_read_and_told(contest, tail, meaning, said):
    found, messages = exchange_of(contest, tail)
    assert found == meaning
    assert said is None or said in messages


@pytest.mark.parametrize(
    "start",
    [
        "QSO:  7012 CW 2013-12-29 0702",
        "qso: 7.012 cw 2013-12-29 07:02",
        "QSO:\t7012\xa0CW 29.12.2013 702",
        "QSO 7012 CW 2013/12/29 07:02:59",
        "QSO:7012CW 20131229 0702",
        "QSО: 7012 A1A 12/29/2013 0702",
        "> QSO: 7012,0 CW 2013-12-29 0702",
        "7012 CW 2013-12-29 0702",
    ],
)
def test_spellings_of_a_lines_start(start):
    line = read(RAEM, f"CALLSIGN: RA3AAA\n{start} RA3AAA 1 57N85O UA9BBB 2 44N133O").lines.row(0, named=True)
    assert (line["khz"], line["mode"], str(moment_of(line["minute"])), line["worked"]) == (
        7012,
        "CW",
        "2013-12-29 07:02:00",
        "UA9BBB",
    )


QSO = "7012 CW 2013-12-29 0702 RA3AAA 1 57N85O UA9BBB 2 44N133O"


@pytest.mark.parametrize("report", ["599", "59"])
def test_a_report_run_into_the_serial_on_phone(report):
    tail = f"RA3AAA {report}001 KO85SF UA9BBB {report}012 LO16XG"
    assert exchange_of(NAPOCA, tail, "PH")[0] == ([59, 1, "KO85SF"], "UA9BBB", [59, 12, "LO16XG"])


def test_one_note_serves_a_whole_log():
    logs = read(RAEM, cabrillo("RA3AAA", [QSO.replace(" 1 ", " 599 1 ").replace(" 2 ", " 599 2 ")] * 30))
    assert [item.values["count"] for item in logs.logs[0].messages if item.code == "logs.needless_rst"] == [30]


def test_no_line_is_dropped_in_silence():
    text = (
        f"From: someone\n\nHello!\nSTART-OF-LOG: 3.0\nCALLSIGN RA3AAA\nQSO: {QSO}\nrubbish\nQSO: ???\n"
        f"X-QSO: {QSO}\nEND-OF-LOG\n73, Ivan\x1a"
    )
    logs = read(RAEM, text)
    assert logs.lines.select("line", "withdrawn").rows() == [(6, False), (8, False), (9, True)]
    told = {(item.code, item.line) for item in logs.logs[0].messages}
    assert {("logs.text_around", 3), ("logs.stray_line", 7), ("logs.unreadable_line", 8)} <= told


def test_many_bad_lines_are_counted_not_listed():
    messages = read(RAEM, cabrillo("RA3AAA", ["???"] * 500)).logs[0].messages
    assert sum(item.code == "logs.unreadable_line" for item in messages) == 20
    assert [item.values["count"] for item in messages if item.code == "logs.more_like_it"] == [480]


def test_a_line_wrapped_by_mail_is_joined():
    logs = read(RAEM, cabrillo("RA3AAA", [QSO.replace(" 44N133O", "\n44N133O"), QSO]))
    assert logs.lines["received.lon"].to_list() == [133, 133]
    assert "wrapped_line" in codes(logs)
    assert "stray_line" not in codes(logs)


def test_a_letter_around_the_log_does_not_outrank_it():
    log = cabrillo("RA3AAA", [QSO])
    quoted = "".join(f"> {line}\n" for line in log.splitlines())
    logs = read(RAEM, f"Call: RA1XYZ\n{log}--\nCategory: checklog\n{quoted}")
    assert [(log.call, log.declared.checklog, log.qsos) for log in logs.logs] == [("RA3AAA", False, 1)] * 2


def test_two_logs_in_one_file_stay_apart():
    logs = read(RAEM, cabrillo("RA3AAA", [QSO]) + cabrillo("RA3BBB", [QSO.replace("RA3AAA", "RA3BBB")]))
    assert [log.call for log in logs.logs] == ["RA3AAA", "RA3BBB"]
    assert logs.lines.select("log", "line").rows() == [(0, 3), (1, 8)]


def test_what_is_doubtful_warns_and_never_refuses():
    text = f"CALLSIGN: RA3AAA\nCONTEST: CQ-WW-CW\nQSO: {QSO.replace('2013', '2012').replace('7012', '10112')}"
    assert {
        "other_contest",
        "no_end",
        "missing_tags",
        "out_of_period",
        "out_of_band",
        "operator_details_cabrillo",
    } <= set(codes(read(RAEM, text)))


@pytest.mark.parametrize(
    ("contest", "text", "code"),
    [
        (RAEM, f"START-OF-LOG: 3.0\nCALLSIGN:\nQSO: {QSO}", "no_call"),
        (RAEM, cabrillo("RA3AAA", []), "no_qsos"),
        (VHF, cabrillo("RA3AAA", [QSO]), "barred_format"),
        (URAL, cabrillo("R3A-123", [QSO], "CATEGORY: SWL"), "no_listeners"),
    ],
)
def test_refusals(contest, text, code):
    logs = read(contest, text)
    assert (codes(logs), logs.logs) == ([code], [])


SERIALS = st.sampled_from(["1", "001", "59", "599", "0012", "1T", "TT1", "1234"])
REPORTS = st.sampled_from(["599", "59", "5NN", "57"])
PIECES = {
    RAEM: [SERIALS, st.sampled_from(["57N", "5S", "66N"]), st.sampled_from(["85O", "7W", "133E"])],
    CUP: [SERIALS, st.sampled_from(["LP32", "NO85", "ON11"])],
    URAL: [st.sampled_from(["MO", "NO", "RA"]), SERIALS],
    RRTC: [REPORTS, st.sampled_from(["29", "2", "XYZ", "OND", "TNT", "2N"])],
    RRO: [REPORTS, SERIALS, st.sampled_from(["RRO", "BU", "NT"])],
    DX: [REPORTS, st.one_of(SERIALS, st.sampled_from(["MA", "TN"]))],
    PLOVDIV: [SERIALS, SERIALS],
}


@st.composite
def lines_of(draw, name):
    pieces = PIECES[name]
    layouts = [pieces, pieces, [REPORTS, *pieces] if pieces[0] is not REPORTS else pieces, pieces[::-1]]
    received = draw(st.sampled_from(layouts))
    sent = draw(st.sampled_from([received, received, received[:1], []]))
    sides = [
        "".join(draw(piece) + draw(st.sampled_from([" ", "  ", " ", ""])) for piece in side).strip()
        for side in (sent, received)
    ]
    start = draw(st.sampled_from(["QSO: 7012 CW 2013-12-29 0702", "X-QSO:  7.012 ph 2013-12-29 07:02"]))
    call = draw(st.sampled_from(["UA9BBB", "RAEM", "9A2AA", "DL/UA3AA/P", "R5A"]))
    return f"{start} RA3AAA {sides[0]} {call} {sides[1]}{draw(st.sampled_from(['', ' ', ' 0', ' 1']))}"


@pytest.mark.parametrize("name", PIECES)
@settings(max_examples=15)
@given(data=st.data())
def test_the_quick_path_agrees_with_the_repairing_path(name, data):
    contest = rules(name)
    texts = [*data.draw(st.lists(lines_of(name), min_size=40, max_size=40)), f"QSO: {contest.examples[0].qsos[0]}"]
    frames, _ = split_quickly(pl.DataFrame({"row": counting(len(texts)), "text": texts}), contest.exchange)
    quick = pl.concat(frames)
    repairer = Repairer(contest.exchange)
    repaired = words_frame(
        quick["row"], [repairer.split(normal(texts[row]))[1] for row in quick["row"]], contest.exchange
    )
    for row, one, other in zip(
        quick["row"], *(read_values(words, contest).rows(named=True) for words in (quick, repaired)), strict=True
    ):
        assert one == other, texts[row]
