import io
from decimal import Decimal

import pytest
import xlsxwriter
from building import RAEM, RRTC, Air, Judged, cabrillo, raem_air, rows_of, rules, source
from python_calamine import CalamineWorkbook

from radiojudge.judging.decisions import COLUMNS, read_decisions
from radiojudge.judging.roster import read_roster
from radiojudge.texts import InputError

A, B, C = "UA3AA", "UA9BB", "UA1CC"


def files():
    air = raem_air(A, B, C).work(A, B, "0100").work(A, C, "0200").work(A, B, "0300")
    return air.spoil(A, 1, "52N32O", "72N32O").files()


def decided(*rows):
    return Judged(RAEM, files(), decisions="\n".join(f"{row},Судья,По записи" for row in rows))


def test_a_struck_line_still_confirms_and_frees_its_repeat():
    judged = decided(f"strike,,{A},3,,")
    assert (judged.verdicts(A), judged.verdicts(B)) == (["struck", "busted_exchange", "ok"], ["ok", "dupe"])


def test_a_restored_line_scores_by_what_was_sent():
    judged = decided(f"restore,{A},{A},4,,")
    assert (judged.verdicts(A)[1], judged.column(A, "points")[1], judged.verdicts(C)) == (
        "ok",
        54,
        ["other_busted_exchange"],
    )


def test_the_later_of_two_rows_stands():
    assert decided(f"strike,,{A},3,,", f"restore,,{A},3,,").verdicts(A)[0] == "ok"


@pytest.mark.parametrize(
    ("row", "column", "value"),
    [
        (f"status,{A},,,disqualified,", "status", "disqualified"),
        ("Статус,uа3аа,,,Out of competition,", "status", "out_of_competition"),
        (f"category,{A},,,so-20m,", "counted_qsos", 0),
        (f"subject,{A},,,Тульская область,", "subject", "TL"),
        (f"sex,{A},,,Ж,", "sex", "women"),
        (f"name,{A},,,Иванова Анна Ивановна,", "operators", "Иванова Анна Ивановна"),
        (f"header,,{A},,CATEGORY-POWER: HIGH,", "category", "SO-ALL-HIGH"),
        (f"header,{A},,,CATEGORY: MULTI-ONE,", "category", "MULTI-ONE"),
        (f'penalty,{A},,,"12,5",', "score", Decimal("45.5")),
    ],
)
def test_a_decision_acts_and_shows_in_the_report(tmp_path, row, column, value):
    judged = decided(row)
    assert judged.entry(A)[column] == value
    judged.write(tmp_path)
    assert "(Судья: По записи)" in (tmp_path / "reports" / f"{A}.txt").read_text(encoding="utf-8")


def test_the_panels_status_outranks_a_removal():
    skipping = files() | {C: files()[C].replace("001 52N", "009 52N")}
    assert Judged(RAEM, skipping).entry(C)["status"] == "removed"
    assert Judged(RAEM, skipping, decisions=f"status,{C},,,ranked,,Judge,Logger's fault").entry(C)["status"] == "ranked"


def test_a_header_decision_rescues_a_refused_log():
    nameless = files() | {B: files()[B].replace(f"CALLSIGN: {B}", "CALLSIGN:")}
    [question] = Judged(RAEM, nameless).questions("refused")
    assert (question["action"], question["file"], question["value"]) == ("header", B, f"CALLSIGN: {B}")
    assert Judged(RAEM, nameless, decisions=f"header,,{B},,CALLSIGN: {B},,Judge,Clear").verdicts(A)[0] == "ok"


