"""Reads a contest's files: a header for each log, and all their QSO lines as one table."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import polars as pl

from radiojudge.logs.batches import Batch
from radiojudge.logs.log import Log
from radiojudge.logs.repairs import Repairer
from radiojudge.logs.sources import Source
from radiojudge.rules.contest import Contest
from radiojudge.texts import Message

# Files are read this much at a time, which bounds the memory that splitting takes.
BATCH_BYTES = 15 * 2**20
# While one batch is in Polars, another's headers are in Python.
BATCHES_AT_ONCE = 3


@dataclass(frozen=True)
class Logs:
    logs: list[Log]
    # A row for each QSO line, log after log. `log` is a position in `logs`; `text` is the line as written.
    lines: pl.DataFrame
    refusals: list[Message]


def read_logs(
    sources: Sequence[Source],
    contest: Contest,
    amend: Callable[[Log], Log] = lambda log: log,
    progress: Callable[[float], None] = lambda _: None,
) -> Logs:
    """`amend` applies the panel's corrections to a header before anything relies on it."""
    repairer = Repairer(contest.exchange)

    def read(files: list[Source]) -> tuple[list[Log], list[Message], pl.DataFrame]:
        batch = Batch(contest, amend, repairer)
        return batch.logs, batch.refusals, batch.read(files)

    groups = list(_in_groups(sources))
    logs: list[Log] = []
    refusals: list[Message] = []
    frames = []
    with ThreadPoolExecutor(BATCHES_AT_ONCE) as pool:
        for done, (accepted, refused, lines) in enumerate(pool.map(read, groups), 1):
            frames.append(lines.with_columns(pl.col("log") + len(logs)))
            logs += accepted
            refusals += refused
            progress(done / len(groups))
    return Logs(logs, pl.concat(frames), sorted(refusals, key=lambda item: (item.file, item.line)))


def _in_groups(sources: Sequence[Source]) -> Iterator[list[Source]]:
    start = size = 0
    for position, source in enumerate(sources):
        if size > BATCH_BYTES:
            yield list(sources[start:position])
            start, size = position, 0
        size += source.size
    yield list(sources[start:])
