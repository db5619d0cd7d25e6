"""How a score is made up, as both the report and the site show it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from radiojudge.judging.scores import Score, Total
from radiojudge.rules.contest import Contest
from radiojudge.texts import Bilingual, Language, message, spell


class ScoreLine(NamedTuple):
    title: Bilingual
    clause: str
    claimed: Decimal | int
    final: Decimal | int


def score_lines(score: Score, contest: Contest) -> Iterator[ScoreLine]:
    """The parts of a score, as claimed and as judged. Parts that do not concern the entry are left out."""
    claimed, final = score.claimed, score.final
    yield ScoreLine(message("publish.part_qsos"), "", claimed.qsos, final.qsos)
    for rule, *values in zip(contest.points, claimed.points, final.points, strict=True):
        if any(values):
            yield ScoreLine(message("publish.part_points", title=rule.title), rule.clause, *values)
    if final.line_penalties:
        yield ScoreLine(message("publish.part_line_penalties"), "", 0, final.line_penalties)
    for factor in final.factors:
        yield ScoreLine(message("publish.part_factor", title=factor.title), factor.clause, factor.value, factor.value)
    for multiplier, *counts in zip(contest.multipliers, claimed.multipliers, final.multipliers, strict=True):
        if any(counts):
            yield ScoreLine(message("publish.part_multiplier", title=multiplier.title), multiplier.clause, *counts)
    for bonus, *counts in zip(contest.bonuses, claimed.bonuses, final.bonuses, strict=True):
        title = message("publish.part_bonus", title=bonus.title, points=bonus.points)
        yield ScoreLine(title, bonus.clause, *(count * bonus.points for count in counts))
    yield ScoreLine(message("publish.part_score"), contest.score.clause, claimed.score, final.score)


def worked_formula(total: Total, contest: Contest, language: Language) -> str:
    """`1234 × 1.1 + 200 = 1557.4`."""
    terms = total.terms(contest)
    tokens = contest.expression(contest.score.formula).tokens
    shown = [spell(terms[token], language) if token in terms else "×" if token == "*" else token for token in tokens]
    return f"{' '.join(shown).replace('( ', '(').replace(' )', ')')} = {spell(total.score, language)}"
