"""`demo`."""

import shlex
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from radiojudge.cli.publishing import published
from radiojudge.cli.terminal import LANGUAGE, PROGRAM, LangOption, OutOption
from radiojudge.cli.tuning import tune_for_one_run
from radiojudge.texts import say


def demo(out: OutOption = Path("demo"), lang: LangOption = None) -> None:
    tune_for_one_run()
    from radiojudge.api import Inputs
    from radiojudge.cli.summary import summary
    from radiojudge.demo.contest import LOGS, RULES, SETTINGS, invent
    from radiojudge.publish.settings import load_settings

    invent(out, LANGUAGE)
    publication, _ = published(Inputs.find(out / RULES, out / LOGS), load_settings(out / SETTINGS), out)
    print(*summary(publication.standings, out), "", *_advice(out), sep="\n")


def _advice(out: Path) -> Iterator[str]:
    from radiojudge.demo.contest import DECISIONS, LOGS, RULES

    names = {"index": "index.html", "protocol": "protocol.pdf", "diplomas": "diplomas", "questions": "questions.csv"}
    width = max(len(str(out / name)) for name in names.values())
    yield say("demo.where_to_look", LANGUAGE, **{key: str(out / name).ljust(width) for key, name in names.items()})
    yield ""
    yield say(
        "demo.what_to_try",
        LANGUAGE,
        check=_command("check", out / RULES, max((out / LOGS).iterdir())),
        judge=_command("judge", out / RULES, out / LOGS, "--decisions", out / DECISIONS, "--out", out / "decided"),
        diff=_command("diff", out, out / "decided"),
    )


def _command(*arguments: str | Path) -> str:
    quoted = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return f"{PROGRAM} {quoted(map(str, arguments))}"
