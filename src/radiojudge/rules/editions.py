"""New rule files: a commented starter, or another year's edition of a contest."""

import re
from contextlib import suppress
from datetime import date
from pathlib import Path

from radiojudge.rules.contest import Contest
from radiojudge.rules.loading import parse_rules
from radiojudge.texts import Language, say

# Those that a date typed by a person may have.
YEARS = range(1972, 2200)
_BIRTH_YEAR_TEST = r"\.born\s*(?:[<>=!]+|(?:not\s+)?between|(?:not\s+)?in)((?:[\s(),]|and|\d{4})+)"


def starter(language: Language) -> Contest:
    return parse_rules(Path(__file__).with_name(f"starter.{language}.toml").read_text(encoding="utf-8"))


def moved_to(contest: Contest, first_day: date, language: Language) -> str:
    """The rule file's text, comments and all, with every date and birth year moved."""
    old_day = contest.tours[0].start.date()
    years = first_day.year - old_day.year
    tested = " ".join(re.findall(_BIRTH_YEAR_TEST, contest.origin.text, flags=re.IGNORECASE))
    birth_years = set(re.findall(r"\d{4}", tested))

    def move(found: re.Match[str], line: str) -> str:
        if len(found[0]) > 4:
            with suppress(ValueError, OverflowError):
                return (date.fromisoformat(found[0]) + (first_day - old_day)).isoformat()
        names_the_edition = found[0] == str(old_day.year) and re.match(r"\s*(id|title)\b", line)
        is_birth_year = found[0] in birth_years and re.search("born|birth|рожд|родив", line, flags=re.IGNORECASE)
        return str(int(found[0]) + years) if names_the_edition or is_birth_year else found[0]

    def moved_line(line: str) -> str:
        return re.sub(r"(?<!\d)\d{4}(?:-\d\d-\d\d)?(?!\d)", lambda found: move(found, line), line)

    return "\n".join(
        [f"# {say('rules.edition_note', language, id=contest.id)}", *map(moved_line, contest.origin.text.split("\n"))]
    )
