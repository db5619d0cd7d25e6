"""The numbers of QSOs that stand beside a score in a table."""

import polars as pl

from radiojudge.judging.judgement import Judgement
from radiojudge.standings.tables import Table


def qso_counts(judgement: Judgement, table: Table | None = None) -> dict[int, tuple[int, int]]:
    """Claimed and counted, by entry. A table for one band counts that band alone."""
    if table and table.band:
        lines = judgement.qsos.select("entry", "band", "verdict", "counted").filter(band=table.band)
        counts = lines.group_by("entry").agg((pl.col("verdict") != "excluded").sum(), pl.col("counted").sum())
    else:
        counts = judgement.facts.select("claimed_qsos", "counted_qsos").with_row_index()
    return {number: (claimed, counted) for number, claimed, counted in counts.iter_rows()}
