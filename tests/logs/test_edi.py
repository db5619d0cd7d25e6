import pytest
from building import VHF, codes, edi, read

from radiojudge.columns import moment_of
from radiojudge.logs.operators import Operator

RECORD = "170603;1405;RW3TJM;1;59;001;57;011;;LO16XG;0;;;;"


@pytest.mark.parametrize(
    "record",
    [
        RECORD,
        "170603;1405;RW3TJM;2;599001;579011;;LO16XG;0;;;;",
        "170603;1405;RW3TJM;1;59001;57;011;;LO16XG;0;;;;",
        "170603;1405;RW3TJM;1;59;001;;57011;;LO16XG;0;;;;",
        "20170603;1405;RW3TJM;1;59;001;57;011;;LO16XG;0;;;;;",
        "170603;1405 ;rw3tjm; ;59;001 ;57;011 ;;lo16xg ;0;;;",
        "170603;1405;RW3TJM;1;59001;;57011;;;LO16XG;0;;;;",
        "170603;1405;RW3TJM;2;599001;;579011;;;LO16XG;0;;;;",
        "170603;1405;RW3TJM;3;59A;-01;57A;011/;;LO16XG;0;;N;N;D",
        "170603;1405;RW3TJM;1;59;001;57;011;LO16XG;0;;;;",
        "170603;1405;RW3TJM;1;59;001;57;011 LO16XG;;;0;;;;",
        "170603;14:05;RW3ТJМ;6;59;001;57;011;;LО16ХG",
    ],
)
def test_spellings_of_one_record(record):
    line = read(VHF, edi("RA3AAA", "ko85sf", "144 MHz", [record])).lines.row(0, named=True)
    assert (str(moment_of(line["minute"])), line["band"], line["worked"]) == ("2017-06-03 14:05:00", "145MHz", "RW3TJM")
    assert [line[f"{side}.{name}"] for side in ("sent", "received") for name in ("rst", "serial", "locator")] == [
        59,
        1,
        "KO85SF",
        57,
        11,
        "LO16XG",
    ]


def test_a_careless_file():
    text = (
        f"Hello\n[REGITEST;1]\npcall=ra3aaa/p\nPWWLO=KO85SF\npband=1,3 GHz\n[QSORecords;5]\n{RECORD}\n"
        "170603;1410;ERROR;;;002;;;;;0;;;;\n;;;;;;;;;;;;;;\n[END;x]"
    )
    logs = read(VHF, text)
    assert logs.logs[0].call == "RA3AAA/P"
    assert logs.lines.select("line", "band", "withdrawn").rows() == [
        (7, "1.3GHz", False),
        (8, "1.3GHz", True),
        (9, "1.3GHz", False),
    ]
    assert {"record_count", "unreadable_line"} <= set(codes(logs))


@pytest.mark.parametrize(("written", "band"), [("145 MНz", "145MHz"), ("144-146 MHz", "145MHz"), ("10", "10GHz")])
def test_spellings_of_the_band(written, band):
    logs = read(VHF, edi("RA3AAA", "KO85SF", written, [RECORD], "[Remarks]\nrig;a;b;c;d;e;f;g;h;i"))
    assert logs.lines["band"].to_list() == [band]


def test_no_band_warns():
    assert "no_band" in codes(read(VHF, edi("RA3AAA", "KO85SF", "", [RECORD])))


def test_people_in_the_remarks():
    remarks = (
        "[Remarks]\nnalOpName1=Анна;Ивановна;Иванова\nnalOpCall1=RA3AAA\nnalOpYear1=01.02.1990\n"
        "nalOpRazr1=4\nnalOpTrnr1=Петров Пётр Ильич"
    )
    assert read(VHF, edi("RA3AAA", "KO85SF", "145", [RECORD], f"RName=Кто-то\n{remarks}")).logs[0].operators == [
        Operator("Иванова Анна Ивановна", 1990, "КМС", "RA3AAA"),
        Operator("Петров Пётр Ильич", coach=True),
    ]
