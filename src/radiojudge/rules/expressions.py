"""A rule's expression, checked word by word and then compiled by Polars as SQL.

Polars would open a subquery's files while parsing, so it never sees a rule's own text: only what is rebuilt
here from known keywords, known functions, plain literals and quoted column names.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import polars as pl

from radiojudge.texts import InputError, message, suggestion

KEYWORDS = {"and", "or", "not", "in", "between", "like", "is", "null", "true", "false"}
KEYWORDS |= {"case", "when", "then", "else", "end"}
FUNCTIONS = {"abs", "round", "floor", "ceil", "least", "greatest", "coalesce", "if"}
FUNCTIONS |= {"left", "right", "substr", "length", "starts_with", "ends_with", "declares"}
# The column behind `declares`: the words of a log's category and overlays, each between spaces.
DECLARED_WORDS = "declared.words"
MOST_TOKENS = 1000
MOST_DEPTH = 20
_TOKEN = re.compile(
    r"""\s*(?:
        (?P<token> [0-9]{1,12}(?:\.[0-9]{1,6})?(?![\w.]) | '[^'\\\x00-\x1f]*'(?!')
                 | [A-Za-z_][A-Za-z0-9_]*(?:\.[A-Za-z_][A-Za-z0-9_]*)?(?![\w.'])
                 | <> | != | <= | >= | \|\| | -(?!-) | /(?![*/]) | [+*%(),=<>] )
        | (?P<stray>\S+) )""",
    re.VERBOSE,
)
Terms = tuple[tuple[str, str], ...]


@dataclass(frozen=True, eq=False)
class Expression:
    # With terms written out.
    tokens: tuple[str, ...]
    names: frozenset[str]
    value: pl.Expr

    @property
    def holds(self) -> pl.Expr:
        """As a condition: what cannot be told does not hold."""
        return self.value.fill_null(False)


@lru_cache(maxsize=4096)
def compile_expression(source: str, terms: Terms = ()) -> Expression:
    tokens = tuple(_expanded(source, terms))
    _check_brackets(tokens)
    names = {token for token, after in zip(tokens, (*tokens[1:], ""), strict=True) if is_name(token) and after != "("}
    try:
        value = pl.sql_expr(f"({' '.join(_sql(tokens))})")
    except pl.exceptions.PolarsError:
        raise InputError(message("rules.expression_syntax")) from None
    return Expression(tokens, frozenset(names | ({DECLARED_WORDS} if "declares" in tokens else set())), value)


def is_name(token: str) -> bool:
    return (token[0].isalpha() or token[0] == "_") and token not in KEYWORDS


def _expanded(source: str, terms: Terms) -> list[str]:
    """A term may use only the terms before it, so there are no loops."""
    tokens: list[str] = []
    positions = {name: position for position, (name, _) in enumerate(terms)}
    for found in _TOKEN.finditer(source.rstrip()):
        if found["stray"]:
            raise InputError(message("rules.expression_stray", text=found["stray"][:30]))
        token = found["token"] if found["token"][0] == "'" else found["token"].lower()
        if token in positions:
            tokens += ["(", *compile_expression(terms[positions[token]][1], terms[: positions[token]]).tokens, ")"]
        else:
            tokens.append(token)
        if len(tokens) > MOST_TOKENS:
            raise InputError(message("rules.expression_too_long"))
    if not tokens:
        raise InputError(message("rules.expression_syntax"))
    return tokens


def _check_brackets(tokens: tuple[str, ...]) -> None:
    depth = 0
    for token in tokens:
        depth += (token == "(") - (token == ")")
        if depth > MOST_DEPTH:
            raise InputError(message("rules.expression_too_long"))
        if depth < 0:
            break
    if depth:
        raise InputError(message("rules.expression_brackets"))


def _operand_end(tokens: tuple[str, ...], start: int) -> int:
    """Just past the number, name, call, bracket or `case` that begins at `start`."""
    depth = 0
    for position in range(start, len(tokens)):
        token = tokens[position]
        depth += (token in ("(", "case")) - (token in (")", "end"))
        if depth <= 0 and token not in ("-", "+") and not (is_name(token) and tokens[position + 1 :][:1] == ("(",)):
            return position + 1
    return len(tokens)


def _sql(tokens: tuple[str, ...]) -> Iterator[str]:
    position = 0
    while position < len(tokens):
        token, end = tokens[position], position + 1
        is_call = is_name(token) and tokens[end : end + 1] == ("(",)
        if is_call and token not in FUNCTIONS:
            raise InputError(message("rules.unknown_function", name=token, cure=suggestion(token, FUNCTIONS)))
        if is_call and token == "declares":
            end = _operand_end(tokens, position)
            yield _declares(tokens[position + 2 : end - 1])
        elif token == "/":
            # In decimals, since integers would give a float; a zero divisor gives nothing rather than a failure.
            end = _operand_end(tokens, end)
            yield f"* 1.000000 / nullif({' '.join(_sql(tokens[position + 1 : end]))}, 0)"
        elif token.isdigit():
            yield f"cast({token} as bigint)" if "*" in tokens[max(position - 1, 0) : end + 1] else token
        else:
            yield f'"{token}"' if is_name(token) and not is_call else token
        position = end


def _declares(arguments: tuple[str, ...]) -> str:
    words = arguments[::2]
    if not words or set(arguments[1::2]) - {","} or not all(re.fullmatch(r"'[\w./ -]+'", word) for word in words):
        raise InputError(message("rules.declares_takes_words"))
    tests = (f"strpos(\"{DECLARED_WORDS}\", ' {word[1:-1].upper()} ') > 0" for word in words)
    return f"({' or '.join(tests)})"
