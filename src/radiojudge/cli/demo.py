"""`demo`."""

import os
import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from radiojudge.cli.publishing import published
from radiojudge.cli.terminal import LANGUAGE, PROGRAM, LangOption, OutOption
from radiojudge.cli.tuning import tune_for_one_run
from radiojudge.texts import say


def words(code: str, /, **values: object) -> str:
    return say(f"demo.{code}", LANGUAGE, **values)


def demo(
    out: OutOption = Path("demo"),
    portal: Annotated[bool, typer.Option("--portal", help=words("portal_option"))] = False,
    port: Annotated[int, typer.Option(metavar="N", help=words("port_option"))] = 8000,
    lang: LangOption = None,
) -> None:
    if portal:
        _in_a_portal(out, port)
    else:
        _as_files(out)


def _as_files(out: Path) -> None:
    tune_for_one_run()
    from radiojudge.api import Inputs
    from radiojudge.cli.summary import summary
    from radiojudge.demo.contest import LOGS, RULES, SETTINGS, invent
    from radiojudge.publish.settings import load_settings

    invent(out, LANGUAGE)
    publication, _ = published(Inputs.find(out / RULES, out / LOGS), load_settings(out / SETTINGS), out)
    print(*summary(publication.standings, out), "", *_advice(out), sep="\n")


def _in_a_portal(out: Path, port: int) -> None:
    from radiojudge.cli.portal import open_portal, run_portal
    from radiojudge.demo.contest import invent

    # A real portal's database and address are not the demo's to use.
    for name in list(os.environ):
        if name == "DATABASE_URL" or (name.startswith("RADIOJUDGE_") and name != "RADIOJUDGE_DEBUG"):
            del os.environ[name]
    print(words("filling"), flush=True)
    invent(out, LANGUAGE)
    data = open_portal(out / "portal")
    from radiojudge.demo.portal import fill

    fill(out, LANGUAGE)
    print(words("filled"), end="\n\n")
    run_portal(data, "127.0.0.1", port)


def _advice(out: Path) -> Iterator[str]:
    from radiojudge.demo.contest import DECISIONS, LOGS, RULES

    names = {"index": "index.html", "protocol": "protocol.pdf", "diplomas": "diplomas", "questions": "questions.xlsx"}
    width = max(len(str(out / name)) for name in names.values())
    yield words("where_to_look", **{key: str(out / name).ljust(width) for key, name in names.items()})
    yield ""
    yield words(
        "what_to_try",
        check=_command("check", out / RULES, max((out / LOGS).iterdir())),
        judge=_command("judge", out / RULES, out / LOGS, "--decisions", out / DECISIONS, "--out", out / "decided"),
        diff=_command("diff", out, out / "decided"),
        portal=_command("demo", "--out", out, "--portal"),
    )


def _command(*arguments: str | Path) -> str:
    quoted = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return f"{PROGRAM} {quoted(map(str, arguments))}"
