"""Judges a contest's present state into a draft."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path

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
from radiojudge.standings.standings import Standings
from radiojudge.texts import LANGUAGES, InputError, Message, message


def judge_snapshot(snapshot: Snapshot, folder: Path, progress: Progress) -> Standings:
    """Writes `inputs/` and the summary."""
    progress("exporting", 0)
    snapshot.write(folder / "inputs")
    try:
        standings = inputs_in(folder / "inputs").judge(progress)
    except InputError as error:
        raise InputError(*(_with_decision_named(item, snapshot) for item in error.messages)) from None
    files = {file.name: file.pk for file in snapshot.files}
    summary = Summary(entries=list(_entries(standings, files)), questions=list(_questions(standings)), files=files)
    (folder / SUMMARY).write_bytes(summary.model_dump_json().encode())
    return standings


def make_draft(run: Run, progress: Progress) -> dict[str, object]:
    contest, results = run.contest, run.folder / "results"
    with contest.locked():
        snapshot, before = Snapshot.of(contest), latest_draft(contest)
        contest.decisions.exclude(run__state="done").update(run=run)
    standings = judge_snapshot(snapshot, run.folder, progress)
    results.mkdir()
    write_results(standings, results, contest.language, partial(progress, "writing"))
    _lines(standings).write_parquet(run.folder / LINES, row_group_size=20_000)
    for app in plugins():
        app.judged(standings, run.folder)
    # Tells whether the panel's decisions alone made the changes.
    undecided = replace(snapshot, decisions=[row for row in snapshot.decisions if not row.row]).digest
    outcome: dict[str, object] = {"digest": snapshot.digest, "undecided": undecided}
    if before:
        outcome["changes"] = compared(before.results, results)
        outcome["other_inputs"] = undecided != before.run.outcome["undecided"]
    return outcome


def _with_decision_named(item: Message, snapshot: Snapshot) -> Message:
    """The panel has never seen the table's rows, only its own decisions' numbers."""
    if item.code != "judging.in_row" or not item.file.endswith(DECISIONS):
        return item
    decision = snapshot.decisions[item.line - 2]
    return message("desk.stray_decision", number=decision.row or "—", cause=item.values["cause"])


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
    # The engine takes any penalty of the right percent for the answer. Here a penalty names the question that it is for.
    others = Decisions(rows=[row for row in standings.judgement.decisions.rows if row.action != "penalty"])
    for kind, text, evidence, proposal, clause in still_open(standings.asked, others):
        # A key lasts from run to run until the evidence changes; but one breach is never penalised twice.
        facts = frozen(evidence) if evidence else None
        changing = facts.en if facts and proposal.action != "penalty" else ""
        key = sha256(json.dumps([kind, proposal, changing]).encode()).hexdigest()[:16]
        seen[key] += 1
        key += f"-{seen[key]}"
        yield AskedQuestion(key=key, kind=kind, text=frozen(text), evidence=facts, proposal=proposal, clause=clause)


def _lines(standings: Standings) -> pl.DataFrame:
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
    )
    theirs = lines.select(pl.col("entry", "file", "line", "text", "verdict").name.prefix("other_"))[qsos["other"]]
    lines = lines.hstack(theirs)
    for language in LANGUAGES:
        why = Losses(judgement, language).among(qsos).select("row", pl.col("why").alias(f"why_{language}"))
        lines = lines.join(why, on="row", how="left", maintain_order="left")
    return lines
