"""Reads a contest's files: a header for each log, and all their QSO lines as one table."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import polars as pl

from radiojudge.logs import cabrillo, edi, formats, listeners
from radiojudge.logs.advice import advise_on_header, advise_on_lines
from radiojudge.logs.decoding import decode
from radiojudge.logs.formats import Format, Part
from radiojudge.logs.log import Log
from radiojudge.logs.repairs import Repairer, split_head
from radiojudge.logs.sources import MOST_BYTES, Source
from radiojudge.logs.values import has_cut_numbers, read_values
from radiojudge.logs.words import normal, words_frame
from radiojudge.radio.calls import is_usual_call
from radiojudge.rules.contest import Contest
from radiojudge.texts import InputError, Message, message

# Text is split this much at a time, which bounds the memory that splitting takes.
BATCH_CHARACTERS = 8_000_000
_LINES = {"log": pl.UInt32, "line": pl.UInt32, "text": pl.String}


@dataclass(frozen=True)
class Logs:
    logs: list[Log]
    # A row for each QSO line, in each log's order. `log` is a position in `logs`; `text` is the line as written.
    lines: pl.DataFrame
    refusals: list[Message]


class _Waiting(NamedTuple):
    file: str
    part: Part


def read_logs(
    sources: Sequence[Source],
    contest: Contest,
    amend: Callable[[Log], Log] = lambda log: log,
    progress: Callable[[float], None] = lambda _: None,
) -> Logs:
    """`amend` applies the panel's corrections to a header before anything relies on it."""
    reader = _Reader(contest, amend, Repairer(contest.exchange))
    total, done = sum(source.size for source in sources) or 1, 0
    for source in sources:
        try:
            reader.add(source)
        except InputError as error:
            reader.refusals += (replace(item, file=source.name) for item in error.messages)
        done += source.size
        progress(done / total)
    return reader.finish()


