"""Rules that the whole source keeps."""

import re
from string import Formatter
from typing import get_args

import pytest
from building import CUP, ROOT, rules
from pydantic import BaseModel

from radiojudge.logs.sources import file_source
from radiojudge.rules.contest import Contest
from radiojudge.rules.loading import bundled_ids
from radiojudge.rules.variables import variables
from radiojudge.standings.ranks import read_norms
from radiojudge.texts import catalogue, wording

SOURCE = ROOT / "src" / "radiojudge"
MODULES = {path: path.read_text(encoding="utf-8") for path in SOURCE.rglob("*.py")}
SECTIONS = [path.stem for path in (SOURCE / "texts").glob("*.toml")]
LAYERS = [
    "texts",
    "columns",
    "radio",
    "rules",
    "logs",
    "judging",
    "standings",
    "publish",
    "simulate",
    "audio",
    "api",
    "whatif",
    "portal",
    "demo",
    "cli",
]


def imported_layers(text):
    return set(re.findall(r"^\s*(?:from|import) radiojudge\.(\w+)", text, re.MULTILINE))


def test_imports_go_one_way():
    for path, text in MODULES.items():
        layer = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        if not layer.startswith("__"):
            assert imported_layers(text) <= set(LAYERS[: LAYERS.index(layer) + 1]), path


def test_the_simulators_truth_owes_nothing_to_the_engine():
    used = set().union(*(imported_layers(text) for path, text in MODULES.items() if "simulate" in path.parts))
    assert used == {"texts", "radio", "rules", "simulate"}


def test_the_engine_names_no_contest():
    assert not [(path, name) for path, text in MODULES.items() for name in bundled_ids() if name in text]


@pytest.mark.parametrize("section", SECTIONS)
def test_both_languages_say_the_same_things(section):
    for name, texts in catalogue(section).items():
        en, ru = ({field for _, field, *_ in Formatter().parse(texts[language]) if field} for language in ("en", "ru"))
        assert en == ru, name


def test_every_code_in_the_source_has_its_words():
    pattern = rf'(?:message|say|phrase|refuse)\(\s*"((?:{"|".join(SECTIONS)})\.\w+)"'
    codes = {code for text in MODULES.values() for code in re.findall(pattern, text)}
    assert len(codes) > 100
    assert all(wording(code) for code in codes)


def keys_of(section):
    for name, field in section.model_fields.items():
        yield name
        pending = [field.annotation]
        while pending:
            annotation = pending.pop()
            pending += get_args(annotation)
            if isinstance(annotation, type) and issubclass(annotation, BaseModel):
                yield from keys_of(annotation)


def test_the_guide_names_every_key_and_every_name():
    guide = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("rules*.md"))
    contest = rules(CUP)
    names = {*keys_of(Contest), *variables(contest, "result"), *variables(contest, "checked_line")}
    undocumented = {name for name in names if not re.search(rf"[`\[ ]{re.escape(name)}[`\] ]", guide)}
    assert {name for name in undocumented if not name.endswith((".serial", ".square"))} == {"declared.words"}


def test_links_in_the_docs_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for target in re.findall(r'(?:\]\(|src=")(?!http|#)([^)#"]+)', page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page, target)


def test_the_example_of_norms_reads():
    assert len(read_norms(file_source(ROOT / "docs" / "norms-example.csv"), rules(CUP))) == 5


def test_every_code_in_a_template_has_its_words():
    pattern = rf"""["']((?:{"|".join(SECTIONS)})\.\w*[a-z])[#?]*["']"""
    codes = {code for path in SOURCE.rglob("*.html") for code in re.findall(pattern, path.read_text(encoding="utf-8"))}
    named = {code for code in codes if not code.endswith((".css", ".js", ".html", ".pdf", ".xlsx"))}
    assert len(named) > 100
    assert [code for code in named if code.partition(".")[2] not in catalogue(code.partition(".")[0])] == []


def test_nothing_above_the_portal_knows_django():
    users = {
        path.relative_to(SOURCE).parts[0] for path, text in MODULES.items() if re.search(r"(from|import) django", text)
    }
    assert "portal" in users
    assert users <= set(LAYERS[LAYERS.index("portal") :])
