"""A recording's files and what the panel has found in them. Files are put aside, never deleted."""

from pathlib import Path

from django.db import models
from django.utils import timezone

from radiojudge.audio.parts import Part, Sound
from radiojudge.portal.models import Contest, Decision, Submission, data_folder

QUALITIES = ("good", "poor", "unplayable")


def recordings_folder() -> Path:
    return data_folder() / "recordings"


class RecordingFile(models.Model):
    contest = models.ForeignKey(Contest, models.PROTECT, related_name="+")
    # A call, or an entry's name in the roster.
    station = models.TextField()
    # As it was sent. The file on the disk is named by `key`.
    name = models.TextField()
    key = models.CharField(max_length=64, unique=True)
    size = models.BigIntegerField()
    digest = models.CharField(max_length=64)
    sound = models.JSONField()
    # As the sender says.
    radios = models.PositiveSmallIntegerField(null=True)
    # Empty for the entrant.
    sender = models.TextField(blank=True)
    stored = models.DateTimeField(default=timezone.now)
    removed = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    @property
    def path(self) -> Path:
        return recordings_folder() / self.key

    @property
    def part(self) -> Part:
        return Part(self.name, self.path, self.size, Sound(**self.sound))


class Alignment(models.Model):
    """This second of the file was recorded at this moment."""

    file = models.ForeignKey(RecordingFile, models.PROTECT, related_name="alignments")
    second = models.PositiveIntegerField()
    moment = models.DateTimeField()
    author = models.TextField()

    class Meta:
        ordering = ["moment"]


class Mark(models.Model):
    """A QSO that a judge has listened for."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="+")
    line = models.PositiveIntegerField()
    heard = models.BooleanField()
    # Where the judge listened: a file's digest, empty if the minute was on none, and the second in it.
    digest = models.CharField(max_length=64, blank=True)
    second = models.FloatField()
    author = models.TextField()
    # The strike of a missing QSO.
    decision = models.ForeignKey(Decision, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["submission", "line"], name="one_mark")]


class Assessment(models.Model):
    """A judge's word on a recording's quality. The latest stands."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="+")
    station = models.TextField()
    # The keys of the files that it is about; it lapses when they change.
    files = models.TextField()
    quality = models.CharField(max_length=20)
    remark = models.TextField(blank=True)
    author = models.TextField()

    class Meta:
        ordering = ["id"]
