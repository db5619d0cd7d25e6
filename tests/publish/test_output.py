import json
import subprocess
import sys
from pathlib import Path

import pytest
from building import CUP, RAEM, URAL, Air, Judged, cabrillo, raem_air, rows_of, write_files

from radiojudge.publish import writing
from radiojudge.publish.folder import file_stems, replacing
from radiojudge.texts import InputError

A, B = "UA3AA", "UA9BB"


def ural():
    air = Air("2022-04-15", "{place} {serial:03}", {A: "KO", B: "MO"}).work(A, B, "1600", 3520).work(A, B, "1700", 7020)
    return Judged(
        URAL, air.spoil(A, 1, "MO 002", "MO 012").files(**{A: "CATEGORY: SINGLE-OP ALL LOW\nCLAIMED-SCORE: 25"})
    )


def everything_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_report_explains_a_loss_and_the_score(tmp_path):
    ural().write(tmp_path)
    report = (tmp_path / "reports" / "UA3AA.txt").read_text(encoding="utf-8")
    assert (
        """UA3AA:4: Exchange miscopied [busted_exchange] — clause 12.2
  Yours:   QSO: 7020 CW 2022-04-15 1700 UA3AA KO 002 UA9BB MO 012
  Theirs:  QSO: 7020 CW 2022-04-15 1700 UA9BB MO 002 UA3AA KO 002   (UA9BB:4)
  Why:     serial: you logged 012, and UA9BB sent 002
  Cost:    points lost: 1; also lost: Fields, MO; also lost: Stations, UA9BB
"""
        in report
    )
    assert "Written in the log's header: 25\nClaimed score, were every QSO confirmed: 2 × 2 + 20 = 24\n" in report
    assert "After checking: 1 × 1 + 10 = 11\nFinal score: 11\n" in report
    assert "WORLD-MIX (World, mixed): place 1 of 1" in report


def test_a_report_in_russian(tmp_path):
    ural().write(tmp_path, "ru")
    report = (tmp_path / "reports" / "UA9BB.txt").read_text(encoding="utf-8")
    assert "порядковый номер: вы передали 002, а UA3AA записал 012" in report
    assert "Окончательный результат: 11" in report


def test_the_contracts_columns(tmp_path):
    ural().write(tmp_path)
    assert rows_of(tmp_path / "qsos.csv")[1] == {
        "file": A,
        "line": "4",
        "call": A,
        "worked": B,
        "verdict": "busted_exchange",
        "counted": "0",
        "points": "0",
        "other_file": B,
        "other_line": "4",
    }
    assert list(rows_of(tmp_path / "entries.csv")[0].items())[:6] == [
        ("entry", A),
        ("category", "WORLD-MIX"),
        ("status", "ranked"),
        ("claimed_qsos", "2"),
        ("counted_qsos", "1"),
        ("score", "11"),
    ]
    assert list(rows_of(tmp_path / "standings.csv")[0])[:4] == ["table", "place", "name", "score"]
    results = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    assert (results["entries"][0]["score"], results["entries"][0]["report"]) == ("11", "reports/UA3AA.txt")


def test_entrants_text_stays_text(tmp_path):
    files = (
        raem_air("UA3AA/3", B)
        .work("UA3AA/3", B, "0100")
        .spoil(B, 0, "001 50N30O", "009 50N30O \x1b[2J")
        .files(**{B: "CATEGORY: =cmd|x\nNAME: @SUM(A1)"})
    )
    Judged(RAEM, {"=1+1.log": files["UA3AA/3"], "+b": files[B], "-junk": "x"}).write(tmp_path)
    cells = [cell for path in tmp_path.glob("*.csv") for row in rows_of(path) for cell in row.values()]
    assert {"'=1+1.log", "'+b", "'-junk", "'@SUM(A1)"} <= set(cells)
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert sorted(path.name for path in (tmp_path / "reports").iterdir()) == ["UA3AA_3.txt", "UA9BB.txt"]
    assert all(b"\x1b" not in content for name, content in everything_in(tmp_path).items() if "xlsx" not in str(name))


def test_file_names_suit_windows():
    assert file_stems(["UA9AAA/3", "ua9aaa_3", "COM1", "../x", "UA3AA SOLB"]) == [
        "UA9AAA_3",
        "ua9aaa_3~2",
        "COM1_",
        "___x",
        "UA3AA_SOLB",
    ]


def test_a_new_run_replaces_only_what_is_ours(tmp_path):
    Judged(RAEM, {"x": cabrillo("UA1XX", ["???"])}).write(tmp_path)
    (tmp_path / "notes.txt").write_text("mine", encoding="utf-8")
    ural().write(tmp_path)
    assert (tmp_path / "notes.txt").exists()
    assert sorted(path.name for path in (tmp_path / "reports").iterdir()) == ["UA3AA.txt", "UA9BB.txt"]


def test_someone_elses_reports_folder_is_never_replaced(tmp_path):
    (tmp_path / "reports").mkdir()
    (tmp_path / "reports" / "mine.doc").write_bytes(b"x")
    with pytest.raises(InputError, match="was not made by radiojudge"):
        ural().write(tmp_path)
    assert list(everything_in(tmp_path)) == [Path("reports/mine.doc")]


@pytest.mark.parametrize("failing", ["writing", "moving the old", "moving the new"])
def test_a_failed_run_leaves_the_earlier_output_whole(tmp_path, monkeypatch, failing):
    Judged(RAEM, {"x": cabrillo("UA1XX", ["???"])}).write(tmp_path)
    before, rename = everything_in(tmp_path), Path.rename

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    def held_by_excel(path, target):
        if path.name == "standings.csv" and (
            path.parent.name == "new" if failing == "moving the new" else target.parent.name == "old"
        ):
            raise PermissionError(13, "Permission denied", str(path))
        return rename(path, target)

    monkeypatch.setattr(
        *((writing, "write_json", full_disk) if failing == "writing" else (Path, "rename", held_by_excel))
    )
    with pytest.raises(InputError, match="The earlier results are unchanged"):
        ural().write(tmp_path)
    assert everything_in(tmp_path) == before


def test_judging_does_not_wait_for_numpy(tmp_path):
    logs = write_files(tmp_path / "logs", raem_air("UA3AA", "UA9BB").work("UA3AA", "UA9BB", "0100").files())
    program = (
        "import sys, radiojudge\n"
        "for rules in sys.argv[3:]: radiojudge.judge(rules, sys.argv[1]).write(sys.argv[2])\n"
        "print('numpy' in sys.modules)"
    )
    command = [sys.executable, "-c", program, logs, tmp_path / "out", RAEM, CUP]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "False\n"


def test_each_kind_of_output_replaces_only_its_own_folders(tmp_path):
    def export(marker):
        with replacing(tmp_path, marker) as folder:
            write_files(folder / "logs", {marker: "new"})
            (folder / marker).touch()

    export("export.json")
    export("export.json")
    with pytest.raises(InputError, match="foreign_folder"):
        export("results.json")
    assert [path.name for path in (tmp_path / "logs").iterdir()] == ["export.json"]
