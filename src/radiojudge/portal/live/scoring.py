"""Keys, scores and the order of the scoreboard."""

from datetime import timedelta

from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.judging.inputs import roster_of
from radiojudge.portal.live.models import Feed
from radiojudge.portal.live.posts import Post
from radiojudge.portal.models import Contest
from radiojudge.texts import InputError, message

# Loggers post while they are set up, and again when the log is opened afterwards.
_GRACE = timedelta(days=1)


def has_scoreboard(contest: Contest) -> bool:
    return contest.rules.on_site is not None or contest.feeds.exists()


def issue_keys(contest: Contest, calls: list[str], category: str) -> None:
    """A call that has a key keeps it. The contest must be locked."""
    if on_site := sorted(roster_of(contest).keys() & calls):
        raise InputError(message("live.call_is_secret", calls=on_site))
    for call in calls:
        contest.feeds.update_or_create(name=call, name_is_call=True, defaults={"category": category})
    audit.record(contest, "live.did_keys", call=", ".join(calls))


def set_score(feed: Feed, score: int, qsos: int | None) -> None:
    Feed.objects.filter(pk=feed.pk).update(score=score, qsos=qsos, updated=timezone.now())


def take_post(feed: Feed, post: Post) -> None:
    """The call of a station that goes by a name is never looked at: any answer about it would tell of the draw."""
    if feed.name_is_call and post.call not in ("", feed.name):
        raise InputError(message("live.other_call", call=post.call, name=feed.name))
    tours = feed.contest.rules.tours
    if post.made and not tours[0].start - _GRACE <= post.made <= tours[-1].end + _GRACE:
        raise InputError(message("live.other_contest", made=post.made, start=tours[0].start))
    set_score(feed, post.score, post.qsos)


def tables(contest: Contest) -> dict[str, list[tuple[int | None, Feed]]]:
    """Each category's stations with their places. Equal scores share a place, and go by name."""
    feeds = sorted(contest.feeds.all(), key=lambda feed: (feed.score is None, -(feed.score or 0), feed.name))
    found: dict[str, list[tuple[int | None, Feed]]] = {code: [] for code in (*contest.rules.category_codes, "")}
    for feed in feeds:
        rows = found.setdefault(feed.category, [])
        place = rows[-1][0] if rows and rows[-1][1].score == feed.score else len(rows) + 1
        rows.append((None if feed.score is None else place, feed))
    return {category: rows for category, rows in found.items() if rows}
