"""Finds the examples in a page of the manual.

After a fence's language may come `output` (lines that the last command printed, whole or their beginnings), a file's
name (the block is saved as that file), or a file's name and `(add)`.
"""

import re
import shlex
import textwrap
from typing import NamedTuple

from building import ROOT

PAGES = sorted([*ROOT.glob("README*.md"), *(ROOT / "docs").rglob("*.md")])
_BLOCK = re.compile(
    r"^```(?P<info>[^\n]*)\n(?P<fenced>.*?)^```$|(?<=\n\n)(?P<indented>(?:^    [^\n]*\n)+)", re.M | re.S
)
_COMMAND = re.compile(r"^(?:\w+=\S+ )*(?:radiojudge|python run\.py) (?!(?:test|lint|wheel|benchmark)\b)(.+)", re.M)


class Block(NamedTuple):
    language: str
    name: str
    adds: bool
    text: str

    @property
    def commands(self):
        """The arguments of each radiojudge command."""
        lines = _COMMAND.findall(self.text.replace("\\\n", " ")) if self.language in ("sh", "") else []
        return [shlex.split(line, comments=True) for line in lines]


def blocks(page):
    for found in _BLOCK.finditer(page.read_text(encoding="utf-8")):
        language, name, mode, *_ = [*(found["info"] or "").split(), "", "", ""]
        yield Block(language, name, mode == "(add)", textwrap.dedent(found["fenced"] or found["indented"] or ""))
