"""`python run.py wheel` tries the built package, but with the test tools at hand; this shows that it needs none."""

import re
import runpy
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from building import ROOT


def test_the_source_imports_only_what_the_package_installs():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {re.match(r"[\w-]+", line)[0] for line in project["dependencies"]}
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))
    imported = set(re.findall(r"^\s*(?:from (\w+)[\w.]* import|import (\w+))", source, re.MULTILINE))
    # Pydantic and Jinja2 cannot come without these.
    foreign = set(map("".join, imported)) - {*sys.stdlib_module_names, "radiojudge", "pydantic_core", "markupsafe"}
    homes = packages_distributions()
    assert len(foreign) > 10
    assert {
        name for name in foreign if not declared & {home.lower().replace("_", "-") for home in homes[name]}
    } == set()


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for initdb is a POSIX program")
def test_postgresql_is_found_on_the_path_or_where_windows_installs_it(tmp_path, monkeypatch):
    find = runpy.run_path(str(ROOT / "run.py"))["find_postgresql"]
    folders = {version: tmp_path.resolve() / "PostgreSQL" / version / "bin" for version in ("9.6", "98", "99")}
    for folder in folders.values():
        folder.mkdir(parents=True)
        (folder / "initdb").touch(mode=0o755)
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    assert find() == folders["99"]
    monkeypatch.setenv("PATH", str(folders["9.6"]))
    assert find() == folders["9.6"]
