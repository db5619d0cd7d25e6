"""Goes through all the tables of a rule file, and all its expressions."""

from collections.abc import Iterator
from functools import cache
from typing import Any, get_args

from radiojudge.rules.base import Formula, Section

# The way to a value: names of keys, and positions in lists.
Key = tuple[str | int, ...]


def sections(section: Section, key: Key = ()) -> Iterator[tuple[Key, Section]]:
    """The section itself, and then every one inside it."""
    yield key, section
    for name in type(section).model_fields:
        for place, value in _values(section, name):
            if isinstance(value, Section):
                yield from sections(value, (*key, *place))


def formulas(whole: Section) -> Iterator[tuple[Key, str, Formula]]:
    for key, section in sections(whole):
        for name, formula in _formula_keys(type(section)).items():
            for place, source in _values(section, name):
                if source is not None:
                    yield (*key, *place), source, formula


def _values(section: Section, name: str) -> list[tuple[Key, Any]]:
    value = getattr(section, name)
    if isinstance(value, list):
        return [((name, index), item) for index, item in enumerate(value)]
    return [((name,), value)]


@cache
def _formula_keys(section: type[Section]) -> dict[str, Formula]:
    def marks(annotation: Any) -> list[Any]:
        return [annotation, *(mark for inner in get_args(annotation) for mark in marks(inner))]

    return {
        name: mark
        for name, field in section.model_fields.items()
        for mark in (*field.metadata, *marks(field.annotation))
        if isinstance(mark, Formula)
    }
