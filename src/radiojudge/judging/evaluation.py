"""Computes a rule's expression for lines or for entries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import polars as pl

from radiojudge.columns import map_distinct
from radiojudge.judging.roster import Roster
from radiojudge.logs.values import is_missing
from radiojudge.radio.calls import prefix_of
from radiojudge.radio.locators import centre, distance_km
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import LOCATOR_TYPES
from radiojudge.rules.variables import Variable, variables
from radiojudge.texts import InputError, message


def evaluate(source: str, columns: pl.DataFrame, contest: Contest) -> pl.Series:
    """`columns` has every name that the expression uses, and at least one column."""
    try:
        return columns.with_columns(contest.expression(source).value.alias(" value"))[" value"]
    except pl.exceptions.PolarsError:
        raise InputError(message("rules.expression_failed", contest.origin.name, source=source)) from None


def holds(source: str, columns: pl.DataFrame, contest: Contest) -> pl.Series:
    return evaluate(source, columns, contest).fill_null(False)


@dataclass(frozen=True)
class LineRules:
    """Builds only the columns that an expression names, since a million rows of every name would not be cheap."""

    contest: Contest
    # A row for each entry.
    facts: pl.DataFrame
    roster: Roster

    def value(self, source: str, lines: pl.DataFrame) -> pl.Series:
        names = self.contest.expression(source).names
        if names <= set(self.facts.columns):
            return evaluate(source, self.facts, self.contest).gather(lines["entry"])
        if all(name.partition(".")[0] == "worked" for name in names):
            calls = lines["worked"]
            every_call = pl.DataFrame({"worked": cast(pl.Enum, calls.dtype).categories.cast(calls.dtype)})
            return self._by_line(source, every_call).gather(calls.to_physical())
        return self._by_line(source, lines)

    def _by_line(self, source: str, lines: pl.DataFrame) -> pl.Series:
        columns = []
        for name in self.contest.expression(source).names:
            dtype = self._variables[name].type
            column = self._column(name, lines).cast(dtype).alias(name)
            columns.append(column.fill_null("") if dtype == pl.String and column.has_nulls() else column)
        return evaluate(source, pl.DataFrame(columns), self.contest)

    @cached_property
    def _variables(self) -> dict[str, Variable]:
        return variables(self.contest, "checked_line")

    def holds(self, source: str, lines: pl.DataFrame) -> pl.Series:
        return self.value(source, lines).fill_null(False)

    def _column(self, name: str, lines: pl.DataFrame) -> pl.Series:
        side, _, detail = name.partition(".")
        if name in self.facts.columns:
            return self.facts[name].gather(lines["entry"])
        if side == "sent" and f"own.{detail}" in self.facts.columns and lines[name].has_nulls():
            return self._sent(detail, lines)
        if side == "worked" and detail:
            return map_distinct(lines["worked"], lambda call: self._about(call, detail), self._variables[name].type)
        return self._km(lines) if name == "km" else lines[name]

    def _sent(self, field: str, lines: pl.DataFrame) -> pl.Series:
        """A station is still where it is when a line does not say so."""
        slot = next(slot for slot in self.contest.exchange.slots if any(one.name == field for one in slot))
        own = self.facts[f"own.{field}"]
        own = own.replace("", None) if own.dtype == pl.String else own
        own = own.cast(lines[f"sent.{field}"].dtype).gather(lines["entry"])
        return lines.select(pl.when(is_missing("sent", slot)).then(own).otherwise(f"sent.{field}")).to_series()

    def _about(self, call: str, detail: str) -> Any:
        if detail == "rostered":
            return call in self.roster
        return prefix_of(call) if detail == "prefix" else getattr(self.contest.country_list.place(call), detail)

    def _km(self, lines: pl.DataFrame) -> pl.Series:
        field = self.contest.exchange.of_type(*LOCATOR_TYPES)
        assert field, "the rule file's checking allows `km` only with a locator"
        sides = [self._column(f"{side}.{field.name}", lines) for side in ("sent", "received")]
        return pl.select(distance_km(*(_degrees(locators, axis) for locators in sides for axis in (0, 1)))).to_series()


def _degrees(locators: pl.Series, axis: int) -> pl.Expr:
    return pl.lit(map_distinct(locators, lambda text: (point := centre(text)) and point[axis], pl.Float64))