@dataclass
class _Reader:
    contest: Contest
    amend: Callable[[Log], Log]
    repairer: Repairer
    logs: list[Log] = field(default_factory=list)
    refusals: list[Message] = field(default_factory=list)
    lines: list[pl.DataFrame] = field(default_factory=list)
    words: list[pl.DataFrame] = field(default_factory=list)
    waiting: dict[Format, list[_Waiting]] = field(default_factory=lambda: defaultdict(list))
    waiting_size: int = 0

    def add(self, source: Source) -> None:
        data = source.read()
        if len(data) > MOST_BYTES:
            raise InputError(message("common.too_large", megabytes=MOST_BYTES // 2**20))
        kind = formats.binary_kind(data)
        text = "" if kind else decode(data)
        if log_format := formats.text_format(text):
            formats.check_limits(text)
            self.waiting[log_format] += [_Waiting(source.name, part) for part in formats.parts(text, log_format)]
            self.waiting_size += len(text)
            if self.waiting_size > BATCH_CHARACTERS:
                self._read_waiting()
            return
        kind = kind or formats.kind_of_other_text(text)
        if not self.contest.listeners or kind not in ("spreadsheet", "unknown"):
            raise InputError(self._no_log(kind))
        try:
            self._read_table(source.name, data)
        except InputError as error:
            is_no_table = kind == "unknown" and len(error.messages[0].values.get("columns", ())) > 2  # type: ignore[arg-type]
            raise (InputError(self._no_log(kind)) if is_no_table else error) from None

    def finish(self) -> Logs:
        self._read_waiting()
        exchange = self.contest.exchange
        no_rows = pl.Series("row", [], pl.UInt32)
        lines = pl.concat([pl.DataFrame(schema=_LINES), *self.lines], rechunk=True)
        words = pl.concat([words_frame(no_rows, [], exchange), *self.words], rechunk=True)
        self.lines, self.words = [], []
        lines = lines.hstack(read_values(words, self.contest))
        repairs = words.select("repair", cut=has_cut_numbers(words, self.contest))
        advise_on_lines(self.logs, lines, repairs, self.contest)
        for log in self.logs:
            log.messages.sort(key=lambda item: (item.line, item.code))
        return Logs(self.logs, lines, sorted(self.refusals, key=lambda item: (item.file, item.line)))

    def _no_log(self, kind: str) -> Message:
        wanted = [message(f"logs.format_{name}") for name in self.contest.logs.formats]
        return message("logs.not_a_log", kind=message(f"logs.kind_{kind}"), wanted=wanted)

    def _read_waiting(self) -> None:
        for log_format, waiting in self.waiting.items():
            if waiting:
                self._read_batch(log_format, waiting)
        self.waiting.clear()
        self.waiting_size = 0

    def _read_batch(self, log_format: Format, waiting: list[_Waiting]) -> None:
        module = edi if log_format == "edi" else cabrillo
        qsos, others = _numbered_lines([item.part for item in waiting], module.QSO_LINE)
        counts = dict(qsos["log"].value_counts().iter_rows())
        headers: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for position, number, text in others.iter_rows():
            headers[position].append((number, text))
        numbers: dict[int, int] = {}
        strays: dict[int, dict[int, str]] = {}
        for position, (file, part) in enumerate(waiting):
            tags, stray_lines = module.read_header(headers[position])
            log = self.amend(Log(file, log_format, tags, part.first_line, qsos=counts.get(position, 0)))
            if refusal := self._refusal(log, part.text):
                self.refusals.append(refusal)
            else:
                numbers[position], strays[len(self.logs)] = len(self.logs), stray_lines
                self.logs.append(log)
        qsos = qsos.with_columns(pl.col("log").replace_strict(numbers, default=None, return_dtype=pl.UInt32))
        qsos = qsos.drop_nulls("log")
        self._split(qsos, log_format, strays)
        for number in strays:
            advise_on_header(self.logs[number], strays[number], self.contest)

    def _split(self, qsos: pl.DataFrame, log_format: Format, strays: dict[int, dict[int, str]]) -> None:
        if qsos.is_empty():
            return
        exchange = self.contest.exchange
        logs = {number: self.logs[number] for number in strays}
        lines = qsos.with_columns(row=pl.int_range(pl.len(), dtype=pl.UInt32))
        frames = []
        for number, log in logs.items():
            if log.is_listener and log_format == "cabrillo":
                own = lines.filter(pl.col("log") == number)
                lines = lines.filter(pl.col("log") != number)
                words = listeners.cabrillo_words(own["text"].to_list(), log, self.contest, self.repairer)
                frames.append(words_frame(own["row"], words, exchange))
        if log_format == "edi":
            frames += edi.split_lines(lines, exchange, logs)
        else:
            frames += cabrillo.split_lines(lines, exchange, self.repairer, strays)
        self.lines.append(qsos)
        self.words.append(pl.concat(frames).sort("row"))

    def _read_table(self, name: str, data: bytes) -> None:
        log, rows = listeners.read_table(name, data)
        log = self.amend(replace(log, qsos=len(rows)))
        if refusal := self._refusal(log, ""):
            raise InputError(refusal)
        words = listeners.table_words(rows, log, self.contest, self.repairer)
        written = [
            (len(self.logs), row.number, " | ".join(" ".join(cell.split()) for cell in row.written if cell))
            for row in rows
        ]
        self.lines.append(pl.DataFrame(written, _LINES, orient="row"))
        self.words.append(
            words_frame(pl.int_range(len(rows), dtype=pl.UInt32, eager=True), words, self.contest.exchange)
        )
        self.logs.append(log)

    def _refusal(self, log: Log, text: str) -> Message | None:
        def refusal(code: str, line: int = log.first_line, **values: object) -> Message:
            return message(f"logs.{code}", log.file, line, **values)

        wanted = [message(f"logs.format_{name}") for name in self.contest.logs.formats]
        if log.format != "table" and log.format not in self.contest.logs.formats:
            return refusal("barred_format", found=message(f"logs.format_{log.format}"), wanted=wanted)
        if log.is_listener and (not self.contest.listeners or log.format == "edi"):
            return refusal("no_listeners")
        if log.qsos > formats.MOST_QSOS:
            return refusal("too_many_lines", qsos=formats.MOST_QSOS, lines=formats.MOST_LINES)
        if not log.call:
            code = "no_listener_call" if log.format == "table" else "no_call"
            return refusal(code, tag=log.call_tag, call=_call_in_lines(text) or "UA9AAA", guess=_call_in_lines(text))
        return None if log.qsos else refusal("no_qsos")


def _numbered_lines(parts: list[Part], qso_line: str) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The QSO lines and the other lines that are not empty. `log` is a position in `parts`."""
    texts = pl.DataFrame({"text": [part.text for part in parts], "first": [part.first_line for part in parts]})
    lines = (
        texts.select(pl.int_range(pl.len(), dtype=pl.UInt32).alias("log"), "first", pl.col("text").str.split("\n"))
        .select(
            "log",
            pl.int_ranges("first", pl.col("first") + pl.col("text").list.len(), dtype=pl.UInt32).alias("line"),
            "text",
        )
        .explode("line", "text")
    )
    is_qso = lines.lazy().select(pl.col("text").str.contains(qso_line)).collect().to_series()
    return lines.filter(is_qso), lines.filter(~is_qso & (lines["text"] != ""))


def _call_in_lines(text: str) -> str:
    heads = (split_head(normal(line)) for line in text.split("\n", 200)[:200] if line.upper().startswith("QSO:"))
    calls = Counter(head.rest[0] for head in heads if head.rest and is_usual_call(head.rest[0]))
    return calls.most_common(1)[0][0] if calls else ""
