import re

from publishing.sample import FORMULA, HOSTILE, LONG_NAME, RAW_XML, pdf_pages, publication_of, text_of
from python_calamine import CalamineWorkbook

from radiojudge.publish.protocol.contents import protocol_of
from radiojudge.publish.protocol.pdf import write_pdf


def sheets(out):
    with CalamineWorkbook.from_path(out / "protocol.xlsx") as book:
        return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_pdf_has_all_that_a_sports_body_asks(russian):
    text = text_of(russian / "protocol.pdf")
    for part in (
        "Учебные соревнования",
        "Окончательные результаты",
        "Место проведения Тверь",
        "20 марта 2027 г.",
        "Главный судья А. А. Первый ССВК",
        "1 UA3AAA Иванов Иван Иванович 1961 КМС Москва 9 5 225 МС",
        "дисквалифицирован Решение коллегии: Превышение мощности",
        "UA3AAA Штраф 10 % 25 Нет аудиозаписи",
        "Отклонён",
        "Допущение Допуск — две минуты.",
        "Главный секретарь (подпись)",
    ):
        assert part in text


def test_xlsx_gives_each_operator_a_line_and_numbers_as_numbers(english):
    book = sheets(english)
    assert book["2. Crews (MO)"][3:6] == [
        [1, "RK9CCC/P", LONG_NAME, 1972, "MS", "Sverdlovsk Oblast", 4, 3, 90, "MS"],
        ["", "", "Сидоров Олег Юрьевич", 1983, "1", "", "", "", "", "MS"],
        ["", "", "Кузнецов Илья Ильич", 1994, "none", "", "", "", "", "MS"],
    ]
    assert book["4. Teams"][3] == [1, "Moscow", "UA3AAA", "SO", "Иванов Иван Иванович", 1961, "CMS", 225, 225]
    assert text_of(english / "protocol.xlsx").count("_xlnm.Print_Titles") >= 4


def test_entrants_text_stays_text(english):
    cells = {str(cell).strip() for rows in sheets(english).values() for row in rows for cell in row}
    assert {FORMULA, HOSTILE, RAW_XML} <= cells
    assert not re.search("<f>|<hyperlink", text_of(english / "protocol.xlsx"))
    assert '#panic("x") *a* $b$' in text_of(english / "protocol.pdf")


def test_long_table_repeats_its_title_and_headings(sample):
    protocol = protocol_of(publication_of(sample))
    long = protocol.tables[0]._replace(rows=protocol.tables[0].rows[:1] * 90)
    write_pdf(protocol._replace(tables=[long], records=[]), sample / "long.pdf")
    pages = [page for page in pdf_pages(sample / "long.pdf") if "UA3AAA" in page]
    assert len(pages) >= 3
    assert all("Place Call Full name" in page for page in pages)
    assert ["One operator (SO) (continued)" in page for page in pages] == [False] + [True] * (len(pages) - 1)


def test_without_norms_the_protocol_does_not_say_that_nobody_earned_a_rank(sample):
    notes = [listing.note for listing in protocol_of(publication_of(sample)).records]
    assert "No norms were given, so ranks earned were not worked out." in notes
