"""Two logs side by side."""

from collections import Counter
from typing import Any, NamedTuple

import polars as pl

from radiojudge.portal.judging.drafts import Draft

Line = dict[str, Any]
LINES_AROUND = 4
MOST_DIFFERENCES = 200


class Side(NamedTuple):
    file: str
    lines: list[Line]
    # The line in question, if this log has one.
    line: int | None


def both_logs(draft: Draft, file: str, line: int) -> tuple[Line, Side, Side | None] | None:
    """A QSO amid its neighbours, and the other station's log at its own line or, lacking one, at that time."""
    own = draft.lines.filter(file=file).collect()
    position = own["line"].index_of(line) if 0 < line < 2**31 else None
    if position is None:
        return None
    qso = own.row(position, named=True)
    ours = Side(file, _around(own, position), line)
    if qso["other_file"]:
        theirs = draft.lines.filter(file=qso["other_file"]).collect()
        return (
            qso,
            ours,
            Side(
                qso["other_file"], _around(theirs, theirs["line"].index_of(qso["other_line"]) or 0), qso["other_line"]
            ),
        )
    theirs = draft.lines.filter(pl.col("call") == pl.lit(qso["worked"], pl.String)).collect()
    # Of a station's several files, the one for this band.
    if theirs["file"].n_unique() > 1 and len(
        on_band := theirs.filter(pl.col("band") == pl.lit(qso["band"], pl.String))
    ):
        theirs = theirs.filter(file=on_band["file"][0])
    if theirs.is_empty():
        return qso, ours, None
    nearest = (theirs["minute"] - (qso["minute"] or 0)).abs().arg_min() or 0
    return qso, ours, Side(theirs["file"][nearest], _around(theirs, nearest), None)


def _around(lines: pl.DataFrame, position: int) -> list[Line]:
    return lines[max(0, position - LINES_AROUND) : position + LINES_AROUND + 1].to_dicts()


def disputed_lines(draft: Draft, entry: str, most: int) -> tuple[list[Line], list[Line]]:
    """The entry's own lost lines, and others' lines for it that are lost with no line of its own beside them."""
    found = draft.entry(entry)
    lost = draft.lines.filter(~pl.col("counted"))
    theirs = lost.filter(pl.col("worked").is_in(found.calls if found else []), pl.col("other_line").is_null())
    return lost.filter(entry=entry).head(most).collect().to_dicts(), theirs.head(most).collect().to_dicts()


def differences(one: list[str], other: list[str]) -> list[list[tuple[int, str]]]:
    """For each of two files, its numbered lines that the other lacks."""

    def only_in(lines: list[str], rest: list[str]) -> list[tuple[int, str]]:
        unmatched, found = Counter(" ".join(line.split()) for line in rest), []
        for number, line in enumerate(lines, 1):
            words = " ".join(line.split())
            unmatched[words] -= 1
            if words and unmatched[words] < 0:
                found.append((number, words))
        return found[:MOST_DIFFERENCES]

    return [only_in(one, other), only_in(other, one)]
