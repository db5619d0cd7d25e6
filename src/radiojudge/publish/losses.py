"""Why each lost QSO was lost and what it cost, in words. Built in columns: a loop over the lines would double a run."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from string import Formatter

import polars as pl

from radiojudge.columns import map_distinct, plain_numbers
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.scores import extras
from radiojudge.judging.verdicts import VERDICTS, outcomes
from radiojudge.logs.advice import slot_title
from radiojudge.logs.fields import spelt
from radiojudge.radio.bands import band_title
from radiojudge.rules.contest import Contest
from radiojudge.rules.operating import ExchangeField, Slot
from radiojudge.rules.scoring import Outcome
from radiojudge.rules.variables import FAULTS
from radiojudge.texts import Language, say, spell, wording

_CONTROLS = [chr(code) for code in (*range(0x20), *range(0x7F, 0xA0), *range(0x2028, 0x202F))]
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


def phrase(code: str, language: Language, /, **values: Value) -> pl.Expr:
    """`say` for whole columns."""
    parts: list[pl.Expr] = []
    for literal, name, *_ in Formatter().parse(wording(code)[language]):
        parts += [pl.lit(literal)] if literal else []
        if name:
            value = values[name]
            parts.append((value if isinstance(value, pl.Expr) else pl.lit(value)).cast(pl.String).fill_null("—"))
    return pl.concat_str(parts)


def clause_of(verdict: str, outcome: Outcome, category_code: str, contest: Contest) -> str:
    """Empty where the regulation is silent."""
    category = contest.category(category_code)
    is_listener = contest.listeners and category_code == contest.listeners.category
    rules = {
        "out_of_period": contest.tours,
        "out_of_band": [contest.bands, *(segments for segments in contest.segments if segments.breach == "lost")],
        "wrong_mode": [contest.modes],
        "out_of_category": [category],
        "band_change": contest.band_changes,
        "dupe": [contest.listeners if is_listener else contest.repeats],
        "over_limit": [contest.listeners],
        "time_mismatch": [contest.tolerance],
        "busted_exchange": [contest.exchange],
        "unreadable": [contest.logs],
    }
    clauses = (rule.clause for rule in rules.get(verdict, []) if rule and rule.clause)  # type: ignore[attr-defined]
    return outcome.clause or ", ".join(dict.fromkeys(clauses))


@dataclass(frozen=True)
class Losses:
    judgement: Judgement
    language: Language

    def among(self, qsos: pl.DataFrame) -> pl.DataFrame:
        """Those of these lines that earn less than in full: row, entry, verdict, file, line, text, the same three of
        the other side as other_file and so on, and heading, why and cost."""
        shares = pl.Series([outcome.share < 1 for outcome in outcomes(self.judgement.contest)])
        lost = qsos.filter(shares.gather(qsos["outcome"]))
        theirs = self.judgement.qsos.select("log", "line", "text")[lost["other"]]
        told = [lines.select("row", why=why) for lines, why in self._reasons(lost) if len(lines)]
        reasons = pl.concat(told or [lost.select("row", why=pl.lit(""))], rechunk=True)
        several = reasons["row"].is_duplicated()
        joined = reasons.filter(several).group_by("row").agg(pl.col("why").str.join("; "))
        reasons = pl.concat([reasons.filter(~several), joined])
        return lost.select(
            "row",
            "entry",
            "verdict",
            "line",
            file=self._files.gather(lost["log"]),
            text=_tidy(lost["text"]),
            other_file=self._files.gather(theirs["log"]),
            other_line=theirs["line"],
            other_text=_tidy(theirs["text"]),
            heading=self._headings(lost),
            cost=self._costs(lost),
        ).join(reasons, on="row", how="left", maintain_order="left")

    @cached_property
    def _files(self) -> pl.Series:
        return pl.Series([log.file for log in used_logs(self.judgement.entries)], dtype=pl.String)

    def _say(self, code: str, /, **values: Value) -> pl.Expr:
        return phrase(f"publish.{code}", self.language, **values)

    def _bands(self, bands: pl.Series) -> pl.Series:
        return map_distinct(bands, lambda band: band_title(band).text(self.language), pl.String)

    def _headings(self, lost: pl.DataFrame) -> pl.Series:
        contest = self.judgement.contest
        every, codes = outcomes(contest), ["", *contest.category_codes]
        category = (
            self.judgement.facts["category"].cast(pl.Enum(codes)).to_physical().gather(lost["entry"]).cast(pl.UInt32)
        )

        def heading(key: int) -> str:
            rest, verdict = divmod(key, len(VERDICTS))
            code, outcome = divmod(rest, len(every))
            clause = clause_of(VERDICTS[verdict], every[outcome], codes[code], contest)
            basis = "clause" if clause else "assumed" if every[outcome].assumed else "general_rules"
            title = say(f"judging.verdict_{VERDICTS[verdict]}", self.language)
            return f"{title} [{VERDICTS[verdict]}] — {say(f'publish.basis_{basis}', self.language, clause=clause)}"

        keys = (category * len(every) + lost["outcome"]) * len(VERDICTS) + lost["verdict"].to_physical()
        return map_distinct(keys, heading, pl.String)

    def _costs(self, lost: pl.DataFrame) -> pl.Expr:
        def number(column: pl.Series) -> pl.Series:
            text = plain_numbers(column).cast(pl.String)
            return text.str.replace(".", ",", literal=True) if self.language == "ru" else text

        titles = pl.Series([rule.title.text(self.language) for rule in extras(self.judgement.contest)], dtype=pl.String)
        held = self.judgement.lost_extras.join(lost.select("row"), on="row", how="semi", maintain_order="left")
        held = held.select(
            "row", held=self._say("cost_extra", title=titles.gather(held["rule"]), value=pl.col("value"))
        )
        held = lost.select("row").join(
            held.group_by("row").agg(pl.col("held").str.join("")), on="row", how="left", maintain_order="left"
        )
        worth, points = number(lost["worth"]), number(lost["points"].abs())
        cost = (
            pl.when(pl.col("points") < 0)
            .then(self._say("cost_penalty", worth=worth, penalty=points))
            .when(pl.col("verdict").is_in(["dupe", "excluded"]) | pl.col("made_up"))
            .then(pl.when("made_up").then(self._say("cost_made_up")).otherwise(self._say("cost_nothing")))
            .when(pl.col("worth").is_null())
            .then(self._say("cost_unknown"))
            .when(pl.col("counted"))
            .then(self._say("cost_part", worth=worth, kept=points))
            .otherwise(self._say("cost_points", worth=worth))
        )
        return cost + held["held"].fill_null("")

    def _reasons(self, lost: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, pl.Expr]]:
        """Sets of lines, each with what to say of them. A line may be in several."""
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
        voted = unpaired.join(self.judgement.votes, on="row", maintain_order="left")
        lines = voted.filter("busted_call")
        vote = {"votes": pl.col("votes"), "voters": pl.col("voters")}
        yield (
            lines,
            self._say("voted_call", logged=pl.col("worked"), call=qsos["worked"].gather(lines["winner"]), **vote),
        )
        for slot in contest.exchange.slots:
            title, flag = slot_title(slot).text(self.language), f"miscopied.{slot[0].name}"
            is_missing = pl.all_horizontal(pl.col(f"received.{field.name}").is_null() for field in slot)
            yield unpaired.filter(flag, is_missing), self._say("field_missing", field=title)
            lines = voted.filter(flag, ~is_missing)
            logged, true = (
                _written(lines, "received", slot),
                _written(qsos.select(exchange)[lines["winner"]], "received", slot),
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

    def _differences(self, paired: pl.DataFrame, theirs: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, pl.Expr]]:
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


def _tidy(text: pl.Series) -> pl.Series:
    """An entrant's line, with nothing in it that could pass for a line of the report."""
    return text.str.strip_chars().str.replace_many(_CONTROLS, [" "] * len(_CONTROLS))
