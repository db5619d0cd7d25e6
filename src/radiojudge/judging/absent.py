"""Stations that sent no log: who else worked them, and what the logs together say they sent."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import Any, NamedTuple

import polars as pl
from rapidfuzz.distance import Levenshtein

from radiojudge.judging.entries import Entry
from radiojudge.judging.qsos import ROW, at_rows, exchange_key, flag_rows, of_entry, slot_value, used_logs
from radiojudge.logs.advice import tour_column
from radiojudge.logs.values import BAND
from radiojudge.rules.contest import Contest

VOTES = {"row": ROW, "winner": ROW, "votes": pl.UInt32, "voters": pl.UInt32}


def with_absent_stations(qsos: pl.DataFrame, entries: list[Entry]) -> pl.DataFrame:
    """Adds `no_log`, and for such lines `other_entries`, `other_subjects` and `lines_with_call`."""
    qsos = qsos.with_columns(no_log=~pl.col("paired") & ~_has_log(qsos, entries))
    lines = qsos.select(
        "row", "entry", "worked", "listener", "no_log", evidence=~pl.col("busted_call") & ~pl.col("listener")
    )
    lines = lines.filter(pl.col("worked").is_in(qsos["worked"].filter(qsos["no_log"]).unique().implode()))
    subjects = pl.Series([entry.subject or None for entry in entries], dtype=pl.Categorical)
    having = lines.filter("evidence").select("worked", "entry").unique().with_columns(subject=of_entry(subjects))
    having = having.with_columns(alone=pl.col("subject").is_not_null() & pl.struct("worked", "subject").is_unique())
    totals = having.group_by("worked").agg(entries=pl.len(), subjects=pl.col("subject").drop_nulls().n_unique())
    absent = (
        lines.filter("no_log")
        .join(totals, on="worked", how="left")
        .join(having.drop("subject"), on=["worked", "entry"], how="left")
        .join(lines.filter(~pl.col("listener")).group_by("worked").len(), on="worked", how="left")
        .select(
            "row",
            other_entries=pl.col("entries").fill_null(0) - pl.col("alone").is_not_null(),
            other_subjects=pl.col("subjects").fill_null(0) - pl.col("alone").fill_null(False),
            lines_with_call=pl.col("len").fill_null(0),
        )
    )
    return qsos.with_columns(at_rows(len(qsos), absent["row"], column.cast(pl.Int32)) for column in absent.drop("row"))


def _has_log(qsos: pl.DataFrame, entries: list[Entry]) -> pl.Series:
    """A station that sent EDI files has a log only on their bands."""
    logs = used_logs(entries)
    whole = pl.Series(
        [log.call for log in logs if log.format == "cabrillo" and not log.is_listener], dtype=qsos["call"].dtype
    )
    by_band = pl.col("log").is_in([number for number, log in enumerate(logs) if log.format == "edi"])

    def station(column: str) -> pl.Expr:
        return pl.col(column).to_physical().cast(pl.UInt32) * len(BAND.categories) + pl.col("band").to_physical()

    covered = (
        qsos.select("log", "call", "band").filter(by_band).select(station("call").unique().drop_nulls()).to_series()
    )
    has_log = pl.col("worked").is_in(whole.implode()) | station("worked").is_in(covered.implode())
    return qsos.select(has_log.fill_null(False)).to_series()


def voted_on(qsos: pl.DataFrame, contest: Contest) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Marks the miscopies that a vote shows, and gives each such `row` its vote and a `winner` row that is right."""
    if not contest.vote.enabled:
        return qsos, pl.DataFrame(schema=VOTES)
    fixed = [slot for slot in contest.exchange.slots if any(field.is_fixed for field in slot)]
    serial = contest.exchange.of_type("serial")
    # Where a serial stands in place of a fixed field, only its being there is fixed.
    settled = {f"received.{f.name}": pl.col(f"received.{f.name}") * 0 for slot in fixed for f in slot if not f.is_fixed}
    absent = qsos.drop("text").filter(pl.col("no_log") & pl.col("worked").is_not_null())
    absent = (
        absent.with_columns(
            serial=pl.col(f"received.{serial.name}") if serial else pl.lit(None, pl.Int32),
            series=pl.col("band").to_physical() * bool(serial and serial.per_band),
        )
        .with_columns(**settled)
        .with_columns(values=exchange_key("received", fixed))
    )
    known = _known_stations(absent.filter(~pl.col("listener")), contest)
    voted = absent.join(known, on="worked", suffix="_known")
    outvoted = voted.filter(pl.col("values") != pl.col("values_known"))
    winners = qsos.drop("text")[outvoted["winner"]].with_columns(**settled)
    for slot in fixed:
        differs = (
            outvoted.select(slot_value("received", slot)).to_series()
            != winners.select(slot_value("received", slot)).to_series()
        )
        flag = flag_rows(len(qsos), outvoted["row"].filter(differs))
        qsos = qsos.with_columns(pl.col(f"miscopied.{field.name}") | flag for field in slot)
    miscopies = _miscopied_calls(absent.filter(pl.col("other_entries") == 0), voted, known, contest)
    qsos = qsos.with_columns(pl.col("busted_call") | flag_rows(len(qsos), miscopies["row"]))
    return qsos, pl.concat([outvoted.select(*VOTES).cast(pl.Schema(VOTES)), miscopies])


