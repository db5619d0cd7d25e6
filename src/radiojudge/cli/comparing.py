"""`diff` and `whatif`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from radiojudge.cli.terminal import (
    LANGUAGE,
    DecisionsOption,
    LangOption,
    LogsArgument,
    NormsOption,
    RosterOption,
    RulesArgument,
    progress_bars,
    words,
)
from radiojudge.texts import catalogue, printable, say

if TYPE_CHECKING:
    from radiojudge.publish.changes import Change
    from radiojudge.whatif import Effect

MOST_SHOWN = 50
AllOption = Annotated[bool, typer.Option("--all", help=words("all_option", most=MOST_SHOWN))]


def diff(
    before: Annotated[Path, typer.Argument(metavar="OUT1", help=words("before_argument"), show_default=False)],
    after: Annotated[Path, typer.Argument(metavar="OUT2", help=words("after_argument"), show_default=False)],
    show_all: AllOption = False,
    lang: LangOption = None,
) -> None:
    from radiojudge.publish.changes import compare_folders, listed

    found = {name: rows for name, rows in compare_folders(before, after).items() if len(rows)}
    if not found:
        print(words("no_changes"))
    for name, rows in found.items():
        print(words(f"changed_{name}", count=len(rows)))
        _show([_described(name, change) for change in listed(rows if show_all else rows.head(MOST_SHOWN))], len(rows))


def whatif(
    rules: RulesArgument,
    logs: LogsArgument,
    roster: RosterOption = None,
    decisions: DecisionsOption = None,
    norms: NormsOption = None,
    show_all: AllOption = False,
    lang: LangOption = None,
) -> None:
    from radiojudge.api import Inputs
    from radiojudge.rules.marks import settings
    from radiojudge.whatif import effects

    inputs = Inputs.find(rules, logs, roster, decisions, norms)
    total = len(list(settings(inputs.contest)))
    groups: dict[str, list[Effect]] = {"prizes": [], "scores": [], "nothing": [], "untried": []}
    with progress_bars() as progress:
        for done, effect in enumerate(effects(inputs), 1):
            changed = "prizes" if effect.prizes else "scores" if effect.scores or effect.places else "nothing"
            groups[changed if effect.tried else "untried"].append(effect)
            progress("alternatives", done / total)
    for name, group in groups.items():
        if group or name == "prizes":
            print(f"{words(f'whatif_{name}', count=len(group))}\n")
        for effect in group:
            _show_effect(effect, show_all)


def _show_effect(effect: "Effect", show_all: bool) -> None:
    from radiojudge.rules.errors import key_name

    setting = effect.setting
    clause = f" {words('clause', clause=setting.clause)}" if setting.clause else ""
    print(f"* {say(f'publish.mark_{setting.kind}', LANGUAGE)}{clause}: {setting.mark.text(LANGUAGE)}")
    if effect.tried:
        other_view = "; ".join(
            f"{key} = {str(value).lower() if isinstance(value, bool) else value}"
            for key, value in setting.mark.otherwise.items()
        )
        print(f"  {words('whatif_otherwise', key=key_name(setting.key), view=other_view)}")
    if effect.scores or effect.places:
        print(f"  {words('whatif_counts', scores=effect.scores, places=effect.places)}")
    _show(
        [_described(name, change) for name, change in effect.prizes[: None if show_all else MOST_SHOWN]],
        len(effect.prizes),
    )


def _described(name: str, change: "Change") -> str:
    key = " ".join(filter(None, change.key))
    if name == "verdicts":
        key = ":".join(change.key)
    elif name == "awards":
        kind, _, table, winner = change.key
        key = f"{_named('cli', 'award', kind)}{f' ({table})' if table else ''}, {winner}"
    return printable(f"{key}: {_side(name, change.before)} -> {_side(name, change.after)}")


def _side(name: str, values: tuple[str, ...] | None) -> str:
    if values is None:
        return words("absent")
    if name == "verdicts":
        worked, verdict, points = values
        values = (worked, _named("judging", "verdict", verdict), points)
    elif name == "scores":
        category, status, score = values
        values = (category, _named("judging", "status", status), score)
    elif name in ("places", "awards") and values[0]:
        return words("place", place=values[0])
    return ", ".join(filter(None, values)) or words("present")


def _named(section: str, family: str, code: str) -> str:
    """A code of the result files in the user's words. One that this version does not know stays as it is."""
    name = f"{family}_{code}"
    return say(f"{section}.{name}", LANGUAGE) if name in catalogue(section) else code


def _show(lines: list[str], total: int) -> None:
    more = [words("and_more_all", count=total - len(lines))] if total > len(lines) else []
    print(*(f"    {line}\n" for line in lines + more), sep="")
