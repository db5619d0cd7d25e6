"""The names that every template may use."""

from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django.contrib.messages import get_messages
from django.http import HttpRequest
from django.templatetags.static import static
from jinja2 import Environment, StrictUndefined

from radiojudge.columns import moment_of
from radiojudge.portal import access, jobs, tabs
from radiojudge.portal.models import Contest
from radiojudge.portal.moments import written
from radiojudge.portal.pages import absolute, language, url, words
from radiojudge.portal.stages import stage_of
from radiojudge.publish.phrases import days_held
from radiojudge.radio.bands import band_title
from radiojudge.texts import spell


def environment(**options: Any) -> Environment:
    options.update(undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    made = Environment(**options)
    made.globals.update(
        say=words,
        url=url,
        absolute=absolute,
        static=static,
        language=language,
        notices=get_messages,
        access=access,
        admits=_admits,
        with_query=_with_query,
        tabs=tabs,
        stage_of=stage_of,
        latest_runs=jobs.latest_runs,
        contest=None,
    )
    made.filters.update(
        days=lambda rules: days_held(rules, language()),
        numbered=lambda items: enumerate(items, 1),
        band=lambda band: spell(band_title(band), language()),
        spell=lambda value: "" if value is None else spell(value, language()),
        number=lambda value: "" if value in (None, "") else spell(Decimal(value), language()),
        moment=lambda moment: written(moment) if moment else "—",
        minute=lambda minute: "" if minute is None else f"{moment_of(minute):%d.%m %H:%M}",
    )
    return made


def _admits(request: HttpRequest, contest: Contest | None, who: access.Who) -> bool:
    # A table asks for every row.
    known = request.__dict__.setdefault("admitted", {})
    if (contest, who) not in known:
        known[contest, who] = access.admits(who, request.user, contest)
    return bool(known[contest, who])


def _with_query(request: HttpRequest, **changes: object) -> str:
    return f"?{urlencode(request.GET.dict() | changes)}"
