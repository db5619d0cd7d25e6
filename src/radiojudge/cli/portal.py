"""`serve`, `contest add`, `contest export` and `account reset`."""

import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

import typer

from radiojudge.cli.terminal import LANGUAGE, LangOption, OutOption, RulesArgument
from radiojudge.texts import InputError, message, say


def words(code: str, /, **values: object) -> str:
    return say(f"server.{code}", LANGUAGE, **values)


DataOption = Annotated[Path | None, typer.Option("--data", metavar="DIR", help=words("data_option"))]
contest = typer.Typer(help=words("contest"), no_args_is_help=True, rich_markup_mode=None)
account = typer.Typer(help=words("account"), no_args_is_help=True, rich_markup_mode=None)


def open_portal(data: Path | None, create: bool = True) -> Path:
    from radiojudge.portal.starting import open_data

    folder = data or Path(os.environ.get("RADIOJUDGE_DATA") or Path.home() / "radiojudge-data")
    os.environ["RADIOJUDGE_LANG"] = LANGUAGE
    open_data(folder, create)
    return folder.resolve()


def serve(
    data: DataOption = None,
    port: Annotated[int, typer.Option(metavar="N", help=words("port_option"))] = 8000,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help=words("host_option"))] = "127.0.0.1",
    url: Annotated[str | None, typer.Option("--url", metavar="URL", help=words("url_option"))] = None,
    lang: LangOption = None,
) -> None:
    public_url = _checked(url or os.environ.get("RADIOJUDGE_URL", ""))
    os.environ.update(RADIOJUDGE_HOST=host, RADIOJUDGE_URL=public_url)
    run_portal(open_portal(data), host, port)


def run_portal(folder: Path, host: str, port: int) -> None:
    """On a data folder that is open, until Ctrl+C."""
    from radiojudge.portal import server
    from radiojudge.portal.accounts import invite_first_judge
    from radiojudge.portal.pages import url

    def announce(address: str) -> None:
        lines = [words("serving", address=f"{address}/", path=str(folder))]
        if key := invite_first_judge():
            lines.append(words("first_judge", link=address + url("join", key)))
        print(*lines, words("how_to_stop"), sep="\n", flush=True)

    server.serve(host, port, announce)


def _checked(url: str) -> str:
    try:
        parts = urlsplit(url.rstrip("/"))
        if not url or (parts.scheme in ("http", "https") and parts.hostname and not any(parts[2:])):
            return parts.geturl()
    except ValueError:
        pass
    raise InputError(message("server.bad_url", url=url))


@contest.command("add", help=words("contest_add"), epilog=words("contest_add_example"))
def add(
    rules: RulesArgument,
    data: DataOption = None,
    deadline: Annotated[
        datetime | None,
        typer.Option(
            metavar="TIME",
            formats=["%Y-%m-%dT%H:%M", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%MZ"],
            help=words("deadline_option"),
        ),
    ] = None,
    lang: LangOption = None,
) -> None:
    from radiojudge.rules.loading import load_rules

    loaded = load_rules(rules)
    if deadline and not 1972 <= deadline.year < 9000:
        raise InputError(message("cli.bad_date"))
    open_portal(data)
    from radiojudge.portal.contests import open_contest
    from radiojudge.portal.intake.deadlines import deadlines_of
    from radiojudge.portal.moments import written
    from radiojudge.portal.stages import stage_of

    added = open_contest(loaded, LANGUAGE, deadline.replace(second=0, tzinfo=UTC) if deadline else None)
    print(words("contest_is_added", id=added.slug))
    if deadlines := deadlines_of(added):
        print(
            words("deadline_is" if stage_of(added) == "intake" else "deadline_was", deadline=written(deadlines.ranked))
        )


@contest.command("export", help=words("contest_export"), epilog=words("contest_export_example"))
def export(
    contest_id: Annotated[str, typer.Argument(metavar="ID", help=words("id_argument"), show_default=False)],
    out: OutOption,
    data: DataOption = None,
    lang: LangOption = None,
) -> None:
    open_portal(data, create=False)
    from radiojudge.portal import contests

    found = contests.contest_named(contest_id)
    command = contests.export_over(found, out)
    print(words("exported", path=str(out), command=command))


@account.callback()
def _as_a_group() -> None:
    """Typer would take a group of one command for that command."""


@account.command("reset", help=words("account_reset"), epilog=words("account_reset_example"))
def reset(
    name: Annotated[str, typer.Argument(metavar="NAME", help=words("name_argument"), show_default=False)],
    data: DataOption = None,
    lang: LangOption = None,
) -> None:
    open_portal(data, create=False)
    from radiojudge.portal.accounts import invite_to_reset, user_named
    from radiojudge.portal.pages import url

    address = os.environ.get("RADIOJUDGE_URL", "").rstrip("/")
    link = address + url("join", invite_to_reset(user_named(name)))
    print(words("reset_link" if address else "reset_path", link=link))
