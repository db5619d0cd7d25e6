"""Writes the logs, the roster and the expected results."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from radiojudge.simulate.cabrillo import cabrillo_log
from radiojudge.simulate.edi import edi_log
from radiojudge.simulate.line_variables import LineVariables
from radiojudge.simulate.model import Line, Station
from radiojudge.simulate.results import Result, results_of
from radiojudge.simulate.scores import judge
from radiojudge.simulate.setting import Setting
from radiojudge.simulate.tables import standings
from radiojudge.texts import plain_number

# Entries are judged a batch at a time, to bound the memory.
BATCH_LINES = 50_000
ANY = "*"


class Output:
    def __init__(self, setting: Setting, out: Path) -> None:
        self._setting = setting
        self._out = out
        self._results: list[Result] = []
        self.logs = 0
        self.lines = 0

    def write(self, entrants: list[Station], variables: LineVariables, progress: Callable[[float], None]) -> None:
        for folder in ("logs", "expected"):
            (self._out / folder).mkdir(parents=True, exist_ok=True)
        qsos = self._write_logs(entrants, variables, progress)
        self._csv("expected/qsos.csv", "file,line,verdict,counted,points,#fault", qsos)
        results = sorted(self._results, key=lambda result: result.station.name)
        self._csv("expected/entries.csv", "entry,category,status,claimed_qsos,counted_qsos,score", map(_entry, results))
        places = ((*row[:3], plain_number(row.score)) for row in standings(self._setting.contest, results))
        self._csv("expected/standings.csv", "table,place,name,score", places)
        if rostered := [station for station in entrants if station.rostered]:
            self._csv("roster.csv", "entry,category,subject,tour,call,code", _roster(rostered))

    def _csv(self, name: str, columns: str, rows: Iterable[Iterable[object]]) -> None:
        with (self._out / name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(columns.split(","))
            writer.writerows(rows)

    def _write_logs(
        self, entrants: list[Station], variables: LineVariables, progress: Callable[[float], None]
    ) -> Iterator[tuple[object, ...]]:
        """Yields the expected row of each line that it writes."""
        plain = cache(plain_number)
        for batch in _batches(entrants):
            judged = judge(self._setting, variables, batch)
            results = results_of(self._setting.contest, judged.sums)
            ranked = {result.station for result in results if result.status == "ranked"}
            places = {line: place for station in batch for line, place in self._write_entry(station)}
            for line, verdict, counted, points in zip(*judged[:4], strict=True):
                earned = (int(counted), plain(points)) if line.station in ranked else (ANY, ANY)
                fault = line.fault or (line.other.fault and f"other side: {line.other.fault}")
                yield *places[line], verdict, *earned, fault
            self._results += results
            self.lines += len(judged.lines)
            progress(len(self._results) / len(entrants))

    def _write_entry(self, station: Station) -> Iterator[tuple[Line, tuple[str, int]]]:
        """Yields each line with its file and number."""
        setting = self._setting
        suffix = ".edi" if setting.edi else ".log" if station.spelling.habit % 2 else ".cbr"
        for title, lines in setting.files(station.written()).items():
            rows, before = (edi_log if setting.edi else cabrillo_log)(setting, station, lines)
            name = re.sub(r"[^A-Za-z0-9]", "_", title) + suffix
            (self._out / "logs" / name).write_bytes(station.spelling.encode(rows))
            self.logs += 1
            yield from ((line, (name, number)) for number, line in enumerate(lines, before + 1))


def _batches(entrants: list[Station]) -> Iterator[list[Station]]:
    batch: list[Station] = []
    lines = 0
    for station in entrants:
        batch.append(station)
        lines += len(station.lines)
        if lines >= BATCH_LINES or station is entrants[-1]:
            yield batch
            batch, lines = [], 0


def _entry(result: Result) -> tuple[object, ...]:
    facts = result.facts
    earned = (facts["counted_qsos"], plain_number(result.score)) if result.status == "ranked" else (ANY, ANY)
    return result.station.name, facts["category"] or ANY, result.status, facts["claimed_qsos"], *earned


def _roster(stations: list[Station]) -> Iterator[tuple[object, ...]]:
    for station in stations:
        for tour, (call, values) in enumerate(zip(station.calls, station.exchanges, strict=True), 1):
            code = next(
                (value for field, value in zip(station.fields, values, strict=True) if field.type == "code"), ""
            )
            yield station.name, station.facts["category"], station.place.subject, tour, call, code
