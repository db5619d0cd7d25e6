"""Runs a command and measures it."""

import os
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from time import perf_counter
from typing import NamedTuple


class Measured(NamedTuple):
    seconds: float
    # These two are NaN where the system does not tell.
    peak_megabytes: float
    cpu_seconds: float


def measure(arguments: list[str]) -> Measured:
    """Of `python <arguments>`, with its children. Fails if the command does."""
    with tempfile.TemporaryFile() as errors:
        started = perf_counter()
        process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=errors)
        if hasattr(os, "wait4"):
            together = [0.0]
            ended = threading.Event()
            threading.Thread(target=_watch, args=(process.pid, together, ended), daemon=True).start()
            _, status, usage = os.wait4(process.pid, 0)
            ended.set()
            process.returncode = os.waitstatus_to_exitcode(status)
            largest = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
            measured = Measured(perf_counter() - started, max(largest, *together), usage.ru_utime + usage.ru_stime)
        else:
            process.wait()
            measured = Measured(perf_counter() - started, float("nan"), float("nan"))
        if process.returncode:
            errors.seek(0)
            raise SystemExit(f"{' '.join(arguments)} failed:\n{errors.read().decode(errors='replace')}")
    return measured


def radiojudge(*arguments: object) -> Measured:
    return measure(["-m", "radiojudge", *map(str, arguments)])


def _watch(pid: int, together: list[float], ended: threading.Event) -> None:
    while not ended.wait(0.25):
        together.append(_resident_megabytes(pid))


def _resident_megabytes(pid: int) -> float:
    with suppress(OSError, IndexError):
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = (
            child for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
        )
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(_resident_megabytes(int(child)) for child in children)
    return 0


def floor_seconds(logs: Path) -> float:
    """What plain Python takes to read every file and split every line into its fields, with no start-up."""
    started = perf_counter()
    for path in logs.iterdir():
        separator = ";" if path.suffix.lower() == ".edi" else None
        for line in path.read_bytes().decode("latin-1").splitlines():
            line.split(separator)
    return perf_counter() - started
