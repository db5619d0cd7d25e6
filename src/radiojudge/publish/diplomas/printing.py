"""Makes the diplomas' files on every core. Typst and Pillow both release the GIL, so threads are enough."""

import io
import os
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import typst
from PIL import Image

from radiojudge.publish.diplomas.artwork import gather_look, gather_template
from radiojudge.publish.diplomas.sheets import Sheet, wording_of
from radiojudge.publish.publication import Publication
from radiojudge.publish.typesetting import Typesetter
from radiojudge.texts import InputError, message

MEGABYTES_FOR_PICTURES = 640
_A4_SQUARE_INCHES = 97
# A page is in memory as Typst's pixels, as a PNG, and twice in Pillow.
_BYTES_A_PIXEL = 16


def worker_count(dpi: int) -> int:
    """One for each core, as far as the memory allows."""
    affordable = MEGABYTES_FOR_PICTURES * 2**20 // (_A4_SQUARE_INCHES * dpi**2 * _BYTES_A_PIXEL)
    return min(os.cpu_count() or 1, affordable)


def print_diplomas(
    publication: Publication, sheets: list[Sheet], folder: Path, progress: Callable[[float], None]
) -> None:
    folder.mkdir()
    look = publication.settings.diplomas
    with tempfile.TemporaryDirectory(prefix="radiojudge-") as scratch:
        common = gather_look(publication, Path(scratch))
        press = _Press(gather_template(look.template, Path(scratch)), look.dpi, folder)
        diplomas = [common | wording_of(sheet, publication) for sheet in sheets]
        pool = ThreadPoolExecutor(worker_count(look.dpi))
        try:
            for done, _ in enumerate(pool.map(press.print, (sheet.stem for sheet in sheets), diplomas), 1):
                progress(done / len(sheets))
        except (typst.TypstError, _SeveralPages) as error:
            if not look.template:
                raise
            cause = error.diagnostic if isinstance(error, typst.TypstError) else message("publishing.several_pages")
            cause = " ".join(cause.split()) if isinstance(cause, str) else cause
            raise InputError(message("publishing.bad_template", str(look.template), cause=cause)) from None
        finally:
            # After a fault or Ctrl+C nobody should wait for the rest.
            pool.shutdown(cancel_futures=True)


class _SeveralPages(Exception):
    pass


class _Press(threading.local):
    """Each thread that uses it gets a typesetter of its own."""

    def __init__(self, template: Path, dpi: int, folder: Path) -> None:
        self.typesetter, self.dpi, self.folder = Typesetter(template), dpi, folder

    def print(self, stem: str, diploma: dict[str, object]) -> None:
        page, *more = self.typesetter.pages(diploma, "png", self.dpi)
        if more:
            raise _SeveralPages
        with Image.open(io.BytesIO(page), formats=["PNG"]) as picture:
            picture.convert("RGB").save(self.folder / f"{stem}.jpg", quality=88, dpi=(self.dpi, self.dpi))
        (self.folder / f"{stem}.pdf").write_bytes(self.typesetter.pages(diploma, "pdf")[0])
