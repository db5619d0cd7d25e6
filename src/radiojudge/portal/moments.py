"""The database's times know that they are UTC; the engine's only are."""

from datetime import UTC, datetime


def aware(moment: datetime) -> datetime:
    return moment.replace(tzinfo=UTC)


def written(moment: datetime) -> str:
    """Takes either kind."""
    return f"{moment:%Y-%m-%d %H:%M}\xa0UTC"


def is_by(moment: datetime, deadline: datetime) -> bool:
    """A deadline of 09:59 lasts through that minute."""
    return moment.replace(second=0, microsecond=0) <= deadline
