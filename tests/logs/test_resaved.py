"""Files as spreadsheets and editors resave them: read rightly, or refused with the cause."""

import io
import unicodedata
import zipfile
from decimal import Decimal

import pytest
import xlsxwriter
import xlwt
from building import CUP, DECISIONS, RAEM, RRTC, VHF, cabrillo, edi, read, rules, source

from radiojudge.columns import moment_of
from radiojudge.judging.decisions import read_decisions
from radiojudge.judging.roster import read_roster
from radiojudge.logs.spreadsheets import whole_number
from radiojudge.standings.ranks import read_norms
from radiojudge.texts import InputError

QSO = "7012 CW 2013-12-29 0702 RA3AAA 1 57N85O UA9BBB 2 44N133O"


def xlsx(rows, merged=None):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        sheet = book.add_worksheet()
        if merged:
            sheet.merge_range(*merged, "")
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell == "#REF!":
                    sheet.write_formula(number, column, "=#REF!", None, cell)
                else:
                    sheet.write(number, column, cell)
    return data.getvalue()


def xls(rows, merged):
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Лист1", cell_overwrite_ok=True)
    sheet.merge(merged[0], merged[2], merged[1], merged[3])
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(data)
    return data.getvalue()


def xls_with_an_error():
    book, data = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Лист1")
    for column, cell in enumerate(["rank", "place", "age"]):
        sheet.write(0, column, cell)
    sheet.write(1, 0, "МС")
    sheet.write(1, 1, 3)
    sheet.row(1).set_cell_error(2, "#REF!")
    book.save(data)
    return data.getvalue()


