"""Team tables: which results make each team's sum."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from radiojudge.judging.evaluation import evaluate
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.questions import Question, ask
from radiojudge.rules.ranking import Members, Teams
from radiojudge.standings.tables import Member, Standing, Table, Title, ranked_entries, with_places


def team_tables(judgement: Judgement) -> Iterator[Table]:
    for rule in judgement.contest.teams:
        results: dict[str, list[Member]] = defaultdict(list)
        for part in rule.members:
            for team, entries in _candidates(rule, part, judgement).items():
                results[team] += _counted(part, entries, judgement)
        results.pop("", None)
        rows = []
        for team, members in results.items():
            best = tuple(sorted(members, key=lambda member: (-member.score, member.entry))[: rule.best])
            rows.append(Standing(None, team, sum((member.score for member in best), Decimal(0)), members=best))
        if rows:
            yield Table(
                rule.name, Title(rule, {}), rule, with_places(rows, [(row.score,) for row in rows], rule.minimum)
            )


def _candidates(rule: Teams, part: Members, judgement: Judgement) -> dict[str, list[int]]:
    teams = evaluate(rule.by, judgement.facts, judgement.contest).fill_null("").to_list()
    found = defaultdict(list)
    for number in ranked_entries(f"({rule.when}) and ({part.when})", judgement):
        if not judgement.entries[number].is_listener:
            found[teams[number]].append(number)
    return found


def _counted(part: Members, entries: list[int], judgement: Judgement) -> list[Member]:
    entries = sorted(entries, key=lambda number: -judgement.scores[number].value)
    if part.one_per_category:
        best_of = {judgement.entries[number].category: number for number in reversed(entries)}
        entries = [number for number in entries if number in best_of.values()]
    members = [
        Member(number, judgement.scores[number].value * part.factor) for number in entries for _ in range(part.copies)
    ]
    return members[: part.best]


def entries_without_a_team(judgement: Judgement) -> Iterator[Question]:
    """An entry whose subject or region is not known would drop out of its team and district unnoticed."""
    contest, facts = judgement.contest, judgement.facts
    missing: dict[int, list[str]] = defaultdict(list)
    for rule in contest.teams:
        if contest.expression(rule.by).names & {"subject", "region", "district"}:
            teamless = {number for part in rule.members for number in _candidates(rule, part, judgement).get("", [])}
            for number in teamless:
                missing[number].append(rule.name)
    for table in contest.tables:
        if "{district}" in table.name or "{subject}" in table.name:
            for number in ranked_entries(f"({table.when}) and russian and subject = ''", judgement):
                missing[number].append(table.name)
    by_region = {rule.name for rule in contest.teams if "region" in contest.expression(rule.by).names}
    for number in sorted(missing):
        name, location = judgement.entries[number].name, facts["location"][number] or "—"
        if facts["russian"][number]:
            yield ask("no_subject", "subject", entry=name, location=location, tables=missing[number])
        elif by_region.intersection(missing[number]):
            yield ask("no_region", "region", entry=name, location=location, tables=missing[number])
