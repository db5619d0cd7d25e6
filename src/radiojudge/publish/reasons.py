"""Why a line was lost, in words: what differed, or which limit it broke."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from string import Formatter

import polars as pl

from radiojudge.columns import map_distinct
from radiojudge.judging.judgement import Judgement
from radiojudge.logs.advice import slot_title
from radiojudge.logs.fields import spelt
from radiojudge.logs.values import is_missing
from radiojudge.radio.bands import band_title
from radiojudge.rules.operating import ExchangeField, Slot
from radiojudge.rules.variables import FAULTS
from radiojudge.texts import Language, spell, wording

_FOR_OWN_REASONS = [
    "row",
    "entry",
    "verdict",
    "listener",
    "worked",
    "minute",
    "band",
    "khz",
    "mode",
    "tour",
    "repeats",
    "other_entries",
    "other_subjects",
    "lines_with_call",
]
Value = pl.Series | pl.Expr | str | int
# Sets of lines, each with what to say of them.
Said = Iterator[tuple[pl.DataFrame, pl.Expr]]


def phrase(code: str, language: Language, /, **values: Value) -> pl.Expr:
    """`say` for whole columns."""
    parts: list[pl.Expr] = []
    for literal, name, *_ in Formatter().parse(wording(code)[language]):
        parts += [pl.lit(literal)] if literal else []
        if name:
            value = values[name]
            parts.append((value if isinstance(value, pl.Expr) else pl.lit(value)).cast(pl.String).fill_null("—"))
    return pl.concat_str(parts)


@dataclass(frozen=True)
class Reasons:
    judgement: Judgement
    language: Language

    def of(self, lost: pl.DataFrame) -> pl.DataFrame:
        """Each `row` with its `why`, in no order."""
        told = [lines.select("row", why=why) for lines, why in self._all(lost) if len(lines)]
        reasons = pl.concat(told or [lost.select("row", why=pl.lit(""))], rechunk=True)
        several = pl.col("row").is_in(reasons["row"].filter(~reasons["row"].is_first_distinct()).implode())
        joined = reasons.filter(several).group_by("row").agg(pl.col("why").str.join("; "))
        return pl.concat([reasons.filter(~several), joined])

    def _say(self, code: str, /, **values: Value) -> pl.Expr:
        return phrase(f"publish.{code}", self.language, **values)

    def _bands(self, bands: pl.Series) -> pl.Series:
        return map_distinct(bands, lambda band: band_title(band).text(self.language), pl.String)

    def _all(self, lost: pl.DataFrame) -> Said:
        """A line with several faults is in several sets."""
        contest, qsos = self.judgement.contest, self.judgement.qsos
        exchange = [
            f"{side}.{field.name}" for side in ("sent", "received", "miscopied") for field in contest.exchange.fields
        ]
        compared = [
            "row",
            "call",
            "worked",
            "counterpart",
            "minute",
            "clock_error",
            "band",
            "written_band",
            "mode",
            *exchange,
        ]
        by_verdict = {
            str(verdict): lines
            for (verdict,), lines in lost.select(_FOR_OWN_REASONS).partition_by("verdict", as_dict=True).items()
        }
        for verdict, lines in by_verdict.items():
            if (why := self._own_reason(verdict, lines)) is not None:
                yield lines, why
        is_faulty = lost["verdict"].is_in(FAULTS)
        faulty = lost.select(*compared, *FAULTS, "other")
        paired, unpaired = (faulty.filter(is_faulty & (lost["paired"] == wanted)) for wanted in (True, False))
        yield from self._differences(paired, qsos.select(compared)[paired["other"]])
        yield from self._without_a_pair(unpaired, qsos.select("worked", *exchange))

    def _without_a_pair(self, unpaired: pl.DataFrame, qsos: pl.DataFrame) -> Said:
        voted = unpaired.join(self.judgement.votes, on="row", maintain_order="left")
        lines = voted.filter("busted_call")
        vote = {"votes": pl.col("votes"), "voters": pl.col("voters")}
        yield (
            lines,
            self._say("voted_call", logged=pl.col("worked"), call=qsos["worked"].gather(lines["winner"]), **vote),
        )
        for slot in self.judgement.contest.exchange.slots:
            title, flag = slot_title(slot).text(self.language), f"miscopied.{slot[0].name}"
            missing = is_missing("received", slot)
            yield unpaired.filter(flag, missing), self._say("field_missing", field=title)
            lines = voted.filter(flag, ~missing)
            logged, true = (
                _written(lines, "received", slot),
                _written(qsos[lines["winner"]], "received", slot),
            )
            yield lines, self._say("voted_field", field=title, logged=logged, sent=true, **vote)

    def _own_reason(self, verdict: str, lines: pl.DataFrame) -> pl.Expr | None:
        contest, language = self.judgement.contest, self.language
        match verdict:
            case "struck":
                decided = self.judgement.line_decisions
                return pl.lit(pl.Series([decided[row].text(language) for row in lines["row"]]))
            case "out_of_period":
                tours = [f"{spell(tour.start, language)} … {spell(tour.end, language)}" for tour in contest.tours]
                return self._say("why_out_of_period", time=_times(lines), tours=", ".join(tours))
            case "out_of_band":
                return self._say(
                    "why_out_of_band",
                    frequency=pl.coalesce(pl.col("khz").cast(pl.String), self._bands(lines["band"])),
                )
            case "wrong_mode":
                return self._say("why_wrong_mode", mode=pl.col("mode"), modes=", ".join(contest.modes.names))
            case "out_of_category":
                category = self.judgement.facts["category"].gather(lines["entry"])
                return self._say(
                    "why_out_of_category",
                    category=category,
                    band=self._bands(lines["band"]),
                    mode=pl.col("mode"),
                    tour=pl.col("tour"),
                )
            case "band_change":
                return self._say(
                    "why_band_change", limit=", ".join(str(limit.per_hour) for limit in contest.band_changes)
                )
            case "dupe":
                first = self.judgement.qsos["line"].gather(lines["repeats"])
                return (
                    pl.when("listener").then(self._say("why_heard_before")).otherwise(self._say("why_dupe", line=first))
                )
            case "not_in_log" | "unique" | "no_log":
                counts = {
                    name: pl.col(name) for name in ("worked", "other_entries", "other_subjects", "lines_with_call")
                }
                asked = "_subjects" if verdict == "no_log" and contest.uses("other_subjects") else ""
                return self._say(f"why_{verdict}{asked}", **counts)
            case "unreadable" | "excluded" | "over_limit":
                return self._say(f"why_{verdict}")
        return None

    def _differences(self, paired: pl.DataFrame, theirs: pl.DataFrame) -> Said:
        contest = self.judgement.contest

        def where(flag: pl.Series) -> tuple[pl.DataFrame, pl.DataFrame]:
            rows = flag.arg_true()
            return paired[rows], theirs[rows]

        lines, other = where(paired["busted_call"] & paired["worked"].ne_missing(theirs["call"]))
        yield lines, self._say("you_call", logged=pl.col("worked"), call=other["call"])
        lines, other = where(paired["busted_call"] & (paired["worked"] == theirs["call"]))
        yield lines, self._say("you_call", logged=pl.col("counterpart"), call=other["worked"])
        lines, other = where(paired["other_busted_call"])
        yield lines, self._say("they_call", logged=other["worked"], call=other["call"])
        for slot in contest.exchange.slots:
            title, flag = slot_title(slot).text(self.language), f"miscopied.{slot[0].name}"
            lines, other = where(paired[flag])
            logged, sent = _written(lines, "received", slot), _written(other, "sent", slot)
            yield lines, self._say("you_field", field=title, logged=logged, sent=sent, call=other["call"])
            lines, other = where(paired["other_busted_exchange"] & theirs[flag])
            logged, sent = _written(other, "received", slot), _written(lines, "sent", slot)
            yield lines, self._say("they_field", field=title, logged=logged, sent=sent, call=other["call"])
        lines, other = where(paired["band_mismatch"])
        yield (
            lines,
            self._say("band_differs", yours=self._bands(lines["written_band"]), theirs=self._bands(other["band"])),
        )
        lines, other = where(paired["mode_mismatch"])
        yield lines, self._say("mode_differs", yours=pl.col("mode"), theirs=other["mode"])
        lines, other = where(paired["time_mismatch"])
        if contest.systematic_errors.forgiven == "other":
            lines = lines.with_columns(pl.col("minute") + pl.col("clock_error"))
        times = {"yours": _times(lines), "theirs": _times(other), "gap": (lines["minute"] - other["minute"]).abs()}
        yield lines, self._say("time_differs", **times, tolerance=contest.tolerance.minutes)


def _written(lines: pl.DataFrame, side: str, slot: Slot) -> pl.Expr:
    def written(field: ExchangeField) -> pl.Series:
        column = lines[f"{side}.{field.name}"]
        return column.cast(pl.String) if field.is_text else map_distinct(column, partial(spelt, field), pl.String)

    return pl.coalesce(map(written, slot))


def _times(lines: pl.DataFrame) -> pl.Series:
    return (lines["minute"].cast(pl.Int64) * 60_000).cast(pl.Datetime("ms")).dt.to_string("%Y-%m-%d %H:%M")
