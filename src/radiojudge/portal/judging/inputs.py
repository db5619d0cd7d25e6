"""A contest as the files that `judge` takes. The portal's own runs judge such a folder, so the two cannot differ."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from typing import cast

import tomli_w

from radiojudge.api import Inputs
from radiojudge.judging.decisions import COLUMNS, Action, Decision
from radiojudge.judging.roster import Roster, read_roster
from radiojudge.logs.formats import OLD_OFFICE, binary_kind
from radiojudge.logs.sources import Source
from radiojudge.portal.intake.deadlines import Calendar
from radiojudge.portal.models import Contest, StoredFile, Submission
from radiojudge.portal.models import Decision as StoredDecision
from radiojudge.portal.moments import written
from radiojudge.publish.csv_files import write_csv
from radiojudge.texts import LANGUAGES, say, wording

RULES, DECISIONS, SETTINGS = "rules.toml", "decisions.csv", "settings.toml"
_PNG = b"\x89PNG"


def roster_of(contest: Contest) -> Roster:
    if contest.roster is None:
        return {}
    return read_roster(Source.of("roster", contest.roster.read()), contest.rules)


@lru_cache(maxsize=1)
def our_version() -> str:
    return version("radiojudge")


@dataclass(frozen=True)
class Snapshot:
    """The contest at one moment."""

    contest: Contest
    files: list[Submission]
    decisions: list[Decision]
    settings: dict[str, object]

    @classmethod
    def of(cls, contest: Contest) -> "Snapshot":
        """Lock the contest first, unless it is only to look."""
        files = list(contest.submissions.filter(state="current").defer("read_as"))
        decisions = [*_at_intake(contest, files), *_of_the_panel(contest)]
        return cls(contest, files, decisions, contest.publication | {"protests": list(_protests(contest))})

    @property
    def digest(self) -> str:
        """Of all that verdicts, scores and places depend on."""
        contest, files = self.contest, [(file.name, file.file_id, file.pk) for file in self.files]
        rules = (contest.rules_text, contest.rule_files, contest.roster_id, contest.norms_id, contest.language)
        return sha256(json.dumps([our_version(), rules, files, self.decisions], sort_keys=True).encode()).hexdigest()

    def write(self, folder: Path) -> None:
        contest = self.contest
        (folder / "logs").mkdir(parents=True)
        for file in self.files:
            (folder / "logs" / file.name).write_bytes(StoredFile.objects.get(pk=file.file_id).read())
        for name, text in (contest.rule_files | {RULES: contest.rules_text}).items():
            (folder / name).write_bytes(text.encode())
        write_csv(folder / DECISIONS, COLUMNS, map(cells_of, self.decisions), contest.language)
        for name, table in (("roster", contest.roster), ("norms", contest.norms)):
            if table:
                (folder / f"{name}.{_table_suffix(table.read())}").write_bytes(table.read())
        pictures = {}
        for name, picture in (("logo", contest.logo), ("background", contest.background)):
            if picture:
                pictures[name] = f"{name}.{'png' if picture.read().startswith(_PNG) else 'jpg'}"
                (folder / pictures[name]).write_bytes(picture.read())
        (folder / SETTINGS).write_bytes(tomli_w.dumps(self.settings | {"diplomas": pictures}).encode())


def cells_of(decision: Decision) -> tuple[object, ...]:
    """Without its sign, a small percent would be taken for a spreadsheet's fraction."""
    value = f"{decision.value.rstrip('% ')}%" if decision.action == "penalty" else decision.value
    return decision._replace(value=value)[: len(COLUMNS)]


def table_in(folder: Path, name: str) -> Path | None:
    return next((path for suffix in ("csv", "xlsx", "xls") if (path := folder / f"{name}.{suffix}").exists()), None)


def inputs_in(folder: Path) -> Inputs:
    roster, norms = table_in(folder, "roster"), table_in(folder, "norms")
    return Inputs.find(folder / RULES, folder / "logs", roster, folder / DECISIONS, norms)


def _table_suffix(data: bytes) -> str:
    return "xls" if data.startswith(OLD_OFFICE) else "xlsx" if binary_kind(data) else "csv"


def _at_intake(contest: Contest, files: list[Submission]) -> Iterator[Decision]:
    """What the entrants' forms and the deadlines imply. These come first, so the panel's word outranks them."""
    calendar, language = Calendar(contest), contest.language
    for file in files:
        late = file.arrived if calendar.is_late(file) else None
        if not (file.completion or late) or not file.reading.call:
            continue
        for line in file.completion:
            reason = say("intake.completed_by_form", language)
            yield Decision("header", file=file.name, value=line, author=file.call, reason=reason)
        if late and (deadline := calendar.deadline_for(file.call)):
            clause = contest.rules.deadlines.clause if contest.rules.deadlines else ""
            reason = say("intake.came_late", language, arrived=written(late), deadline=written(deadline))
            reason += f" ({say('publish.basis_clause', language, clause=clause)})" if clause else ""
            yield Decision(
                "status", file=file.name, value="checklog", author=say("intake.robot", language), reason=reason
            )


def _of_the_panel(contest: Contest) -> Iterator[Decision]:
    """`row` holds the stored decision's id."""
    for made in contest.decisions.filter(undone=None).select_related("submission"):
        # A dismissal with no kind closes a question of the portal's, which the engine never asks.
        if not made.has_lapsed and (made.action != "dismiss" or made.value):
            yield as_row(made)


def as_row(made: StoredDecision) -> Decision:
    file = made.submission.name if made.submission else ""
    return Decision(
        cast(Action, made.action), made.entry, file, made.line, made.value, made.tour, made.author, made.reason, made.pk
    )


def _protests(contest: Contest) -> Iterator[dict[str, object]]:
    for protest in contest.protests.all():
        record: dict[str, object] = {"by": protest.by, "date": protest.filed.date(), "matter": protest.matter}
        if protest.outcome:
            verdicts = wording(f"portal.protest_{protest.outcome}")
            record["outcome"] = {
                name: f"{verdicts[name]}. {protest.answer} ({protest.answered_by})" for name in LANGUAGES
            }
        yield record
