"""Each lost QSO with its other side, reason, clause and cost. Built in columns, since a loop would be slow."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from radiojudge.columns import map_distinct, plain_numbers, replaced
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.scores import extras
from radiojudge.judging.verdicts import VERDICTS, outcomes
from radiojudge.publish.reasons import Reasons, Value, phrase
from radiojudge.rules.base import Rule
from radiojudge.rules.contest import Contest
from radiojudge.rules.scoring import Outcome
from radiojudge.texts import Language, say


def clause_of(verdict: str, outcome: Outcome, category_code: str, contest: Contest) -> str:
    """Empty where the regulation is silent."""
    category = contest.category(category_code)
    is_listener = contest.listeners and category_code == contest.listeners.category
    rules: dict[str, Sequence[Rule | None]] = {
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
    clauses = (rule.clause for rule in rules.get(verdict, []) if rule and rule.clause)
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
        reasons = Reasons(self.judgement, self.language).of(lost)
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


def _tidy(text: pl.Series) -> pl.Series:
    """An entrant's line, with nothing in it that could pass for a line of the report."""
    return replaced(text.str.strip_chars(), r"[\x00-\x1f\x7f-\x9f\u2028-\u202e]", " ")
