"""Makes docs/messages.md from the catalogues. Run this file after changing a message."""

import re
from pathlib import Path

from radiojudge.texts import catalogue

PAGE = Path(__file__).parents[2] / "docs" / "messages.md"
HEAD = """# Messages

What the program says about logs, rule files and the panel's tables. A message is printed as
`file:line: level: text [code]`. The level and the code are the same in both languages; the words may change.

| level | meaning |
|---|---|
| `error` | the log is refused; or, for a rule file or a table of the panel, the run stops |
| `warning` | the log is accepted, but something in it may cost QSOs or the category |
| `note` | how something was understood |
| cause | it ends `rules.at_key`, `rules.not_toml` or `judging.in_row`, and is printed under that code |

`python tests/product/messages_page.py` makes this page from [the catalogues](../src/radiojudge/texts), which also hold
the Russian texts and the messages of the other commands and the portal. [Judging](judging.md#verdicts) explains the
verdicts, and [The panel](panel.md#questions) the questions.
"""
SECTIONS = {
    "logs": "Logs, archives and spreadsheets",
    "judging": "Entries, the roster and decisions",
    "standings": "Norms for sport ranks",
    "rules": "Rule files",
    "common": "Any file",
}
# Whole sentences that are only ever a part of another message, or a comment in a file.
_PARTS = re.compile(r"give_|did_you_mean|choose_from|nothing_to_choose|move_to_top|edition_note")


def rows(section):
    for name, texts in catalogue(section).items():
        words = texts["en"]
        if ("level" in texts or words.endswith((".", "{cure}", "{cause}"))) and not _PARTS.match(name):
            is_cause = section != "logs" and name != "at_key" and re.match(r"[a-z]|\"|\{file", words)
            level = texts.get("level", "cause" if is_cause and name != "not_found" else "error")
            shown = re.sub(r"\{(\w+)[^}]*\}", r"*\1*", re.sub(r"([|<*])", r"\\\1", words)).replace("\n", " ")
            yield f"| `{section}.{name}` | {level} | {shown} |\n"


def text():
    tables = (
        f"\n## {title}\n\n| code | level | text |\n|---|---|---|\n{''.join(rows(section))}"
        for section, title in SECTIONS.items()
    )
    return HEAD + "".join(tables)


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")
