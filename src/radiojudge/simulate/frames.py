"""Evaluates the rule file's expressions."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import polars as pl

from radiojudge.rules.contest import Contest
from radiojudge.rules.variables import EXACT, Variable


def frame_of(rows: Sequence[Mapping[str, object]], known: Mapping[str, Variable]) -> pl.DataFrame:
    """A variable that a row lacks is not known."""
    return pl.DataFrame([column(name, [row.get(name) for row in rows], variable) for name, variable in known.items()])


def column(name: str, cells: Sequence[object], variable: Variable) -> pl.Series:
    series = pl.Series(name, cells, dtype=variable.type)
    return series.fill_null("") if variable.type == pl.String else series


def evaluate(frame: pl.DataFrame, expression: pl.Expr) -> list[Any]:
    # Beside the other columns, a constant is repeated for every row.
    return frame.with_columns(expression.alias("#result"))["#result"].to_list()


def values(contest: Contest, frame: pl.DataFrame, source: str) -> list[Any]:
    return evaluate(frame, contest.expression(source).value)


def numbers(contest: Contest, frame: pl.DataFrame, source: str) -> list[Decimal]:
    return evaluate(frame, contest.expression(source).value.cast(EXACT).fill_null(0))


def holds(contest: Contest, frame: pl.DataFrame, source: str) -> list[bool]:
    return evaluate(frame, contest.expression(source).holds)


def first_that_holds(contest: Contest, frame: pl.DataFrame, sources: Sequence[str]) -> list[int | None]:
    found: list[int | None] = [None] * frame.height
    for index, source in reversed(list(enumerate(sources))):
        found = [index if fits else later for fits, later in zip(holds(contest, frame, source), found, strict=True)]
    return found
