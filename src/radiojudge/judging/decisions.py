"""The panel's decisions: a table that is applied anew on every run."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeVar, get_args

from radiojudge.judging.panel_rows import bad_cell, empty_cell, in_row, percent_in, read_rows
from radiojudge.judging.roster import Roster
from radiojudge.logs.cabrillo import tag_name
from radiojudge.logs.log import Log, Tag
from radiojudge.logs.sources import Source
from radiojudge.logs.spreadsheets import Row, read_panel_table, whole_number
from radiojudge.radio.calls import latin
from radiojudge.radio.subjects import subject_of_location, subjects
from radiojudge.rules.base import Status
from radiojudge.rules.contest import Contest
from radiojudge.texts import InputError, Language, Message, catalogue, message, plain_number, printable, say, suggestion

Action = Literal[
    "strike",
    "restore",
    "status",
    "category",
    "subject",
    "region",
    "sex",
    "name",
    "header",
    "use",
    "penalty",
    "unreliable",
    "dismiss",
]
Choice = TypeVar("Choice")
COLUMNS = ("action", "entry", "file", "line", "value", "tour", "author", "reason")
_IN_RUSSIAN = ("действие", "участник|позывной", "файл", "строка", "значение", "тур", "автор|судья", "причина|основание")
_HEADINGS = {column: f"{column}|{russian}" for column, russian in zip(COLUMNS, _IN_RUSSIAN, strict=True)}
_ACTIONS: dict[str, Action] = {action: action for action in get_args(Action)} | {
    "снять": "strike",
    "восстановить": "restore",
    "статус": "status",
    "группа": "category",
    "субъект": "subject",
    "регион": "region",
    "пол": "sex",
    "имя": "name",
    "заголовок": "header",
    "использовать": "use",
    "штраф": "penalty",
    "ненадежный": "unreliable",
    "оставить": "dismiss",
}
_SEXES = dict.fromkeys(("men", "man", "male", "m", "м", "муж", "мужской", "мужчины"), "men")
_SEXES |= dict.fromkeys(("women", "woman", "female", "f", "w", "yl", "ж", "жен", "женский", "женщины"), "women")
_TAGS = ["CALLSIGN", "CONTEST", "LOCATION", "GRID-LOCATOR", "NAME", "OPERATORS", "CLUB", "CLAIMED-SCORE", "EMAIL"]
_TAGS += ["ADDRESS", "ADDRESS-STATE-PROVINCE", "CATEGORY", "CATEGORY-OPERATOR", "CATEGORY-BAND", "CATEGORY-MODE"]
_TAGS += ["CATEGORY-POWER", "CATEGORY-TRANSMITTER", "CATEGORY-OVERLAY", "CATEGORY-ASSISTED", "CATEGORY-STATION"]
_TAGS += ["PCALL", "PWWLO", "PEXCH", "PBAND", "PSECT", "PCLUB", "RNAME", "RADR1", "MOPE1", "MOPE2", "SPOWE", "CTOSC"]
# What a row must give; the other actions need an entry, or one of its files, and a value.
_NEEDS = {"strike": ("file", "line"), "restore": ("file", "line"), "use": ("file",), "unreliable": ()}


class Decision(NamedTuple):
    action: Action
    entry: str = ""
    file: str = ""
    line: int | None = None
    value: str = ""
    tour: int | None = None
    author: str = ""
    reason: str = ""
    row: int = 0

    def text(self, language: Language) -> str:
        code = "penalty_of_tour" if self.action == "penalty" and self.tour else self.action
        named = {"status": f"judging.status_{self.value}", "sex": f"standings.{self.value}"}
        value = message(named[self.action]) if self.action in named else self.value
        return message(f"judging.decided_{code}", **self._asdict() | {"value": value}).text(language)


@dataclass
class Decisions:
    """Of two rows on one matter the later stands; penalties add up."""

    file: str = ""
    rows: list[Decision] = field(default_factory=list)

    def of(self, *actions: Action) -> list[Decision]:
        return [decision for decision in self.rows if decision.action in actions]

    def problem(self, decision: Decision, cause: Message) -> Message:
        return in_row(self.file, decision.row, cause)

    def amended(self, log: Log, roster: Roster) -> Log:
        """The log with the header that the panel gave it. The file itself is never edited."""
        corrections = [decision for decision in self.of("header") if _names_log(decision, log, roster)]
        if not corrections:
            return log
        tags = [Tag(*_header_line(decision.value), log.first_line) for decision in corrections]
        replaced = {tag.name for tag in tags}
        # Several OPERATORS rows make a list; for any other tag the last row stands, and a log's first counts.
        operators = [tag for tag in tags if tag.name == "OPERATORS"]
        others = {tag.name: tag for tag in tags if tag.name != "OPERATORS"}
        kept = [
            tag
            for tag in log.tags
            if tag.name not in replaced and not ("CATEGORY" in replaced and tag.name.startswith("CATEGOR"))
        ]
        rows = [decision.row for decision in corrections]
        return replace(log, tags=[*operators, *others.values(), *kept], corrected_by=rows)


def _names_log(decision: Decision, log: Log, roster: Roster) -> bool:
    if decision.file:
        return same_file(decision.file, log.file)
    call, _, category = latin(decision.entry).partition(" ")
    rostered = log.call in roster and roster[log.call].entry.casefold() == decision.entry.casefold()
    return rostered or (call == log.call and (not category or f" {category} " in log.declared.words))


def same_file(written: str, name: str) -> bool:
    return written.replace("\\", "/").casefold() == name.casefold()


def _header_line(value: str) -> tuple[str, str]:
    name, text = re.split("[:=]", value, maxsplit=1)
    return tag_name(name), text.strip()


def read_decisions(source: Source, contest: Contest) -> Decisions:
    """Raises InputError with a message for every bad row."""
    sheet = read_panel_table(source, _HEADINGS, ("action", "author", "reason"))
    return Decisions(source.name, read_rows(source.name, sheet, lambda row: _decision(row, contest)))


def _bad_cell(column: str, value: str, cure: Message) -> InputError:
    return InputError(bad_cell(column, value, cure))


def _chosen(column: str, written: str, choices: Mapping[str, Choice]) -> Choice:
    """`choices` are by their spellings in English and Russian; a cure comes from the writer's language."""

    def plain(text: str) -> str:
        return re.sub("[ -]", "_", text.lower().replace("ё", "е"))

    for spelling, choice in choices.items():
        if plain(spelling) == plain(written):
            return choice
    spellings = [spelling for spelling in choices if spelling.isascii() == written.isascii()]
    raise _bad_cell(column, written, suggestion(written, spellings))