def _known_stations(absent: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    voters = absent.group_by("worked").agg(voters=pl.col("entry").n_unique())
    ballots = (
        absent.drop_nulls("values")
        .group_by("worked", "values")
        .agg(votes=pl.col("entry").n_unique(), winner=pl.col("row").min())
    )
    enough = (pl.col("votes") >= contest.vote.entries) & (
        pl.col("votes") * 100 >= pl.col("voters") * contest.vote.percent
    )
    # A station that moved may have two majorities, and then it has none.
    return ballots.join(voters, on="worked").filter(enough).unique("worked", keep="none")


class _Sequence(NamedTuple):
    """The serials that others copied from one station."""

    minutes: list[int]
    serials: list[int]
    used: list[int]

    def fits(self, serial: int, minute: int, tolerance: int) -> bool:
        """Unused, and between its neighbours in time; two are asked on each side, since one may be a miscopy too."""
        start, end = bisect_left(self.minutes, minute - tolerance), bisect_right(self.minutes, minute + tolerance)
        before, after = self.serials[max(start - 2, 0) : start], self.serials[end : end + 2]
        return serial not in self.used and min(before, default=0) < serial < max(after, default=serial + 1)


def _miscopied_calls(uniques: pl.DataFrame, voted: pl.DataFrame, known: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Calls that only one entry has, and that are a known station's in all but one character."""
    stations = {call: rest for call, *rest in known.select("worked", "values", "winner", "votes", "voters").iter_rows()}
    near: dict[str, list[str]] = defaultdict(list)
    for call in stations:
        for shortened in _shortenings(call):
            near[shortened].append(call)
    suspects: list[tuple[Any, ...]] = []
    for row, call, values, *timing in (
        uniques.select("row", "worked", "values", "series", "serial", "minute").drop_nulls("minute").iter_rows()
    ):
        similar = {other for shortened in _shortenings(call) for other in near.get(shortened, ())}
        for other in sorted(similar, key=lambda other: (-stations[other][2], other)):
            if stations[other][0] == values and Levenshtein.distance(call, other) == 1:
                suspects.append((row, other, *timing))
    copied = voted.filter(
        pl.col("worked").is_in([other for _, other, *_ in suspects]) & ~pl.col("listener")
    ).drop_nulls(["serial", "minute"])
    # A time outside the contest is too doubtful to place a serial.
    timely = tour_column(contest, pl.col("minute")).is_not_null()
    copied = copied.select("worked", "series", "minute", "serial", timely=timely).sort("minute", "serial")
    by_station = copied.group_by("worked", "series").agg(pl.col("minute", "serial").filter("timely"), used="serial")
    sequences = {(call, series): _Sequence(*lists) for call, series, *lists in by_station.iter_rows()}
    found: dict[int, tuple[int, ...]] = {}
    for row, other, series, serial, minute in suspects:
        sequence = sequences.get((other, series), _Sequence([], [], []))
        if sequence.fits(serial, minute, contest.tolerance.minutes) if serial is not None else not sequence.used:
            found.setdefault(row, (row, *stations[other][1:]))
    return pl.DataFrame(list(found.values()), VOTES, orient="row")


def _shortenings(call: str) -> set[str]:
    """Two calls that are one edit apart have one of these in common."""
    return {call, *(call[:position] + call[position + 1 :] for position in range(len(call)))}
