"""The `radiojudge` command."""

import io
import os
import sys
from typing import Annotated

import typer

from radiojudge.cli import comparing, judging, publishing, rules, simulating
from radiojudge.cli.terminal import LANGUAGE, words
from radiojudge.texts import InputError

WRONG_INPUT = 2
OUR_FAULT = 70

app = typer.Typer(
    help=words("main"),
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (judging.judge, judging.check, comparing.diff, comparing.whatif, simulating.simulate):
    app.command(help=words(command.__name__), epilog=words(f"{command.__name__}_example"))(command)
app.command(help=publishing.words("publish"), epilog=publishing.words("publish_example"))(publishing.publish)
app.add_typer(rules.app, name="rules")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"radiojudge {version('radiojudge')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", help=words("version_option"), callback=_show_version)] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A Russian console's code page has no arrows or dashes, and that must not end a run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="radiojudge")
    except InputError as error:
        print(*(item.located(LANGUAGE) for item in error.messages), sep="\n", file=sys.stderr)
        sys.exit(WRONG_INPUT)
    except Exception as error:
        if os.environ.get("RADIOJUDGE_DEBUG"):
            raise
        print(words("our_fault", error=f"{type(error).__name__}: {error}"), file=sys.stderr)
        sys.exit(OUR_FAULT)
