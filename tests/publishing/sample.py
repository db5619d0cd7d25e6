"""A small invented contest with one of everything, and the ways to publish it and read what comes out."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

from pypdf import PdfReader

from radiojudge.api import Inputs
from radiojudge.publish.privacy import without_personal_details
from radiojudge.publish.publication import Publication
from radiojudge.publish.settings import Settings

RULES = """
format = 1
id = "sample"
title = { en = "Sample Contest", ru = "Учебные соревнования" }
tours = [{ start = 2027-03-06T16:00:00, end = 2027-03-06T19:59:00 }]
bands.names = ["80m", "40m"]
modes.names = ["CW"]
exchange = { clause = "3.1", fields = [{ name = "serial", type = "serial" }, { name = "square", type = "square" }] }
repeats.per = ["band"]
listeners.category = "SWL"
categories = [
    { code = "SO", title = { en = "One operator", ru = "Один оператор" }, when = "declared.operator = 'SINGLE'" },
    { code = "MO", title = { en = "Crews", ru = "Экипажи" }, when = "declared.operator = 'MULTI'" },
]
tolerance = { minutes = 2, assumed = { en = "Two minutes are allowed.", ru = "Допуск — две минуты." } }
outcomes = [{ verdicts = ["no_log"], share = 1 }]
points = [{ title = { en = "QSOs", ru = "За связи" }, value = 10 }]
multipliers = [{ title = { en = "Squares", ru = "Квадраты" }, value = "received.square", per = ["band"] }]
teams = [{ name = "teams", title = { en = "Teams", ru = "Команды" } }]
ranks.tables = ["{category}"]
awards = [
    { kind = "cup", title = { en = "Cup", ru = "Кубок" }, tables = ["{category}", "teams"], places = [1] },
    { kind = "diploma", title = { en = "Diploma", ru = "Диплом" }, tables = ["{category}"], places = [1, 2] },
    { kind = "diploma", title = { en = "Coach", ru = "Диплом тренера" }, tables = ["{category}"], to = "coaches" },
    { kind = "certificate", title = { en = "For five QSOs", ru = "За пять связей" }, when = "counted_qsos >= 5" },
]
"""

HOSTILE = '<script>alert("x")</script> #panic("x") *a* $b$'
FORMULA = '=HYPERLINK("http://localhost/","x")'
RAW_XML = "<r><t>x</t></r>"
LONG_NAME = "Преображенская-Константинопольская Александра Константиновна"
PERSONAL = ("@mail.example", "345-67-89", "3456789", "Ленина", "Лесная", "17.05.1961", "03.04.1958")
BIRTH_YEARS = ("1961", "1972", "1983", "1994", "1958")

# A file's name: its header, then each QSO as `kHz time sent worked received`.
LOGS = {
    "UA3AAA.log": """
        CALLSIGN: UA3AAA
        CATEGORY-OPERATOR: SINGLE-OP
        OPERATORS: Иванов, Иван, Иванович, 17.05.1961, КМС, UA3AAA, 1
        OPERATORS: Петров, Пётр, Петрович, тренер
        ADDRESS: ул. Ленина, д. 5
        EMAIL: ivanov@mail.example
        SOAPBOX: +7 912 345-67-89
        3520 1600 001 KO85 RK9CCC/P 001 MO06
        3520 1605 002 KO85 UA1BBB 001 KO59
        3520 1610 003 KO85 DL1DDD 001 JO62
        3520 1615 004 KO85 UA6NNN 001 KN95
        7020 1700 005 KO85 RK9CCC/P 074 MO06
        7020 1705 006 KO85 UA1BBB 004 KO59
        7020 1810 007 KO85 DL1DDD 003 JO62
        3520 1900 008 KO85 UA1BBB 005 KO59
        7020 1910 009 KO85 UA4EEE 001 LO45""",
    "UA1BBB.log": f"""
        CALLSIGN: UA1BBB
        CATEGORY-OPERATOR: SINGLE-OP
        NAME: {HOSTILE} bbb@mail.example, 8 912 345-67-89
        3520 1605 001 KO59 UA3AAA 002 KO85
        3520 1620 002 KO59 RK9CCC/P 002 MO06
        3520 1625 003 KO59 UA6NNN 002 KN95
        7020 1705 004 KO59 UA3AAB 006 KO85 <img src=x onerror=alert(1)> +79123456789""",
    "crew@mail.example.log": f"""
        CALLSIGN: RK9CCC/P
        CATEGORY-OPERATOR: MULTI-OP
        LOCATION: SV
        OPERATORS: {LONG_NAME.replace(" ", ", ")}, 1972, МС, RK9CA, 1
        OPERATORS: Сидоров, Олег, Юрьевич, 1983, 1, RK9CB, 1
        OPERATORS: Кузнецов, Илья, Ильич, 1994, б/р, RK9CD, 1
        3520 1600 001 MO06 UA3AAA 001 KO85
        3520 1620 002 MO06 UA1BBB 002 KO59
        3520 1630 003 MO06 DL1DDD 002 JO62
        7020 1700 004 MO06 UA3AAA 005 KO85""",
    "DL1DDD.log": f"""
        CALLSIGN: DL1DDD
        CATEGORY-OPERATOR: SINGLE-OP
        NAME: {FORMULA}
        3520 1610 001 JO62 UA3AAA 003 KO85
        3520 1630 002 JO62 RK9CCC/P 003 MO06
        7020 1817 003 JO62 UA3AAA 007 KO85""",
    "UA4EEE.log": """
        CALLSIGN: UA4EEE
        CATEGORY-OPERATOR: SINGLE-OP
        7020 1910 001 LO45 UA3AAA 009 KO85""",
    "R3A-123.log": f"""
        CALLSIGN: R3A-123
        CATEGORY: SWL
        NAME: {RAW_XML}
        GRID-LOCATOR: KO85
        3520 1600 UA3AAA 001 KO85 RK9CCC/P
        3520 1620 UA1BBB 009 KO59 RK9CCC/P""",
}
DECISIONS = """action,entry,value,author,reason
penalty,UA3AAA,10,Судья,Нет аудиозаписи
status,UA4EEE,disqualified,Судья,Превышение мощности
header,UA4EEE,"OPERATORS: Орлов, Лев, Львович, 03.04.1958, 2, UA4EEE",Судья,Уточнено: 1958 г. р.
header,UA4EEE,"ADDRESS: Лесная 7, Казань",Судья,"Письмо с eee@mail.example: Лесная 7, Казань"
sex,RK9CCC/P,women,Судья,По заявке
"""
NORMS = "rank,place\nМС,1\n"
SETTINGS = """
place = "Тверь"
date = 2027-03-20
panel = [{ post = "Главный судья", name = "А. А. Первый", qualification = "ССВК" }, { post = "Главный секретарь" }]
protests = [{ by = "UA1BBB", matter = "Снятая связь; тел. 8 912 345-67-89", outcome = "Отклонён" }]
diplomas.dpi = 72
"""


def write_sample(folder: Path) -> Path:
    (folder / "logs").mkdir(parents=True)
    for name, text in LOGS.items():
        lines = [line.strip() for line in text.strip().split("\n")]
        call = lines[0].split()[1]
        lines = [f"QSO: {x[:4]} CW 2027-03-06 {x[5:9]} {call} {x[10:]}" if x[0].isdigit() else x for x in lines]
        (folder / "logs" / name).write_text("\n".join(["START-OF-LOG: 3.0", *lines, "END-OF-LOG:\n"]), encoding="utf-8")
    files = {"rules.toml": RULES, "decisions.csv": DECISIONS, "norms.csv": NORMS, "settings.toml": SETTINGS}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def radiojudge(folder: Path, *arguments: object) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "radiojudge", *map(str, arguments)]
    environment = os.environ | {"PYTHONUTF8": "1", "RADIOJUDGE_LANG": "en"}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False)


def publish(folder: Path, *options: str, logs: tuple[str, ...] = ("logs",)) -> Path:
    panel = ("--decisions", "decisions.csv", "--norms", "norms.csv", "--settings", "settings.toml")
    done = radiojudge(folder, "publish", "rules.toml", *logs, "--out", "out", *panel, *options)
    assert done.returncode == 0, done.stderr
    return folder / "out"


def publication_of(folder: Path, settings: Settings | None = None) -> Publication:
    standings = Inputs.find(folder / "rules.toml", folder / "logs").judge()
    return Publication(without_personal_details(standings), settings or Settings(), "en", "0" * 64, "1.0")


def contents(folder: Path) -> dict[str, bytes]:
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def pdf_pages(path: Path) -> list[str]:
    return [" ".join(page.extract_text().replace("\u200b", "").split()) for page in PdfReader(path).pages]


def text_of(path: Path) -> str:
    if path.suffix == ".pdf":
        return " ".join(pdf_pages(path))
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            return " ".join(book.read(name).decode() for name in book.namelist())
    return path.read_text(encoding="utf-8")
