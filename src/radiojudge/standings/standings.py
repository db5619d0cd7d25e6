"""A judged contest, complete with its tables, awards, ranks and the list for the panel."""

from dataclasses import dataclass

from radiojudge.judging.findings import SystematicError, findings, systematic_errors
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.questions import Question, still_open
from radiojudge.judging.sanctions import proposed_sanctions
from radiojudge.standings.awards import Prize, prizes
from radiojudge.standings.ranks import EarnedRank, Norm, earned_ranks
from radiojudge.standings.tables import Table, entry_tables
from radiojudge.standings.teams import entries_without_a_team, team_tables


@dataclass(frozen=True)
class Standings:
    judgement: Judgement
    tables: list[Table]
    prizes: list[Prize]
    norms: list[Norm]
    ranks: list[EarnedRank]
    systematic_errors: list[SystematicError]
    # The open ones, and all that were asked.
    questions: list[Question]
    asked: list[Question]


def rank(judgement: Judgement, norms: list[Norm]) -> Standings:
    tables = [*entry_tables(judgement), *team_tables(judgement)]
    ranks, on_ranks = earned_ranks(judgement, tables, norms)
    errors = systematic_errors(judgement.qsos)
    questions = [
        *findings(judgement, errors),
        *proposed_sanctions(judgement, errors),
        *entries_without_a_team(judgement),
        *on_ranks,
    ]
    unsettled = still_open(questions, judgement.decisions)
    return Standings(judgement, tables, prizes(judgement, tables), norms, ranks, errors, unsettled, questions)
