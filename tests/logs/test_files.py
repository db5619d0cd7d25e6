import errno
import io
import tracemalloc
import zipfile
from contextlib import suppress

import pytest
from building import RAEM, URAL, VHF, Judged, cabrillo, codes, edi, read, rules, source, write_files
from hypothesis import given, settings
from hypothesis import strategies as st

from radiojudge.judging.answers import answer
from radiojudge.logs import reading, sources
from radiojudge.logs.decoding import as_utf8
from radiojudge.logs.reading import read_logs
from radiojudge.logs.sources import find_sources, with_short_names
from radiojudge.texts import LANGUAGES, InputError

QSO = "7012 CW 2013-12-29 0702 RA3AAA 1 57N85O UA9BBB 2 44N133O"
LOG = cabrillo("RA3AAA", [QSO])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8_r", "cp866"]
)
@pytest.mark.parametrize("name", ["Иванов Иван Иванович", "ПЕТРОВА АЛЁНА", "Ким Юрий", "Олег", "сидоров олег"])
@pytest.mark.parametrize("qsos", [1, 100])
def test_russian_encodings(encoding, name, qsos):
    text = f"CALLSIGN: RA3AAA\r\nNAME: {name}\r\n" + f"QSO: {QSO}\r\n" * qsos
    assert read(RAEM, text.encode(encoding)).logs[0].name == name


@pytest.mark.parametrize("name", ["Jürgen Müller", "Näme Sürname", "Søren Ågård", "José Muñoz", "François"])
def test_western_names(name):
    assert read(RAEM, cabrillo("RA3AAA", [QSO], f"NAME: {name}").encode("cp1252")).logs[0].name == name


@pytest.mark.parametrize(
    ("encoding", "call"), [("cp1251", "UА0ВBB"), ("koi8_r", "UА0ВBB"), ("cp866", "UА0ВBB"), ("cp1252", "UAØBBB")]
)
def test_a_lone_odd_letter_in_a_call(encoding, call):
    assert read(RAEM, LOG.replace("UA9BBB", call).encode(encoding)).lines["worked"].to_list() == ["UA0BBB"]


def test_a_header_retyped_in_another_encoding():
    log = read(RAEM, LOG.encode() + "NAME: Иванов Иван\n".encode() + "CLUB: Радиоклуб\n".encode("cp1251")).logs[0]
    assert (log.name, log.tag("CLUB").value) == ("Иванов Иван", "Радиоклуб")


def packed(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"%PDF-1.7", "a PDF document"),
        (b"{\\rtf1 QSO: 7012}", "a Word document"),
        (packed({"word/document.xml": "x"}), "a Word document"),
        (packed({"log.cbr": LOG}), "an archive"),
        (b"Rar!\x1a\x07", "an archive"),
        (b"<CALL:6>UA9BBB <BAND:3>40M <EOR>", "an ADIF file"),
        (b"", "an empty file"),
        (b"Dear judges, my log follows soon.", "a file of an unknown kind"),
    ],
)
def test_what_is_no_log_is_named(content, kind):
    [refusal] = read(RAEM, content, "mine.log").refusals
    assert refusal.located("en").startswith(f"mine.log:1: error: This is {kind}")
    assert "export the contest as Cabrillo" in refusal.text("en")


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (lambda: LOG + "SOAPBOX: " + "x" * 9_992, "line_too_long", 6),
        (lambda: cabrillo("RA3AAA", [QSO] * 100_001), "too_many_lines", 1),
        (lambda: LOG + "\n" * 300_001, "too_many_lines", 1),
        (lambda: LOG * 21, "too_many_logs", 101),
    ],
)
def test_past_a_limit(text, code, line):
    assert [(item.code, item.line) for item in read(RAEM, text()).refusals] == [(f"logs.{code}", line)]


def test_at_the_limits():
    logs = read(RAEM, cabrillo("RA3AAA", [QSO] * 100_000, "SOAPBOX: " + "ю" * 9_991))
    assert (len(logs.lines), logs.refusals) == (100_000, [])


def found_in(*paths):
    return read_logs(with_short_names(find_sources(paths)), rules(URAL))


