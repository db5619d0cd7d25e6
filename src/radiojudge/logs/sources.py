"""Finds the files to read in the paths that a judge gives: files, folders and ZIP archives."""

# Paths stay strings here: with ten thousand files pathlib is slow, and its `exists` can raise.
# ruff: noqa: PTH100, PTH110, PTH116, PTH123

import io
import os
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from radiojudge.texts import InputError, Message, message, printable
from radiojudge.texts.system import cause_of

MOST_BYTES = 20 * 2**20
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_ARCHIVED_FILES = 50_000
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", ".ds_store", "__macosx", ".git")
_TEXT_SUFFIXES = (".log", ".cbr", ".edi", ".txt")
_BROKEN_ARCHIVE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)


@dataclass(frozen=True)
class Source:
    """A file that is not read yet. `read` raises InputError."""

    name: str
    size: int
    read: Callable[[], bytes]

    @classmethod
    def of(cls, name: str, data: bytes) -> "Source":
        return cls(name, len(data), lambda: data)


def find_sources(paths: Iterable[Path], unpack: bool = True, skip: Iterable[Path] = ()) -> list[Source]:
    """Each is named by its whole path. `skip` names files and folders to pass over inside folders."""
    skipped = {path.resolve() for path in skip}
    found: dict[str, list[Source]] = {}
    for given in paths:
        if not os.path.exists(given):
            raise InputError(message("logs.no_such_path", path=str(given)))
        for path in _walk(str(given), skipped) if given.is_dir() else [str(given)]:
            source, is_archive = file_source(path), _is_archive(path, path)
            found.setdefault(os.path.abspath(path), _unpacked(source, path) if unpack and is_archive else [source])
    return [source for sources in found.values() for source in sources]


def _is_archive(name: str, content: str | io.BytesIO) -> bool:
    return name.lower().endswith(".zip") or (not name.lower().endswith(_TEXT_SUFFIXES) and zipfile.is_zipfile(content))


def would_unpack(name: str, data: bytes) -> bool:
    """Whether `find_sources` would give this file's members, or a refusal, in place of the file itself."""
    if not _is_archive(name, io.BytesIO(data)):
        return False
    archive = _opened(Source.of(name, data))
    return archive is None or not _is_office_document(archive)


def _is_office_document(archive: zipfile.ZipFile) -> bool:
    """It is a ZIP only inside."""
    return not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())


def with_short_names(sources: list[Source]) -> list[Source]:
    """A file goes by its own name, with as many of its folders as it takes to tell it from a namesake."""
    paths = [printable(source.name).replace("\\", "/") for source in sources]
    names = [path.rpartition("/")[2] for path in paths]
    for depth in range(2, 6):
        if not (shared := _namesakes(names, paths)):
            break
        names = [
            "/".join(path.split("/")[-depth:]) if name.casefold() in shared else name
            for name, path in zip(names, paths, strict=True)
        ]
    seen: Counter[str] = Counter()
    named = []
    for source, name in zip(sources, names, strict=True):
        seen[name.casefold()] += 1
        count = seen[name.casefold()]
        named.append(Source(name if count == 1 else f"{name} ({count})", source.size, source.read))
    return named


def _namesakes(names: list[str], paths: list[str]) -> set[str]:
    """Those that folders can tell apart. Case tells nothing, since a decision may name a file in any."""
    files = {(name.casefold(), path.casefold()) for name, path in zip(names, paths, strict=True)}
    return {name for name, count in Counter(name for name, _ in files).items() if count > 1}


def file_source(path: Path | str) -> Source:
    try:
        size = os.stat(path).st_size
    except OSError as error:
        return _refused(str(path), message("common.cannot_read", cause=cause_of(error)))
    return Source(str(path), size, partial(_read_file, path, size)) if size <= MOST_BYTES else _too_large(str(path))


