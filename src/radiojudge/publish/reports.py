"""Each entrant's text report."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import polars as pl

from radiojudge.judging.entries import Entry
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.scores import Score, Total
from radiojudge.publish.folder import file_stems
from radiojudge.publish.losses import Losses
from radiojudge.publish.reasons import phrase
from radiojudge.rules.contest import Contest
from radiojudge.standings.standings import Standings
from radiojudge.standings.tables import part_title
from radiojudge.texts import Bilingual, Language, message, printable, say, spell, wording

_LINES_AT_ONCE = 520_000


class ScoreLine(NamedTuple):
    title: Bilingual
    clause: str
    claimed: Decimal | int
    final: Decimal | int


def score_lines(score: Score, contest: Contest) -> Iterator[ScoreLine]:
    """The parts of a score, as claimed and as judged. Parts that do not concern the entry are left out."""
    claimed, final = score.claimed, score.final
    yield ScoreLine(message("publish.part_qsos"), "", claimed.qsos, final.qsos)
    for rule, *values in zip(contest.points, claimed.points, final.points, strict=True):
        if any(values):
            yield ScoreLine(message("publish.part_points", title=rule.title), rule.clause, *values)
    if final.line_penalties:
        yield ScoreLine(message("publish.part_line_penalties"), "", 0, final.line_penalties)
    for factor in final.factors:
        yield ScoreLine(message("publish.part_factor", title=factor.title), factor.clause, factor.value, factor.value)
    for multiplier, *counts in zip(contest.multipliers, claimed.multipliers, final.multipliers, strict=True):
        if any(counts):
            yield ScoreLine(message("publish.part_multiplier", title=multiplier.title), multiplier.clause, *counts)
    for bonus, *counts in zip(contest.bonuses, claimed.bonuses, final.bonuses, strict=True):
        title = message("publish.part_bonus", title=bonus.title, points=bonus.points)
        yield ScoreLine(title, bonus.clause, *(count * bonus.points for count in counts))
    yield ScoreLine(message("publish.part_score"), contest.score.clause, claimed.score, final.score)


def worked_formula(total: Total, contest: Contest, language: Language) -> str:
    """`1234 × 1.1 + 200 = 1557.4`."""
    terms = total.terms(contest)
    tokens = contest.expression(contest.score.formula).tokens
    shown = [spell(terms[token], language) if token in terms else "×" if token == "*" else token for token in tokens]
    return f"{' '.join(shown).replace('( ', '(').replace(' )', ')')} = {spell(total.score, language)}"


class Reports:
    def __init__(self, standings: Standings, language: Language) -> None:
        self.standings, self.judgement, self.language = standings, standings.judgement, language
        self.contest, self.losses = standings.judgement.contest, Losses(standings.judgement, language)
        self._titles = {
            category: spell(part_title("category", category, self.contest), language)
            for category in self.contest.category_codes
        }
        self.paths = [f"reports/{stem}.txt" for stem in file_stems(entry.name for entry in self.judgement.entries)]

    def say(self, code: str, /, **values: object) -> str:
        return say(f"publish.{code}", self.language, **values) if values else wording(f"publish.{code}")[self.language]

    def parts(self) -> list[pl.DataFrame]:
        """The lines of some whole entries at a time, which bounds the memory."""
        entries = self.judgement.qsos["entry"]
        starts = sorted({entries.search_sorted(entry) for entry in entries.gather_every(_LINES_AT_ONCE)})
        return [self.judgement.qsos[start:end] for start, end in pairwise([*starts, len(entries)])]

    def write(self, losses: Iterable[pl.DataFrame], folder: Path, progress: Callable[[float], None]) -> None:
        (folder / "reports").mkdir()
        for number, text in (row for part in losses for row in part.iter_rows()):
            (folder / self.paths[number]).write_bytes(self.report(number, text))
            progress((number + 1) / len(self.paths))

    def losses_by_entry(self, qsos: pl.DataFrame) -> pl.DataFrame:
        losses = self.losses.among(qsos)
        values = {name: pl.col(name) for name in losses.columns}
        theirs = pl.when(pl.col("other_line").is_not_null()).then(
            phrase("publish.report_theirs", self.language, **values)
        )
        block = phrase("publish.report_loss", self.language, **values, theirs=theirs.otherwise(pl.lit("")))
        texts = losses.select("entry", block=block).group_by("entry").agg(pl.col("block").str.join("\n"))
        entries = pl.select(entry=pl.int_range(qsos["entry"][0], qsos["entry"][-1] + 1, dtype=pl.UInt32))
        return entries.join(texts, on="entry", how="left", maintain_order="left").select(
            "entry", pl.col("block").fill_null("").cast(pl.Binary)
        )

    def report(self, number: int, losses: bytes) -> bytes:
        """The lost QSOs come as UTF-8 and stay so, being most of the report."""
        entry = self.judgement.entries[number]
        decisions = [decision.text(self.language) for decision in entry.decisions if decision.action != "dismiss"]
        messages = [
            f"{item.file}:{item.line}: {item.text(self.language)}" for log in entry.logs for item in log.messages
        ]
        head = [*map(printable, self._head(entry)), *self._section("lost", [""])]
        rest = [
            *self._section("systematic", self._notes["systematic"][number]),
            *self._section("forgiven", self._notes["forgiven"][number]),
            *self._section("decisions", decisions),
            *self._section("messages", list(map(printable, messages))),
            *self._section("score", list(self._score(entry, self.judgement.scores[number]))),
            *self._section("places", self._notes["places"][number]),
            "",
        ]
        return b"".join(
            ["\n".join(head).encode(), losses or f"{self.say('nothing_lost')}\n".encode(), "\n".join(rest).encode()]
        )

    def _section(self, code: str, lines: list[str]) -> list[str]:
        title = self.say(f"section_{code}") if lines else ""
        return ["", title, "-" * len(title), *lines] if lines else []

    def _head(self, entry: Entry) -> Iterator[str]:
        yield self.contest.title.text(self.language)
        if self.contest.note:
            yield self.contest.note.text(self.language)
        yield ""
        yield self.say("report_for", entry=entry.name)
        if people := [person.name or person.call for person in entry.operators]:
            yield self.say("report_operators", people=people)
        if entry.category:
            yield self.say("report_category", code=entry.category, title=self._titles[entry.category])
        status = say(f"judging.status_{entry.status}", self.language)
        clause = f" ({self.say('basis_clause', clause=entry.status_clause)})" if entry.status_clause else ""
        reason = f". {entry.status_reason.text(self.language)}{clause}" if entry.status_reason else ""
        yield self.say("report_status", status=status + reason)
        yield self.say("report_files", files=[log.file for log in entry.logs])
        if entry.spare_logs:
            yield self.say("report_spare_files", files=[log.file for log in entry.spare_logs])

    def _score(self, entry: Entry, score: Score) -> Iterator[str]:
        rows = [("", self.say("column_claimed"), self.say("column_final"))]
        for title, clause, claimed, final in score_lines(score, self.contest):
            name = title.text(self.language) + (f" (§{clause})" if clause else "")
            rows.append((name, spell(claimed, self.language), spell(final, self.language)))
        width = max(len(row[0]) for row in rows)
        yield from (f"{name:{width}}  {claimed:>12}  {final:>12}" for name, claimed, final in rows)
        yield ""
        if stated := [log.claimed_score for log in entry.logs if log.claimed_score]:
            yield self.say("score_stated", score=sum(stated))
        yield self.say("score_claimed", formula=worked_formula(score.claimed, self.contest, self.language))
        yield self.say("score_judged", formula=worked_formula(score.final, self.contest, self.language))
        for decision, amount in zip(entry.penalties, score.penalties, strict=True):
            yield self.say("score_penalty", amount=amount, decision=decision)
        yield self.say("score_final", score=score.value)

    @cached_property
    def _notes(self) -> dict[str, dict[int, list[str]]]:
        """Lines for some sections, by entry."""
        notes: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
        logs = used_logs(self.judgement.entries)
        outcome = message(f"publish.systematic_{self.contest.systematic_errors.forgiven}")
        for error in self.standings.systematic_errors:
            notes["systematic"][error.entry].append(
                f"{logs[error.log].file}: {self.say('systematic', error=error.description, outcome=outcome)}"
            )
        forgiven = self.judgement.qsos.select("entry", "log", "line", "worked").filter(
            self.judgement.qsos["forgiven"] & self.judgement.qsos["counted"]
        )
        decided = {
            log.call: entry.decided("unreliable")
            for entry in self.judgement.entries
            if entry.decisions
            for log in entry.logs
        }
        for entry, log, line, worked in forgiven.iter_rows():
            notes["forgiven"][entry].append(
                f"{logs[log].file}:{line}: {worked}. {spell(decided[worked], self.language)}"
            )
        for table in self.standings.tables:
            title = table.title.text(self.language)
            for row in table.rows:
                values = {"table": table.name, "title": title, "place": row.place or "—", "size": len(table.rows)}
                if row.entry is not None:
                    notes["places"][row.entry].append(self.say("place", **values))
                for entry in dict.fromkeys(member.entry for member in row.members):
                    notes["places"][entry].append(printable(self.say("team_place", team=row.name, **values)))
        for award, won_in, row, _ in self.standings.prizes:
            if row.entry is not None:
                notes["places"][row.entry].append(
                    self.say("award", award=award.title) + (f" ({won_in.name})" if won_in else "")
                )
        for number, operator, norm, name in self.standings.ranks:
            notes["places"][number].append(
                printable(self.say("rank_earned", who=operator.name or "—", rank=norm.rank, table=name))
            )
        return notes
