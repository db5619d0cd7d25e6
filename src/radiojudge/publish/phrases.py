"""Dates and decisions in words, the same on the site, in the protocol and in the portal."""

from datetime import date
from decimal import Decimal

from radiojudge.judging.decisions import Decision
from radiojudge.radio.subjects import subjects
from radiojudge.rules.contest import Contest
from radiojudge.texts import Language, say


def day_in_words(day: date, language: Language) -> str:
    month = say("publishing.months", language).split()[day.month - 1]
    return say("publishing.day", language, day=day.day, month=month, year=day.year)


def days_held(contest: Contest, language: Language) -> str:
    first, last = contest.tours[0].start.date(), contest.tours[-1].end.date()
    if first == last:
        return day_in_words(last, language)
    if (first.year, first.month) == (last.year, last.month):
        return f"{first.day}–{day_in_words(last, language)}"
    return f"{day_in_words(first, language)} — {day_in_words(last, language)}"


def ruling(decision: Decision, language: Language) -> str:
    """What was decided, without who decided it and why."""
    value: object = decision.value
    match decision.action:
        case "status":
            value = say(f"judging.status_{value}", language)
        case "sex":
            value = say(f"standings.{value}", language)
        case "subject":
            value = subjects()[decision.value].name
        case "penalty":
            value = Decimal(decision.value)
    code = "penalty_of_tour" if decision.action == "penalty" and decision.tour else decision.action
    return say(f"publishing.ruled_{code}", language, **decision._asdict() | {"value": value})
