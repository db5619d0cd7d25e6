"""The `radiojudge` command."""

import os
import sys
from typing import Annotated

import typer
from typer._click.exceptions import UsageError
from typer.main import get_command

from radiojudge.cli import comparing, demo, judging, publishing, rules, simulating, usage
from radiojudge.cli.system import expand_wildcards, prepare_output
from radiojudge.cli.terminal import LANGUAGE, PROGRAM, LangOption, words
from radiojudge.texts import InputError, Message, printable

WRONG_INPUT = 2
OUR_FAULT = 70
HELP_FLAGS = {"--help", "-h", "/?"}


def commands(first_argument: str = "") -> typer.Typer:
    """All the commands; but the one that is called does not wait for those after it to load."""
    app = typer.Typer(
        help=words("main"),
        epilog=words("main_example"),
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
    )
    engine = (
        demo.demo,
        judging.check,
        judging.judge,
        publishing.publish,
        comparing.diff,
        comparing.whatif,
        simulating.simulate,
    )
    for command in engine:
        say = publishing.words if command is publishing.publish else words
        app.command(help=say(command.__name__), epilog=say(f"{command.__name__}_example"))(command)
    app.add_typer(rules.app, name="rules")
    if first_argument in {"rules", *(command.__name__ for command in engine)}:
        return app
    from radiojudge.cli import audio

    app.add_typer(audio.app, name="audio")
    if first_argument == "audio":
        return app
    from radiojudge.cli import portal

    app.command(help=portal.words("serve"), epilog=portal.words("serve_example"))(portal.serve)
    app.add_typer(portal.contest, name="contest")
    app.add_typer(portal.account, name="account")
    return app


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"radiojudge {version('radiojudge')}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", help=words("version_option"), callback=_show_version)] = False,
    lang: LangOption = None,
) -> None:
    pass


def main() -> None:
    prepare_output()
    sys.exit(run(expand_wildcards(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Gives the exit code."""
    program = get_command(commands(*arguments[:1]))
    if HELP_FLAGS.intersection(arguments):
        print(usage.help_page(usage.context_of(program, arguments)))
        return 0
    try:
        return program.main(arguments, prog_name=PROGRAM, standalone_mode=False) or 0
    except UsageError as error:
        print(usage.wrong_call(error, error.ctx or usage.context_of(program, arguments)), file=sys.stderr)
        return WRONG_INPUT
    except InputError as error:
        print(*map(_refusal, error.messages), sep="\n", file=sys.stderr)
        return WRONG_INPUT
    except Exception as error:
        if os.environ.get("RADIOJUDGE_DEBUG"):
            raise
        print(words("our_fault", error=f"{type(error).__name__}: {error}"), file=sys.stderr)
        return OUR_FAULT


def _refusal(item: Message) -> str:
    """Only a message with a place is in the form that programs read, whose level is English."""
    if item.file:
        return item.located(LANGUAGE)
    return printable(f"{words('error', text=item.text(LANGUAGE))} [{item.code}]")
