"""Reads a release's folder: what the public may see of it, and what belongs to one receipt."""

import json
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from radiojudge.portal.judging.drafts import EntryRow, summary_in
from radiojudge.portal.judging.releasing import DIPLOMAS
from radiojudge.portal.models import Receipt, Release
from radiojudge.publish.publishing import PUBLIC


class OwnResult(NamedTuple):
    entry: EntryRow
    diplomas: list[dict[str, Any]]


def language_of(release: Release, wanted: str) -> str:
    return wanted if wanted in release.languages else str(release.languages[0])


def folder_of(release: Release, wanted_language: str) -> Path:
    return release.run.folder / language_of(release, wanted_language)


def file_of(release: Release, language: str, name: str, for_the_panel: bool) -> Path | None:
    parts = PurePosixPath(name).parts
    if not parts or any(part.startswith((".", "/")) or "\\" in part or ":" in part for part in parts):
        return None
    # The protocol has full names and birth years.
    is_public = parts[0] in PUBLIC and (release.public_protocol or not parts[0].startswith("protocol."))
    return folder_of(release, language).joinpath(*parts) if is_public or for_the_panel else None


def results_of(receipt: Receipt, release: Release) -> list[OwnResult]:
    own = set(receipt.submissions.values_list("pk", flat=True)) if receipt.trusted else set()
    diplomas = json.loads((release.run.folder / DIPLOMAS).read_bytes())
    entries = (entry for entry in summary_in(release.run.folder).entries if own.intersection(entry.files.values()))
    return [OwnResult(entry, diplomas.get(entry.name, [])) for entry in entries]
