import json
import re

import pytest
from building import DECISIONS, RAEM, RRTC, cabrillo, raem_air, rows_of, run, write_files

import radiojudge

A, B, C = "UA3AA", "UA9BB", "UA1CC"


@pytest.fixture
def logs(tmp_path):
    air = raem_air(A, B, C).work(A, B, "0100").work(A, C, "0200").work(B, C, "0300", 14012).spoil(C, 1, "0300", "0303")
    return write_files(tmp_path / "отчёты 2013", air.files() | {"letter.pdf": b"%PDF-1.4"})


def test_judge_sums_up_and_a_bad_file_stops_nothing(logs, tmp_path):
    done = run("judge", RAEM, logs, "--out", tmp_path / "out")
    assert (done.returncode, done.stderr.replace("…\n", "").count("\n")) == (0, 0)
    for said in (
        "Logs read: 3; refused: 1",
        "letter.pdf:1: error: This is a PDF",
        "4  Confirmed",
        "Leaders:",
        "questions.csv: 1.",
    ):
        assert said in done.stdout
    assert "Warning" not in done.stdout
    assert len(rows_of(tmp_path / "out" / "qsos.csv")) == 6


def test_rules_of_another_year_get_a_warning(logs, tmp_path):
    run("rules", "new", "--from", RAEM, "--date", "2026-12-27", "--out", "next.toml", cwd=tmp_path)
    said = run("judge", "next.toml", logs, "--out", "out", cwd=tmp_path).stdout
    assert "most QSOs lie outside the contest's time, 2026-12-27 00:00 to 2026-12-27 11:59 UTC" in said


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    assert run("simulate", RRTC, "--out", tmp_path, "--stations", 40, "--qsos", 2000, "--seed", 3).returncode == 0
    outputs = []
    for seed, order in (("1", sorted), ("2", lambda paths: sorted(paths, reverse=True))):
        out = tmp_path / seed
        run(
            "judge",
            RRTC,
            *order((tmp_path / "logs").iterdir()),
            "--roster",
            tmp_path / "roster.csv",
            "--out",
            out,
            PYTHONHASHSEED=seed,
            POLARS_MAX_THREADS=str(int(seed) ** 2),
        )
        outputs.append({path.relative_to(out): path.read_bytes() for path in out.rglob("*.*")})
    assert outputs[0] == outputs[1]
    assert len(outputs[0]) > 40


def test_the_panels_files_and_the_output_may_lie_among_the_logs(logs):
    (logs / "decisions.csv").write_text(DECISIONS, encoding="utf-8")
    for _ in range(2):
        done = run("judge", RAEM, ".", "--out", "out", "--decisions", "decisions.csv", cwd=logs)
    assert "Logs read: 3; refused: 1" in done.stdout


def test_a_russian_console(logs, tmp_path):
    done = run("check", RAEM, logs / A, RADIOJUDGE_LANG="", LC_ALL="", LC_MESSAGES="", LANG="ru_RU.UTF-8")
    assert "Отчёт принят" in done.stdout
    assert run("judge", RAEM, logs, "--out", tmp_path / "out", "--lang", "ru", PYTHONIOENCODING="ascii").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["judge", "raem", ".", "--out", "out"], 'Did you mean "raem-2013"?'),
        (["judge", RAEM, "nowhere", "--out", "out"], 'no file or folder "nowhere"'),
        (["judge", RAEM, "letter.pdf", "--out", "out"], "There is no log to judge"),
        (["judge", RAEM, A, "--out", B], "Cannot write"),
        (["judge", RAEM, ".", "--out", "."], "cannot go into the folder of logs"),
        (["judge", RAEM, A, "--out", "out", "--roster", "letter.pdf"], "letter.pdf:1: error: This is not a table"),
        (["judge", RAEM, A, "--out", "out", "--decisions", "none.csv"], "none.csv:1: error: The file cannot be read"),
        (["judge", RAEM, A], "--out"),
        (["rules", "check", A], "UA3AA:1: error: This line is not valid TOML"),
        (["rules", "new", "--from", RAEM], "--from needs --date"),
        (["diff", ".", "."], "is not as `judge` wrote it"),
    ],
)
def test_a_wrong_call_exits_2(logs, arguments, said):
    done = run(*arguments, cwd=logs)
    assert (done.returncode, said in done.stderr, "Traceback" in done.stderr) == (2, True, False), done.stderr


