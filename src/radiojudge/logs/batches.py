"""Reads some files together, so that their lines are split in one go."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import polars as pl

from radiojudge.columns import counting
from radiojudge.logs import cabrillo, edi, formats, listeners
from radiojudge.logs.advice import advise_on_header, advise_on_lines
from radiojudge.logs.decoding import as_utf8
from radiojudge.logs.formats import Format, Part
from radiojudge.logs.log import Log
from radiojudge.logs.repairs import Repairer, split_head
from radiojudge.logs.sources import MOST_BYTES, Source
from radiojudge.logs.spreadsheets import NoHeaderError
from radiojudge.logs.values import read_values
from radiojudge.logs.words import normal, words_frame
from radiojudge.radio.calls import is_usual_call
from radiojudge.rules.contest import Contest
from radiojudge.texts import InputError, Message, message

_LINES = {"log": pl.UInt32, "line": pl.UInt32, "text": pl.String}
# By log, then by line number.
Strays = dict[int, dict[int, str]]


@dataclass
class Batch:
    contest: Contest
    amend: Callable[[Log], Log]
    repairer: Repairer
    logs: list[Log] = field(default_factory=list)
    refusals: list[Message] = field(default_factory=list)
    _lines: list[pl.DataFrame] = field(default_factory=list)
    _words: list[pl.DataFrame] = field(default_factory=list)

    def read(self, sources: list[Source]) -> pl.DataFrame:
        """Fills `logs` and `refusals`, and gives the logs' QSO lines."""
        texts: dict[Format, list[Part]] = defaultdict(list)
        for source in sources:
            try:
                self._open(source, texts)
            except InputError as error:
                self.refusals += (replace(item, file=source.name) for item in error.messages)
        for log_format, parts in texts.items():
            self._read_texts(log_format, parts)
        lines = pl.concat(self._lines or [pl.DataFrame(schema=_LINES)], rechunk=True)
        words = pl.concat(self._words or [words_frame(counting(0), [], self.contest.exchange)], rechunk=True)
        lines = lines.hstack(read_values(words, self.contest))
        advise_on_lines(self.logs, lines, self.contest)
        for log in self.logs:
            log.messages.sort(key=lambda item: (item.line, item.code))
        return lines.drop("repair", "cut")

    def _open(self, source: Source, texts: dict[Format, list[Part]]) -> None:
        data = source.read()
        if len(data) > MOST_BYTES:
            raise InputError(message("common.too_large", megabytes=MOST_BYTES // 2**20))
        kind = formats.binary_kind(data)
        text = b"" if kind else as_utf8(data)
        if log_format := formats.text_format(text):
            formats.check_limits(text)
            texts[log_format] += list(formats.parts(source.name, text, log_format))
            return
        kind = kind or formats.kind_of_other_text(text)
        no_log = InputError(message("logs.not_a_log", kind=message(f"logs.kind_{kind}"), wanted=self._wanted()))
        if not self.contest.listeners or kind not in ("spreadsheet", "unknown"):
            raise no_log
        try:
            self._read_table(source.name, data)
        except NoHeaderError as error:
            raise (no_log if kind == "unknown" else error) from None

    def _wanted(self) -> list[Message]:
        return [message(f"logs.format_{name}") for name in self.contest.logs.formats]

    def _read_texts(self, log_format: Format, parts: list[Part]) -> None:
        module = edi if log_format == "edi" else cabrillo
        lines = _numbered_lines(parts)
        is_qso = module.are_qsos(lines["text"])
        qsos = lines.filter(is_qso)
        counts = {run["value"]: run["len"] for run in qsos["log"].rle().to_list()}
        headers: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for position, number, text in lines.filter(~is_qso).filter(pl.col("text") != "").rows():
            headers[position].append((number, text))
        numbers: list[int | None] = []
        strays: Strays = {}
        for position, part in enumerate(parts):
            tags, stray_lines = module.read_header(headers[position])
            log = self.amend(Log(part.file, log_format, tags, part.first_line, qsos=counts.get(position, 0)))
            refusal = self._refusal(log, part.text)
            numbers.append(None if refusal else len(self.logs))
            if refusal:
                self.refusals.append(refusal)
            else:
                strays[len(self.logs)] = stray_lines
                self.logs.append(log)
        if strays:
            renumbered = qsos.with_columns(log=pl.Series(numbers, dtype=pl.UInt32).gather(qsos["log"]))
            self._split(renumbered.drop_nulls("log"), log_format, strays)
        for number in strays:
            advise_on_header(self.logs[number], strays[number], self.contest)

    def _split(self, qsos: pl.DataFrame, log_format: Format, strays: Strays) -> None:
        exchange = self.contest.exchange
        logs = {number: self.logs[number] for number in strays}
        lines = qsos.with_columns(row=counting(len(qsos)))
        frames = []
        for number, log in logs.items():
            if log.is_listener:
                own, lines = lines.filter(log=number), lines.remove(log=number)
                words = listeners.cabrillo_words(own["text"].to_list(), log, self.contest, self.repairer)
                frames.append(words_frame(own["row"], words, exchange))
        if log_format == "edi":
            frames += edi.split_lines(lines, exchange, logs)
        else:
            frames += cabrillo.split_lines(lines, exchange, self.repairer, strays)
        self._lines.append(qsos)
        self._words.append(pl.concat(frames, rechunk=True).sort("row"))

    def _read_table(self, name: str, data: bytes) -> None:
        log, rows = listeners.read_table(name, data)
        log = self.amend(replace(log, qsos=len(rows)))
        if refusal := self._refusal(log, b""):
            raise InputError(refusal)
        words = listeners.table_words(rows, log, self.contest, self.repairer)
        written = [(len(self.logs), row.number, " | ".join(filter(None, row.written))) for row in rows]
        self._lines.append(pl.DataFrame(written, _LINES, orient="row"))
        self._words.append(words_frame(counting(len(rows)), words, self.contest.exchange))
        self.logs.append(log)

    def _refusal(self, log: Log, text: bytes) -> Message | None:
        def refusal(code: str, **values: object) -> Message:
            return message(f"logs.{code}", log.file, log.first_line, **values)

        if log.format != "table" and log.format not in self.contest.logs.formats:
            return refusal("barred_format", found=message(f"logs.format_{log.format}"), wanted=self._wanted())
        if log.is_listener and (not self.contest.listeners or log.format == "edi"):
            return refusal("no_listeners")
        if log.qsos > formats.MOST_QSOS:
            return refusal("too_many_lines", qsos=formats.MOST_QSOS, lines=formats.MOST_LINES)
        if not log.call:
            guess = _call_in_lines(text[:20_000].decode(errors="ignore"))
            code = "no_listener_call" if log.format == "table" else "no_call"
            return refusal(code, tag=log.call_tag, call=guess or "UA9AAA", guess=guess)
        return None if log.qsos else refusal("no_qsos")


def _numbered_lines(parts: list[Part]) -> pl.DataFrame:
    """`log` is a position in `parts`."""
    # The first line keeps Polars from taking the text for a compressed file.
    text = pl.read_lines(b"\n".join([b"-", *(part.text for part in parts), b""]), name="text")[1:].rechunk()
    first = pl.Series([part.first_line for part in parts], dtype=pl.UInt32)
    end = first + pl.Series([part.text.count(b"\n") + 1 for part in parts], dtype=pl.UInt32)
    numbers = pl.select(log=counting(len(parts)), line=pl.int_ranges(first, end, dtype=pl.UInt32))
    return numbers.explode("line").hstack(text)


def _call_in_lines(text: str) -> str:
    heads = (split_head(normal(line)) for line in text.split("\n") if line.upper().startswith("QSO:"))
    calls = Counter(head.rest[0] for head in heads if head.rest and is_usual_call(head.rest[0]))
    return calls.most_common(1)[0][0] if calls else ""
