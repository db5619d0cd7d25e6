"""The cross-check: corrects systematic errors, pairs the lines, and marks every difference."""

import polars as pl

from radiojudge.columns import categories_in
from radiojudge.judging.band_runs import true_bands
from radiojudge.judging.clocks import clock_offsets
from radiojudge.judging.listeners import pair_observations
from radiojudge.judging.pairing import pair_on_time, pair_the_rest, witnesses
from radiojudge.judging.qsos import of_other, slot_value
from radiojudge.logs.advice import tour_column
from radiojudge.logs.values import is_missing
from radiojudge.rules.contest import Contest


def paired_lines(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Adds `other`; and `clock_error` and `band_error`, which are corrected if the contest forgives them."""
    forgiving = contest.systematic_errors.forgiven != "none"
    with_logs = categories_in(qsos["call"].filter(~qsos["listener"]))
    qsos = qsos.with_columns(
        answerable=pl.col("worked").is_in(with_logs.implode()).fill_null(False) & ~pl.col("listener")
    )
    witness = witnesses(qsos, contest)
    qsos = qsos.with_columns(clock_error=clock_offsets(qsos, witness, contest), written_band="band")
    if forgiving:
        qsos = qsos.with_columns(pl.col("minute") - pl.col("clock_error"))
    qsos = pair_on_time(qsos, witness, contest)
    qsos = qsos.with_columns(band_error=true_bands(qsos, contest))
    if forgiving and qsos["band_error"].count():
        khz = pl.when(pl.col("band_error").is_null()).then("khz")
        qsos = pair_on_time(qsos.with_columns(band=pl.coalesce("band_error", "band"), khz=khz), witness, contest)
    qsos = pair_observations(pair_the_rest(qsos, contest), contest)
    return _kept_inside_the_contest(qsos, contest) if forgiving else qsos


def _kept_inside_the_contest(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """A corrected time is an estimate, so at the contest's edge the other log's time stands."""
    corrected = qsos.select("row", "minute", "other").filter(qsos["clock_error"] != 0)
    minute, theirs = pl.col("minute"), pl.col("theirs")
    pushed_out = corrected.with_columns(theirs=qsos["minute"].gather(corrected["other"])).filter(
        tour_column(contest, minute).is_null(),
        tour_column(contest, theirs).is_not_null(),
        (minute - theirs).abs() <= contest.tolerance.minutes,
    )
    return qsos.with_columns(qsos["minute"].clone().scatter(pushed_out["row"], pushed_out["theirs"]))


def with_own_faults(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """What each line miscopied, by its pair. A field that is missing is a miscopy, with or without a pair."""
    paired = pl.col("other").is_not_null()
    flags: dict[str, pl.Expr] = {}
    for slot in contest.exchange.slots:
        differs = slot_value("received", slot) != of_other(slot_value("sent", slot))
        unsent = paired if contest.exchange.missing_sent == "miscopy" else pl.lit(False)
        # A listener need not log the report.
        missing = is_missing("received", slot) & (~pl.col("listener") | (slot[0].type != "rst"))
        flags |= {
            f"miscopied.{field.name}": missing | differs.fill_null(unsent & ~pl.col("listener")) for field in slot
        }
    wrong_call = pl.col("worked").ne_missing(of_other("call"))
    if qsos["listener"].any():
        # The counterpart is right if it is whom the heard station logged, or whom it really worked.
        named = (pl.col("counterpart").eq_missing(call) for call in (of_other("worked"), of_other(of_other("call"))))
        wrong_call |= pl.col("listener") & ~pl.any_horizontal(named)
    return qsos.with_columns(**flags, paired=paired, busted_call=paired & wrong_call)


def with_shared_faults(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """What the two lines disagree on, and what the other side miscopied."""
    qsos = qsos.with_columns(
        busted_exchange=pl.any_horizontal(f"miscopied.{field.name}" for field in contest.exchange.fields)
    )
    at_fault = pl.col("paired") & (contest.systematic_errors.forgiven == "other")
    faults = {
        "band_mismatch": (pl.col("band") != of_other("band")) | (at_fault & pl.col("band_error").is_not_null()),
        "mode_mismatch": (pl.col("mode") != of_other("mode")) & contest.modes.compared,
        "time_mismatch": ((pl.col("minute") - of_other("minute")).abs() > contest.tolerance.minutes)
        | (at_fault & (pl.col("clock_error") != 0)),
        "other_busted_call": of_other("busted_call") & ~pl.col("listener"),
        "other_busted_exchange": of_other("busted_exchange") & ~pl.col("listener"),
    }
    return qsos.with_columns(fault.fill_null(False).alias(name) for name, fault in faults.items())
