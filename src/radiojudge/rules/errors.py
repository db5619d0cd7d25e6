"""Turns what is wrong with a rule file into messages that name the line, the key, the cause and the cure."""

import re
from collections import Counter
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from radiojudge.rules.checking import Fault
from radiojudge.rules.contest import Contest
from radiojudge.rules.walking import Key
from radiojudge.texts import Message, message, suggestion

_EXPECTED_BY_ERROR = {
    "int": "a_whole_number",
    "decimal": "a_number",
    "finite": "a_number",
    "bool": "true_or_false",
    "string": "a_text",
    "datetime": "a_time",
    "list": "a_list",
    "tuple": "a_list",
    "model": "a_table",
    "dict": "a_table",
}


def validation_faults(error: ValidationError) -> list[Fault]:
    details = error.errors()
    # A misspelt key is one fault, not an unknown key and a missing one.
    unknown = [item["loc"] for item in details if item["type"] == "extra_forbidden"]
    meant = {(*key[:-1], _cure_for_key(key).values.get("word")) for key in unknown}
    return [(item["loc"], _cause(item)) for item in details if item["type"] != "missing" or item["loc"] not in meant]


def _cause(error: ErrorDetails) -> Message:
    kind, context = error["type"], error.get("ctx", {})
    match kind:
        case "ours":
            return message(context["code"], **context["values"])
        case "extra_forbidden":
            return message("rules.unknown_key", cure=_cure_for_key(error["loc"]))
        case "missing":
            return message("rules.missing_key")
        case "literal_error":
            choices = re.findall(r"\w+", context["expected"].replace(" or ", " "))
            if isinstance(error["input"], str) and error["input"] in choices:
                return message("rules.wrong_type", expected=message("rules.a_whole_number"))
            return message("rules.bad_choice", value=error["input"], cure=suggestion(str(error["input"]), choices))
        case "string_pattern_mismatch":
            return message("rules.bad_spelling", value=error["input"])
    signs = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
    if limits := [f"{sign} {context[name]}" for name, sign in signs.items() if name in context]:
        return message("rules.out_of_range", limit=limits[0])
    if "min_length" in context:
        return message("rules.too_few")
    if "max_length" in context:
        return message("rules.too_many", most=context["max_length"])
    return message(
        "rules.wrong_type", expected=message("rules." + _EXPECTED_BY_ERROR.get(kind.split("_")[0], "a_text"))
    )


def _cure_for_key(key: Key) -> Message:
    section: type[BaseModel] = Contest
    for part in key[:-1]:
        if isinstance(part, str) and part in section.model_fields:
            section = _section_in(section.model_fields[part].annotation) or section
    # TOML puts a key into the last table opened, however many blank lines come between.
    if key[-1] in Contest.model_fields and key[-1] not in ("title", "id"):
        return message("rules.move_to_top")
    return suggestion(str(key[-1]), section.model_fields)


def _section_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def key_name(key: Key) -> str:
    """`points[2].when`, counting from one as people do."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


def line_of(key: Key, text: str) -> int:
    """The line that sets the key or, failing that, the nearest table that holds it."""
    seen: Counter[Key] = Counter()
    table: Key = ()
    best_length, best_line = 0, 1
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)\s*([\w.-]+)\s*\]\]?\s*(#|$)", line):
            table = ()
            names = header[2].split(".")
            for depth, name in enumerate(names, 1):
                table += (name,)
                seen[table] += depth == len(names) and header[1] == "[["
                table += (seen[table] - 1,) if seen[table] else ()
            place = table
        elif assignment := re.match(r"\s*([\w.-]+)\s*=", line):
            place = (*table, *assignment[1].split("."))
        else:
            continue
        length = min(len(place), len(key))
        if place[:length] == key[:length] and length > best_length:
            best_length, best_line = length, number
    return best_line


def placed(fault: Fault, file: str, text: str) -> Message:
    key, cause = fault
    return message("rules.at_key", file, line_of(key, text), key=key_name(key), cause=cause)
