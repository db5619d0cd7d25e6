import secrets

from django.db import models

from radiojudge.portal.models import Contest


def new_feed_key() -> str:
    """Short enough to type into a logger: 80 random bits."""
    return secrets.token_hex(10)


class Feed(models.Model):
    """A station's row of the scoreboard. Only its latest score is kept."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="feeds")
    name = models.TextField()
    # False where the station goes by a name and its calls are secret.
    name_is_call = models.BooleanField(default=True)
    category = models.TextField(blank=True)
    key = models.CharField(max_length=64, unique=True, default=new_feed_key)
    score = models.BigIntegerField(null=True)
    qsos = models.BigIntegerField(null=True)
    updated = models.DateTimeField(null=True)

    class Meta:
        ordering = ["name"]
