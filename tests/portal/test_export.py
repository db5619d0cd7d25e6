import io
import subprocess
import sys
import zipfile

import pytest
from building import CUP, RAEM, RRTC, rows_of, run
from django.db import connection
from django.test import Client
from portal.factories import DAY, a_contest, body_of, judged, member, released, send_all, sent, three_logs, upload, work

from radiojudge.logs.sources import file_source
from radiojudge.portal import contests
from radiojudge.portal.judging.drafts import latest_draft
from radiojudge.portal.pages import url
from radiojudge.portal.starting import migrate
from radiojudge.texts import InputError


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_export_then_judge_gives_the_portals_results_exactly(portal, tmp_path):
    contest, logs = a_contest(due_in=-DAY), three_logs()
    bare = f"{logs['UA3AAA'].replace('SINGLE-OP ALL LOW', '')}NAME: Иванов\r\n".encode("cp1251")
    first = sent(contest, logs["UA3AAA"], at=contest.deadline)
    second = sent(contest, bare, "Отчёт.cbr", at=contest.deadline, receipt=first.receipt)
    Client().post(url("complete_category", second.receipt, second.pk), {"category": "MULTI-ONE", "power": "LOW"})
    sent(contest, logs["UA1BBB"], "отчёт.CBR")
    sent(contest, logs["RK9CCC"], "CON", "panel", at=None)
    sent(contest, logs["RK9CCC"] + "\n", "rival")
    judged(contest)
    judge = member(contest)
    judge.post(
        url("decide", contest, action="restore"), {"entry": "UA3AAA", "file": "Отчёт.cbr", "line": 3, "reason": "Да"}
    )
    work(contest)
    out = tmp_path / "Выгрузка 1"
    for _ in ("afresh", "over the last"):
        exported = run("contest", "export", RAEM, "--data", portal, "--out", out)
    assert run(*exported.stdout.split("radiojudge ")[-1].split(), cwd=out).returncode == 0
    assert files_in(out / "results") == files_in(latest_draft(contest).results)
    assert files_in(out / "logs") == {
        "Отчёт.cbr": bare,
        "отчёт (2).CBR": logs["UA1BBB"].encode(),
        "_CON": logs["RK9CCC"].encode(),
    }
    entries = {row["entry"]: (row["category"], row["status"]) for row in rows_of(out / "results" / "entries.csv")}
    assert (entries["UA3AAA"], entries["UA1BBB"][1]) == (("MULTI-ONE", "ranked"), "checklog")
    packed = zipfile.ZipFile(io.BytesIO(body_of(judge.get(url("export", contest)))))
    assert packed.read(f"{RAEM}/decisions.csv") == (out / "decisions.csv").read_bytes()


@pytest.mark.only_on("sqlite")
def test_publishing_the_export_gives_the_releases_fingerprint(portal, tmp_path):
    contest = a_contest()
    send_all(contest, three_logs())
    release = released(contest)
    contests.export_over(contest, tmp_path / "out")
    options = ("--decisions", "decisions.csv", "--settings", "settings.toml", "--out", "site")
    assert release.fingerprint in run("publish", "rules.toml", "logs", *options, cwd=tmp_path / "out").stdout


@pytest.mark.only_on("sqlite")
def test_an_export_does_not_replace_somebodys_own_logs(portal, tmp_path):
    (tmp_path / "logs").mkdir()
    (tmp_path / "logs" / "mine.cbr").write_bytes(b"mine")
    with pytest.raises(InputError):
        contests.export_over(a_contest(), tmp_path)
    assert files_in(tmp_path / "logs") == {"mine.cbr": b"mine"}


@pytest.mark.only_on("sqlite")
def test_wrong_calls_of_the_commands_name_their_cause(portal, tmp_path):
    a_contest()
    calls = {
        "desk.contest_exists": ("contest", "add", RAEM, "--data", portal),
        "server.no_such_contest": ("contest", "export", "raem", "--data", portal, "--out", tmp_path / "out"),
        "server.no_data": ("account", "reset", "me", "--data", tmp_path / "elsewhere"),
        "server.bad_url": ("serve", "--data", portal, "--url", "logs.example.org"),
    }
    for code, arguments in calls.items():
        answer = run(*arguments)
        assert (answer.returncode, code in answer.stderr) == (2, True), answer.stderr
    assert not (tmp_path / "elsewhere").exists()


def test_data_of_a_newer_release_is_left_alone(portal):
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('portal', '9999_later', '2099-01-01')"
        )
    with pytest.raises(InputError, match="newer"):
        migrate()


@pytest.mark.only_on("sqlite")
@pytest.mark.parametrize("name", [CUP, RRTC])
def test_a_case_uploaded_at_the_desk_gives_its_expected_results(portal, shared, name):
    case, contest = shared / "cases" / name, a_contest(name, due_in=None)
    if (case / "roster.csv").exists():
        with contest.locked():
            contests.set_table(contest, "roster", file_source(case / "roster.csv"))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path in (case / "logs").iterdir():
            archive.write(path, path.name)
    member(contest).post(url("upload_logs", contest), {"archives": upload("logs.zip", packed.getvalue())})
    work(contest)
    results = latest_draft(contest).results
    compared = subprocess.run([sys.executable, shared / "compare", results, case / "expected"], capture_output=True)
    assert compared.returncode == 0, compared.stdout
