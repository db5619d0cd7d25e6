"""Runs many commands in one process of a given language, since starting one takes longer than most commands."""

import io
import json
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from typing import NamedTuple

from typer.main import get_command

from radiojudge.cli.main import commands, run


class Done(NamedTuple):
    code: int
    out: str
    err: str


class Terminal:
    def __init__(self, language):
        self.process = subprocess.Popen(
            [sys.executable, "-P", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="ascii",
            env=os.environ | {"RADIOJUDGE_LANG": language, "RADIOJUDGE_PROGRAM": "radiojudge", "COLUMNS": "100"},
        )

    def run(self, *arguments, cwd):
        print(json.dumps([[str(argument) for argument in arguments], str(cwd)]), file=self.process.stdin, flush=True)
        return Done(*json.loads(self.process.stdout.readline()))


def every_command(command=None, path=()):
    """The words that name each command and group, the program itself first, with Typer's object for it."""
    command = command or get_command(commands())
    yield path, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from every_command(inner, (*path, name))


def obey():
    for request in sys.stdin:
        arguments, folder = json.loads(request)
        out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", newline="\n", write_through=True) for _ in range(2))
        with chdir(folder), redirect_stdout(out), redirect_stderr(err):
            code = run(arguments)
        print(json.dumps([code, out.buffer.getvalue().decode(), err.buffer.getvalue().decode()]), flush=True)


if __name__ == "__main__":
    obey()
