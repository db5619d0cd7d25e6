"""The latest run's results, as the desk reads them."""

import csv
from decimal import Decimal
from functools import cached_property, lru_cache
from pathlib import Path

import polars as pl
from pydantic import BaseModel

from radiojudge.judging.decisions import Decision
from radiojudge.portal.judging.inputs import Snapshot
from radiojudge.portal.models import Contest, Run
from radiojudge.rules.base import Text

SUMMARY, LINES = "summary.json", "lines.parquet"


class EntryRow(BaseModel):
    name: str
    # Of its reports and pages.
    stem: str
    calls: list[str]
    # The files in use, by name, with their submissions' ids.
    files: dict[str, int]
    category: str
    status: str
    status_reason: Text | None
    claimed_qsos: int
    counted_qsos: int
    claimed_score: Decimal
    score: Decimal


class AskedQuestion(BaseModel):
    key: str
    kind: str
    text: Text
    evidence: Text | None
    proposal: Decision
    clause: str


class Summary(BaseModel):
    entries: list[EntryRow]
    questions: list[AskedQuestion]
    # Every file that the run was given, the refused and the spare too.
    files: dict[str, int]


@lru_cache(maxsize=8)
def summary_in(folder: Path) -> Summary:
    return Summary.model_validate_json((folder / SUMMARY).read_bytes())


class Draft:
    def __init__(self, run: Run) -> None:
        self.run, self.results, self.summary = run, run.folder / "results", summary_in(run.folder)

    @cached_property
    def is_fresh(self) -> bool:
        return bool(self.run.outcome["digest"] == Snapshot.of(self.run.contest).digest)

    def entry(self, name: str) -> EntryRow | None:
        return next((entry for entry in self.summary.entries if entry.name == name), None)

    def table(self, name: str) -> list[dict[str, str]]:
        """One of the CSV files of `judge`, such as `awards`."""
        with (self.results / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    @property
    def lines(self) -> pl.LazyFrame:
        """Every QSO line; `running.py` names the columns."""
        return pl.scan_parquet(self.run.folder / LINES, glob=False, hive_partitioning=False)

    def most_wanted(self, most: int) -> pl.DataFrame:
        """The stations that sent no log, by how many entries worked them."""
        absent = self.lines.filter(pl.col("verdict").is_in(["no_log", "unique"])).group_by("worked")
        counts = absent.agg(entries=pl.col("entry").n_unique(), lines=pl.len(), lost=(~pl.col("counted")).sum())
        return counts.sort("entries", "lines", "worked", descending=[True, True, False]).head(most).collect()


def latest_draft(contest: Contest) -> Draft | None:
    run = contest.runs.filter(kind="judge", state="done").defer("order").last()
    # A draft can be made again, so a backup need not hold it.
    return Draft(run) if run and (run.folder / SUMMARY).exists() else None
