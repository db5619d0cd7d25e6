"""What the engine makes of one file, in a form that can be stored beside it."""

from collections.abc import Sequence
from decimal import Decimal

from pydantic import BaseModel

from radiojudge.judging.answers import Answer, judge_alone
from radiojudge.judging.decisions import Decision, Decisions
from radiojudge.judging.judgement import Judgement
from radiojudge.judging.roster import Roster
from radiojudge.logs.decoding import as_utf8
from radiojudge.logs.formats import binary_kind
from radiojudge.logs.operators import Operator
from radiojudge.logs.sources import MOST_BYTES, Source
from radiojudge.rules.base import Text
from radiojudge.rules.contest import Contest as Rules
from radiojudge.texts import LANGUAGES, Bilingual, Level, Message, message, printable

LONGEST_QUOTE = 200


def frozen(said: Bilingual) -> Text:
    """In both languages as it is today, whatever a later release calls it."""
    return Text(**{language: printable(said.text(language)) for language in LANGUAGES})


class Note(BaseModel):
    code: str
    level: Level
    text: Text
    line: int | None = None
    # The line as written.
    quote: str = ""

    @classmethod
    def of(cls, item: Message, lines: Sequence[str] = ()) -> "Note":
        quote = printable("".join(lines[item.line - 1 : item.line])).strip()[:LONGEST_QUOTE] if item.file else ""
        line = item.line if item.file else None
        # What is said of the header as a whole points at its first line.
        quote = "" if quote.upper().startswith(("START-OF-LOG", "[REG1TEST")) else quote
        return cls(code=item.code, level=item.level, text=frozen(item), line=line, quote=quote)


class Reading(BaseModel):
    notes: list[Note]
    # Empty if the file is refused.
    call: str = ""
    listener: bool = False
    # The roster has its call, or the call in its lines.
    on_site: bool = False
    # What sets it beside the call's other files rather than against them: an EDI file's band, a separate category.
    parts: list[str] = []
    category: str = ""
    operators: list[Operator] = []
    qsos: int = 0
    # Each tour and band that it has QSOs in.
    on_air: list[tuple[int, str]] = []
    bands: list[str] = []
    score: Decimal = Decimal(0)

    def has(self, *prefixes: str) -> bool:
        return any(note.code.startswith(prefixes) for note in self.notes)

    def lacks(self, what: str) -> bool:
        """`category` or `operators`."""
        return self.has("judging.no_category" if what == "category" else "logs.operator_details")

    def shares_air_with(self, other: "Reading") -> bool:
        """A file with no QSO inside the contest is no part of a log: any other is a version of it."""
        return not (self.on_air and other.on_air) or not set(self.on_air).isdisjoint(other.on_air)

    def overlaps(self, other: "Reading") -> bool:
        """Whether two files of one call compete."""
        are_apart = self.parts and other.parts and set(self.parts).isdisjoint(other.parts)
        return self.listener == other.listener and not are_apart


def completed_by(line: str) -> str:
    """What a line of the entrant's form gives."""
    return "category" if line.startswith(("CATEGORY", "PSect")) else "operators"


def lines_of(data: bytes) -> list[str]:
    """Numbered as the engine numbers them. A spreadsheet has none to show."""
    if binary_kind(data) or len(data) > MOST_BYTES:
        return []
    return as_utf8(data).decode(errors="replace").split("\n")


def judged(
    name: str, data: bytes, rules: Rules, completion: Sequence[str] = (), roster: Roster | None = None
) -> tuple[Answer, Judgement | None]:
    rows = [Decision("header", file=name, value=line, row=row) for row, line in enumerate(completion, 1)]
    return judge_alone(Source.of(name, data), rules, roster or {}, Decisions(rows=rows))


def read_file(
    name: str, data: bytes, rules: Rules, completion: Sequence[str] = (), roster: Roster | None = None
) -> Reading:
    answer, judgement = judged(name, data, rules, completion, roster)
    told = [item for item in answer.messages if item.code != "judging.accepted"]
    lines = lines_of(data) if told else []
    notes = [Note.of(item, lines) for item in sorted(told, key=lambda item: item.line)]
    if judgement is None:
        return Reading(notes=notes)
    entries, qsos = judgement.entries, judgement.qsos
    logs = [log for entry in entries for log in (*entry.logs, *entry.spare_logs)]
    # Else a rival's log could ride in behind the sender's own.
    if len(calls := sorted({(log.call, log.is_listener) for log in logs})) > 1:
        return Reading(notes=[Note.of(message("intake.several_calls", calls=[call for call, _ in calls]))])
    separate = [entry.category for entry in entries if (found := rules.category(entry.category)) and found.separate]
    return Reading(
        notes=notes,
        call=answer.call,
        listener=entries[0].is_listener,
        on_site=entries[0].rostered,
        parts=[log.band or "?" for log in logs if log.format == "edi"] or separate,
        category=answer.category,
        operators=[
            person._replace(name=printable(person.name), call=printable(person.call)) for person in entries[0].people
        ],
        qsos=len(qsos),
        on_air=sorted(qsos.select("tour", "band").drop_nulls().unique().rows()),
        bands=[band for band in rules.bands.names if (qsos["band"] == band).any()],
        score=answer.score,
    )
