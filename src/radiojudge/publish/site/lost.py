"""Lost QSOs as an entrant's page shows them: both lines, with what differs marked."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import polars as pl
from markupsafe import Markup

from radiojudge.columns import moment_of
from radiojudge.publish.losses import Losses
from radiojudge.publish.site.marking import Spot, marked
from radiojudge.publish.site.miscopies import Miscopies

_COMPARED = ("minute", "clock_error", "khz", "mode")
_FAULTS = ("other_busted_call", "other_busted_exchange", "time_mismatch", "band_mismatch", "mode_mismatch")


class LostQso(NamedTuple):
    worked: str
    # Else it never was a part of the claimed score: a dupe, say, or a line outside the category.
    claimed: bool
    heading: str
    basis: str
    file: str
    line: int
    text: Markup
    other_file: str | None
    other_line: int | None
    other_text: Markup
    why: Markup
    cost: str


def lost_qsos(losses: Losses, qsos: pl.DataFrame, miscopies: Miscopies) -> dict[int, list[LostQso]]:
    """By entry."""
    every = losses.judgement.qsos
    lost = losses.among(qsos)
    mine = every.select("worked", "other", "claimed", *_COMPARED, *_FAULTS)[lost["row"]]
    theirs = every.select(pl.col(_COMPARED).name.prefix("other_"))[mine["other"]]
    found = defaultdict(list)
    for line in lost.hstack(mine).hstack(theirs).iter_rows(named=True):
        pairs = list(_differences(line, miscopies))
        told = [_in_a_sentence(spot) for pair in pairs for spot in pair]
        heading, _, basis = line["heading"].partition(f" [{line['verdict']}] — ")
        found[line["entry"]].append(
            LostQso(
                line["worked"] or "",
                line["claimed"],
                heading,
                basis,
                line["file"],
                line["line"],
                marked(line["text"], (pair[0] for pair in pairs)),
                line["other_file"],
                line["other_line"],
                marked(line["other_text"] or "", (pair[1] for pair in pairs)),
                marked(line["why"] or "", told),
                line["cost"],
            )
        )
    return found


def _in_a_sentence(spot: Spot) -> Spot:
    """There a time has its colon, and frequencies and modes need no mark."""
    if spot.where == "head":
        return Spot(f"{spot.value[:2]}:{spot.value[2:]}", f"{spot.against[:2]}:{spot.against[2:]}")
    return Spot(spot.value, spot.against)


def _differences(line: dict[str, Any], miscopies: Miscopies) -> Iterator[tuple[Spot, Spot]]:
    """What to mark in this line and in the other side's."""
    for slip in miscopies.by_row.get(line["row"], ()):
        yield Spot(slip.logged, slip.true, "received"), Spot(slip.true, slip.logged, "sent")
    if line["other"] is None:
        return
    if line["other_busted_call"] or line["other_busted_exchange"]:
        for slip in miscopies.by_row.get(line["other"], ()):
            yield Spot(slip.true, slip.logged, "sent"), Spot(slip.logged, slip.true, "received")
    if line["time_mismatch"]:
        mine, theirs = (
            f"{moment_of(line[f'{side}minute'] + line[f'{side}clock_error']):%H%M}" for side in ("", "other_")
        )
        yield Spot(mine, theirs, "head"), Spot(theirs, mine, "head")
    for fault, column in (("band_mismatch", "khz"), ("mode_mismatch", "mode")):
        if line[fault]:
            yield Spot(str(line[column] or ""), "", "head"), Spot(str(line[f"other_{column}"] or ""), "", "head")
