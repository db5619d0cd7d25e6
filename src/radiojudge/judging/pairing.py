"""The five steps of pairing. Each takes lines that the steps before left alone, and fills the column `other`."""

from collections.abc import Sequence

import polars as pl
from rapidfuzz.distance import Levenshtein

from radiojudge.judging.matching import ALWAYS, Key, best_pairs, contested, joined, nearby, side_by_side
from radiojudge.judging.qsos import ROW, exchange_key, fingerprint
from radiojudge.rules.contest import Contest

MOST_EDITS = 2
_COMMON_CALL_LINES = 10
_MOST_CANDIDATES_WITHOUT_CALLS = 256
_COMPARED = ("minute", "told", "heard", "spare")
_GAP = (pl.col("a.minute") - pl.col("b.minute")).abs()
_AGREEMENTS = pl.sum_horizontal(pl.col("a.heard") == pl.col("b.told"), pl.col("a.told") == pl.col("b.heard"))
# Between equals, a line that can earn points gets the confirmation.
_PREFERENCE = (-_AGREEMENTS.cast(pl.Int8), _GAP, pl.col("a.spare") | pl.col("b.spare"))
_MIRRORED = {"call": "worked", "worked": "call", "told": "heard", "heard": "told"}
# Keys under which one exchange agrees, so that a crowd of other lines cannot hide the right one.
_ONE_EXCHANGE = (("told",), ("heard",))


def _mirrored(key: Sequence[str]) -> Key:
    return [_MIRRORED.get(part, part) for part in key]


def _channel(contest: Contest) -> tuple[str, ...]:
    return ("band", "mode") if contest.modes.compared else ("band",)


def _unpaired(qsos: pl.DataFrame, among: pl.Series) -> pl.DataFrame:
    lines = qsos.select("row", "call", "worked", "band", "mode", "minute", "told", "heard")
    return lines.filter(qsos["other"].is_null() & among)


def _found(
    qsos: pl.DataFrame, left: pl.DataFrame, right: pl.DataFrame, keys: Sequence[Sequence[str]], window: int | None
) -> pl.DataFrame:
    found = pl.concat([nearby(left, key, right, _mirrored(key), window) for key in keys])
    return _between_entries(qsos, found.unique() if len(keys) > 1 else found)


def _between_entries(qsos: pl.DataFrame, found: pl.DataFrame) -> pl.DataFrame:
    return found.filter(qsos["entry"].gather(found["a"]) != qsos["entry"].gather(found["b"]))


def _with_both_calls(qsos: pl.DataFrame, keys: Sequence[Sequence[str]], window: int | None) -> pl.DataFrame:
    lines = _unpaired(qsos, qsos["answerable"])
    left, right = (
        lines.filter(test) for test in (pl.col("call") < pl.col("worked"), pl.col("call") > pl.col("worked"))
    )
    return _found(qsos, left, right, [("call", "worked", *key) for key in keys], window)


def _paired(qsos: pl.DataFrame, candidates: pl.DataFrame, preference: Sequence[pl.Expr] = _PREFERENCE) -> pl.DataFrame:
    return qsos.with_columns(other=joined(qsos["other"], best_pairs(candidates, preference)))


def witnesses(qsos: pl.DataFrame, contest: Contest) -> pl.Series:
    """For each line, the one line of the other log in which everything agrees, whatever its time.

    Where there are several, as with dupes in a contest without serials, times must choose, so none is a witness.
    """

    def with_uncontested(found: pl.DataFrame) -> pl.DataFrame:
        return qsos.with_columns(other=joined(qsos["other"], found.filter(~contested(found))))

    qsos = qsos.with_columns(other=pl.lit(None, ROW))
    qsos = with_uncontested(_with_both_calls(qsos, [(*_channel(contest), "told", "heard")], ALWAYS))
    # A log that does not show what it sent can have a wrong clock too.
    return (with_uncontested(_agreeing_at_any_time(qsos, contest)) if qsos["told"].has_nulls() else qsos)["other"]


def pair_on_time(qsos: pl.DataFrame, witness: pl.Series, contest: Contest) -> pl.DataFrame:
    """Steps 1 and 2: both calls right and the times within the tolerance; the same band and mode go first."""
    tolerance, minute = contest.tolerance.minutes, qsos["minute"]
    on_time = (minute - minute.gather(witness)).abs() <= tolerance
    qsos = qsos.with_columns(other=pl.when(on_time).then(witness))
    for channel in (_channel(contest), ()):
        keys = [(*channel, *exchange) for exchange in (*_ONE_EXCHANGE, ())]
        qsos = _paired(qsos, side_by_side(qsos, _with_both_calls(qsos, keys, tolerance), _COMPARED))
    return qsos


