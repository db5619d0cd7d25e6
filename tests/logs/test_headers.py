import pytest
from building import RAEM, cabrillo, read

from radiojudge.logs.operators import Operator

QSO = "7012 CW 2013-12-29 0702 RA3AAA 1 57N85O UA9BBB 2 44N133O"


def log_with(header):
    return read(RAEM, cabrillo("RA3AAA", [QSO], header)).logs[0]


@pytest.mark.parametrize(
    ("header", "declared"),
    [
        ("CATEGORY: SINGLE-OP ALL LOW CW", ("SINGLE", "LOW", "ALL", "CW")),
        ("category-operator: single op\nCATEGORY-BAND: 40m\nCATEGORY POWER: HIGH", ("SINGLE", "HIGH", "40m", "")),
        ("CATEGORY: SINGLE-OP-ASSISTED 80M QRP MIXED", ("SINGLE", "QRP", "80m", "MIXED")),
        ("CATEGORY: SINGLE-OP ALL HIGH\nCATEGORY-POWER: LOW\nCATEGORY-MODE: SSB", ("SINGLE", "LOW", "ALL", "PH")),
        ("CATEGORY: SO-20M", ("SINGLE", "", "20m", "")),
        ("CATEGORY: SOAB LP CW SSB", ("SINGLE", "LOW", "ALL", "MIXED")),
        ("CATEGORY: B - Single Operator LP", ("SINGLE", "LOW", "ALL", "")),
        ("CATEGORY: SINGLE-OP MULTI-BAND 100W", ("SINGLE", "LOW", "ALL", "")),
        ("CATEGORY-OPERATOR: SINGLE-OP\nCATEGORY-BAND: HIGH-BAND\nCATEGORY-POWER: 5", ("SINGLE", "QRP", "", "")),
        ("CATEGORY: SINGLE-OP ALL LOW JR-15", ("SINGLE", "LOW", "ALL", "")),
        ("CATEGORY: MULTI-SINGLE", ("MULTI", "", "ALL", "")),
        ("САTEGORY МОSТ", ("MULTI", "", "ALL", "")),
        ("CATEGORY: SINGLE-OP\nCATEGORY-BAND: 4OM", ("SINGLE", "", "40m", "")),
        ("CATEGORY: SINGLE-OP\nCATEGORY-BAND: FORTY", ("SINGLE", "", "", "")),
        ("CATEGORY: SINGLE-OP ALL LOW\nCATEGORY: SINGLE-OP ALL HIGH", ("SINGLE", "", "ALL", "")),
        ("CATEGORY:", ("", "", "ALL", "")),
    ],
)
def test_categories(header, declared):
    assert log_with(header).declared[:4] == declared


IVANOV = Operator("Иванов Иван Иванович", 1966, "КМС", "UA8AAA")


@pytest.mark.parametrize(
    ("line", "people"),
    [
        ("Иванов, Иван, Иванович, 1966, КМС, UA8AAA, 2", [IVANOV]),
        ("Иванов Иван Иванович 1966 KMC UA8AAA 2", [IVANOV]),
        ("Иванов,Иван,Иванович,01.02.1966,кмс,UА8ААА,2,", [IVANOV]),
        ("Иванов; Иван; Иванович; 1966; КМС; UA8AAA; 2", [IVANOV]),
        ("Иванов, Иван, Иванович, 1966, II, UA8AAA, 1", [IVANOV._replace(rank="2")]),
        ("Иванов, Иван, Иванович, 1966, б/р, UA8AAA, 1", [IVANOV._replace(rank="б/р")]),
        ("Иванов, Иван, Иванович, 1966, ?, ?, 2", [IVANOV._replace(rank="", call="")]),
        ("Иванов, Иван, Иванович, 1966, , UA8AAA, 2", [IVANOV._replace(rank="")]),
        (
            "Иванов, Иван, Иванович, 1966, КМС, UA8AAA, 2; Петров, Пётр, Петрович, 1950, МС, UA8AAB, 1, тренер",
            [IVANOV, Operator("Петров Пётр Петрович", 1950, "МС", "UA8AAB", coach=True)],
        ),
        ("Иванов, Иван, Иванович, 1966, КМС, UA8AAA, 2\nOPERATORS: UA8AAA", [IVANOV]),
        ("Иванов, Иван, Иванович, 1966, КМС, UA8AAA, 2, тpeнер.", [IVANOV._replace(coach=True)]),
        ("UA8AAA, UA8AAB @RK8AAA", [Operator(call="UA8AAA"), Operator(call="UA8AAB")]),
        ("John Smith DL1AA", [Operator("John Smith", call="DL1AA")]),
    ],
)
def test_operators(line, people):
    assert log_with(f"OPERATORS: {line}").operators == people


def test_the_name_serves_a_lone_operator():
    assert log_with("NAME: Алиева Лейла Али кызы\nOPERATORS: UA8AAA").operators[0].is_woman


@pytest.mark.parametrize(
    ("written", "score"), [("12345", 12345), ("12 345", 12345), ("1,234,567", 1234567), ("", None), ("0", None)]
)
def test_claimed_scores(written, score):
    assert log_with(f"CLAIMED-SCORE: {written}").claimed_score == score
