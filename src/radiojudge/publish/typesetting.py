"""Typst, set up so that the same data give the same bytes on every machine."""

import json
from pathlib import Path
from typing import Literal

import typst


class Typesetter:
    """For one thread. A template gets its data as JSON, so nobody's text is ever read as markup."""

    def __init__(self, template: Path) -> None:
        fonts = typst.Fonts(include_system_fonts=False, font_paths=[str(template.parent)])
        self._compiler = typst.Compiler(str(template), root=str(template.parent), font_paths=fonts)

    def pages(self, data: object, form: Literal["pdf", "png"], dpi: int | None = None) -> list[bytes]:
        """A picture of each page, or one PDF. Raises typst.TypstError."""
        inputs = {"data": json.dumps(data, ensure_ascii=False)}
        # Tags would double the memory that a long table takes. The timestamp serves a template that asks for today.
        made = self._compiler.compile(format=form, ppi=dpi, sys_inputs=inputs, pdf_tags=False, timestamp=0)
        assert made is not None
        return made if isinstance(made, list) else [made]
