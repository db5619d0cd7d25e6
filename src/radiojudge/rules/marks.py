"""The Readings and Assumptions of a rule file, and the contest under the other view of each."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from radiojudge.rules.base import Mark, MarkKind, Rule, Section
from radiojudge.rules.contest import Contest
from radiojudge.rules.errors import placed
from radiojudge.rules.loading import build_contest, parse_toml
from radiojudge.rules.walking import Key, sections
from radiojudge.texts import InputError, message


class Setting(NamedTuple):
    # Of the rule that carries the mark.
    key: Key
    clause: str
    kind: MarkKind
    mark: Mark


def settings(section: Section, key: Key = ()) -> Iterator[Setting]:
    for place, rule in sections(section, key):
        if isinstance(rule, Rule):
            for kind in get_args(MarkKind):
                yield from (Setting(place, rule.clause, kind, mark) for mark in getattr(rule, kind))


def otherwise(contest: Contest, setting: Setting) -> Contest:
    data = parse_toml(contest.origin.text, contest.origin.name)
    rule: Any = data
    for part in setting.key:
        # A list of one may be written as the one alone.
        rule = rule if isinstance(part, int) and isinstance(rule, dict) else rule[part]
    rule.update(setting.mark.otherwise)
    try:
        return build_contest(data, contest.origin)
    except InputError as error:
        cause = message("rules.bad_otherwise", cause=error.messages[0])
        fault = ((*setting.key, setting.kind, "otherwise"), cause)
        raise InputError(placed(fault, contest.origin.name, contest.origin.text)) from None
