"""Puts a run's files into the output folder all at once, and names files safely."""

import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from radiojudge.texts import InputError, message
from radiojudge.texts.system import cause_of

# Shows that a folder's other outputs are ours to replace.
MARKER = "results.json"
_WORK_PREFIX = ".radiojudge-"
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)


@contextmanager
def replacing(out: Path, marker: str = MARKER) -> Iterator[Path]:
    """Gives an empty folder, whose files replace their namesakes in `out` if all goes well.

    Folders are replaced only where the file `marker` shows that they are ours.
    """
    try:
        out.mkdir(parents=True, exist_ok=True)
        _finish_interrupted(out)
        work = Path(tempfile.mkdtemp(prefix=_WORK_PREFIX, dir=out))
        try:
            (work / "new").mkdir()
            yield work / "new"
            _swap(work, out, marker)
        finally:
            _put_back(work, out)
    except OSError as error:
        path = str(error.filename or out)
        raise InputError(message("publish.cannot_write", path=path, cause=cause_of(error))) from None


def _swap(work: Path, out: Path, marker: str) -> None:
    names = sorted(path.name for path in (work / "new").iterdir())
    if not (out / marker).exists() and (foreign := [name for name in names if (out / name).is_dir()]):
        raise InputError(message("publish.foreign_folder", path=str(out / foreign[0])))
    (work / "old").mkdir()
    # A file that Excel holds open cannot be moved, and that shows before anything new is in place.
    for name in names:
        if (out / name).exists():
            (out / name).rename(work / "old" / name)
    for name in names:
        (work / "new" / name).rename(out / name)
    (work / "old").rename(work / "replaced")


def _put_back(work: Path, out: Path) -> None:
    """Undoes a swap that did not end, then clears up."""
    for old in (work / "old").iterdir() if (work / "old").is_dir() else ():
        if (out / old.name).exists():
            (out / old.name).rename(work / "new" / old.name)
        old.rename(out / old.name)
    shutil.rmtree(work, ignore_errors=True)


def _finish_interrupted(out: Path) -> None:
    for work in out.glob(f"{_WORK_PREFIX}*"):
        _put_back(work, out)


def file_stems(names: Iterable[str]) -> list[str]:
    """A stem for each name that any file system takes, different even where case is ignored."""
    stems, taken = [], set()
    for name in names:
        stem = re.sub(r"[^\w-]", "_", name)[:60] or "_"
        stem += "_" * bool(_RESERVED_ON_WINDOWS.fullmatch(stem))
        unique, number = stem, 1
        while unique.casefold() in taken:
            number += 1
            unique = f"{stem}~{number}"
        taken.add(unique.casefold())
        stems.append(unique)
    return stems