def test_check_answers_as_the_robot_would(logs):
    done = run("check", RAEM, A, cwd=logs)
    assert done.returncode == 0
    assert all(re.match(rf"{A}:\d+: (warning|note): .+ \[\w+\.\w+\]$", line) for line in done.stdout.splitlines())
    assert "Accepted: UA3AA; category: SO-ALL-LOW; operators: —; QSO lines: 2; claimed score: 106." in done.stdout
    refused = run("check", RAEM, A, "letter.pdf", cwd=logs)
    assert (refused.returncode, "letter.pdf:1: error: " in refused.stdout) == (1, True)


def test_rules_commands(tmp_path):
    assert re.search(r"^raem-2013 +RAEM", run("rules", "list").stdout, re.MULTILINE)
    (tmp_path / "copy.toml").write_text(run("rules", "show", RAEM).stdout, encoding="utf-8")
    run("rules", "new", "--from", "copy.toml", "--date", "2026-12-27", "--out", "next.toml", cwd=tmp_path)
    assert (
        "next.toml: no faults found. Worked examples passed: 2."
        in run("rules", "check", "next.toml", cwd=tmp_path).stdout
    )
    assert "already exists" in run("rules", "new", "--out", "next.toml", cwd=tmp_path).stderr
    assert "tolerance" in json.loads(run("rules", "schema").stdout)["required"]


def test_diff_shows_what_a_decision_changed(logs, tmp_path):
    (tmp_path / "d.csv").write_text(f"{DECISIONS}strike,,{A},4,,,Judge,Not heard", encoding="utf-8")
    radiojudge.judge(RAEM, logs).write(tmp_path / "one", "ru")
    radiojudge.judge(RAEM, logs).write(tmp_path / "same")
    radiojudge.judge(RAEM, logs, decisions=tmp_path / "d.csv").write(tmp_path / "two")
    assert run("diff", "one", "same", cwd=tmp_path).stdout.startswith("No changes")
    shown = run("diff", "one", "two", cwd=tmp_path).stdout
    assert "UA3AA:4: UA1CC, Confirmed, 54 -> UA1CC, Struck by the panel, 0" in shown
    assert "UA3AA: SO-ALL-LOW, ranked, 106 -> SO-ALL-LOW, ranked, 52" in shown
    assert "SO-ALL-LOW UA1CC: place 2 -> place 1" in shown
    assert "diploma (SO-ALL-LOW-EU), UA1CC: place 2 -> place 1" in shown
    in_russian = run("diff", "one", "two", "--lang", "ru", cwd=tmp_path).stdout
    assert [word for word in ("Подтверждена, 54", "в зачёте, 52", "диплом (") if word not in in_russian] == []


def test_final_results_warn_of_what_is_unsettled(logs, tmp_path):
    (tmp_path / "s.toml").write_text(
        '[diplomas]\ndpi = 72\n[[protests]]\nby = "UA3AA"\nmatter = "Line 4"\n'
        '[[protests]]\nby = "UA9BB"\nmatter = "Line 5"\noutcome = "Refused"',
        encoding="utf-8",
    )
    command = ("publish", RAEM, logs, "--settings", "s.toml", "--out", "out")
    assert "Do not sign" not in run(*command, cwd=tmp_path).stdout
    said = run(*command, "--final", cwd=tmp_path).stdout
    assert "the panel has not answered: 1." in said
    assert "no `outcome` in the settings: 1." in said


def test_whatif_names_the_settings_that_change_a_prize(logs):
    prizes, _, rest = run("whatif", RAEM, logs).stdout.partition("Settings that would change nothing")
    assert "Settings that would change a prize: 1\n" in prizes
    assert "Times may differ by 2 minutes.\n  Otherwise, in tolerance: minutes = 3" in prizes
    assert "Scores changed: 2" in prizes
    assert "A miscopy costs both sides" in rest


def test_the_python_api(logs):
    results = radiojudge.judge(RAEM, [logs / A, str(logs / B)])
    assert [(row["entry"], row["score"]) for row in results.table("entries")] == [(A, 52), (B, 52)]
    assert radiojudge.check(RAEM, logs / A)[2:] == (A, "SO-ALL-LOW", 106)
    assert not radiojudge.check(RAEM, logs / "none").accepted
    with pytest.raises(radiojudge.InputError):
        radiojudge.judge("none", logs)


def test_check_warns_of_what_will_not_count(tmp_path):
    line = f"7012 CW 2013-12-29 0100 {A} 1 50N30O {B} 1 50N60O"
    write_files(tmp_path, {"a": cabrillo(A, [line, line], "CATEGORY: NONE")})
    told = {item.code: item.line for item in radiojudge.check(RAEM, tmp_path / "a").messages}
    assert (told["judging.will_not_count"], told["judging.no_category"]) == (4, 5)
