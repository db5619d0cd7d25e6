"""What of Windows can be tried on any system."""

import ast
import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from building import RAEM, ROOT, raem_air, write_files

import radiojudge
from radiojudge.cli.system import expand_wildcards, preferred_language, redirected_encoding

A, B = "UA3AA", "UA9BB"
RUSSIAN, ENGLISH, ROMANIAN = 0x0419, 0x0409, 0x0418
SOURCES = {path: ast.parse(path.read_bytes()) for path in (ROOT / "run.py", *(ROOT / "src").rglob("*.py"))}
POSIX_MODULES = {"fcntl", "grp", "posix", "pty", "pwd", "resource", "syslog", "termios", "tty"}
POSIX_NAMES = {"fork", "forkpty", "getuid", "getpgid", "killpg", "setsid", "nice", "mkfifo", "chown", "statvfs"}
POSIX_NAMES |= {"SIGKILL", "SIGHUP", "SIGALRM", "SIGUSR1", "alarm", "AF_UNIX", "O_NOFOLLOW", "sched_getaffinity"}
POSIX_NAMES |= {"pread", "pwrite", "sysconf", "getloadavg", "tzset", "symlink", "symlink_to", "fdatasync"}


@pytest.fixture
def logs(tmp_path):
    return write_files(tmp_path / "Рабочий стол" / "отчёты [2013]", raem_air(A, B).work(A, B, "0100").files())


@pytest.mark.parametrize(
    ("arguments", "environment", "windows", "language"),
    [
        ([], {}, RUSSIAN, "ru"),
        ([], {}, 0x0819, "ru"),
        ([], {}, ENGLISH, "en"),
        ([], {}, ROMANIAN, "en"),
        ([], {"LANG": "ru_RU.UTF-8", "LC_ALL": ""}, 0, "ru"),
        ([], {"RADIOJUDGE_LANG": "en", "LANG": "ru_RU.UTF-8"}, RUSSIAN, "en"),
        (["judge", "--lang", "ru"], {"RADIOJUDGE_LANG": "en"}, ENGLISH, "ru"),
        (["--lang=en"], {}, RUSSIAN, "en"),
    ],
)
def test_the_language_follows_the_systems_unless_told(arguments, environment, windows, language):
    assert preferred_language(arguments, environment, windows) == language


@pytest.mark.parametrize(("page", "quoted"), [("cp866", '"нет" '), ("cp1251", "«нет» ")])
def test_a_russian_code_page_loses_no_sign(page, quoted, tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "radiojudge", "rules", "show", "нет", "--lang", "ru"],
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": page},
    )
    said = done.stderr.decode(page)
    assert (done.returncode, quoted in said, "?" in said) == (2, True, False), said


def test_redirected_output_is_in_the_encoding_that_its_reader_expects():
    assert redirected_encoding(is_file=False, console_page=866) == "cp866"
    assert redirected_encoding(is_file=True, console_page=866) == "utf-8"
    assert redirected_encoding(is_file=False, console_page=437) == "utf-8"


def test_wildcards(logs):
    untouched = ["judge", str(logs), "%TEMP%", "$HOME", str(logs / "*.edi")]
    assert expand_wildcards([*untouched, str(logs / "UA?*")]) == [*untouched, str(logs / A), str(logs / B)]


def test_a_file_that_excel_holds_leaves_the_earlier_results_whole(logs, tmp_path, monkeypatch):
    out, rename = tmp_path / "итоги", Path.rename
    radiojudge.judge(RAEM, logs).write(out)
    before = {path: path.read_bytes() for path in out.rglob("*.*")}

    def as_on_windows(path, target):
        if path == out / "standings.csv":
            raise PermissionError(errno.EACCES, "The process cannot access the file", str(path))
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", as_on_windows)
    with pytest.raises(radiojudge.InputError) as refusal:
        radiojudge.judge(RAEM, logs / A).write(out)
    assert all(word in refusal.value.messages[0].text("ru") for word in ("standings.csv", "Excel"))
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == before


def test_no_report_gets_a_name_that_windows_refuses(tmp_path):
    calls = ["COM1", "LPT1", "UA9AA/3"]
    air = raem_air(A, *calls)
    for minute, call in enumerate(calls):
        air.work(A, call, f"010{minute}")
    write_files(tmp_path / "logs", {f"{number}.cbr": log for number, log in enumerate(air.files().values())})
    radiojudge.judge(RAEM, tmp_path / "logs").write(tmp_path / "out")
    assert {path.stem for path in (tmp_path / "out" / "reports").iterdir()} == {A, "COM1_", "LPT1_", "UA9AA_3"}


def nodes(kind):
    return [(path, node) for path, tree in SOURCES.items() for node in ast.walk(tree) if isinstance(node, kind)]


def test_nothing_needs_posix():
    imported = [(path, name.name) for path, node in nodes(ast.Import) for name in node.names]
    imported += [(path, node.module) for path, node in nodes(ast.ImportFrom)]
    used = [(path, node.attr) for path, node in nodes(ast.Attribute)]
    used += [(path, name.name) for path, node in nodes(ast.ImportFrom) for name in node.names]
    used += [(path, node.value) for path, node in nodes(ast.Constant) if node.value == "fork"]
    assert [found for found in imported if found[1] in POSIX_MODULES] == []
    assert [found for found in used if found[1] in POSIX_NAMES] == []


def test_every_text_file_is_opened_in_a_named_encoding():
    def leaves_it_to_the_system(call):
        owner, _, name = ast.unparse(call.func).rpartition(".")
        given = [*call.args, *(keyword.value for keyword in call.keywords if keyword.arg == "mode")]
        modes = [item.value for item in given if isinstance(item, ast.Constant) and isinstance(item.value, str)]
        opens_text = name == "open" and owner not in ("av", "wave", "Image", "archive", "os", "webbrowser")
        opens_text &= not any("b" in mode for mode in modes)
        is_text = opens_text or (owner not in ("", "page") and name in ("read_text", "write_text"))
        return is_text and all(keyword.arg != "encoding" for keyword in call.keywords)

    assert [(path, call.lineno) for path, call in nodes(ast.Call) if leaves_it_to_the_system(call)] == []


def test_the_systems_english_words_are_never_shown():
    assert [path for path, node in nodes(ast.Attribute) if node.attr == "strerror"] == []
