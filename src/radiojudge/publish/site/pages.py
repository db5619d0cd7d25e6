"""Writes the site's files."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from radiojudge.columns import moment_of
from radiojudge.judging.qsos import used_logs
from radiojudge.judging.scores import extras
from radiojudge.publish import listings
from radiojudge.publish.counts import qso_counts
from radiojudge.publish.diplomas.sheets import Sheet
from radiojudge.publish.publication import Publication
from radiojudge.publish.site import overview
from radiojudge.publish.site.entrants import entrant_pages
from radiojudge.publish.site.geography import map_of
from radiojudge.publish.site.marking import Spot, marked
from radiojudge.texts import plain_number

_ASSETS = Path(__file__).with_name("assets")


def write_site(publication: Publication, sheets: list[Sheet], folder: Path, progress: Callable[[float], None]) -> None:
    """Private pages go beside the text reports, so each run replaces both places where a page may lie."""
    is_private = publication.settings.private_pages
    entrants, tables = overview.entrants_of(publication), list(overview.shown_tables(publication))
    assets = {name: (_ASSETS / name).read_text(encoding="utf-8") for name in ("site.css", "site.js")}
    environment = _environment(publication, entrants)

    def write(path: str, template: str, /, **values: object) -> None:
        page = environment.get_template(f"{template}.html").render(
            root="../" * path.count("/"), page=template, **values
        )
        (folder / path).write_bytes(page.encode())

    (folder / ("site" if is_private else "site/entrants")).mkdir(parents=True)
    for name, text in assets.items():
        (folder / "site" / name).write_bytes(text.encode())
    placed = {row.entry for shown in tables for row in shown.table.rows}
    write(
        "index.html",
        "results",
        tables=tables,
        unplaced=[number for number in range(len(entrants)) if number not in placed],
        qsos=qso_counts(publication.judgement),
    )
    write("site/awards.html", "awards", groups=overview.award_groups(publication, sheets))
    write(
        "site/statistics.html",
        "statistics",
        activity=overview.activity(publication),
        map=map_of(publication),
        verdicts=overview.verdict_counts(publication),
        origins=overview.origin_counts(publication),
    )
    panel = [listings.panel(publication)] if publication.settings.panel else []
    write("site/judging.html", "judging", listings=[*panel, *listings.records(publication)])
    # A private page is sent by itself, so it carries its own styles.
    inline = {name: Markup(text) for name, text in assets.items()} if is_private else None
    for number, values in entrant_pages(publication, tables, sheets):
        path = f"{'reports' if is_private else 'site/entrants'}/{entrants[number].stem}.html"
        write(path, "entrant", entrant=entrants[number], inline=inline, **values)
        progress((number + 1) / len(entrants))


def _environment(publication: Publication, entrants: list[overview.Entrant]) -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )

    @cache
    def say(code: str, /, **values: object) -> str:
        return publication.say(code if "." in code else f"site.{code}", **values)

    environment.globals.update(
        publication=publication,
        entrants=entrants,
        extra_rules=extras(publication.contest),
        log_files=[log.file for log in used_logs(publication.entries)],
        inline=None,
        say=say,
        column=lambda code: say(f"publishing.column_{code}"),
    )
    environment.filters.update(
        spell=publication.spell,
        number=publication.number,
        band=cache(publication.band),
        moment=lambda minute: "" if minute is None else f"{moment_of(minute):%d.%m %H:%M}",
        against=lambda value, other: marked(value, [Spot(value, other)]),
        plain=lambda value: plain_number(Decimal(value)),
    )
    return environment
