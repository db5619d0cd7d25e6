"""The cases and the real contests that lie beside the checkout."""

import subprocess
import sys

import pytest
from building import CUP, RAEM, RRTC, URAL, VHF, rows_of

import radiojudge


def judged(folder, out):
    roster = folder / "roster.csv"
    radiojudge.judge(folder.name, folder / "logs", roster=roster if roster.exists() else None).write(out)
    return rows_of(out / "qsos.csv")


@pytest.mark.parametrize(
    ("folder", "share"),
    [
        *((f"cases/{name}", 1) for name in (RAEM, CUP, URAL, RRTC, VHF)),
        ("real/lz-plovdiv-2017", 1),
        ("real/nrau-baltic-2022-cw", 0.997),
    ],
)
def test_expected_results(shared, tmp_path, folder, share):
    judged(shared / folder, tmp_path)
    command = [sys.executable, shared / "compare", tmp_path, shared / folder / "expected", "--min", str(share)]
    compared = subprocess.run(command, capture_output=True, text=True)
    assert compared.returncode == 0, compared.stdout


@pytest.mark.parametrize(
    ("name", "calls", "lines", "counted"), [("yo-rro-2024", 86, 4495, 3500), ("yo-napoca-2016", 111, 3502, 1188)]
)
def test_logs_as_they_arrived(shared, tmp_path, name, calls, lines, counted):
    qsos = judged(shared / "real" / name, tmp_path)
    assert (len({row["call"] for row in qsos}), len(qsos)) == (calls, lines)
    assert sum(row["verdict"] == "unreadable" for row in qsos) < lines * 0.005
    assert sum(row["counted"] == "1" for row in qsos) >= counted
