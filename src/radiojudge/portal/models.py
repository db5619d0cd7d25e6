"""What the portal keeps. Logs and decisions are never edited or deleted, only superseded."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from hashlib import sha256
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models, transaction
from django.utils import timezone

from radiojudge.portal.intake.reading import Reading
from radiojudge.rules.contest import Contest as Rules
from radiojudge.rules.contest import Origin
from radiojudge.rules.loading import build_contest, parse_toml
from radiojudge.texts import Language

ROLES = ("chief", "judge", "secretary", "referee")


def new_key() -> str:
    """For a private link: 192 random bits, in letters that no mail program takes for the link's end."""
    return secrets.token_hex(24)


def data_folder() -> Path:
    return Path(settings.DATA)


class StoredFile(models.Model):
    """In the database, so that a file and its receipt are stored together or not at all."""

    digest = models.CharField(primary_key=True, max_length=64)
    data = models.BinaryField()

    @staticmethod
    def keep(data: bytes) -> "StoredFile":
        file = StoredFile(sha256(data).hexdigest(), data)
        StoredFile.objects.bulk_create([file], ignore_conflicts=True)
        return file

    def read(self) -> bytes:
        return bytes(self.data)


def rules_from(text: str, files: dict[str, str]) -> Rules:
    """`files` are the country files that the text names. Raises InputError."""
    return _parsed_rules(text, tuple(files.items()))


@lru_cache(maxsize=50)
def _parsed_rules(text: str, files: tuple[tuple[str, str], ...]) -> Rules:
    return build_contest(parse_toml(text, "rules.toml"), Origin("rules.toml", text, dict(files)))


class Contest(models.Model):
    slug = models.CharField(max_length=60, unique=True)
    rules_text = models.TextField()
    # The country files that the rules name.
    rule_files = models.JSONField(default=dict)
    # In place of the rule file's deadline for ranked logs.
    deadline = models.DateTimeField(null=True)
    # Of the releases. The first is also that of the panel's working papers.
    languages = models.JSONField(default=list)
    roster = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    norms = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    # Keys of the settings file of `publish`.
    publication = models.JSONField(default=dict)
    logo = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    background = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    created = models.DateTimeField(default=timezone.now)

    @property
    def rules(self) -> Rules:
        return rules_from(self.rules_text, self.rule_files)

    @property
    def language(self) -> Language:
        return "ru" if self.languages[0] == "ru" else "en"

    @property
    def latest_release(self) -> "Release | None":
        return self.releases.last()

    @contextmanager
    def locked(self) -> Iterator[None]:
        """A transaction in which nobody else changes this contest, in any process."""
        with transaction.atomic():
            self.refresh_from_db(from_queryset=Contest.objects.select_for_update(no_key=True))
            yield


class Member(models.Model):
    contest = models.ForeignKey(Contest, models.CASCADE, related_name="members")
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contest", "user"], name="one_role")]


class Invitation(models.Model):
    """A one-time link: to a role in a contest, to a user's new password or, with neither, to the first account."""

    digest = models.CharField(max_length=64, unique=True)
    contest = models.ForeignKey(Contest, models.CASCADE, null=True, related_name="invitations")
    role = models.CharField(max_length=20, blank=True)
    user = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    expires = models.DateTimeField()


class Receipt(models.Model):
    """One sender's private link for one call."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="receipts")
    key = models.CharField(max_length=64, unique=True, default=new_key)
    call = models.TextField()
    # The first to send for this call, or vouched for by the panel. Only such a link opens the report.
    trusted = models.BooleanField()


class Submission(models.Model):
    """One version of one file."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="submissions")
    # None for a file of the panel's that could not be read.
    receipt = models.ForeignKey(Receipt, models.PROTECT, null=True, related_name="submissions")
    call = models.TextField()
    # The call that the latest draft gave it, where a decision or the roster has changed it.
    judged_as = models.TextField(blank=True)
    # Of the private link that it came by, if that is another call's.
    link_call = models.TextField(blank=True)
    version = models.PositiveIntegerField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    sent_name = models.TextField()
    # Safe on any file system, and unique among the files in use. Verdicts and decisions cite it.
    name = models.TextField()
    # current, replaced, waiting (for the panel), held (for its sender), duplicate, refused or declined.
    state = models.CharField(max_length=20)
    # What led to the state: with it, the name of a text in intake.toml.
    cause = models.CharField(max_length=20, blank=True)
    # The panel's own words on it.
    remark = models.TextField(blank=True)
    # web, api, mail, panel or paper.
    channel = models.CharField(max_length=20)
    sender = models.TextField()
    stored = models.DateTimeField(default=timezone.now)
    # For the deadlines. None where the panel brings a log and vouches that it came in time.
    arrived = models.DateTimeField(null=True)
    postmark = models.DateField(null=True)
    read_as = models.JSONField()
    # Header lines from the entrant's form.
    completion = models.JSONField(default=list)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["contest", "call", "version"], name="one_version")]

    @cached_property
    def reading(self) -> Reading:
        return Reading.model_validate(self.read_as)