def _decision(row: Row, contest: Contest) -> Decision:
    cells = {key: " ".join(printable(value).split()) for key, value in row.cells.items()}
    if not cells["action"]:
        raise InputError(empty_cell("action"))
    action = _chosen("action", cells["action"], _ACTIONS)
    needed = (*_NEEDS.get(action, ("value",)), *(() if cells["file"] else ("entry",)), "author", "reason")
    if empty := next((column for column in needed if not cells[column]), None):
        raise InputError(empty_cell(empty))
    line, tour = whole_number(cells["line"]), whole_number(cells["tour"])
    if "line" in needed and not line:
        raise _bad_cell("line", cells["line"], message("judging.give_a_line"))
    if cells["tour"] and not (tour and tour <= len(contest.tours)):
        raise _bad_cell("tour", cells["tour"], suggestion("", [str(n + 1) for n in range(len(contest.tours))]))
    value = _value(action, cells["value"], contest)
    who = (cells["author"], cells["reason"])
    return Decision(action, cells["entry"], cells["file"], line, value, tour, *who, row.number)


def _value(action: str, written: str, contest: Contest) -> str:
    match action:
        case "status":
            statuses: dict[str, str] = {status: status for status in get_args(Status)}
            in_russian = {say(f"judging.status_{status}", "ru"): status for status in statuses}
            return _chosen("value", written, statuses | in_russian)
        case "category":
            choices, value = contest.category_codes, contest.category_named(written)
        case "subject":
            choices, value = list(subjects()), subject_of_location(written)
        case "sex":
            choices, value = ["men", "women"], _SEXES.get(written.lower().rstrip("."), "")
        case "header" if not re.match(r"\w[\w -]*[:=]", written):
            raise _bad_cell("value", written, message("judging.give_a_header_line"))
        case "header":
            name = _header_line(written)[0]
            if name not in _TAGS and not name.startswith("NALOP"):
                raise _bad_cell("value", written, suggestion(name, _TAGS))
            return written
        case "dismiss":
            kinds = [name.removesuffix("_evidence") for name in catalogue("questions") if name.endswith("_evidence")]
            choices, value = [*kinds, "no_band", "status"], written.lower()
            choices += [f"rule_{number + 1}" for number in range(len(contest.questions))]
            choices += [f"sanction_{rule.find}" for rule in contest.sanctions if rule.find]
        case "penalty":
            return _percent(written)
        case _:
            return written
    if value not in choices:
        raise _bad_cell("value", written, suggestion(written, choices))
    return value


def _percent(written: str) -> str:
    percent = percent_in(written)
    # A spreadsheet keeps a cell typed as 10% as 0.1, which must not pass for a tenth of a percent.
    if not 0 < percent <= 100 or (percent <= 1 and "%" not in written) or percent != round(percent, 4):
        raise _bad_cell("value", written, message("judging.give_a_percent"))
    return plain_number(percent)
