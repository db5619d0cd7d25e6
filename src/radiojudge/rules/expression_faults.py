"""What is wrong with an expression in its place: its names, its texts or its type."""

from itertools import takewhile

import polars as pl

from radiojudge.radio.calls import latin
from radiojudge.rules.base import ValueKind
from radiojudge.rules.contest import Contest
from radiojudge.rules.expressions import Expression
from radiojudge.rules.variables import Variable, variables
from radiojudge.texts import InputError, Message, message, suggestion

# These keep Russian words as they are written; all else that comes from logs is read with Latin letters.
_FREE_TEXTS = {"club", "region"}


def expression_fault(contest: Contest, source: str, known: dict[str, Variable], kind: ValueKind) -> Message | None:
    try:
        expression = contest.expression(source)
    except InputError as error:
        return error.messages[0]
    if unknown := min(expression.names - known.keys(), default=None):
        if unknown in variables(contest, "result") | variables(contest, "checked_line"):
            return message("rules.name_not_here", name=unknown)
        cure = suggestion(unknown, [*known, *(term.name for term in contest.terms)])
        return message("rules.unknown_name", name=unknown, cure=cure)
    return _lookalike(expression, known) or _never_equal(expression, known) or _type_problem(expression, known, kind)


def _lookalike(expression: Expression, known: dict[str, Variable]) -> Message | None:
    """`'RАЕМ'` typed with Russian letters looks right, and matches nothing."""
    if expression.names & _FREE_TEXTS:
        return None
    for text in (token[1:-1] for token in expression.tokens if token[0] == "'" and not token.isascii()):
        if latin(text).isascii() and not any(text in known[name].values for name in expression.names):
            return message("rules.lookalikes", value=text, latin=latin(text))
    return None


def _never_equal(expression: Expression, known: dict[str, Variable]) -> Message | None:
    """`band = '80M'` would be false for ever, and nobody would notice."""
    for position, name in enumerate(expression.tokens):
        if name not in expression.names or known[name].type != pl.String:
            continue
        rest = expression.tokens[position + 1 :]
        if rest[:1] == ("is",):
            return message("rules.text_is_never_null", name=name)
        literals = rest[1:2] if rest[:1] in (("=",), ("<>",), ("!=",)) else ()
        if rest[:2] == ("in", "(") or rest[:3] == ("not", "in", "("):
            literals = tuple(takewhile(lambda token: token != ")", rest))
        for value in (literal[1:-1] for literal in literals if literal[0] == "'" and literal != "''"):
            choices = known[name].values
            if value not in choices if choices else value != value.upper():
                return message("rules.bad_choice", value=value, cure=suggestion(value, choices or [value.upper()]))
    return None


def _type_problem(expression: Expression, known: dict[str, Variable], kind: ValueKind) -> Message | None:
    sample = pl.DataFrame([pl.Series(name, [1]).cast(known[name].type) for name in expression.names])
    try:
        given = sample.select(expression.value).dtypes[0]
    except pl.exceptions.PolarsError:
        return message("rules.expression_types")
    exact = given.is_integer() or given.is_decimal()
    fits = {"condition": given == pl.Boolean, "number": exact, "text": given == pl.String, "any": not given.is_nested()}
    return None if fits[kind] else message(f"rules.must_be_{kind}")
