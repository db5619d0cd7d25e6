"""Finds a rule file by id or path, reads it and checks it."""

import codecs
import re
import tomllib
import unicodedata
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from radiojudge.rules.checking import Fault, faults
from radiojudge.rules.contest import FORMAT, Contest, Origin
from radiojudge.rules.errors import placed, validation_faults
from radiojudge.texts import InputError, message, suggestion
from radiojudge.texts.system import cause_of

BUNDLED = Path(__file__).with_name("contests")
MOST_BYTES = 2**20
# What another encoding looks like when read as Windows-1251: capitals inside words, and signs for letters.
_GARBLED = re.compile(
    "[а-я][А-Я]{2}|[а-я][А-Я][а-я][А-Я]|[А-я][ЂЃѓЉЊЌЋЏђљњќћџЎўЈ¤Ґ¦¬µ¶ґјЅѕ±\ufffd]|(?:[РС][^\x00-\x7f]){4}"
)
MOST_COUNTRY_FILE_BYTES = 5 * 2**20


def bundled_ids() -> list[str]:
    return sorted(path.stem for path in BUNDLED.glob("*.toml"))


def load_rules(rules: str | Path) -> Contest:
    """The contest with this bundled id, or in the rule file at this path. Raises InputError."""
    path = BUNDLED / f"{rules}.toml" if rules in bundled_ids() else Path(rules)
    try:
        is_file = path.is_file()
    except OSError:
        is_file = False
    if not is_file:
        raise InputError(message("rules.not_found", name=str(rules), cure=suggestion(str(rules), bundled_ids())))
    name = path.name if path.parent == BUNDLED else str(path)
    return parse_rules(read_text(path, MOST_BYTES), name, path.parent)


def parse_rules(text: str, name: str = "rules.toml", folder: Path | None = None) -> Contest:
    """`folder` is where the country files that it names are."""
    return build_contest(parse_toml(text, name), Origin(name, text), folder)


def parse_toml(text: str, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        number = int(place[1]) if place else text.rstrip().count("\n") + 1
        line = text.split("\n")[number - 1].strip()[:120]
        if re.search("[“”«»„‘’]", line) and not re.search("[\"']", line):
            cure = "curly_quotes"
        elif re.search(r"=\s*\d+,\d", line):
            cure = "decimal_comma"
        elif re.search(r"=\s*\d+[-./]\d+[-./]\d+", line):
            cure = "time_form"
        else:
            cure = "repeated_key" if re.search("overwrite|twice", str(error)) else "quotes_and_brackets"
        raise InputError(message("rules.not_toml", name, number, text=line, cure=message(f"rules.{cure}"))) from None


def build_contest(data: dict[str, Any], origin: Origin, folder: Path | None = None) -> Contest:
    found: list[Fault]
    if isinstance(data.get("format"), int) and data["format"] > FORMAT:
        found = [(("format",), message("rules.newer_format", format=data["format"], ours=FORMAT))]
    else:
        try:
            contest = Contest.model_validate(data)
        except ValidationError as error:
            found = validation_faults(error)
        else:
            found = _attach_origin(contest, origin, folder) or faults(contest)
    if found:
        raise InputError(*(placed(fault, origin.name, origin.text) for fault in found))
    return contest


def _attach_origin(contest: Contest, origin: Origin, folder: Path | None) -> list[Fault]:
    files = dict(origin.files)
    for key, name in (("file", contest.countries.file), ("additions", contest.countries.additions)):
        if name and name not in files:
            if folder is None or not (folder / name).is_file():
                return [(("countries", key), message("rules.no_such_file", name=name))]
            files[name] = read_text(folder / name, MOST_COUNTRY_FILE_BYTES)
    contest._origin = replace(origin, files=files)
    try:
        usable = bool(contest.country_list.countries)
    except (ValueError, KeyError):
        usable = False
    return [] if usable else [(("countries",), message("rules.bad_country_file"))]


def read_text(path: Path, most_bytes: int) -> str:
    """As Notepad may have saved it: UTF-8, UTF-16 or Windows-1251."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(message("common.cannot_read", str(path), cause=cause_of(error))) from None
    if len(data) > most_bytes:
        raise InputError(message("common.too_large", str(path), megabytes=most_bytes // 2**20))
    try:
        text = data.decode("utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("cp1251", errors="replace")
        if garbled := _GARBLED.search(text):
            raise InputError(
                message("rules.bad_encoding", str(path), text.count("\n", 0, garbled.start()) + 1)
            ) from None
    text = unicodedata.normalize("NFC", text)
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").rstrip("\x1a")
