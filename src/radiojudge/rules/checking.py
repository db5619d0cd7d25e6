"""Faults that show only when a rule file's parts are read together."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import get_args

from radiojudge.radio.bands import BANDS
from radiojudge.rules.base import Scope
from radiojudge.rules.contest import Contest
from radiojudge.rules.expression_faults import expression_fault
from radiojudge.rules.expressions import FUNCTIONS, KEYWORDS
from radiojudge.rules.ranking import TABLE_SPLITS
from radiojudge.rules.variables import FAULTS, SCORE_VARIABLES, variables
from radiojudge.rules.walking import Key, formulas
from radiojudge.texts import Message, message, suggestion

Fault = tuple[Key, Message]
# A line with another verdict never earns points, whatever a rule file says.
_CREDITABLE = {*FAULTS, "not_in_log", "unique", "no_log", "ok"}


def faults(contest: Contest) -> list[Fault]:
    found = [*_repeated_names(contest), *_references(contest), *_tours(contest), *_outcomes(contest)]
    found += [*_segments(contest), *_terms(contest)]
    # A bad name or term would be reported again in every expression that uses it.
    return found or list(_expressions(contest))


def _repeated_names(contest: Contest) -> Iterator[Fault]:
    taken = {*KEYWORDS, *FUNCTIONS, *SCORE_VARIABLES, *variables(contest, "checked_line")}
    taken |= variables(contest.model_copy(update={"counts": []}), "result").keys()
    yield from _repeats(("terms",), "name", [term.name for term in contest.terms], taken)
    yield from _repeats(("counts",), "name", [count.name for count in contest.counts], taken)
    yield from _repeats(("exchange", "fields"), "name", [field.name for field in contest.exchange.fields], set())
    listeners = {contest.listeners.category} if contest.listeners else set()
    yield from _repeats(("categories",), "code", [category.code for category in contest.categories], listeners)
    tables: set[str] = set()
    yield from _repeats(("tables",), "name", [table.name for table in contest.tables], tables)
    yield from _repeats(("teams",), "name", [table.name for table in contest.teams], tables)


def _repeats(key: Key, last: str, names: list[str], taken: set[str]) -> Iterator[Fault]:
    for index, name in enumerate(names):
        if name in taken:
            yield (*key, index, last), message("rules.name_taken", name=name)
        taken.add(name)


def _among(key: Key, values: Iterable[object], known: Iterable[object]) -> Iterator[Fault]:
    choices = [str(choice) for choice in known]
    for value in map(str, values):
        if value and value not in choices:
            yield key, message("rules.bad_choice", value=value, cure=suggestion(value, choices))


def _references(contest: Contest) -> Iterator[Fault]:
    slots = [slot[0].name for slot in contest.exchange.slots]
    for index, field in enumerate(contest.exchange.fields):
        yield from _among(("exchange", "fields", index, "instead_of"), [field.instead_of], slots)
        if field.values:
            yield from _among(("exchange", "fields", index, "aliases"), field.aliases.values(), field.values)
    for index, category in enumerate(contest.categories):
        yield from _among(("categories", index, "bands"), category.bands, contest.bands.names)
        yield from _among(("categories", index, "modes"), category.modes, contest.modes.names)
        yield from _among(("categories", index, "tours"), category.tours, range(1, len(contest.tours) + 1))
    for index, table in enumerate(contest.tables):
        yield from _among(("tables", index, "name"), re.findall(r"{(.*?)}", table.name), TABLE_SPLITS)
    entry_tables = [table.name for table in contest.tables]
    tables = entry_tables + [table.name for table in contest.teams]
    for index, award in enumerate(contest.awards):
        yield from _among(("awards", index, "tables"), award.tables, tables)
        earlier = [other.id for other in contest.awards[:index] if other.id]
        yield from _among(("awards", index, "unless"), [award.unless], earlier)
    if contest.ranks:
        yield from _among(("ranks", "tables"), contest.ranks.tables, entry_tables)
    for index, owed in enumerate(contest.recordings.owed if contest.recordings else []):
        yield from _among(("recordings", "owed", index, "tables"), owed.tables, entry_tables)
    for index, crew in enumerate(contest.on_site.crews if contest.on_site else []):
        yield from _among(("on_site", "crews", index, "category"), [crew.category], contest.category_codes)
    for index, example in enumerate(contest.examples):
        yield from _among(("examples", index, "roster_category"), [example.roster_category], contest.category_codes)
        if not example.points and example.score is None and example.category is None:
            yield ("examples", index), message("rules.example_expects_nothing")


def _tours(contest: Contest) -> Iterator[Fault]:
    for index, (earlier, later) in enumerate(pairwise(contest.tours), 1):
        if later.start <= earlier.end:
            yield ("tours", index, "start"), message("rules.tours_overlap")
    if contest.deadlines and contest.deadlines.ranked < contest.tours[-1].end:
        yield ("deadlines", "ranked"), message("rules.deadline_before_end")
    if contest.recordings and contest.recordings.deadline and contest.recordings.deadline < contest.tours[-1].end:
        yield ("recordings", "deadline"), message("rules.deadline_before_end")


def _segments(contest: Contest) -> Iterator[Fault]:
    """A segment limits only the bands that it touches, so one given in MHz would limit nothing."""
    bands = [BANDS[name] for name in contest.bands.names]
    for index, segments in enumerate(contest.segments):
        for low, high in segments.khz:
            if not any(low <= band.high_khz and band.low_khz <= high for band in bands):
                yield ("segments", index, "khz"), message("rules.segment_in_no_band", low=low, high=high)


def _outcomes(contest: Contest) -> Iterator[Fault]:
    for index, outcome in enumerate(contest.outcomes):
        if outcome.share > 0 and (barred := sorted(set(outcome.verdicts) - _CREDITABLE)):
            yield ("outcomes", index, "verdicts"), message("rules.never_credited", verdicts=barred)


def _terms(contest: Contest) -> Iterator[Fault]:
    known = variables(contest, "result") | variables(contest, "checked_line")
    for index, term in enumerate(contest.terms):
        if problem := expression_fault(contest, term.name, known, "any"):
            yield ("terms", index, "value"), problem


def _expressions(contest: Contest) -> Iterator[Fault]:
    known = {scope: variables(contest, scope) for scope in get_args(Scope)}
    if problem := expression_fault(contest, contest.score.formula, SCORE_VARIABLES, "number"):
        yield ("score", "formula"), problem
    for key, source, formula in formulas(contest):
        if problem := expression_fault(contest, source, known[formula.scope], formula.kind):
            yield key, problem
