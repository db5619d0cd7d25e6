"""Judges a contest's present state into a draft."""

import json
import shutil
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import cast

import polars as pl

from radiojudge.api import Progress
from radiojudge.columns import plain_numbers
from radiojudge.judging.decisions import Decisions
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.questions import still_open
from radiojudge.portal.intake.reading import frozen
from radiojudge.portal.judging.comparing import compared
from radiojudge.portal.judging.drafts import LINES, SUMMARY, AskedQuestion, EntryRow, Summary, latest_draft
from radiojudge.portal.judging.inputs import DECISIONS, Snapshot, inputs_in
from radiojudge.portal.models import Run
from radiojudge.portal.plugins import plugins
from radiojudge.publish.folder import file_stems
from radiojudge.publish.losses import Losses
from radiojudge.publish.writing import write_results
from radiojudge.rules.base import Text
from radiojudge.standings.standings import Standings
from radiojudge.texts import LANGUAGES, InputError, Message


class _Misfits(InputError):
    """Nothing is wrong but that some of the panel's decisions no longer fit: by their ids, why."""

    def __init__(self, error: InputError, causes: dict[int, Text]) -> None:
        super().__init__(*error.messages)
        self.causes = causes


def judge_snapshot(snapshot: Snapshot, folder: Path, progress: Progress) -> Standings:
    """Writes `inputs/` and the summary."""
    progress("exporting", 0)
    shutil.rmtree(folder / "inputs", ignore_errors=True)
    snapshot.write(folder / "inputs")
    try:
        standings = inputs_in(folder / "inputs").judge(progress)
    except InputError as error:
        in_rows = [item for item in error.messages if item.code == "judging.in_row" and item.file.endswith(DECISIONS)]
        causes = {
            snapshot.decisions[item.line - 2].row: frozen(cast(Message, item.values["cause"])) for item in in_rows
        }
        raise _Misfits(error, causes) if causes and all(causes) else error from None
    files = {file.name: file.pk for file in snapshot.files}
    summary = Summary(entries=list(_entries(standings, files)), questions=list(_questions(standings)), files=files)
    (folder / SUMMARY).write_bytes(summary.model_dump_json().encode())
    return standings


def make_draft(run: Run, progress: Progress) -> dict[str, object]:
    contest, results, before = run.contest, run.folder / "results", latest_draft(run.contest)
    snapshot, standings = _judge_what_fits(run, progress)
    _note_changed_calls(snapshot, standings)
    results.mkdir()
    write_results(standings, results, contest.language, partial(progress, "writing"))
    _lines(standings, snapshot).write_parquet(run.folder / LINES, row_group_size=20_000)
    for app in plugins():
        app.judged(standings, run.folder)
    # Tells whether the panel's decisions alone made the changes.
    undecided = replace(snapshot, decisions=[row for row in snapshot.decisions if not row.row]).digest
    outcome: dict[str, object] = {"digest": snapshot.digest, "undecided": undecided}
    if before:
        outcome["changes"] = compared(before.results, results)
        outcome["other_inputs"] = undecided != before.run.outcome["undecided"]
    return outcome


def _judge_what_fits(run: Run, progress: Progress) -> tuple[Snapshot, Standings]:
    """A decision whose entry has gone must not stop the judging. It lapses aloud, for as long as it does not fit."""
    contest = run.contest
    contest.decisions.exclude(misfit={}).update(misfit={})
    while True:
        with contest.locked():
            snapshot = Snapshot.of(contest)
            contest.decisions.exclude(run__state="done").update(run=run)
        try:
            return snapshot, judge_snapshot(snapshot, run.folder, progress)
        except _Misfits as misfits:
            for number, cause in misfits.causes.items():
                contest.decisions.filter(pk=number).update(misfit=cause.model_dump())


def _note_changed_calls(snapshot: Snapshot, standings: Standings) -> None:
    entries = standings.judgement.entries
    calls = {log.file: log.call for entry in entries for log in (*entry.logs, *entry.spare_logs)}
    for file in snapshot.files:
        changed = "" if calls.get(file.name, file.call) == file.call else calls[file.name]
        if changed != file.judged_as:
            snapshot.contest.submissions.filter(pk=file.pk).update(judged_as=changed)


def _entries(standings: Standings, files: dict[str, int]) -> Iterator[EntryRow]:
    judgement = standings.judgement
    stems = file_stems(entry.name for entry in judgement.entries)
    counts = judgement.facts.select("claimed_qsos", "counted_qsos").iter_rows(named=True)
    for entry, score, stem, qsos in zip(judgement.entries, judgement.scores, stems, counts, strict=True):
        yield EntryRow(
            name=entry.name,
            stem=stem,
            calls=list(dict.fromkeys(log.call for log in entry.logs)),
            files={log.file: files[log.file] for log in entry.logs},
            category=entry.category,
            status=entry.status,
            status_reason=frozen(entry.status_reason) if entry.status_reason else None,
            claimed_score=score.claimed.score,
            score=score.value,
            **qsos,
        )


def _questions(standings: Standings) -> Iterator[AskedQuestion]:
    seen: Counter[str] = Counter()
    # The engine takes any penalty of the right percent for the answer. Here a penalty names its question.
    others = Decisions(rows=[row for row in standings.judgement.decisions.rows if row.action != "penalty"])
    for kind, text, evidence, proposal, clause in still_open(standings.asked, others):
        # A key lasts from run to run until the evidence changes; but one breach is never penalised twice.
        facts = frozen(evidence) if evidence else None
        changing = facts.en if facts and proposal.action != "penalty" else ""
        key = sha256(json.dumps([kind, proposal, changing]).encode()).hexdigest()[:16]
        seen[key] += 1
        key += f"-{seen[key]}"
        yield AskedQuestion(key=key, kind=kind, text=frozen(text), evidence=facts, proposal=proposal, clause=clause)


def _lines(standings: Standings, snapshot: Snapshot) -> pl.DataFrame:
    judgement = standings.judgement
    qsos = judgement.qsos
    names = pl.Series([entry.name for entry in judgement.entries], dtype=pl.String)
    files = pl.Series([log.file for log in used_logs(judgement.entries)], dtype=pl.String)
    lines = qsos.select(
        "row",
        "line",
        "text",
        "minute",
        "tour",
        "counted",
        "withdrawn",
        pl.col("call", "worked", "band", "mode", "verdict").cast(pl.String),
        points=plain_numbers(qsos["points"]).cast(pl.String),
        entry=names.gather(qsos["entry"]),
        file=files.gather(qsos["log"]),
        submission=files.replace_strict({file.name: file.pk for file in snapshot.files}).gather(qsos["log"]),
    )
    theirs = lines.select(pl.col("entry", "file", "line", "text", "verdict").name.prefix("other_"))[qsos["other"]]
    lines = lines.hstack(theirs)
    for language in LANGUAGES:
        why = Losses(judgement, language).among(qsos).select("row", pl.col("why").alias(f"why_{language}"))
        lines = lines.join(why, on="row", how="left", maintain_order="left")
    return lines
