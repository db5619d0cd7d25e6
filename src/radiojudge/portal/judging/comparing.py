"""What differs between two runs, in a form that can be stored and shown."""

from collections.abc import Sequence
from pathlib import Path

from radiojudge.publish.changes import compare_folders, listed

KINDS = ("scores", "places", "awards", "ranks", "verdicts")
MOST_ROWS = 500


def compared(before: Path, after: Path, kinds: Sequence[str] = KINDS) -> list[dict[str, object]]:
    """A group for each kind that has changed."""
    found = compare_folders(before, after)
    return [
        {"kind": kind, "count": len(found[kind]), "rows": listed(found[kind].head(MOST_ROWS))}
        for kind in kinds
        if len(found[kind])
    ]
