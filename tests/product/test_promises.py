"""The names that docs/compatibility.md promises. New ones may come; none in promised.toml may go."""

import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import get_args

import pytest
from building import ROOT
from product.terminal import every_command
from pydantic import BaseModel

import radiojudge
from radiojudge.judging.decisions import COLUMNS, Action
from radiojudge.publish.settings import Settings
from radiojudge.rules.contest import Contest
from radiojudge.rules.loading import bundled_ids
from radiojudge.texts import catalogue

PROMISED = tomllib.loads(Path(__file__).with_name("promised.toml").read_text(encoding="utf-8"))
ROUTES = PROMISED.pop("routes", [])


def tables_of(model, path=""):
    """Each table of a TOML file with its keys; texts and marks, which are alike everywhere, are not entered."""
    yield path or "top", list(model.model_fields)
    for name, field in model.model_fields.items():
        pending = [field.annotation]
        while pending and name not in ("reading", "assumed", "unconfirmed"):
            kind = pending.pop()
            pending += get_args(kind)
            if isinstance(kind, type) and issubclass(kind, BaseModel) and "ru" not in kind.model_fields:
                yield from tables_of(kind, f"{path}.{name}".lstrip("."))


def coded(prefix):
    return [name.removeprefix(prefix) for name in catalogue("judging") if name.startswith(prefix)]


def names_now(out):
    results = json.loads((out / "results.json").read_bytes())
    written = [path for path in sorted(out.glob("*.csv")) if path.name != "decisions.csv"]
    return {
        "commands": {
            " ".join(("radiojudge", *path)): [
                flag for item in command.params for flag in (*item.opts, *item.secondary_opts) if flag[0] == "-"
            ]
            for path, command in every_command()
        },
        "columns": {path.name: path.read_text(encoding="utf-8-sig").partition("\n")[0].split(",") for path in written},
        "results": {"top": list(results)} | {key: list(results[key][0]) for key in ("entries", "tables", "awards")},
        "words": {
            "published": [path.name for path in out.iterdir()],
            "verdicts": coded("verdict_"),
            "statuses": coded("status_"),
            "decision_columns": COLUMNS,
            "actions": get_args(Action),
            "contests": bundled_ids(),
            "python": [name for name in radiojudge.__all__ if getattr(radiojudge, name)],
            "answer": radiojudge.Answer._fields,
        },
        "rule_keys": dict(tables_of(Contest)),
        "settings_keys": dict(tables_of(Settings)),
    }


@pytest.mark.parametrize("kind", PROMISED)
def test_no_promised_name_is_gone(demo, kind):
    now = names_now(demo[0])[kind]
    gone = {group: set(names) - set(now.get(group, ())) for group, names in PROMISED[kind].items()}
    assert {group: names for group, names in gone.items() if names} == {}


def test_every_promised_route_is_there(tmp_path):
    resolving = "import django.urls, sys; django.setup(); [django.urls.resolve(path) for path in sys.argv[1:]]"
    portal = {"DJANGO_SETTINGS_MODULE": "radiojudge.portal.settings", "RADIOJUDGE_DATA": str(tmp_path)}
    assert ROUTES
    subprocess.run([sys.executable, "-c", resolving, *ROUTES], env=os.environ | portal, check=True)


def test_the_reference_gives_every_column(demo):
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8").splitlines()
    for file, columns in names_now(demo[0])["columns"].items():
        [row] = [line for line in page if line.startswith(f"| `{file}`")]
        assert {name for name in columns if f"`{name}`" not in row} <= set(COLUMNS if "decision" in row else ()), file