def test_an_unreliable_log_costs_nobody_else(tmp_path):
    air = raem_air(A, B)
    for number, khz in enumerate((3512, 7012, 14012, 21012)):
        air.work(A, B, f"0{number}00", khz)
    air.spoil(B, 0, "001 50N", "011 50N").spoil(B, 1, "0100", "0130").spoil(B, 2, "003 51N", "003 61N")
    del air.lines[B][3]
    judged = Judged(RAEM, air.files(), decisions=f"unreliable,{B},,,,,Judge,Typed from memory")
    assert judged.verdicts(A) == ["ok"] * 4
    assert judged.verdicts(B)[:2] == ["busted_exchange", "time_mismatch"]
    judged.write(tmp_path)
    assert (tmp_path / "reports" / f"{A}.txt").read_text(encoding="utf-8").count("Typed from memory") == 4


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (f"strik,,{A},3,,,J,R", 'Did you mean "strike"?'),
        (f"strike,,{A},,,,J,R", 'the column "line" is empty'),
        (f"strike,,{A},2,,,J,R", "line 2 of UA3AA is not a QSO"),
        ("strike,,UA3AX,3,,,J,R", 'there is no log "UA3AX". Did you mean "UA3AA"?'),
        (f"strike,{B},{A},3,,,J,R", "UA3AA is not a log of UA9BB"),
        (f"strike,,{A},3,,,,R", 'the column "author" is empty'),
        ("status,UA3AX,,,removed,,J,R", 'there is no entry "UA3AX"'),
        ("header,UA3AX,,,NAME: X,,J,R", 'there is no entry "UA3AX"'),
        (f"status,{A},,,remove,,J,R", 'Did you mean "removed"?'),
        (f"category,{A},,,SO-41M,,J,R", 'cannot hold "SO-41M"'),
        (f"penalty,{A},,,0.1,,J,R", "not formatted as percent"),
        (f"dismiss,{A},,,spare_fil,,J,R", 'Did you mean "spare_file"?'),
        (f"header,{A},,,CATEGROY-POWER: HIGH,,J,R", 'Did you mean "CATEGORY-POWER"?'),
        (f"penalty,{A},,,110,,J,R", 'cannot hold "110"'),
        (f"penalty,{A},,,10,2,J,R", 'the column "tour"'),
    ],
)
def test_a_bad_decision_names_its_row(row, said):
    with pytest.raises(InputError) as raised:
        Judged(RAEM, files(), decisions=f"status,{B},,,ranked,,J,R\n\n{row}")
    [problem] = raised.value.messages
    assert problem.located("en").startswith("decisions.csv:4: error: Row 4: ")
    assert said in problem.text("en")


def workbook(rows):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        book.add_worksheet("Пусто")
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 1, row)
    return data.getvalue()


@pytest.mark.parametrize(
    "saved",
    [
        "Решения ГССК;;;;;;\r\n;;;;;;\r\nДействие;Участник;Файл;Строка;Значение;Автор;Причина\r\nстрока\r\n".replace(
            "строка", "снять;;a.log;1 234;;Иванов;Нет, не слышно"
        ).encode("cp1251"),
        'sep=;\n\n Action ;REASON;author;file;line\n"strike";"Нет, не слышно";Иванов;a.log;1234,0\n;;;;\n'.encode(
            "utf-8-sig"
        ),
        "x\n\naction\tfile\tline\tauthor\treason\r\nstrike\ta.log\t1234\tИванов\tНет, не слышно".encode("utf-16"),
        workbook([["Решения"], [], COLUMNS, ["strike", "", "a.log", 1234, "", "", "Иванов", "Нет, не слышно"]]),
    ],
    ids=["russian-excel", "sep-line", "unicode-text", "xlsx"],
)
def test_decisions_as_spreadsheets_save_them(saved):
    assert read_decisions(source("d", saved), rules(RAEM)).rows == [
        ("strike", "", "a.log", 1234, "", None, "Иванов", "Нет, не слышно", 4)
    ]


def test_a_far_cell_is_refused_before_it_takes_all_memory():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, COLUMNS)
        sheet.write("XFD1048576", "x")
    with pytest.raises(InputError, match="past the limit"):
        read_decisions(source("d.xlsx", data.getvalue()), rules(RAEM))


def test_a_misspelt_column_is_not_ignored():
    with pytest.raises(InputError, match='The column "tour no" is not known'):
        read_decisions(source("d", "action,entry,value,tour no,author,reason\npenalty,T,10,2,J,R"), rules(RRTC))


def test_the_questions_file_reads_as_decisions(tmp_path):
    Judged(RAEM, files() | {"junk": "x"}).write(tmp_path)
    signed = (tmp_path / "questions.csv").read_text(encoding="utf-8").replace(",,\n", ",Judge,Spam\n")
    assert [row.action for row in read_decisions(source("q", signed), rules(RAEM)).rows] == ["dismiss"]


@pytest.mark.parametrize("second", ["Late", '"Late'])
def test_an_open_quote_cannot_swallow_rows(second):
    with pytest.raises(InputError, match=r"decisions\.csv:2: error: A quote opens"):
        Judged(RAEM, files(), decisions=f'status,{A},,,removed,,J,"Late\nstatus,{B},,,removed,,J,{second}\n')


ROSTER = "entry,category,subject,tour,call,code\nT,CH-TWO,MA,1,R39MA,XYZ\nT,CH-TWO,MA,2,R39AM,KLM\n"