def pair_the_rest(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Steps 3, 4 and 5."""
    qsos = _one_miscopied(qsos, contest)
    return _both_miscopied(_paired(qsos, _agreeing_at_any_time(qsos, contest)), contest)


def _one_miscopied(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Line `b` has a's call right, and `a` has b's wrong."""
    copiers, senders = _unpaired(qsos, ~qsos["listener"]), _unpaired(qsos, qsos["answerable"])
    keys = [("call", "band", *exchange) for exchange in _ONE_EXCHANGE]
    found = side_by_side(qsos, _found(qsos, copiers, senders, keys, contest.tolerance.minutes), _COMPARED)
    edits, proven = pl.col("edits"), pl.col("proven")
    found = found.with_columns(
        edits=_edits(qsos, found["a"], found["b"]), proven=(_AGREEMENTS == 2) & _has_serial(qsos, found, contest)
    ).filter(edits > 0, (edits <= MOST_EDITS) | proven)
    likely = (_AGREEMENTS == 2) & (edits == 1)
    preference = (_PREFERENCE[0], edits, *_PREFERENCE[1:])
    sure, doubtful = found.filter(proven | likely), found.remove(proven | likely)
    qsos = _paired(qsos, sure, preference)
    doubtful = doubtful.filter(*(qsos["other"].gather(doubtful[side]).is_null() for side in "ab"))
    return _paired(qsos, doubtful.remove(_names_a_real_station(qsos, doubtful["a"], contest)), preference)


def _agreeing_at_any_time(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """An exchange that one log does not show cannot disagree."""
    keys = [(*_channel(contest), *exchange) for exchange in _ONE_EXCHANGE]
    unknown = pl.sum_horizontal(pl.col("a.told").is_null(), pl.col("b.told").is_null())
    return side_by_side(qsos, _with_both_calls(qsos, keys, ALWAYS), _COMPARED).filter(_AGREEMENTS + unknown == 2)


def _both_miscopied(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    lines = _unpaired(qsos, ~qsos["listener"])
    # With no call to go by, every line of the same zones is a candidate. So only rare calls seek, but they seek widely.
    rare = lines.filter(pl.len().over("worked") < _COMMON_CALL_LINES)
    key = (*_channel(contest), "told", "heard")
    found = nearby(rare, key, lines, _mirrored(key), contest.tolerance.minutes, most=_MOST_CANDIDATES_WITHOUT_CALLS)
    found = _between_entries(qsos, found)
    for side, other in ("ab", "ba"):
        edits = _edits(qsos, found[side], found[other])
        found = found.with_columns(edits.alias(f"{side}.edits")).filter(edits <= MOST_EDITS)
    real = _names_a_real_station(qsos, pl.concat([found["a"], found["b"]]), contest)
    a_real, b_real = real[: len(found)], real[len(found) :]
    unlikely = (a_real & b_real) | (a_real & (found["a.edits"] > 1)) | (b_real & (found["b.edits"] > 1))
    found = found.filter(_has_serial(qsos, found, contest) | ~unlikely)
    preference = (pl.col("a.edits") + pl.col("b.edits"), *_PREFERENCE[1:])
    return _paired(qsos, side_by_side(qsos, found, _COMPARED), preference)


def _has_serial(qsos: pl.DataFrame, found: pl.DataFrame, contest: Contest) -> pl.Expr:
    if not (serial := contest.exchange.of_type("serial")):
        return pl.lit(False)
    serials = qsos[f"sent.{serial.name}"].is_not_null()
    return pl.lit(serials.gather(found["a"]) | serials.gather(found["b"]))


def _names_a_real_station(qsos: pl.DataFrame, suspects: pl.Series, contest: Contest) -> pl.Series:
    """Whether several entries, in lines beyond suspicion, have the suspect's call with the same fixed fields.

    In a large contest a station with a similar call is often on the band by chance, and weak evidence must not
    make a miscopy of such a good QSO.
    """
    fixed = [slot for slot in contest.exchange.slots if all(field.is_fixed for field in slot)]
    if not fixed or suspects.is_empty():
        return pl.repeat(False, len(suspects), eager=True)
    station = fingerprint("worked", exchange_key("received", fixed)).alias("station")
    every = qsos.select("row", "entry", "worked", "other", "^received[.].*$")
    named = every[suspects].select("worked", station)
    lines = every.filter(qsos["worked"].is_in(named["worked"].implode()) & ~qsos["listener"])
    is_no_miscopy = (lines["worked"] == qsos["call"].gather(lines["other"])).fill_null(True)
    lines = lines.filter(is_no_miscopy & ~pl.col("row").is_in(suspects.implode()))
    real = lines.group_by(station).agg(pl.col("entry").n_unique()).filter(pl.col("entry") >= contest.vote.entries)
    return named["station"].is_in(real["station"].implode()).fill_null(False)


def _edits(qsos: pl.DataFrame, copiers: pl.Series, senders: pl.Series) -> pl.Series:
    """How far the call that each copier logged is from the sender's."""
    copied = qsos["worked"].gather(copiers).cast(pl.String).fill_null("")
    sent = qsos["call"].gather(senders).cast(pl.String)
    return pl.Series(list(map(Levenshtein.distance, copied.to_list(), sent.to_list())), dtype=pl.Int8)