def _walk(folder: str, skipped: set[Path]) -> Iterator[str]:
    # Resolving every path would be slow.
    skipped_names = {path.name for path in skipped}
    try:
        with os.scandir(folder) as listing:
            found = sorted(listing, key=lambda item: item.name)
    except OSError:
        yield folder  # Reading it will say what is wrong.
        return
    for item in found:
        if _is_system_file(item.name) or (item.name in skipped_names and Path(item).resolve() in skipped):
            continue
        if item.is_dir(follow_symlinks=False):
            yield from _walk(item.path, skipped)
        elif item.is_file() or not Path(item).exists():  # A pipe would block for ever; a broken link is reported.
            yield item.path


def _is_system_file(name: str) -> bool:
    return name.lower() in _SYSTEM_FILES or name.startswith(("._", "~$"))


def _read_file(path: Path | str, size: int) -> bytes:
    try:
        # A pipe or a device has no size, and may have no end.
        with open(path, "rb", buffering=0 if size else -1) as file:
            return file.readall() if isinstance(file, io.FileIO) else file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(message("common.cannot_read", cause=cause_of(error))) from None


def _refused(name: str, cause: Message) -> Source:
    def fail() -> bytes:
        raise InputError(cause)

    return Source(name, 0, fail)


def _too_large(name: str) -> Source:
    return _refused(name, message("common.too_large", megabytes=MOST_BYTES // 2**20))


def _unpacked(source: Source, path: str) -> list[Source]:
    try:
        return _members(source, zipfile.ZipFile(path), _Allowance(MOST_UNPACKED_BYTES, MOST_ARCHIVED_FILES), depth=1)
    except InputError as error:
        return [_refused(source.name, error.messages[0])]
    except (PermissionError, FileNotFoundError) as error:
        return [_refused(source.name, message("common.cannot_read", cause=cause_of(error)))]
    except _BROKEN_ARCHIVE:
        return [_refused(source.name, message("logs.broken_archive"))]


@dataclass
class _Allowance:
    """What an archive, with the archives inside it, may still unpack."""

    size: int
    files: int

    def spend(self, members: list[zipfile.ZipInfo]) -> None:
        self.size -= sum(member.file_size for member in members)
        self.files -= len(members)
        if self.size < 0 or self.files < 0:
            limits = {"megabytes": MOST_UNPACKED_BYTES // 2**20, "files": MOST_ARCHIVED_FILES}
            raise InputError(message("logs.archive_too_large", **limits))


def _members(source: Source, archive: zipfile.ZipFile, allowance: _Allowance, depth: int) -> list[Source]:
    if _is_office_document(archive):
        archive.close()
        return [source]
    allowance.spend(archive.infolist())
    sources = []
    for member in archive.infolist():
        inner_name = _member_name(member)
        if inner_name.endswith("/") or any(map(_is_system_file, inner_name.split("/"))):
            continue
        name = f"{source.name}/{inner_name}"
        inner = Source(name, member.file_size, partial(_read_member, archive, member))
        if member.file_size > MOST_BYTES:
            sources.append(_too_large(name))
        elif depth == 1 and name.lower().endswith(".zip") and (nested := _opened(inner)):
            sources += _members(inner, nested, allowance, depth + 1)
        else:
            sources.append(inner)
    return sources or [_refused(source.name, message("logs.empty_archive"))]


def _opened(source: Source) -> zipfile.ZipFile | None:
    try:
        return zipfile.ZipFile(io.BytesIO(source.read()))
    except (InputError, *_BROKEN_ARCHIVE):
        return None


def _member_name(member: zipfile.ZipInfo) -> str:
    """Russian Windows packs names in CP866 and macOS in UTF-8, both without saying so."""
    name = member.filename
    if not member.flag_bits & 0x800 and name == member.orig_filename.replace(os.sep, "/"):
        try:
            name = name.encode("cp437").decode("utf-8")
        except UnicodeDecodeError:
            name = name.encode("cp437").decode("cp866")
    return name.replace("\\", "/")


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Only these two methods stop unpacking at the size that we ask for.
    if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(message("logs.locked_archive"))
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except _BROKEN_ARCHIVE:
        raise InputError(message("logs.broken_archive")) from None
