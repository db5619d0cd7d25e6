"""No English is left in the Russian interface. What people type, and programs read, is the same in both languages."""

import html
import re
import tomllib

import pytest
from building import RAEM, ROOT
from product.terminal import every_command
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

SOURCE = ROOT / "src" / "radiojudge"
PROPER_NAMES = {"radiojudge", "Cabrillo", "Excel", "Word", "Windows", "Schema", "Typst", "Natural", "Earth", "Ctrl"}
PROPER_NAMES |= {"Rookie", "Youth", "Baltic", "World", "Wide", "Russian", "Contest", "Enter", "Gmail"}
# Fields, `code`, [codes], examples, flags, addresses, files, and names_like_this.
_TYPED = r"\{[^}]*\}|`[^`]*`|\[[\w.]+\]|radiojudge [a-z].*|--[\w-]+|\S+://\S+|[\w./-]+\.[a-z]\w{1,5}\b|\w+_\w+|en\|ru"
# Keys, actions, commands and folders that a message tells its reader to type or open.
QUOTED_NAMES = {
    "audio": {"left", "right", "both"},
    "cli": {"rules", "list"},
    "desk": {"id"},
    "judging": {"use"},
    "live": {"dynamicresults", "timestamp", "key"},
    "mail": {"serve", "imap", "smtp", "logs", "localhost"},
    "portal": {"file"},
    "publishing": {"reports", "site", "entrants", "publish"},
    "questions": {"header"},
    "recordings": {"recordings"},
    "rules": {"band", "declares", "false", "true", "id", "name", "null", "subject"},
    "server": {"contests", "data", "postgresql"},
}


def english_in(text, allowed=()):
    """Calls, codes and abbreviations are in capitals, so a Latin word with small letters is taken for English."""
    return set(re.findall(r"\b[A-Za-z][a-z]+\b", re.sub(_TYPED, " ", text))) - PROPER_NAMES - set(allowed)


def test_english_is_noticed():
    assert english_in("Usage: ключ --out не найден (No such file)") == {"Usage", "No", "such", "file"}


@pytest.mark.parametrize("path", sorted((SOURCE / "texts").glob("*.toml")), ids=lambda path: path.stem)
def test_catalogues(path):
    texts = tomllib.loads(path.read_text(encoding="utf-8"))
    found = {name: english_in(text["ru"], QUOTED_NAMES.get(path.stem, ())) for name, text in texts.items()}
    # In English on purpose: a table's heading, which may be typed in either language, and a line for foreigners.
    left = {name: words for name, words in found.items() if words and not name.startswith(("column_", "english_"))}
    assert left == {}, "Translate it; or, if it is a name to type, put it in `backticks` or in QUOTED_NAMES"


def russian_texts(value):
    """Of a rule file. A title that is one plain string serves both languages."""
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(item, dict | list):
            yield from russian_texts(item)
        elif key in ("ru", "title", "organiser", "note"):
            yield item


@pytest.mark.parametrize("path", sorted((SOURCE / "rules").rglob("*.toml")), ids=lambda path: path.stem)
def test_bundled_rule_files(path):
    texts = list(russian_texts(tomllib.loads(path.read_text(encoding="utf-8"))))
    assert len(texts) > 3
    assert [text for text in texts if english_in(text)] == []


def test_help(terminals, tmp_path):
    names = {word for path, _ in every_command() for word in path} | QUOTED_NAMES["audio"] | QUOTED_NAMES["server"]
    for path, command in every_command():
        page = terminals["ru"].run(*path, "--help", cwd=tmp_path).out
        assert english_in(page, names) == set(), path
        assert [item.metavar for item in command.params if item.metavar and f" {item.metavar} " in page] == [], path


def test_errors(terminals, tmp_path):
    (tmp_path / "пусто").mkdir()
    (tmp_path / "файл").write_text('format = "один"\nid = 5\n[bands]\nnames = []', encoding="utf-8")
    calls = ["я", "--lang ru", "--я", "judge", "judge я я --out", "diff я я я", "publish я я --final=я", "rules я"]
    calls += ["rules new --date я", "rules new --out пусто/нет/я", "rules new --out файл/я", "rules check пусто"]
    calls += ["rules check файл", f"judge {RAEM} файл --out я --roster пусто", f"judge {RAEM} пусто --out я"]
    calls += [f"simulate {RAEM} --out файл", "simulate я --out я --seed я", "demo --out файл", "diff пусто пусто"]
    calls += [f"publish {RAEM} пусто --out я --settings {name}" for name in ("нет", "файл")]
    names = {word for path, _ in every_command() for word in path} | {"format", "id", "bands", "names"}
    for call in calls:
        done = terminals["ru"].run(*call.split(), cwd=tmp_path)
        # The level after a place is for programs; then may come a rule file's key.
        said = re.sub(r"\S+:\d+: error: ([\w.]+:)?|Допустимые значения: .*|«[\w-]+»", "", done.err)
        assert (done.code, english_in(said, names)) == (2, set()), done.err


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(page.extract_text() for page in PdfReader(path).pages)
    if path.suffix == ".xlsx":
        book = CalamineWorkbook.from_path(path)
        return " ".join(str(book.get_sheet_by_name(name).to_python()) for name in book.sheet_names).replace("\\", " ")
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".html":
        shown = re.findall(r'\b(?:title|alt|placeholder|aria-label)="([^"]*)"', text)
        text = html.unescape(" ".join([re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", text), *shown]))
    return text


@pytest.mark.parametrize("files", ["reports/*", "**/*.html", "protocol.*", "diplomas/*.pdf"])
def test_what_is_published(demo, files):
    paths = list(demo[0].glob(files))
    # Lines quoted from a log, the invented foreigners' name, and the codes of tables, which stand beside their titles.
    text = re.sub(r"(?i)qso:.*|Test\s+Placeholder|-(?:wo)?men\b|\bteams\b", " ", "\n".join(map(text_of, paths)))
    assert len(paths) > 1
    assert english_in(text) == set()


def test_what_a_run_prints(demo):
    out, said = demo
    assert english_in(said.replace(str(out), ""), ["diplomas"]) == set()
