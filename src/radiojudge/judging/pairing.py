"""The five steps of pairing. Each takes lines that the steps before left alone, and fills the column `other`."""

from collections.abc import Sequence

import polars as pl
from rapidfuzz.distance import Levenshtein

from radiojudge.judging.matching import ALWAYS, Key, best_pairs, joined, nearby, side_by_side
from radiojudge.judging.qsos import ROW
from radiojudge.rules.contest import Contest

MOST_EDITS = 2
_COMPARED = ("entry", "minute", "told", "heard", "spare")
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


def _unpaired(qsos: pl.DataFrame) -> pl.DataFrame:
    lines = qsos.select("row", "call", "worked", "band", "mode", "minute", "told", "heard")
    return lines.filter(qsos["other"].is_null() & ~qsos["listener"])


def _candidates(
    qsos: pl.DataFrame, left: pl.DataFrame, right: pl.DataFrame, keys: Sequence[Sequence[str]], window: int | None
) -> pl.DataFrame:
    found = pl.concat([nearby(left, key, right, _mirrored(key), window) for key in keys])
    described = side_by_side(qsos, found.unique() if len(keys) > 1 else found, _COMPARED)
    return described.filter(pl.col("a.entry") != pl.col("b.entry"))


def _with_both_calls(qsos: pl.DataFrame, keys: Sequence[Sequence[str]], window: int | None) -> pl.DataFrame:
    lines = _unpaired(qsos)
    left, right = (
        lines.filter(test) for test in (pl.col("call") < pl.col("worked"), pl.col("call") > pl.col("worked"))
    )
    return _candidates(qsos, left, right, [("call", "worked", *key) for key in keys], window)


def _paired(qsos: pl.DataFrame, candidates: pl.DataFrame, preference: Sequence[pl.Expr] = _PREFERENCE) -> pl.DataFrame:
    return qsos.with_columns(other=joined(qsos["other"], best_pairs(candidates, preference)))


def witnesses(qsos: pl.DataFrame, contest: Contest) -> pl.Series:
    """For each line, the other log's line in which everything agrees, whatever its time."""
    qsos = qsos.with_columns(other=pl.lit(None, ROW))
    return _paired(qsos, _with_both_calls(qsos, [(*_channel(contest), "told", "heard")], ALWAYS))["other"]


def pair_on_time(qsos: pl.DataFrame, witness: pl.Series, contest: Contest) -> pl.DataFrame:
    """Steps 1 and 2: both calls right and the times within the tolerance; the same band and mode go first."""
    tolerance, minute = contest.tolerance.minutes, qsos["minute"]
    on_time = (minute - minute.gather(witness)).abs() <= tolerance
    qsos = qsos.with_columns(other=pl.when(on_time).then(witness))
    for channel in (_channel(contest), ()):
        keys = [(*channel, *exchange) for exchange in (*_ONE_EXCHANGE, ())]
        qsos = _paired(qsos, _with_both_calls(qsos, keys, tolerance))
    return qsos


def pair_the_rest(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    return _both_miscopied(_times_apart(_one_miscopied(qsos, contest), contest), contest)


def _one_miscopied(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Step 3: line `b` has a's call right, and `a` has b's wrong."""
    lines = _unpaired(qsos)
    keys = [("call", "band", *exchange) for exchange in _ONE_EXCHANGE]
    candidates = _candidates(qsos, lines, lines, keys, contest.tolerance.minutes)
    candidates = candidates.with_columns(edits=_edits(qsos, candidates["a"], candidates["b"]))
    both_with_serial = pl.lit(False)
    if serial := contest.exchange.of_type("serial"):
        serials = qsos[f"sent.{serial.name}"].is_not_null()
        both_with_serial = (_AGREEMENTS == 2) & (serials.gather(candidates["a"]) | serials.gather(candidates["b"]))
    candidates = candidates.filter(pl.col("edits") > 0, (pl.col("edits") <= MOST_EDITS) | both_with_serial)
    return _paired(qsos, candidates, (_PREFERENCE[0], pl.col("edits"), *_PREFERENCE[1:]))


def _times_apart(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Step 4. An exchange that one log does not show cannot disagree."""
    keys = [(*_channel(contest), *exchange) for exchange in _ONE_EXCHANGE]
    unknown = pl.sum_horizontal(pl.col("a.told").is_null(), pl.col("b.told").is_null())
    return _paired(qsos, _with_both_calls(qsos, keys, ALWAYS).filter(_AGREEMENTS + unknown == 2))


def _both_miscopied(qsos: pl.DataFrame, contest: Contest) -> pl.DataFrame:
    """Step 5."""
    lines = _unpaired(qsos)
    candidates = _candidates(qsos, lines, lines, [(*_channel(contest), "told", "heard")], contest.tolerance.minutes)
    for side, other_side in ("ab", "ba"):
        edits = _edits(qsos, candidates[side], candidates[other_side])
        candidates = candidates.with_columns(edits.alias(f"{side}.edits")).filter(edits <= MOST_EDITS)
    return _paired(qsos, candidates, (pl.col("a.edits") + pl.col("b.edits"), *_PREFERENCE[1:]))


def _edits(qsos: pl.DataFrame, copiers: pl.Series, senders: pl.Series) -> pl.Series:
    """How far the call that each copier logged is from the sender's."""
    copied = qsos["worked"].gather(copiers).cast(pl.String).fill_null("")
    sent = qsos["call"].gather(senders).cast(pl.String)
    return pl.Series(list(map(Levenshtein.distance, copied.to_list(), sent.to_list())), dtype=pl.Int8)