class Extension(models.Model):
    """A later deadline for one entrant."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="extensions")
    call = models.TextField()
    until = models.DateTimeField()
    author = models.TextField()
    reason = models.TextField()

    class Meta:
        ordering = ["id"]


class Run(models.Model):
    """A piece of work for the background."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="runs")
    # judge, release, unpack or reread.
    kind = models.CharField(max_length=20)
    order = models.JSONField(default=dict)
    author = models.TextField()
    # queued, running, done or failed.
    state = models.CharField(max_length=20, default="queued", db_index=True)
    stage = models.CharField(max_length=20, blank=True)
    progress = models.FloatField(default=0)
    # The last sign of life; for a run that is over, its end.
    beat = models.DateTimeField(default=timezone.now)
    key = models.CharField(max_length=64, default=new_key)
    # What it found, or why it failed.
    outcome = models.JSONField(default=dict)

    class Meta:
        ordering = ["id"]

    @property
    def folder(self) -> Path:
        return data_folder() / ("releases" if self.kind == "release" else "drafts") / f"{self.pk}-{self.key[:8]}"


class Decision(models.Model):
    """A row of the decisions table."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="decisions")
    # For people: from 1 in each contest.
    number = models.PositiveIntegerField()
    action = models.CharField(max_length=20)
    entry = models.TextField(blank=True)
    # A decision on a file holds only while that version is in use.
    submission = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="decisions")
    line = models.PositiveIntegerField(null=True)
    value = models.TextField(blank=True)
    tour = models.PositiveIntegerField(null=True)
    author = models.TextField()
    reason = models.TextField()
    # The key of the question that it answers.
    matter = models.TextField(blank=True)
    made = models.DateTimeField(default=timezone.now)
    undone = models.DateTimeField(null=True)
    # Why the latest run could not apply it, in each language; empty if it could.
    misfit = models.JSONField(default=dict)
    # The first run since it was made or undone, which shows what it changed.
    run = models.ForeignKey(Run, models.PROTECT, null=True, related_name="decisions")

    class Meta:
        ordering = ["id"]

    @property
    def has_lapsed(self) -> bool:
        return bool(self.misfit) or (self.submission is not None and self.submission.state != "current")


class Release(models.Model):
    """Results as they were published. Its folder never changes."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="releases")
    number = models.PositiveIntegerField()
    name = models.TextField()
    final = models.BooleanField()
    run = models.OneToOneField(Run, models.PROTECT)
    made = models.DateTimeField(default=timezone.now)
    # None: until the final results.
    protests_until = models.DateTimeField(null=True)
    languages = models.JSONField()
    public_reports = models.BooleanField()
    public_protocol = models.BooleanField()
    fingerprint = models.CharField(max_length=64)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["contest", "number"], name="one_release_number")]


class Protest(models.Model):
    contest = models.ForeignKey(Contest, models.PROTECT, related_name="protests")
    number = models.PositiveIntegerField()
    # None where it was handed to the panel.
    receipt = models.ForeignKey(Receipt, models.PROTECT, null=True, related_name="protests")
    by = models.TextField()
    matter = models.TextField()
    filed = models.DateTimeField(default=timezone.now)
    # upheld, partly or rejected; empty until it is answered.
    outcome = models.CharField(max_length=20, blank=True)
    answer = models.TextField(blank=True)
    answered_by = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]


class Event(models.Model):
    """A line of the audit log."""

    contest = models.ForeignKey(Contest, models.PROTECT, null=True, related_name="events")
    at = models.DateTimeField(default=timezone.now)
    actor = models.TextField()
    address = models.TextField(blank=True)
    # The code of a text.
    action = models.CharField(max_length=80)
    details = models.JSONField(default=dict)

    class Meta:
        ordering = ["-id"]


class Attempt(models.Model):
    """What the rate limits count. In the database, so that processes share it and a restart does not clear it."""

    subject = models.CharField(max_length=64)
    expires = models.DateTimeField(db_index=True)
    weight = models.BigIntegerField()

    class Meta:
        indexes = [models.Index(fields=["subject", "expires"], name="attempts_of_subject")]