def test_large_files_and_bombs_are_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "MOST_UNPACKED_BYTES", 50 * 2**20)
    with (tmp_path / "huge.log").open("wb") as file:
        file.truncate(20 * 2**20 + 1)
    zeros = bytes(19 * 2**20)
    bomb = packed({f"{n}.log": zeros for n in range(3)})
    write_files(
        tmp_path, {"bomb.zip": bomb, "inner.zip": packed({"bomb.zip": bomb}), "one.zip": packed({"big.log": zeros * 2})}
    )
    rules(URAL)
    tracemalloc.start()
    logs = found_in(tmp_path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert {item.file: item.code for item in logs.refusals} == {
        "big.log": "common.too_large",
        "bomb.zip": "logs.archive_too_large",
        "huge.log": "common.too_large",
        "inner.zip": "logs.archive_too_large",
    }
    assert peak < 5 * 2**20


def test_an_archive_as_windows_packs_it(tmp_path):
    name = "Отчёты\\Иванов.cbr".encode("cp866")
    stand_in = "x" * len(name)
    inner = packed({"b.log": LOG})
    archive = packed({stand_in: LOG, "more.zip": inner, "__MACOSX/._a": "x", "Thumbs.db": "x"}).replace(
        stand_in.encode(), name
    )
    logs = found_in(write_files(tmp_path, {"почта.zip": archive}))
    assert ([log.file for log in logs.logs], logs.refusals) == (["Иванов.cbr", "b.log"], [])


def test_bad_archives_stop_nothing(tmp_path):
    good = packed({"a.log": LOG}, zipfile.ZIP_STORED)
    files = {
        "crc.zip": good.replace(b"UA9BBB", b"UA9BBC"),
        "cut.zip": good[:60],
        "lzma.zip": packed({"b.log": LOG}, zipfile.ZIP_LZMA),
        "empty.zip": packed({}),
        "c.log": LOG,
    }
    logs = found_in(write_files(tmp_path, files))
    assert [log.file for log in logs.logs] == ["c.log"]
    assert [item.code[5:] for item in logs.refusals] == [
        "broken_archive",
        "locked_archive",
        "broken_archive",
        "empty_archive",
    ]


def test_namesakes_keep_their_folders(tmp_path):
    folders = [write_files(tmp_path / name, {"log.cbr": LOG, f"{name}.cbr": LOG}) for name in "ab"]
    assert [log.file for log in found_in(tmp_path, folders[0]).logs] == ["a.cbr", "a/log.cbr", "b.cbr", "b/log.cbr"]


def test_batches_change_nothing(monkeypatch):
    files = [source(f"{n}.log", cabrillo(f"RA3A{chr(65 + n)}", [QSO] * (n % 3))) for n in range(9)]
    whole = read_logs(files, rules(RAEM))
    monkeypatch.setattr(reading, "BATCH_BYTES", 100)
    parted = read_logs(files, rules(RAEM))
    assert (parted.lines.rows(), codes(parted)) == (whole.lines.rows(), codes(whole))


SAMPLES = [
    (
        RAEM,
        cabrillo(
            "RA3AAA", [QSO, QSO], "CATEGORY: SO 40M\nOPERATORS: Ив, 1966, 1, UA8AA, 2; UA8AB\nCLAIMED-SCORE: 5"
        ).encode(),
    ),
    (
        RAEM,
        cabrillo(
            "R3A-123", ["7012 CW 2013-12-29 0702 UA9BBB 2 44N133O UA3AA"], "CATEGORY: SWL\nLOCATION: KO85"
        ).encode(),
    ),
    (
        RAEM,
        "SWL R3A-123;55N37O\nДата;Время;кГц;Позывной;Номер;С кем\n29.12.13;0:05;7012;UA9BB;1 44N133O;UA3AA".encode(),
    ),
    (
        VHF,
        edi(
            "RA3AAA", "KO85SF", "145", ["170603;1405;RW3TJM;1;59;001;57;011;;LO16XG;0;;;;"], "PSect=SO\nnalOpName1=a;b"
        ).encode(),
    ),
]
NOISE = st.one_of(
    st.binary(max_size=6),
    st.sampled_from([b"\r", b"\n", b";", b" ", b"\x00", b"9" * 30, "²٣ß".encode(), b"/", b'"', b"{0}"]),
)


@pytest.mark.parametrize(("contest", "sample"), SAMPLES, ids=["cabrillo", "listener", "table", "edi"])
@settings(max_examples=30)
@given(changes=st.lists(st.tuples(st.integers(0, 300), st.integers(0, 8), NOISE), min_size=1, max_size=5))
def test_no_damage_crashes_a_reader(tmp_path_factory, contest, sample, changes):
    for position, length, noise in changes:
        position %= len(sample) + 1
        sample = sample[:position] + noise + sample[position + length :]
    found = answer(source("log", sample), rules(contest))
    assert all(item.located(language) for item in found.messages for language in LANGUAGES)
    assert found.accepted or found.messages[0].level == "error"
    with suppress(InputError):
        Judged(contest, {"log": sample}).write(tmp_path_factory.mktemp("out"))


@given(
    st.sampled_from([b"", b"PK\x03\x04xl/workbook", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"QSO: ", b"[REG1TEST;1]\n"]),
    st.binary(max_size=300),
)
def test_no_bytes_crash_a_reader(start, rest):
    logs = read(RAEM, start + rest)
    assert logs.refusals or logs.logs


def test_namesakes_in_another_case_are_told_apart():
    found = [source(name, LOG) for name in ("in/old/RA3AAA.log", "in/new/ra3aaa.log", "in/b.log", "in/B.log")]
    assert [one.name for one in with_short_names(found)] == ["old/RA3AAA.log", "new/ra3aaa.log", "b.log", "B.log (2)"]


def test_the_panels_files_of_one_name_are_both_passed_over(tmp_path):
    own = [write_files(tmp_path / name, {"table.csv": "x"}) / "table.csv" for name in ("roster", "norms")]
    assert find_sources([tmp_path], skip=own) == []


def test_an_archive_that_cannot_be_opened_is_not_called_damaged(tmp_path, monkeypatch):
    def held_open(path):
        raise PermissionError(errno.EACCES, "in English")

    write_files(tmp_path, {"logs.zip": packed({"a.log": LOG})})
    monkeypatch.setattr(zipfile, "ZipFile", held_open)
    assert "another program holds it open" in found_in(tmp_path).refusals[0].text("en")


@pytest.mark.parametrize("name", ["ПОПОВ", "лебедев", "ЮРИЙ", "Пермь"])
def test_a_lone_word_is_taken_for_the_usual_code_page(name):
    assert as_utf8(f"NAME: {name}".encode("cp1251")).decode() == f"NAME: {name}"
