"""Each entrant's text report."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import polars as pl

from radiojudge.judging.entries import Entry
from radiojudge.judging.scores import Score
from radiojudge.publish.folder import file_stems
from radiojudge.publish.losses import Losses
from radiojudge.publish.notes import forgiven_lines, systematic_notes
from radiojudge.publish.reasons import phrase
from radiojudge.publish.score_parts import score_lines, worked_formula
from radiojudge.standings.standings import Standings
from radiojudge.standings.tables import part_title
from radiojudge.texts import Language, printable, say, spell, wording

_LINES_AT_ONCE = 520_000


class Reports:
    def __init__(self, standings: Standings, language: Language) -> None:
        self.standings, self.judgement, self.language = standings, standings.judgement, language
        self.contest, self.losses = standings.judgement.contest, Losses(standings.judgement, language)
        self._titles = {
            category: spell(part_title("category", category, self.contest), language)
            for category in self.contest.category_codes
        }
        self._systematic = systematic_notes(standings, language)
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
            *self._section("systematic", self._systematic[number]),
            *self._section("forgiven", self._forgiven[number]),
            *self._section("decisions", decisions),
            *self._section("messages", list(map(printable, messages))),
            *self._section("score", list(self._score(entry, self.judgement.scores[number]))),
            *self._section("places", self._places[number]),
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
    def _forgiven(self) -> dict[int, list[str]]:
        entries, notes = self.judgement.entries, defaultdict(list)
        decided = {log.call: entry.decided("unreliable") for entry in entries if entry.decisions for log in entry.logs}
        for entry, file, line, worked in forgiven_lines(self.judgement):
            notes[entry].append(f"{file}:{line}: {worked}. {spell(decided[worked], self.language)}")
        return notes

    @cached_property
    def _places(self) -> dict[int, list[str]]:
        """With awards and ranks."""
        notes = defaultdict(list)
        for table in self.standings.tables:
            title = table.title.text(self.language)
            for row in table.rows:
                values = {"table": table.name, "title": title, "place": row.place or "—", "size": len(table.rows)}
                if row.entry is not None:
                    notes[row.entry].append(self.say("place", **values))
                for entry in dict.fromkeys(member.entry for member in row.members):
                    notes[entry].append(printable(self.say("team_place", team=row.name, **values)))
        for award, won_in, row, _ in self.standings.prizes:
            if row.entry is not None:
                notes[row.entry].append(self.say("award", award=award.title) + (f" ({won_in.name})" if won_in else ""))
        for number, operator, norm, name in self.standings.ranks:
            notes[number].append(
                printable(self.say("rank_earned", who=operator.name or "—", rank=norm.rank, table=name))
            )
        return notes
