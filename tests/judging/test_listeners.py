import io
from datetime import date, time
from decimal import Decimal

import pytest
import xlsxwriter
import xlwt
from building import CUP, RAEM, Air, Judged, cabrillo, raem_air

A, B, C, D, E = "UA3AA", "UA9BB", "UA1CC", "UA4DD", "UA6EE"
SWL = "R3A-123"
HEADINGS = ["Дата", "Время UTC", "Частота", "Позывной", "Контрольный номер", "Корреспондент"]


def air():
    stations = raem_air(A, B, C, D, E)
    for number, other in enumerate((B, C, D, E)):
        stations.work(A, other, f"0{number}05")
    return stations


def heard(*observations, position="50N30O"):
    lines = [f"7012 CW 2013-12-29 {observation}" for observation in observations]
    return Judged(RAEM, air().files() | {"swl": cabrillo(SWL, lines, f"CATEGORY-OPERATOR: SWL\nLOCATION: {position}")})


@pytest.mark.parametrize(
    ("observation", "verdict"),
    [
        (f"0005 {B} 001 51N31O {A}", "ok"),
        (f"0007 {SWL} {B} 001 51N31O {A}", "ok"),
        (f"0005 {A} {B} 001 51N31O", "ok"),
        (f"0005 {SWL} 50N30O {B} 001 51N 31O {A} 001 50N30O", "ok"),
        (f"0005 {A} 001 51N31O {B}", "ok"),
        (f"0005 {B} 002 51N31O {A}", "busted_exchange"),
        (f"0005 UA9BD 001 51N31O {A}", "busted_call"),
        (f"0005 {B} 001 51N31O UA3AR", "busted_call"),
        (f"0008 {B} 001 51N31O {A}", "time_mismatch"),
        (f"0905 {B} 009 51N31O {C}", "not_in_log"),
        (f"0905 JA1XX 001 35N139O {A}", "unique"),
        (f"0005 {B} 001 51N31O", "unreadable"),
    ],
)
def test_an_observation(observation, verdict):
    judged = heard(observation)
    assert judged.verdicts("swl") == [verdict]
    assert judged.entry(SWL)["score"] == (52 if verdict == "ok" else 0)
    assert set(judged.verdicts(A) + judged.verdicts(B)) == {"ok"}


def test_a_station_scores_once_and_is_in_three_observations_at_most():
    judged = heard(
        f"0005 {B} 1 51N31O {A}",
        f"0005 {B} 1 51N31O {A}",
        f"0105 {C} 1 52N32O {A}",
        f"0105 {A} 2 50N30O {C}",
        f"0205 {D} 1 53N33O {A}",
    )
    assert judged.verdicts("swl") == ["ok", "dupe", "ok", "ok", "over_limit"]
    assert judged.places("SWL") == [(1, SWL)]


def test_a_listener_is_no_evidence_for_a_station_without_a_log():
    logs = air().files(absent=[B]) | {
        "swl": cabrillo(SWL, [f"7012 CW 2013-12-29 0005 {B} 1 51N31O {A}"], "CATEGORY: SWL")
    }
    judged = Judged(RAEM, logs)
    assert (judged.verdicts(A)[0], judged.verdicts("swl")) == ("unique", ["no_log"])


def test_a_polar_listener_by_locator():
    assert heard(f"0005 {B} 001 51N31O {A}", position="KP68MX").entry(SWL)["score"] == (50 + 18 + 2) * Decimal("1.1")


def test_a_listener_with_no_position_is_shown_to_the_panel():
    assert len(heard(f"0005 {B} 001 51N31O {A}", position="").questions("no_points")) == 1


ROWS = [
    ["Отчёт наблюдателя", SWL],
    ["Координаты:", "50N 30O"],
    [],
    HEADINGS,
    [date(2013, 12, 29), time(0, 5), 7012, B, "001 51N31O", A],
    [],
    [None, 105, "40 м", C, "1 52N32O", A],
]


def xlsx():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet, formats = (
            book.add_worksheet(),
            {date: book.add_format({"num_format": "dd.mm.yyyy"}), time: book.add_format({"num_format": "hh:mm"})},
        )
        for number, row in enumerate(ROWS):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell, formats.get(type(cell)))
    return data.getvalue()


def xls():
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Лист1")
    for number, row in enumerate(ROWS):
        for column, cell in enumerate(row):
            sheet.write(
                number,
                column,
                cell,
                xlwt.easyxf(num_format_str={date: "DD.MM.YYYY", time: "h:mm"}.get(type(cell), "General")),
            )
    book.save(data)
    return data.getvalue()


def russian_csv():
    return (
        f"SWL {SWL};;;;;\r\nQTH 50N30O;;;;;\r\n;;;;;\r\n{';'.join(HEADINGS)}\r\n"
        f"29.12.2013;0:05;7,012;{B};001 51N31O;{A}\r\n\r\n;1:05:00;7;{C};1 52N32O;{A}"
    ).encode("cp1251")


def english_csv():
    return (
        "RAEM-2013\n\n\nSWL,My coordinates,Band,Date,UTC,Heard,Nr,Coordinates,Worked\n"
        f"{SWL},50N30O,40m,12/29/2013,12:05 AM,{B},1,51N31O,{A}\n\n,,40m,12/29/2013,0105,{C},1,52N32O,{A}"
    )


def crowded_csv():
    return (
        f"SWL {SWL} 50N30O\n\n\nНомер,Дата,Время МСК,Время UTC,Диапазон,Позывной 1,Позывной 2,Контрольный номер\n"
        f"1,29 дек 2013,0405,0005,40,{B},{A},1 51N31O\n\n2,29 Dec 2013,0505,0105,,{A},{C},1 52N32O"
    )


@pytest.mark.parametrize("saved", [xlsx, xls, russian_csv, english_csv, crowded_csv])
def test_tables_as_spreadsheets_save_them(saved):
    judged = Judged(RAEM, air().files() | {"swl": saved()})
    assert (judged.column("swl", "line"), judged.verdicts("swl"), judged.entry(SWL)["score"]) == (
        [5, 7],
        ["ok", "ok"],
        52 + 54,
    )


def test_a_table_without_a_column_says_which():
    judged = Judged(RAEM, air().files() | {"swl": russian_csv().replace("Частота".encode("cp1251"), b"?")})
    assert "no column for: frequency" in judged.questions("refused")[0]["evidence"]


def test_listeners_of_the_russian_cup():
    logs = Air("2017-01-14", "{serial}{place}", {A: "KO85", B: "KP68"}).work(A, B, "1500").files()
    swl = cabrillo(SWL, [f"7012 CW 2017-01-14 1500 {B} 001KP68 {A}"], "CATEGORY: SWL\nLOCATION: KO85")
    assert Judged(CUP, logs | {"swl": swl}).entry(SWL)["score"] == 135
