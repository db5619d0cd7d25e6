"""`rules list`, `show`, `check`, `new` and `schema`."""

import json
import sys
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from radiojudge.cli.terminal import LANGUAGE, LangOption, RulesArgument, words
from radiojudge.texts import InputError, message
from radiojudge.texts.system import cause_of

app = typer.Typer(help=words("rules"), no_args_is_help=True, rich_markup_mode=None)
FileOption = Annotated[Path | None, typer.Option("--out", metavar="FILE", help=words("file_option"))]


def _command(name: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return app.command(name, help=words(f"rules_{name}"), epilog=words(f"rules_{name}_example"))


@_command("list")
def list_contests(lang: LangOption = None) -> None:
    from radiojudge.rules.loading import bundled_ids, load_rules

    names = bundled_ids()
    width = max(map(len, names))
    for name in names:
        print(f"{name:{width}}  {load_rules(name).title.text(LANGUAGE)}")


@_command("show")
def show(rules: RulesArgument, out: FileOption = None, lang: LangOption = None) -> None:
    from radiojudge.rules.loading import load_rules

    _put(load_rules(rules).origin.text, out)


@_command("check")
def check(rules: RulesArgument, lang: LangOption = None) -> None:
    from radiojudge.judging.examples import failed_examples
    from radiojudge.rules.loading import load_rules
    from radiojudge.rules.marks import otherwise, settings

    contest = load_rules(rules)
    marked = list(settings(contest))
    for setting in marked:
        if setting.mark.otherwise:
            otherwise(contest, setting)
    if failures := failed_examples(contest):
        raise InputError(*failures)
    print(words("rules_are_right", file=contest.origin.name, examples=len(contest.examples), settings=len(marked)))


@_command("new")
def new(
    source: Annotated[str | None, typer.Option("--from", metavar="RULES", help=words("from_option"))] = None,
    day: Annotated[
        datetime | None,
        typer.Option("--date", metavar="DAY", formats=["%Y-%m-%d", "%d.%m.%Y"], help=words("date_option")),
    ] = None,
    out: FileOption = None,
    lang: LangOption = None,
) -> None:
    from radiojudge.rules.editions import YEARS, moved_to, starter
    from radiojudge.rules.loading import load_rules

    if source and not day:
        raise InputError(message("cli.from_needs_date"))
    contest = load_rules(source) if source else starter(LANGUAGE)
    if day and day.year not in YEARS:
        raise InputError(message("cli.bad_date"))
    _put(moved_to(contest, day.date(), LANGUAGE) if day else contest.origin.text, out)


@_command("schema")
def schema(out: FileOption = None, lang: LangOption = None) -> None:
    from radiojudge.rules.schema import json_schema

    _put(json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n", out)


def _put(text: str, out: Path | None) -> None:
    """A rule file that is redirected to a file must be UTF-8, whatever the console's code page."""
    if out is None:
        print(text, end="") if sys.stdout.isatty() else sys.stdout.buffer.write(text.encode())
        return
    try:
        with out.open("x", encoding="utf-8") as file:
            file.write(text)
    except FileExistsError:
        raise InputError(message("cli.file_exists", path=str(out))) from None
    except OSError as error:
        raise InputError(message("publish.cannot_write", path=str(out), cause=cause_of(error))) from None
    print(words("written", path=str(out)))
