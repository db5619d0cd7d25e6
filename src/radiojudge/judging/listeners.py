"""Listeners' observations: confirmed by the heard station's log, and never seen by it."""

from collections import Counter

import polars as pl
from rapidfuzz.distance import Levenshtein

from radiojudge.judging.matching import ALWAYS, nearby, side_by_side
from radiojudge.judging.pairing import MOST_EDITS
from radiojudge.judging.qsos import ROW, flag_rows, of_other
from radiojudge.rules.contest import Contest


def pair_observations(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Points each observation's `other` at the heard station's line. Many listeners may hear one QSO."""
    if not qsos["listener"].any():
        return qsos
    qsos = _heard_station_first(qsos, contest)
    lines = qsos.select(
        "row",
        "call",
        "worked",
        "counterpart",
        "band",
        "minute",
        "told",
        "heard",
        "listener",
        true_worked=of_other("call"),
    )
    observations, sent = lines.filter("listener"), lines.filter(~pl.col("listener"))
    tolerance = contest.tolerance.minutes
    # In the order of the pairing steps. The heard station's own miscopy of its counterpart is not the listener's fault.
    steps = [
        (("worked", "counterpart", "band"), ("call", "worked", "band"), tolerance),
        (("worked", "counterpart", "band"), ("call", "true_worked", "band"), tolerance),
        (("worked", "counterpart"), ("call", "worked"), tolerance),
        (("worked", "band", "heard"), ("call", "band", "told"), tolerance),
        (("counterpart", "band", "heard"), ("worked", "band", "told"), tolerance),
        (("worked", "counterpart", "band", "heard"), ("call", "worked", "band", "told"), ALWAYS),
    ]
    other = qsos["other"].clone()
    for own_key, their_key, window in steps:
        found = side_by_side(
            qsos, nearby(observations, own_key, sent, their_key, window), ("call", "worked", "minute", "told", "heard")
        )
        edits = map(
            Levenshtein.distance, found["a.worked"].fill_null(found["a.call"]).to_list(), found["b.call"].to_list()
        )
        found = found.filter(pl.Series(list(edits), dtype=pl.Int32) <= MOST_EDITS)
        gap = (pl.col("a.minute") - pl.col("b.minute")).abs()
        best = found.sort(pl.col("a.heard").ne_missing(pl.col("b.told")), gap, "b").unique("a", keep="first")
        other = other.scatter(best["a"], best["b"]) if len(best) else other
        observations = observations.filter(~pl.col("row").is_in(best["a"].implode()))
    return qsos.with_columns(other=other)


def _heard_station_first(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """A table may have two calls and one exchange, with nothing to say whose it is but the stations' own logs."""
    observations, sent = qsos.filter("listener"), qsos.filter(~pl.col("listener"))
    first, second = (
        nearby(observations, (*calls, "heard"), sent, ("call", "worked", "told"), contest.tolerance.minutes)["a"]
        for calls in (("worked", "counterpart"), ("counterpart", "worked"))
    )
    swapped = pl.when(flag_rows(len(qsos), second) & ~flag_rows(len(qsos), first))
    return qsos.with_columns(
        worked=swapped.then("counterpart").otherwise("worked"),
        counterpart=swapped.then("worked").otherwise("counterpart"),
    )


def limited_observations(qsos: pl.DataFrame, earning: pl.Series, contest: Contest) -> tuple[pl.Series, pl.Series]:
    """Observations of a station that already gave points on the band; and those past the limit for one station."""
    most = contest.listeners.per_station if contest.listeners else None
    lines = qsos.select("row", "entry", "band", "worked", "counterpart", "minute").with_columns(earning=earning)
    scored: set[tuple[int, str, str]] = set()
    involved: Counter[tuple[int, str, str]] = Counter()
    dupes, over = [], []
    for row, entry, band, heard, counterpart, _, earns in (
        lines.filter(qsos["listener"] & qsos["standing"]).sort("minute", "row").iter_rows()
    ):
        stations = [(entry, band, heard), (entry, band, counterpart)]
        if stations[0] in scored:
            dupes.append(row)
        elif most and any(involved[station] >= most for station in stations):
            over.append(row)
        elif earns:
            scored.add(stations[0])
            involved.update(stations)
    return flag_rows(len(qsos), pl.Series(dupes, dtype=ROW)), flag_rows(len(qsos), pl.Series(over, dtype=ROW))
