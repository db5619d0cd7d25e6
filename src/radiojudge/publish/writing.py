"""Everything that `judge` writes."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from radiojudge.publish.csv_files import write_qsos, write_tables
from radiojudge.publish.json_file import write_json
from radiojudge.publish.reports import write_reports
from radiojudge.standings.standings import Standings
from radiojudge.texts import Language


def write_results(standings: Standings, folder: Path, language: Language, progress: Callable[[float], None]) -> None:
    with ThreadPoolExecutor(1) as pool:
        # Polars writes the lines while Python is busy with the rest.
        qsos = pool.submit(write_qsos, standings, folder)
        reports = write_reports(standings, folder, language, progress)
        write_tables(standings, folder, language)
        write_json(standings, reports, folder, language)
        qsos.result()
