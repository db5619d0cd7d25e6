import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest
from publishing.sample import BIRTH_YEARS, PERSONAL, contents, publish, radiojudge, text_of, write_sample

from radiojudge.publish.publishing import PUBLIC

SHARED = Path(__file__).resolve().parents[3] / "shared"


def broken_links(out):
    return [
        (path.name, link)
        for path in out.rglob("*.html")
        for link in re.findall(r'<(?:a|link|script|form) [^>]*(?:href|src|action)="([^"#]+)', text_of(path))
        if link != "data:," and not (path.parent / unquote(link)).is_file()
    ]


def test_needs_no_options_and_adds_to_what_judge_writes(sample):
    (sample / "logs" / "crew@mail.example.log").rename(sample / "logs" / "crew.log")
    done = radiojudge(sample, "publish", "rules.toml", "logs", "--out", "out")
    radiojudge(sample, "judge", "rules.toml", "logs", "--out", "judged")
    published, judged = contents(sample / "out"), contents(sample / "judged")
    assert {name.split("/")[0] for name in published.keys() - judged.keys()} == set(PUBLIC)
    assert all(published[name] == judged[name] for name in ("qsos.csv", "standings.csv", "results.json"))
    assert f"Upload only these: {', '.join(PUBLIC)}" in done.stdout
    protocol = text_of(sample / "out" / "protocol.pdf")
    assert re.search("Fingerprint: ([0-9a-f]{64})", done.stdout)[1] in protocol
    assert "Preliminary results" in protocol
    assert "Chief judge (signature) (name)" in protocol


def test_same_inputs_give_the_same_bytes_from_another_folder_in_another_order(english, tmp_path):
    folder = write_sample(tmp_path / "другая папка")
    logs = sorted(map(str, (folder / "logs").rename(folder / "inbox").iterdir()), reverse=True)
    assert contents(publish(folder, logs=tuple(logs))) == contents(english)


def test_every_link_leads_to_a_file(english):
    assert "diplomas/UA3AAA-SO.pdf" in text_of(english / "site/awards.html")
    assert broken_links(english) == []


def test_no_file_holds_personal_details(russian):
    for path in russian.rglob("*.*"):
        text = path.name + ("" if path.suffix == ".jpg" else text_of(path))
        assert [detail for detail in PERSONAL if detail in text] == [], path.name


def test_birth_years_are_in_the_protocol_and_not_on_the_site(russian):
    protocol = text_of(russian / "protocol.pdf")
    assert all(year in protocol for year in BIRTH_YEARS[:4])
    for path in russian.rglob("*.html"):
        assert not re.search(rf"\b({'|'.join(BIRTH_YEARS)})\b", text_of(path)), path.name
    assert "Исправлен заголовок отчёта: OPERATORS<" in text_of(russian / "site/judging.html")


def test_russian_output_has_no_english_words(russian):
    for path in [*russian.glob("site/*.html"), russian / "site/entrants/UA4EEE.html", *russian.rglob("RK9CCC*.*")]:
        if path.suffix in (".html", ".pdf"):
            words = set(re.findall(r"\b[A-Z]?[a-z]{3,}\b", re.sub(r"<[^>]*>|&lt;.*", " ", text_of(path))))
            assert words <= {"radiojudge", "log", "Natural", "Earth"}, path.name


def test_private_pages_leave_the_site_and_earlier_ones_do_not_survive(sample):
    out = publish(sample)
    assert "QSO:" in text_of(out / "site/entrants/UA3AAA.html")
    publish(sample, "--private-pages")
    public = {name: data for name, data in contents(out).items() if name.split("/")[0] in PUBLIC}
    assert not [name for name in public if "entrants" in name]
    assert not [name for name, data in public.items() if re.search(rb"QSO:|entrants/|reports/|qsos\.csv", data)]
    assert "QSO:" in text_of(out / "reports/UA3AAA.html")
    assert broken_links(out) == []


def test_flags_override_the_settings(sample):
    (sample / "settings.toml").write_text("final = true\nprivate_pages = true\ndiplomas.dpi = 72", encoding="utf-8")
    out = publish(sample, "--preliminary")
    assert "Preliminary results" in text_of(out / "index.html")
    assert not (out / "site/entrants").exists()


def test_failed_run_leaves_the_earlier_output_whole(sample):
    before = contents(publish(sample))
    (sample / "own.typ").write_text("#no-such-function()", encoding="utf-8")
    (sample / "settings.toml").write_text('final = true\ndiplomas.template = "own.typ"', encoding="utf-8")
    done = radiojudge(sample, "publish", "rules.toml", "logs", "--out", "out", "--settings", "settings.toml")
    assert done.returncode == 2
    assert done.stderr.splitlines()[-1].startswith("own.typ:1: error: The diploma template fails")
    assert "no-such-function" in done.stderr
    assert contents(sample / "out") == before


def test_settings_among_the_logs_are_not_taken_for_a_log(sample):
    (sample / "settings.toml").rename(sample / "logs" / "settings.toml")
    radiojudge(sample, "publish", "rules.toml", "logs", "--out", "out", "--settings", "logs/settings.toml")
    assert '"refused": []' in text_of(sample / "out" / "results.json")


@pytest.mark.parametrize(
    "arguments", [["--help"], ["check", "rules.toml", "logs/UA3AAA.log"], ["judge", "rules.toml", "logs", "--out", "o"]]
)
def test_other_commands_do_not_load_the_publishing_libraries(sample, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "radiojudge", *arguments]
    imports = subprocess.run(command, cwd=sample, capture_output=True, check=True).stderr
    assert b"typer" in imports
    assert not re.search(rb"\b(typst|jinja2|PIL|django)\b", imports)
    assert (b"xlsxwriter" in imports) == ("judge" in arguments)


@pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
@pytest.mark.parametrize("contest", sorted(path.parent for path in SHARED.glob("*/*/logs")), ids=lambda path: path.name)
def test_cases_and_real_contests_publish(contest, tmp_path):
    (tmp_path / "small.toml").write_text("diplomas.dpi = 72", encoding="utf-8")
    roster = [part for path in contest.glob("roster.csv") for part in ("--roster", path)]
    options = ("--out", "out", "--settings", "small.toml", "--lang", "ru", *roster)
    done = radiojudge(tmp_path, "publish", contest.name, contest / "logs", *options)
    assert done.returncode == 0, done.stderr
    out = tmp_path / "out"
    assert {path.stem for path in out.glob("site/entrants/*")} == {path.stem for path in out.glob("reports/*")}
    assert broken_links(out) == []