def ods(attribute):
    """Norms whose last cell has this attribute."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "calcext")
    )
    cell = '<table:table-cell office:value-type="string" office:string-value="{}" {}/>'.format
    rows = (cell("rank", "") + cell("place", "") + cell("age", ""), cell("1", "") + cell("3", "") + cell("", attribute))
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    body = f'<office:spreadsheet><table:table table:name="S">{table}</table:table></office:spreadsheet>'
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return data.getvalue()


def decisions(content):
    return read_decisions(source("table", content), rules(RRTC)).rows


def norms(content):
    return read_norms(source("table", content), rules(CUP))


def roster(content):
    return read_roster(source("table", content), rules(RRTC))


@pytest.mark.parametrize("saved", [xlsx, xls])
def test_a_merged_cell_holds_for_each_of_its_rows(saved):
    rows = [["Разряд", "Место", "Участников"], ["МС", 3, 10], ["КМС", 10], ["1", 20]]
    assert [norm.entrants for norm in norms(saved(rows, (1, 2, 2, 2)))] == [10, 10, None]


def test_a_penalty_that_spans_two_rows_is_not_taken_twice():
    header = ["action", "entry", "value", "author", "reason"]
    rows = [header, ["penalty", "T", 10, "J", "Late,"], ["", "T", 10, "J", "R"]]
    with pytest.raises(InputError, match='Row 3: the column "action" is empty'):
        decisions(xlsx(rows, (1, 0, 2, 0)))


@pytest.mark.parametrize(
    ("reader", "content", "code", "line"),
    [
        (decisions, "action,entry,value,author,reason\npenalty,T,2,5,Judge,Late", "cell_without_heading", 2),
        (decisions, DECISIONS + "header,T,,,PBand: 1,3 GHz,,Judge,Letter", "cell_without_heading", 2),
        (norms, "rank,percent,qsos,age\n1,50,,\n2,30,5,,", "cell_without_heading", 3),
        (norms, xlsx([["rank", "place", ""], ["МС", 3, 16]]), "cell_without_heading", 2),
        (norms, xlsx([["rank", "place", "age"], ["МС", 3, "#REF!"]]), "failed_formula", 1),
        (norms, xls_with_an_error(), "failed_formula", 1),
        (norms, ods('calcext:value-type="error"'), "failed_formula", 1),
        (norms, ods('table:number-rows-spanned="2"'), "merged_in_ods", 1),
        (decisions, "action,entry,value,Значение,author,reason\npenalty,T,5,10,J,R", "repeated_column", 1),
        (decisions, "группа;T;CH-ONE;J;R\nДействие;Участник;Значение;Автор;Причина", "above_headings", 1),
        (norms, "Нормы;\n1;50\nРазряд;Процент\nКМС;80", "above_headings", 2),
        (roster, "A,CH-TWO,1,R39MA\nentry,category,tour,call\nT,CH-TWO,1,R39AM", "above_headings", 1),
        (norms, "rank,place\nМС,46082", "bad_cell", 2),
        (norms, "rank,place\nМС,01.мар", "bad_cell", 2),
        (norms, "rank,place,qsos\nМС,1-,100", "bad_cell", 2),
        (norms, "rank,place,age\nМС,3,2005", "bad_cell", 2),
        (decisions, DECISIONS + "strike,,a.log,1 2,,,J,R", "bad_cell", 2),
        (decisions, DECISIONS + "penalty,T,,,02.май,,J,R", "bad_cell", 2),
        (roster, "entry,category,tour,call\nT,CH-TWO,1,R39MA R39AM", "bad_cell", 2),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isidentifier() else "",
)
def test_what_would_be_misread_is_refused(reader, content, code, line):
    with pytest.raises(InputError) as refusal:
        reader(content)
    [said] = refusal.value.messages
    assert (said.values.get("cause", said).code.partition(".")[2], said.file, said.line) == (code, "table", line)


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16", "utf-8-sig"])
@pytest.mark.parametrize("delimiter", [";", "\t"])
def test_a_table_from_a_russian_excel(encoding, delimiter):
    text = "sep=;\r\nНормы;2017;;\r\n;Разряд;Процент;Связей\r\n1;КМС;75,50%;1\xa0200\r\n;;;\r\n"
    [norm] = norms(text.replace(";", delimiter).encode(encoding))
    assert (norm.rank, norm.percent, norm.qsos) == ("КМС", Decimal("75.5"), 1200)


def test_a_computed_share_is_what_the_spreadsheet_shows():
    assert norms(xlsx([["rank", "percent"], [1, 1 - 0.7]]))[0].percent == 30


def test_a_blank_form_on_another_sheet_does_not_hide_the_decisions():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        book.add_worksheet().write_row(0, 0, DECISIONS.strip().split(","))
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["action", "entry", "value", "author", "reason"])
        sheet.write_row(1, 0, ["penalty", "T", 10, "J", "R"])
    assert [decision.value for decision in decisions(data.getvalue())] == ["10"]


@pytest.mark.parametrize(
    ("text", "number"),
    [("1 234", 1234), ("1,234", 1234), ("12,00", 12), ("007", 7), ("1 2", None), ("11\n12", None), ("0,500", None)],
)
def test_whole_numbers(text, number):
    assert whole_number(text) == number


def test_a_russian_judge_writes_and_is_answered_in_russian():
    assert decisions(DECISIONS + "Статус,T,,,Снят с зачета,,J,R")[0].value == "removed"
    with pytest.raises(InputError) as refusal:
        decisions(DECISIONS + "штрав,T,,,5,,J,R")
    assert all(word in refusal.value.messages[0].text("ru") for word in ("Действие", "«штраф»"))


@pytest.mark.parametrize(
    ("written", "times"),
    [
        (["10", "1005"], ["00:10", "10:05"]),
        (["10", "1005", "11.15"], ["00:10", "10:05", "11:15"]),
        (["0.05", "10", "10.5"], ["00:05", "10:00", "10:50"]),
        (["0", "0,003472222", "0,25", "0,5"], ["00:00", "00:05", "06:00", "12:00"]),
    ],
)
def test_a_listeners_times_that_became_numbers(written, times):
    rows = "".join(f"{time};7012;UA9BB;1 44N133O;UA3AA\n" for time in written)
    lines = read(RAEM, f"SWL R3A-123\nВремя;кГц;Позывной;Номер;С кем\n{rows}").lines
    assert [f"{moment_of(minute):%H:%M}" for minute in lines["minute"]] == times


@pytest.mark.parametrize("delimiter", ";,\t")
def test_a_cabrillo_header_through_a_spreadsheet(delimiter):
    header = 'LOCATION:|MO|||\nCATEGORY-BAND:|ALL|||\n"CLUB: Волна, ""Юг"""||||\n||||'
    log = read(RAEM, cabrillo("RA3AAA", [QSO], header.replace("|", delimiter))).logs[0]
    assert (log.location, log.declared.band, log.tag("CLUB").value) == ("MO", "ALL", 'Волна, "Юг"')
    assert "logs.stray_line" not in [item.code for item in log.messages]


def test_an_edi_log_through_a_russian_excel():
    people = "PSect=SO\nnalOpName1=Иванов;Иван\nnalOpRazr1=4"
    text = edi("RA3AAA", "KO85SF", "1,3 GHz", ["170604;5;RW3TJM;1;59;1;57;11;;LO16XG;0"], people)
    logs = read(VHF, "".join(line + ";" * (14 - line.count(";")) + "\r\n" for line in text.splitlines()))
    assert (logs.logs[0].band, logs.logs[0].operators[0].rank) == ("1.3GHz", "КМС")
    assert [f"{moment_of(minute):%H:%M}" for minute in logs.lines["minute"]] == ["00:05"]


def test_half_a_letter_spoils_no_other():
    cut = cabrillo("RA3AAA", [QSO], "NAME: Иванова Анна Ивановна Петрова").encode().replace("рова".encode(), b"\xd1")
    assert read(RAEM, cut).logs[0].name.startswith("Иванова Анна Ивановна")


def test_letters_that_a_mac_takes_apart():
    text = unicodedata.normalize("NFD", "entry,category,subject,tour,call\nАлтай,CH-TWO,Алтайский край,1,R39MA")
    assert roster(text)["R39MA"][:3] == ("Алтай", "CH-TWO", "AL")
