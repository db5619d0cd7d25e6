"""Everything that `judge` writes."""

from collections.abc import Callable
from pathlib import Path

from radiojudge.publish.csv_files import write_qsos, write_tables
from radiojudge.publish.json_file import write_json
from radiojudge.publish.reports import write_reports
from radiojudge.standings.standings import Standings
from radiojudge.texts import Language


def write_results(standings: Standings, folder: Path, language: Language, progress: Callable[[float], None]) -> None:
    write_qsos(standings, folder)
    write_tables(standings, folder, language)
    write_json(standings, write_reports(standings, folder, language, progress), folder, language)
