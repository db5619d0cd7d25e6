"""Work on many files at once, for the background."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from radiojudge.api import Progress
from radiojudge.logs.sources import find_sources
from radiojudge.portal import audit, jobs
from radiojudge.portal.intake.names import as_sent, safe_name
from radiojudge.portal.intake.reading import Note
from radiojudge.portal.intake.receiving import Arrival, Incoming, examine, read_again, receive
from radiojudge.portal.models import Contest, data_folder
from radiojudge.texts import InputError


def queue_unpacking(contest: Contest, uploads: Iterable[tuple[str, Iterable[bytes]]]) -> None:
    """Each upload is a name and its chunks."""
    data_folder().joinpath("drafts").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=data_folder() / "drafts") as scratch:
        waiting, names = Path(scratch) / "files", []
        for number, (name, chunks) in enumerate(uploads):
            suffix = ".zip" * name.lower().endswith(".zip")
            path = waiting / str(number) / (safe_name(as_sent(name[: len(name) - len(suffix)]), ()) + suffix)
            path.parent.mkdir(parents=True)
            with path.open("wb") as file:
                file.writelines(chunks)
            names.append(name)
        with contest.locked():
            waiting.rename(jobs.queue(contest, "unpack").folder)
            audit.record(contest, "portal.did_upload_logs", file=", ".join(names))


def unpack(contest: Contest, folder: Path, author: str, progress: Progress) -> dict[str, object]:
    """Takes in the panel's files and archives as logs that came in time. Doing it twice adds nothing."""
    sources = find_sources([folder])
    by_call: dict[str, list[Incoming]] = defaultdict(list)
    unopened = []
    for number, source in enumerate(sources):
        progress("reading", number / len(sources))
        try:
            file = examine(contest, source.name, source.read(), "panel")
            by_call[file.reading.call].append(file)
        except InputError as error:
            unopened.append({"file": as_sent(source.name), **Note.of(error.messages[0]).model_dump(mode="json")})
    known = set(contest.submissions.values_list("pk", flat=True))
    counts: Counter[str] = Counter()
    for number, files in enumerate(by_call.values()):
        progress("storing", number / len(by_call))
        for received in receive(contest, files, Arrival("panel", author, at=None)):
            assert received.submission
            is_new = received.submission.pk not in known
            known.add(received.submission.pk)
            counts["known" if not is_new else received.submission.state if received.reading.call else "unread"] += 1
    return {"counts": dict(counts), "unopened": unopened}


def reread(contest: Contest, progress: Progress) -> dict[str, object]:
    """After the rules have changed, so that receipts and the list of logs say what judging will."""
    files = list(contest.submissions.all())
    for number, file in enumerate(files):
        progress("reading", number / len(files))
        contest.submissions.filter(pk=file.pk, completion=file.completion).update(read_as=read_again(file))
    return {}
