"""What a regulation asks of an event held on site."""

from radiojudge.rules.base import Rule


class OnSite(Rule):
    pass
