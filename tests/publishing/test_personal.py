import polars as pl
import pytest

from radiojudge.publish.personal import CONTACT, HIDDEN, public_file, public_name, public_words


@pytest.mark.parametrize(
    "rest",
    [
        " ivan@mail.example",
        " <ivan.p@mail.example>",
        ", +7 (912) 345-67-89",
        " тел. 12345",
        ", 17.05.1961",
        " (1961)",
        " 1961г.р.",
        ", 17 мая 1961",
        ", ул. Ленина, д. 5",
        ", г. Тверь, ул. Ленина, д. 5",
        ", 620000 Екатеринбург",
        ", 12 High Street",
        ", P.O. Box 88",
    ],
)
def test_a_name_ends_where_personal_details_begin(rest):
    assert public_name(f"Иванов Иван{rest}") == "Иванов Иван"


@pytest.mark.parametrize("name", ["O'Neil-Smith Jr.", "Radio Club LZ1KAA", "Перов И. Г.", "Школа № 12", "Della Street"])
def test_ordinary_names_stay(name):
    assert public_name(name) == name


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Письмо с a.b@mail.example от 12.01.2017", "Письмо с […] от 12.01.2017"),
        ("Родился 17.05.1961, а не 3 мая 1999", "Родился […], а не […]"),
        ("Звонок с 8 (912) 345-67-89", "Звонок с […]"),
        ("Работал с адреса ул. Ленина, д. 5, кв. 3", "Работал с адреса […]"),
        ("Строки 120-135, 14025 кГц, п. 5.3.1, 2017-01-14", "Строки 120-135, 14025 кГц, п. 5.3.1, 2017-01-14"),
    ],
)
def test_reasons_keep_all_but_personal_details(text, shown):
    assert public_words(text, 2017) == shown


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("QSO: 7012 CW 2017-01-14 1500 R8A 8 912 345 R7A 7 001 002", None),
        ("170603;1405;UA3AAA;1;59;001;59;002;;KO85AA;123;;N;N;", None),
        ("ivan@mx.mail.example", "[…]"),
        ("73 +7 912 345 67 89", "73 […]"),
    ],
)
def test_python_and_polars_find_the_same_contacts(text, shown):
    assert public_words(text, 2017) == pl.Series([text]).str.replace_all(CONTACT, HIDDEN).item() == (shown or text)


def test_files_named_after_their_senders_stay_apart():
    names = {public_file(name) for name in ("a@mail.example.log", "b@mail.example.log", "UA9AAA.log")}
    assert len(names) == 3
    assert "UA9AAA.log" in names
    assert "mail" not in "".join(names)