def test_a_roster_with_merged_cells():
    rows = [
        ["Жеребьёвка"],
        ["Команда", "Группа", "Субъект РФ", "Тур", "Позывной", "Код"],
        ["T", "ch-two", "Москва", 1, "R39МА", "xyz"],
        ["т", "", "", 2, "r39am", "KLM"],
    ]
    found, clean = (read_roster(source("r", content), rules(RRTC)) for content in (workbook(rows), ROSTER))
    assert [seat[:-1] for seat in found.values()] == [seat[:-1] for seat in clean.values()]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("2,R39AM", "2,R39MA", "already in row 2"),
        ("2,R39AM", "5,R39AM", '"tour"'),
        ("CH-TWO,MA,2", "CH-ONE,MA,2", "another category"),
        ("CH-TWO,MA,2", "CH-2,MA,2", '"category"'),
    ],
)
def test_a_bad_roster_names_its_row(old, new, said):
    with pytest.raises(InputError, match=f"r.csv:3: .*{said}"):
        read_roster(source("r.csv", ROSTER.replace(old, new)), rules(RRTC))


HOME = ["UA3AA", "UA3BB", "UA3CC"]


def on_site(change=lambda text: text, name="R39AM.cbr", decisions=None):
    air = Air("2019-07-20", "599 {place}", {"R39MA": "XYZ", "R39AM": "KLM"} | dict.fromkeys(HOME, 29)).work(
        "R39MA", HOME[0], "0800"
    )
    for number, call in enumerate(HOME):
        air.work("R39AM", call, f"09{number}0")
    logs = air.files()
    logs[name] = change(logs.pop("R39AM"))
    return Judged(RRTC, logs, roster=ROSTER, decisions=decisions)


def sanctions(judged):
    return [
        (row["kind"][9:], row["value"], row["tour"]) for row in judged.table("questions") if row["action"] == "penalty"
    ]


@pytest.mark.parametrize(
    ("old", "new", "proposed"),
    [
        ("", "", []),
        ("CALLSIGN: R39AM", "CALLSIGN: R39AN", [("own_call", "5", None)]),
        ("0910 R39AM", "0910 R39AN", [("own_call", "5", None)]),
        ("0910 R39AM 599 KLM", "0910 R39AM 599", [("sent_incomplete", "5", None)]),
        (" 599 KLM", "", [("sent_missing", "10", None)]),
        ("2019-07-20", "2019-07-21", [("systematic_error", "10", 2)]),
        ("KLM", "KLN", [("systematic_error", "10", 2)]),
        ("0920", "1100", [("wrong_tour_call", "20", None)]),
        ("R39AM", "R38PN", [("wrong_tour_call", "20", None)]),
    ],
)
def test_sanctions_are_proposed_not_imposed(old, new, proposed):
    judged = on_site(lambda text: text.replace(old, new))
    assert sanctions(judged) == proposed
    assert judged.entry("T")["penalty"] == 0


def test_a_proposed_sanction_is_settled_by_its_decision():
    assert sanctions(on_site(name="tour2.log")) == [("own_call", "5", None)]
    assert sanctions(on_site(name="tour2.log", decisions="penalty,T,,,5,,J,R")) == []
    assert sanctions(on_site(name="tour2.log", decisions="dismiss,T,,,sanction_own_call,,J,R")) == []


def test_penalties_add_up_from_the_unreduced_score():
    assert on_site().entry("T")["score"] == 16
    assert on_site(decisions="penalty,T,,,5,,J,R\npenalty,T,,,10%,2,J,R").entry("T")["score"] == 16 - Decimal(
        "0.8"
    ) - Decimal("1.2")


def test_a_missing_roster_is_not_silent():
    assert len(Judged(RRTC, {A: cabrillo(A, ["???"])}).questions("no_roster")) == 1


def test_the_questions_workbook_says_the_same_and_holds_no_formula(tmp_path):
    Judged(RAEM, files() | {"=1+1": "x", "<r>x</r>": "x"}).write(tmp_path, "ru")
    header, *rows = CalamineWorkbook.from_path(str(tmp_path / "questions.xlsx")).get_sheet_by_index(0).to_python()
    expected = [[cell.lstrip("'") for cell in row.values()] for row in rows_of(tmp_path / "questions.csv")]
    assert (len(rows), header[0]) == (2, "kind")
    assert [[cell.strip() for cell in row] for row in rows] == expected
