"""The last minutes before a deadline: many entrants send their logs to a real server at once."""

import os
import runpy
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

from tests.portal.postgresql import PostgreSQL
from tests.portal.serving import Server, post_log

LOGS, CLIENTS, ALONE = 1000, 50, 20


def run(rules: str, logs: Path) -> Iterator[tuple[object, ...]]:
    files = sorted(logs.iterdir())
    yield "SQLite", *_rush(rules, files, "", processes=1)
    programs = runpy.run_path("run.py")["find_postgresql"]()
    if not programs:
        raise SystemExit("PostgreSQL's programs are not found.")
    with PostgreSQL.running(programs, durable=True) as database:
        yield "PostgreSQL", *_rush(rules, files, database.create("one"), processes=1)
        yield "PostgreSQL, two processes", *_rush(rules, files, database.create("two"), processes=2)


def _rush(rules: str, files: list[Path], database_url: str, processes: int) -> tuple[object, ...]:
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))

        def command(*arguments: object) -> None:
            words = [sys.executable, "-m", "radiojudge", *map(str, arguments), "--data", str(scratch / "data")]
            subprocess.run(words, env=os.environ | {"DATABASE_URL": database_url}, capture_output=True, check=True)

        # The logs that are timed alone go to a contest of their own, so that the rush meets none of them.
        spare = scratch / "spare.toml"
        shown = subprocess.run([sys.executable, "-m", "radiojudge", "rules", "show", rules], capture_output=True)
        spare.write_bytes(shown.stdout.replace(rules.encode(), b"spare"))
        for name in (rules, spare):
            command("contest", "add", name, "--deadline", "2199-01-01T00:00")
        servers = [stack.enter_context(Server(scratch / "data", database_url=database_url)) for _ in range(processes)]

        def send(contest: str, number: int) -> tuple[int, float]:
            data, started = files[number].read_bytes(), perf_counter()
            status, _ = post_log(servers[number % processes].url, contest, files[number].name, data)
            return status, perf_counter() - started

        alone = median(send("spare", number)[1] for number in range(0, len(files), len(files) // ALONE - 1))
        started = perf_counter()
        with ThreadPoolExecutor(CLIENTS) as pool:
            answers = list(pool.map(send, [rules] * len(files), range(len(files))))
        seconds = perf_counter() - started
        for server in servers:
            server.kill()
        command("contest", "export", rules, "--out", scratch / "out")
        kept = {path.read_bytes() for path in (scratch / "out" / "logs").iterdir()}
    slowest = quantiles((took for _, took in answers), n=20)[-1]
    taken, lost = sum(status == 201 for status, _ in answers), sum(path.read_bytes() not in kept for path in files)
    figures = (f"{alone:.3f}", f"{slowest:.2f}", f"{slowest / alone:.0f}", f"{len(files) / seconds:.1f}")
    return f"{taken:,} of {len(files):,}", lost, *figures
