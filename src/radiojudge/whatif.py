"""Judges again under the other view of each Reading and Assumption, to show which of them matter."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import polars as pl

from radiojudge.api import Inputs
from radiojudge.publish.changes import COMPARISONS, Change, changes, listed
from radiojudge.publish.csv_files import tables_of
from radiojudge.rules.marks import Setting, otherwise, settings
from radiojudge.standings.standings import Standings
from radiojudge.texts import spell

# These change how files are read; under any other setting one reading serves.
_READING = ("exchange", "logs", "listeners", "countries")
# A folder of logs tells nothing of when each arrived, of recordings or of what happened on site.
_BEYOND_LOGS = ("deadlines", "recordings", "on_site")
PRIZE_PLACES = ("1", "2", "3")


class Effect(NamedTuple):
    setting: Setting
    # False where the rule file gives no alternative, or logs cannot show its effect.
    tried: bool
    scores: int = 0
    places: int = 0
    # By the comparison's name: `awards` and `ranks`, or `places` in a contest that lists no awards.
    prizes: tuple[tuple[str, Change], ...] = ()


def effects(inputs: Inputs) -> Iterator[Effect]:
    read = inputs.read()
    before = _tables(inputs.judge(read=read))
    for setting in settings(inputs.contest):
        if not setting.mark.otherwise or setting.key[0] in _BEYOND_LOGS:
            yield Effect(setting, tried=False)
            continue
        other = replace(inputs, contest=otherwise(inputs.contest, setting))
        after = _tables(other.judge(read=None if setting.key[0] in _READING else read))
        found = {name: listed(changes(before[name], after[name], COMPARISONS[name])) for name in before}
        prizes = [(name, change) for name in ("awards", "ranks") for change in found[name]]
        if not inputs.contest.awards:
            prizes += [
                ("places", change)
                for change in found["places"]
                if any(side and side[0] in PRIZE_PLACES for side in change[1:])
            ]
        yield Effect(setting, True, len(found["scores"]), len(found["places"]), tuple(prizes))


def _tables(standings: Standings) -> dict[str, pl.DataFrame]:
    def text(value: object) -> str:
        return "" if value is None else spell(value, "en")

    tables = tables_of(standings)
    return {
        name: pl.DataFrame(
            [list(map(text, row)) for row in tables[how.table][1]],
            dict.fromkeys(tables[how.table][0], pl.String),
            orient="row",
        )
        for name, how in COMPARISONS.items()
        if how.table in tables
    }
