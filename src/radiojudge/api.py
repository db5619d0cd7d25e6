"""The pipeline from end to end, as the command line and other programs use it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from radiojudge.judging.decisions import Decisions, read_decisions
from radiojudge.judging.judgement import judge_logs
from radiojudge.judging.roster import Roster, read_roster
from radiojudge.logs.reading import Logs, read_logs
from radiojudge.logs.sources import Source, file_source, find_sources, with_short_names
from radiojudge.publish.csv_files import tables_of
from radiojudge.publish.folder import replacing
from radiojudge.publish.writing import write_results
from radiojudge.rules.contest import Contest
from radiojudge.rules.loading import load_rules
from radiojudge.standings.ranks import Norm, read_norms
from radiojudge.standings.standings import Standings, rank
from radiojudge.texts import InputError, Language, message, spell

PathLike = str | Path
# Told a stage (`reading`, `judging`, `writing`) and how much of it is done, from 0 to 1.
Progress = Callable[[str, float], None]


def _silent(stage: str, done: float) -> None:
    pass


@dataclass(frozen=True)
class Inputs:
    """All that a run depends on."""

    contest: Contest
    sources: list[Source]
    roster: Roster
    decisions: Decisions
    norms: list[Norm]

    @classmethod
    def find(
        cls,
        rules: PathLike,
        logs: PathLike | Iterable[PathLike],
        roster: PathLike | None = None,
        decisions: PathLike | None = None,
        norms: PathLike | None = None,
        out: Path | None = None,
        other_files: Iterable[Path] = (),
    ) -> "Inputs":
        """The panel's own files and the output may lie among the logs, and are not taken for logs."""
        contest = load_rules(rules)
        paths = [Path(logs)] if isinstance(logs, str | Path) else [Path(path) for path in logs]
        if out and any(path.resolve() == out.resolve() for path in paths):
            raise InputError(message("publish.out_is_logs"))
        own_files = [Path(path) for path in (rules, roster, decisions, norms, out, *other_files) if path]
        return cls(
            contest,
            with_short_names(find_sources(paths, skip=own_files)),
            read_roster(file_source(Path(roster)), contest) if roster else {},
            read_decisions(file_source(Path(decisions)), contest) if decisions else Decisions(),
            read_norms(file_source(Path(norms)), contest) if norms else [],
        )

    def read(self, progress: Progress = _silent) -> Logs:
        amend = partial(self.decisions.amended, roster=self.roster)
        read = read_logs(self.sources, self.contest, amend, partial(progress, "reading"))
        if not read.logs:
            raise InputError(*read.refusals, message("judging.no_logs"))
        return read

    def judge(self, progress: Progress = _silent, read: Logs | None = None) -> Standings:
        report = partial(progress, "judging")
        return rank(
            judge_logs(read or self.read(progress), self.contest, self.roster, self.decisions, progress=report),
            self.norms,
        )


class Results:
    """A judged contest."""

    def __init__(self, standings: Standings) -> None:
        self._standings = standings

    def table(self, name: str, language: Language = "en") -> list[dict[str, Any]]:
        """The rows of `entries`, `standings`, `awards`, `ranks`, `questions` or `messages`, as in the CSV files."""
        header, rows = tables_of(self._standings)[name]

        def cell(value: object) -> object:
            return value if value is None or isinstance(value, int | Decimal) else spell(value, language)

        return [dict(zip(header, map(cell, row), strict=True)) for row in rows]

    def write(self, out: PathLike, language: Language = "en") -> None:
        """The files that `radiojudge judge` writes. On failure the folder stays as it was."""
        with replacing(Path(out)) as folder:
            write_results(self._standings, folder, language, lambda _: None)


def judge(
    rules: PathLike,
    logs: PathLike | Iterable[PathLike],
    *,
    roster: PathLike | None = None,
    decisions: PathLike | None = None,
    norms: PathLike | None = None,
) -> Results:
    """Judges files, folders or ZIP archives by a bundled contest's id or a rule file. Raises InputError."""
    return Results(Inputs.find(rules, logs, roster, decisions, norms).judge())
