"""`audio clip`."""

import re
import sys
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from radiojudge.cli.terminal import LANGUAGE, LangOption
from radiojudge.texts import InputError, message, printable, say
from radiojudge.texts.system import cause_of

_TIME_FORMATS = [f"%Y-%m-%d{gap}%H:%M{seconds}{zone}" for gap in "T " for seconds in ("", ":%S") for zone in ("", "Z")]


class Channel(StrEnum):
    both = "both"
    left = "left"
    right = "right"


def words(code: str, /, **values: object) -> str:
    return say(f"audio.{code}", LANGUAGE, **values)


def _time_option(name: str) -> Any:
    return typer.Option(f"--{name}", metavar="TIME", help=words(f"{name}_option"), show_default=False)


app = typer.Typer(help=words("audio"), epilog=words("clip_example"), no_args_is_help=True, rich_markup_mode=None)


@app.callback()
def _group() -> None:
    """Without it Typer would make the one command the group itself."""


@app.command(help=words("clip"), epilog=words("clip_example"))
def clip(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help=words("files_argument"), show_default=False, readable=False)
    ],
    start: Annotated[str, _time_option("start")],
    at: Annotated[str, _time_option("at")],
    out: Annotated[Path, typer.Option("--out", metavar="CLIP.wav", help=words("out_option"), show_default=False)],
    channel: Annotated[Channel, typer.Option("--channel", help=words("channel_option"))] = Channel.both,
    picture: Annotated[
        Path | None, typer.Option("--spectrogram", metavar="FILE.png", help=words("spectrogram_option"))
    ] = None,
    lang: LangOption = None,
) -> None:
    from radiojudge.audio.clipping import around_minute, cut
    from radiojudge.audio.parts import damage_of
    from radiojudge.audio.probing import probe
    from radiojudge.audio.timeline import Anchor, stretch_with, stretches

    began, minute = _moment(start), _moment(at).replace(second=0)
    parts = [probe(path) for path in _in_order(files)]
    for target in filter(None, (out, picture)):
        if target.exists() and any(target.samefile(path) for path in files):
            raise InputError(message("audio.out_is_input", path=str(target)))
    (whole,) = stretches(parts, [Anchor(0, 0, began)])
    if not stretch_with(minute, [whole]):
        raise InputError(message("audio.outside", minute=minute, begin=whole.span.begin, end=whole.span.end))
    made = cut(parts, *around_minute(whole.position_of(minute))).only(channel.value)
    if made.unplayable_seconds > made.seconds - 1:
        raise InputError(message("audio.all_unplayable"))

    warnings = [damage_of(part) for part in parts if part.sound.damage]
    if made.unplayable_seconds:
        warnings.append(message("audio.unplayable", seconds=round(made.unplayable_seconds)))
    for warning in warnings:
        print(warning.located(LANGUAGE), file=sys.stderr)
    _write(out, made.wav())
    if picture:
        from radiojudge.audio.spectrogram import spectrogram

        _write(picture, spectrogram(made))
    begin, end = (f"{whole.moment_of(made.position + second + 0.5):%H:%M:%S}" for second in (0, made.seconds))
    print(printable(words("clipped", path=str(out), begin=begin, end=end)))


def _in_order(files: list[Path]) -> list[Path]:
    """A shell gives `-1 -10 -2` for a star, so parts that are named by their numbers go by them."""
    names = [re.fullmatch(r"(.*[^0-9]|)([0-9]{1,2})\)?", path.stem.lower()) for path in files]
    numbers = [int(name[2]) for name in names if name]
    if len(numbers) < len(files) or len({name[1] for name in names if name}) > 1:
        return files
    if sorted(numbers) != list(range(min(numbers), min(numbers) + len(numbers))):
        print(message("audio.parts_skip", numbers=numbers).located(LANGUAGE), file=sys.stderr)
        return files
    return [path for _, path in sorted(zip(numbers, files, strict=True))]


def _moment(text: str) -> datetime:
    for form in _TIME_FORMATS:
        try:
            moment = datetime.strptime(text, form)
        except ValueError:
            continue
        if 1971 <= moment.year <= 2200:
            return moment
    raise InputError(message("audio.bad_time", value=text))


def _write(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(message("publish.cannot_write", path=str(path), cause=cause_of(error))) from None
