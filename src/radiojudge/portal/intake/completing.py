"""The entrant's form for what a log's header lacks. Its lines are kept beside the file, and judged as decisions."""

from collections.abc import Iterator, Sequence

from radiojudge.judging.declaring import POWERS, declarations
from radiojudge.logs.operators import EDI_RANKS, Operator
from radiojudge.portal import audit
from radiojudge.portal.intake.reading import completed_by, judged
from radiojudge.portal.intake.receiving import read_again
from radiojudge.portal.models import Submission
from radiojudge.texts import InputError, message

_EDI_DIGITS = {rank: digit for digit, rank in EDI_RANKS.items()}


def may_complete(submission: Submission, what: str) -> bool:
    """Only what the file itself lacks, and only until there are results to choose a category by."""
    was_lacking = submission.reading.lacks(what) or what in map(completed_by, submission.completion)
    return was_lacking and submission.state == "current" and submission.contest.latest_release is None


def _ermak_line(person: Operator) -> str:
    known = [*person.name.split(), str(person.born or ""), person.rank, person.call, "тренер" * person.coach]
    return f"OPERATORS: {', '.join(filter(None, known))}"


class Completer:
    def __init__(self, submission: Submission) -> None:
        self.submission, self.rules, self.data = submission, submission.contest.rules, submission.file.read()
        _, judgement = judged(submission.name, self.data, self.rules)
        if judgement is None:
            raise InputError(message("intake.nothing_to_complete"))
        self.entry = judgement.entries[0]
        self.power = self.entry.logs[0].declared.power

    def open_categories(self) -> list[str]:
        found = {code for power in POWERS for code in declarations(self.entry, self.rules, power)}
        return [code for code in self.rules.category_codes if code in found]

    def category_line(self, code: str, power: str) -> str:
        if line := declarations(self.entry, self.rules, power).get(code):
            return line
        raise InputError(message("intake.category_and_power", category=code))

    def operator_lines(self, people: Sequence[Operator]) -> Iterator[str]:
        is_edi = self.entry.logs[0].format == "edi"
        for number, person in enumerate((person for person in people if not person.coach), 1):
            if is_edi:
                rank = _EDI_DIGITS.get(person.rank, person.rank)
                values = {"NAME": person.name, "YEAR": person.born, "RAZR": rank, "CALL": person.call}
                yield from (f"NALOP{key}{number}: {value}" for key, value in values.items() if value)
            else:
                yield _ermak_line(person)
        # In Ermak the coaches share the tag, and would go with the lines that these replace.
        if not is_edi:
            yield from (_ermak_line(person) for person in self.entry.people if person.coach)

    def complete(self, what: str, lines: Sequence[str]) -> None:
        """Also the sender's other bands that lack the same."""
        submission, contest = self.submission, self.submission.contest
        files = [submission]
        if self.entry.logs[0].format == "edi":
            files = [one for one in contest.submissions.filter(receipt=submission.receipt) if may_complete(one, what)]
        for file in files:
            file.completion = [*(line for line in file.completion if completed_by(line) != what), *lines]
            file.read_as = read_again(file)
        with contest.locked():
            submission.refresh_from_db(fields=["state"])
            if not may_complete(submission, what):
                raise InputError(message("intake.nothing_to_complete"))
            Submission.objects.bulk_update(files, ["completion", "read_as"])
            audit.record(contest, "intake.did_complete", call=submission.call, value="; ".join(lines))
