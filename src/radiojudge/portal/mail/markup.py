"""The lines that a sender saw, out of HTML or flowed text. Quoted ones start with `>`."""

import re
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "tr", "li", "pre", "blockquote", "table", "hr", "h1", "h2", "h3", "h4"}
_UNSEEN = {"style", "script", "title"}
_LOG_LINE = re.compile(r"\s*(?:(?i:qso):|[A-Z][A-Z-]+:|[A-Z]\w+=|\[|\d{6,8};)")


def unflowed(text: str, deletes_space: bool) -> str:
    """RFC 3676. Loggers pad lines with spaces, which not every program trims: a log's line never continues another."""
    lines: list[tuple[int, list[str]]] = []
    for written in re.split(r"\r?\n", text):
        depth = len(written) - len(written.lstrip(">"))
        line = written[depth:].removeprefix(" ")
        last_depth, pieces = lines[-1] if lines else (-1, [""])
        if last_depth == depth and pieces[-1].endswith(" ") and pieces != ["-- "] and not _LOG_LINE.match(line):
            pieces[-1:] = [pieces[-1][:-1] if deletes_space else pieces[-1], line]
        else:
            lines.append((depth, [line]))
    return "\n".join("> " * bool(depth) + "".join(pieces) for depth, pieces in lines)


def text_of_html(html: str) -> str:
    reader = _Reader()
    reader.feed(html)
    reader.close()
    reader.end_line()
    return "\n".join(reader.lines)


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self._pieces: list[str] = []
        self._depths = dict.fromkeys(["blockquote", "pre", *_UNSEEN], 0)

    def end_line(self) -> None:
        if line := "".join(self._pieces).replace("\xa0", " ").strip():
            self.lines.append("> " * bool(self._depths["blockquote"]) + line)
        self._pieces = []

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._pass(tag, 1)

    def handle_endtag(self, tag: str) -> None:
        self._pass(tag, -1)

    def _pass(self, tag: str, step: int) -> None:
        if tag in _BLOCKS or tag == "br":
            self.end_line()
        elif tag in ("td", "th"):
            self._pieces.append(" ")
        if tag in self._depths:
            self._depths[tag] = max(0, self._depths[tag] + step)

    def handle_data(self, data: str) -> None:
        if any(self._depths[tag] for tag in _UNSEEN):
            return
        for number, piece in enumerate(re.split(r"\r?\n", data)):
            # Outside <pre> a line break is a space, but a style may say otherwise, and a log must not run together.
            if number and (self._depths["pre"] or _LOG_LINE.match(piece)):
                self.end_line()
            self._pieces.append(" " * bool(number and self._pieces) + piece)
