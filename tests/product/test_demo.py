import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

from building import rows_of
from pypdf import PdfReader


def test_the_demo_is_marked_as_invented_wherever_it_may_be_seen(demo):
    out, said = demo
    papers = [out / "protocol.pdf", next((out / "diplomas").glob("*.pdf"))]
    pages = [out / "index.html", out / "INVENTED.txt", *(out / "reports").iterdir(), *(out / "site").rglob("*.html")]
    texts = [PdfReader(path).pages[0].extract_text() for path in papers]
    for text in (said, *texts, *(path.read_text(encoding="utf-8") for path in pages)):
        assert "вымышлен" in text.lower()
        assert "Союз радиолюбителей" not in text


def test_it_has_faults_and_questions_to_show(demo):
    verdicts = {row["verdict"] for row in rows_of(demo[0] / "qsos.csv")}
    assert verdicts >= {"ok", "busted_call", "busted_exchange", "not_in_log", "dupe", "time_mismatch"}
    assert rows_of(demo[0] / "questions.csv")


def test_what_it_says_to_try_works_as_typed(demo, terminals):
    out, said = demo
    assert str(out / "index.html") in said
    suggested = [line for line in said.splitlines() if line.startswith("  radiojudge ")]
    typed = [shlex.split(line.replace("\\", "/") if sys.platform == "win32" else line)[1:] for line in suggested]
    assert typed.pop() == ["demo", "--out", out.as_posix(), "--portal"]
    checked, judged, compared = (terminals["ru"].run(*arguments, cwd=out.parent) for arguments in typed)
    assert (checked.code, judged.code, compared.code) == (0, 0, 0)
    assert "Изменилось результатов: 1" in compared.out
    assert "место 1 -> место" in compared.out


def test_a_second_run_keeps_what_the_user_changed(demo, terminals, tmp_path):
    shutil.copytree(demo[0], tmp_path / "demo")
    for log in sorted((tmp_path / "demo" / "logs").iterdir())[5:]:
        log.unlink()
    assert "Logs read: 5;" in terminals["en"].run("demo", cwd=tmp_path).out


def test_it_never_writes_over_a_real_contest(terminals, tmp_path):
    (tmp_path / "protocol.pdf").write_bytes(b"signed")
    done = terminals["en"].run("demo", "--out", ".", cwd=tmp_path)
    assert (done.code, "demo.folder_in_use" in done.err) == (2, True)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("protocol.pdf", b"signed")]


@contextmanager
def portal_on(out):
    """Gives what it printed."""
    command = [sys.executable, "-m", "radiojudge", "demo", "--portal", "--port", "0", "--out", out, "--lang", "en"]
    # A database that is not the demo's own must not be touched.
    environment = os.environ | {"DATABASE_URL": f"sqlite:///{out.parent / 'real.sqlite3'}", "PYTHONIOENCODING": "utf-8"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8", env=environment) as server:
        try:
            said = ""
            while "Ctrl+C" not in said and (line := server.stdout.readline()):
                said += line
            yield said
        finally:
            server.kill()


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
        return response.read().decode()


def test_the_portal_opens_filled_and_opens_again(demo, tmp_path):
    out = shutil.copytree(demo[0], tmp_path / "demo")
    logs = sorted((out / "logs").iterdir())
    for log in logs[3:]:
        log.unlink()
    for _ in range(2):
        with portal_on(out) as said:
            address, invitation = re.findall(r"http://\S+", said)
            assert "The first judge" in fetch(invitation)
            assert "Logs received: 3" in fetch(f"{address}contests/demo/")
            assert "This contest never took place" in fetch(f"{address}contests/demo/results/1/en/index.html")
            assert "/results/2/" not in fetch(f"{address}contests/demo/results/")
    assert not (tmp_path / "real.sqlite3").exists()
