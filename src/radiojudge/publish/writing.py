"""Everything that `judge` writes."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from radiojudge.publish.csv_files import tables_of, write_qsos, write_tables
from radiojudge.publish.json_file import write_json
from radiojudge.publish.reports import Reports
from radiojudge.publish.workbooks import write_sheet
from radiojudge.standings.standings import Standings
from radiojudge.texts import Language


def write_results(standings: Standings, folder: Path, language: Language, progress: Callable[[float], None]) -> None:
    # Polars works on the lines while Python is busy with the tables.
    with ThreadPoolExecutor(1) as pool:
        reports = Reports(standings, language)
        losses = pool.map(reports.losses_by_entry, reports.parts())
        qsos = pool.submit(write_qsos, standings, folder)
        write_tables(standings, folder, language)
        # A Russian Excel opens a CSV with commas as one column, and this is the table that judges must work from.
        write_sheet(folder / "questions.xlsx", *tables_of(standings)["questions"], language)
        write_json(standings, reports.paths, folder, language)
        reports.write(losses, folder, progress)
        qsos.result()
