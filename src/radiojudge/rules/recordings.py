"""What a regulation asks of audio recordings."""

from radiojudge.rules.base import Rule


class Recordings(Rule):
    pass
