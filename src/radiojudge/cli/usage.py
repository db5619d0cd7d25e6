"""Help pages and the answers to a wrong call. Typer's own are English whatever the language."""

from datetime import datetime
from enum import Enum
from typing import Any

from typer._click import Command, Context, HelpFormatter, Parameter, exceptions
from typer.core import TyperArgument, TyperGroup, TyperOption

from radiojudge.cli.terminal import LANGUAGE, PROGRAM, words
from radiojudge.texts import catalogue, printable, suggestion

_SAMPLE_TIME = datetime(2026, 12, 27, 15, 3)


def context_of(program: Command, arguments: list[str]) -> Context:
    """Of the innermost command that the arguments name."""
    context = Context(program, info_name=PROGRAM)
    for word in arguments:
        if isinstance(context.command, TyperGroup) and word in context.command.commands:
            context = Context(context.command.commands[word], context, word)
    return context


def help_page(context: Context) -> str:
    command, page = context.command, HelpFormatter(max_width=100)
    page.write(f"{usage_line(context)}\n\n")
    with page.indentation():
        page.write_text(command.help or "")
    shown = [item for item in command.params if isinstance(item, TyperArgument | TyperOption) and not item.hidden]
    options = [(_label(item), _description(item)) for item in shown if isinstance(item, TyperOption)]
    inner = command.commands if isinstance(command, TyperGroup) else {}
    sections = {
        "commands": [(name, (each.help or "").partition("\n\n")[0]) for name, each in inner.items()],
        "arguments": [(_label(item), _description(item)) for item in shown if isinstance(item, TyperArgument)],
        "options": [*options, ("--help", words("help_option"))],
    }
    for name, rows in sections.items():
        if rows:
            with page.section(words(f"help_{name}")):
                page.write_dl(rows)
    # An example stays on one line, to be copied. A group with none of its own shows its first command's.
    example = command.epilog or next((each.epilog for each in inner.values()), None) or ""
    return f"{page.getvalue()}\n{example.replace('radiojudge ', f'{PROGRAM} ')}"


def usage_line(context: Context) -> str:
    parameters = context.command.params
    pieces = [
        _label(item) if item.required else f"[{_label(item)}]"
        for item in parameters
        if item.required or isinstance(item, TyperArgument)
    ]
    if isinstance(context.command, TyperGroup):
        pieces.append(_placeholder("COMMAND"))
    return words("help_usage", call=" ".join([context.command_path, *pieces, f"[{_placeholder('OPTIONS')}]"]))


def wrong_call(error: exceptions.UsageError, context: Context) -> str:
    if isinstance(error, exceptions.NoArgsIsHelpError):
        return help_page(context)
    hint = words("call_hint", command=context.command_path)
    return f"{usage_line(context)}\n{hint}\n\n{words('error', text=printable(_fault(error, context)))}"


def _fault(error: exceptions.UsageError, context: Context) -> str:
    command = context.command
    match error:
        case exceptions.MissingParameter(param=Parameter() as parameter):
            return words("call_missing", name=_label(parameter))
        case exceptions.BadParameter(param=TyperArgument() | TyperOption() as parameter):
            return words("call_bad_value", name=_label(parameter), wanted=_wanted(parameter))
        case exceptions.NoSuchOption():
            flags = [flag for item in command.params for flag in (*item.opts, *item.secondary_opts) if flag[0] == "-"]
            return words("call_unknown_option", name=error.option_name, cure=suggestion(error.option_name, flags))
        case exceptions.BadOptionUsage():
            needs_value = "requires" in error.message
            return words("call_needs_value" if needs_value else "call_takes_no_value", name=error.option_name)
    if isinstance(command, TyperGroup):
        typed = error.message.partition("'")[2].partition("'")[0]
        cure = suggestion(typed, command.commands)
        return words("call_unknown_command", name=typed, cure=cure) if typed else words("call_no_command", cure=cure)
    return words("call_extra", extra=error.message.partition("(s) (")[2].removesuffix(")"))


def _wanted(parameter: TyperArgument | TyperOption) -> str:
    kind = parameter.type_descriptor
    limits = kind.parameter_info
    if kind.choices:
        return words("wanted_choice", choices=[_plain(choice) for choice in kind.choices])
    if kind.is_datetime:
        return words("wanted_time", samples=[_SAMPLE_TIME.strftime(form) for form in limits.formats or ["%Y-%m-%d"]])
    if kind.is_path:
        return words("wanted_path")
    if kind.annotation in (int, float):
        bounds = [words(f"wanted_{end}", limit=n) for end in ("min", "max") if (n := getattr(limits, end)) is not None]
        return ", ".join([words(f"wanted_{kind.annotation.__name__}"), *bounds])
    return words("wanted_other")


def _label(parameter: Parameter) -> str:
    """`RULES`, `--out DIR` or `--final, --preliminary`."""
    assert isinstance(parameter, TyperArgument | TyperOption)
    choices = "|".join(map(_plain, parameter.type_descriptor.choices or ()))
    value = _placeholder(parameter.metavar) if parameter.metavar else choices or _placeholder("VALUE")
    if isinstance(parameter, TyperArgument):
        return value
    flags = ", ".join([*parameter.opts, *parameter.secondary_opts])
    return flags if parameter.is_flag else f"{flags} {value}"


def _placeholder(name: str) -> str:
    """`FILE...` and `FILE.png` keep their ends."""
    bare = name.partition(".")[0]
    return name.replace(bare, catalogue("cli").get(f"placeholder_{bare}", {}).get(LANGUAGE, bare))


def _description(parameter: TyperArgument | TyperOption) -> str:
    default = parameter.default
    shows_default = parameter.show_default and default not in (None, "") and not isinstance(default, bool)
    return " ".join([parameter.help or "", *([words("help_default", value=_plain(default))] if shows_default else [])])


def _plain(value: Any) -> str:
    return str(value.value if isinstance(value, Enum) else value)
