"""Gathers the template and the organiser's pictures in one folder, the only one that Typst may read."""

import shutil
from pathlib import Path

from PIL import Image, ImageOps, ImageStat

from radiojudge.publish.publication import Publication
from radiojudge.publish.settings import Signatory

BUNDLED = Path(__file__).with_name("diploma.typ")
_TEMPLATE_PARTS = (".typ", ".png", ".jpg", ".jpeg", ".svg", ".ttf", ".otf")
# A4 at 300 dpi. Every PDF holds its own copy of each picture.
_BACKGROUND_PIXELS = 3508
_EMBLEM_PIXELS = 700


def gather_template(template: Path | None, folder: Path) -> Path:
    template = template or BUNDLED
    for path in template.parent.iterdir():
        if path.name == template.name or (path.suffix.lower() in _TEMPLATE_PARTS and path.is_file()):
            shutil.copyfile(path, folder / path.name)
    return folder / template.name


def gather_look(publication: Publication, folder: Path) -> dict[str, object]:
    """The fields that are the same on every diploma."""
    settings, look = publication.settings, publication.settings.diplomas
    signatories = look.signatories or [Signatory(post=one.post, name=one.name) for one in publication.panel[:2]]
    return {
        "language": publication.language,
        "organisers": publication.organisers,
        "contest": publication.title,
        "days": publication.days,
        "issued": ", ".join(filter(None, (publication.spell(settings.place), publication.day(settings.date)))),
        "notice": "" if settings.final else publication.say("diplomas.preliminary"),
        "margin_mm": look.margin_mm,
        "logo": _emblem(look.logo, folder / "radiojudge-logo.png"),
        **_background(look.background, folder / "radiojudge-background.jpg"),
        "signatories": [
            {
                "post": publication.spell(person.post),
                "name": publication.spell(person.name),
                "signature": _emblem(person.signature, folder / f"radiojudge-signature-{number}.png"),
            }
            for number, person in enumerate(signatories)
        ],
    }


def _opened(path: Path, most_pixels: int) -> Image.Image:
    """Upright, and without what a camera wrote into the file, such as where it was."""
    with Image.open(path) as original:
        picture = ImageOps.exif_transpose(original).convert("RGBA")
    picture.thumbnail((most_pixels, most_pixels))
    picture.info.clear()
    return picture


def _emblem(path: Path | None, copy: Path) -> str | None:
    if path is None:
        return None
    _opened(path, _EMBLEM_PIXELS).save(copy)
    return copy.name


def _background(path: Path | None, copy: Path) -> dict[str, object]:
    if path is None:
        return {"background": None, "landscape": False, "dark": False}
    picture = _opened(path, _BACKGROUND_PIXELS)
    picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    picture.save(copy, quality=88)
    middle = ImageOps.crop(picture.convert("L").resize((20, 20)), 4)
    is_dark = ImageStat.Stat(middle).mean[0] < 110
    return {"background": copy.name, "landscape": picture.width > picture.height, "dark": is_dark}
