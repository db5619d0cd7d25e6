"""Each entry's score and status."""

from dataclasses import asdict
from decimal import Decimal
from typing import NamedTuple

from radiojudge.rules.contest import Contest
from radiojudge.rules.variables import SCORE_VARIABLES, variables
from radiojudge.simulate.frames import first_that_holds, frame_of, holds, numbers
from radiojudge.simulate.model import Station
from radiojudge.simulate.scores import ALL_BANDS, Sums


class Result(NamedTuple):
    station: Station
    status: str
    score: Decimal
    # Only bands with counted QSOs.
    band_scores: dict[str, Decimal]
    # The values of the rule file's result variables.
    facts: dict[str, object]


def results_of(contest: Contest, sums: dict[Station, Sums]) -> list[Result]:
    scores = _scores(contest, sums)
    rows = [
        station.facts
        | {count.name: 0 for count in contest.counts}
        | dict(own.counts)
        | {
            "counted_qsos": own.by_band[ALL_BANDS].counted_qsos,
            "score": scores[station][ALL_BANDS],
            "status": "ranked" if station.category else "checklog",
        }
        for station, own in sums.items()
    ]
    frame = frame_of(rows, variables(contest, "result"))
    rules = first_that_holds(contest, frame, [rule.when for rule in contest.statuses])
    results = []
    for station, facts, rule in zip(sums, rows, rules, strict=True):
        if station.category and rule is not None:
            facts["status"] = contest.statuses[rule].status
        score = scores[station].pop(ALL_BANDS)
        results.append(Result(station, str(facts["status"]), score, scores[station], facts))
    return results


def _scores(contest: Contest, sums: dict[Station, Sums]) -> dict[Station, dict[str, Decimal]]:
    factors = dict.fromkeys(sums, Decimal(1))
    entries = frame_of([station.facts for station in sums], variables(contest, "entry"))
    for rule in contest.factors:
        for station, fits in zip(sums, holds(contest, entries, rule.when), strict=True):
            factors[station] *= rule.value if fits else 1
    rows = {
        (station, band): asdict(tally)
        | {"factor": factors[station]}
        | ({} if contest.multipliers else {"multipliers": 1})
        for station, own in sums.items()
        for band, tally in own.by_band.items()
        if band == ALL_BANDS or tally.counted_qsos
    }
    totals = numbers(contest, frame_of(list(rows.values()), SCORE_VARIABLES), contest.score.formula)
    scores: dict[Station, dict[str, Decimal]] = {station: {} for station in sums}
    for (station, band), score in zip(rows, totals, strict=True):
        scores[station][band] = max(score, Decimal(0))
    return scores
