"""What the logs cannot tell: the panel, protests, the look of diplomas, and what stays off the site."""

import datetime as dt
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from PIL import Image
from pydantic import AfterValidator, BeforeValidator, Field, Strict, ValidationError, ValidationInfo

from radiojudge.rules.base import OneOrMany, Section, Text, refuse
from radiojudge.rules.errors import placed, validation_faults
from radiojudge.rules.loading import MOST_BYTES, parse_toml, read_text
from radiojudge.rules.walking import Key
from radiojudge.texts import InputError, Message, message, suggestion
from radiojudge.texts.system import cause_of

NO_TEXT = Text.model_construct()


def _day(value: object) -> dt.date:
    if isinstance(value, dt.date):
        return value.date() if isinstance(value, dt.datetime) else value
    for form in ("%Y-%m-%d", "%d.%m.%Y"):
        with suppress(ValueError):
            return dt.datetime.strptime(str(value).strip(), form).date()
    return refuse("publishing.bad_date")


def _file_beside(value: object, info: ValidationInfo) -> Path:
    assert info.context, "settings are read with their folder"
    path: Path = info.context["folder"] / str(value).replace("\\", "/")
    with suppress(OSError):
        if path.is_file():
            return path
    return refuse("publishing.no_such_file", name=str(value))


def _picture(path: Path) -> Path:
    try:
        with Image.open(path) as picture:
            picture.load()
    except PermissionError as error:
        refuse("common.cannot_read", cause=cause_of(error))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        refuse("publishing.not_a_picture", name=path.name)
    return path


Day = Annotated[dt.date, BeforeValidator(_day)]
File = Annotated[Path, BeforeValidator(_file_beside)]
Picture = Annotated[File, AfterValidator(_picture)]
Switch = Annotated[bool, Strict()]


class Official(Section):
    post: Text
    name: Text = NO_TEXT
    qualification: Text = NO_TEXT
    city: Text = NO_TEXT


class Protest(Section):
    by: Text
    date: Day | None = None
    matter: Text
    # Empty while the panel has not decided.
    outcome: Text = NO_TEXT


class Signatory(Section):
    post: Text
    name: Text = NO_TEXT
    signature: Picture | None = None


class Diplomas(Section):
    background: Picture | None = None
    logo: Picture | None = None
    template: File | None = None
    margin_mm: Annotated[int, Field(strict=True, ge=10, le=60)] = 28
    dpi: Annotated[int, Field(strict=True, ge=72, le=300)] = 150
    signatories: Annotated[list[Signatory], OneOrMany, Field(max_length=4)] = Field(default_factory=list)


class Settings(Section):
    final: Switch = False
    private_pages: Switch = False
    organisers: Annotated[list[Text], OneOrMany] = Field(default_factory=list)
    discipline: Text = NO_TEXT
    place: Text = NO_TEXT
    date: Day | None = None
    panel: Annotated[list[Official], OneOrMany] = Field(default_factory=list)
    protests: Annotated[list[Protest], OneOrMany] = Field(default_factory=list)
    diplomas: Diplomas = Field(default_factory=Diplomas)

    @property
    def files(self) -> list[Path]:
        look = self.diplomas
        named = (look.background, look.logo, look.template, *(person.signature for person in look.signatories))
        return [path for path in named if path]


_TABLES: dict[object, type[Section]] = {
    "panel": Official,
    "protests": Protest,
    "diplomas": Diplomas,
    "signatories": Signatory,
}


def load_settings(path: Path) -> Settings:
    """Raises InputError with a message for every fault."""
    name, text = str(path), read_text(path, MOST_BYTES)
    try:
        return Settings.model_validate(_parsed(text, name), context={"folder": path.parent})
    except ValidationError as error:
        unknown = {item["loc"]: _cure(item["loc"]) for item in error.errors() if item["type"] == "extra_forbidden"}
        # A misspelt key is one fault, not an unknown key and a missing one.
        meant = {(*key[:-1], cure.values.get("word")) for key, cure in unknown.items()}
        faults = [(key, message("rules.unknown_key", cure=cure)) for key, cure in unknown.items()]
        faults += [fault for fault in validation_faults(error) if fault[0] not in unknown and fault[0] not in meant]
        raise InputError(*sorted((placed(fault, name, text) for fault in faults), key=lambda item: item.line)) from None


def _parsed(text: str, name: str) -> dict[str, Any]:
    try:
        return parse_toml(text, name)
    except InputError as error:
        fault = error.messages[0]
        line = str(fault.values["text"])
        if re.search(r'=\s*".*\\[^"]', line):
            cure = "publishing.backslash"
        elif re.match(r"date\s*=\s*\d", line) and fault.values["cure"] != message("rules.repeated_key"):
            cure = "publishing.bad_date"
        else:
            raise
        raise InputError(message(fault.code, name, fault.line, text=line, cure=message(cure))) from None


def _cure(key: Key) -> Message:
    *tables, name = (part for part in key if isinstance(part, str))
    # TOML puts a key into the last table opened, however many blank lines come between.
    if tables and name in Settings.model_fields:
        return message("rules.move_to_top")
    return suggestion(name, (_TABLES.get(tables[-1], Text) if tables else Settings).model_fields)
