"""Writes what a panel would have in hand: logs, a rule file, settings and a table of decisions."""

import csv
import re
import shutil
import tomllib
from pathlib import Path

import tomli_w

from radiojudge.publish.folder import replacing
from radiojudge.rules.loading import load_rules, parse_rules
from radiojudge.simulate.contest import simulate
from radiojudge.texts import LANGUAGES, InputError, Language, message, say

ID = "demo"
LOGS, RULES, SETTINGS, DECISIONS = "logs", "rules.toml", "settings.toml", "decisions.csv"
# Says that all here is invented, and shows that the folder is the demo's.
NOTICE = "INVENTED.txt"


def invent(out: Path, language: Language) -> None:
    """A folder that already holds the demo is left as it is, with whatever its user has changed."""
    with replacing(out) as folder:
        if (out / NOTICE).exists():
            return
        if any(path != folder.parent for path in out.iterdir()):
            raise InputError(message("demo.folder_in_use", folder=str(out)))
        recipe = tomllib.loads(Path(__file__).with_name("recipe.toml").read_text(encoding="utf-8"))
        rules = _renamed(load_rules(recipe["rules"]).origin.text)
        simulate(parse_rules(rules), folder, recipe["stations"], recipe["qsos"], recipe["seed"])
        (folder / RULES).write_text(rules, encoding="utf-8")
        (folder / SETTINGS).write_text(tomli_w.dumps(_settings()), encoding="utf-8")
        _write_decision(folder / DECISIONS, _leader(folder / "expected" / "entries.csv"), language)
        shutil.rmtree(folder / "expected")
        (folder / NOTICE).write_text("\n\n".join(_both("note").values()) + "\n", encoding="utf-8")


def _both(code: str) -> dict[Language, str]:
    return {language: say(f"demo.{code}", language) for language in LANGUAGES}


def _renamed(rules: str) -> str:
    """No real contest's title or organiser may stand over invented results."""
    head, blank, body = rules.partition("\n\n")
    lines = [re.findall(r"^format.*", head, re.MULTILINE)[0], f'id = "{ID}"']
    lines += [
        f'{key}.{language} = "{text}"'
        for key in ("title", "organiser", "note")
        for language, text in _both(key).items()
    ]
    return "\n".join(lines) + blank + body


def _settings() -> dict[str, object]:
    return {"panel": [{"post": _both(post), "name": _both("nobody")} for post in ("chief_judge", "chief_secretary")]}


def _leader(entries: Path) -> str:
    with entries.open(encoding="utf-8-sig", newline="") as file:
        ranked = [row for row in csv.DictReader(file) if row["status"] == "ranked"]
    return max(ranked, key=lambda row: float(row["score"]))["entry"]


def _write_decision(path: Path, entry: str, language: Language) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(
            [
                ["action", "entry", "file", "line", "value", "tour", "author", "reason"],
                ["penalty", entry, "", "", "20", "", say("demo.chief_judge", language), say("demo.reason", language)],
            ]
        )
