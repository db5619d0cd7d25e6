"""A contest's mailbox, and every letter that has come to it."""

from datetime import datetime

from django.db import models
from django.utils import timezone

from radiojudge.portal.models import Contest, StoredFile, new_key
from radiojudge.portal.moments import aware


class Mailbox(models.Model):
    contest = models.OneToOneField(Contest, models.PROTECT, related_name="+")
    is_on = models.BooleanField(default=True)
    address = models.TextField()
    login = models.TextField()
    sealed_password = models.TextField()
    imap_host = models.TextField()
    imap_port = models.PositiveIntegerField()
    # tls, starttls or none.
    imap_security = models.CharField(max_length=20)
    smtp_host = models.TextField()
    smtp_port = models.PositiveIntegerField()
    smtp_security = models.CharField(max_length=20)
    since = models.DateTimeField(null=True)
    # The last UID fetched, by everything that gives UIDs their meaning. It only saves fetching a letter again.
    bookmarks = models.JSONField(default=dict)
    # Of the next poll. The process that moves it on is the one that polls.
    due = models.DateTimeField(default=timezone.now)
    polled = models.DateTimeField(null=True)
    # The last poll that left nothing unread.
    read_through = models.DateTimeField(null=True)
    # In both languages; empty while all is well.
    imap_trouble = models.JSONField(default=dict)
    smtp_trouble = models.JSONField(default=dict)

    @property
    def start(self) -> datetime:
        """Earlier letters are not the robot's: the box may have served last year's contest."""
        contest_start = aware(self.contest.rules.tours[0].start)
        return max(contest_start, self.since or contest_start)

    def note(self, **fields: object) -> None:
        """Saves only these, since the administrator may be changing the rest."""
        Mailbox.objects.filter(pk=self.pk).update(**fields)


class Letter(models.Model):
    mailbox = models.ForeignKey(Mailbox, models.PROTECT, related_name="letters")
    # The same in any folder and under any UID.
    identity = models.CharField(max_length=64)
    # As the server holds it; of a letter that is too large, only the header.
    raw = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    size = models.BigIntegerField()
    is_spam = models.BooleanField()
    # By the mail server's clock.
    arrived = models.DateTimeField()
    sender = models.TextField(blank=True)
    subject = models.TextField(blank=True)
    # new, stored, refused, no_log, bounce, returned_log, too_large, too_many or failed.
    outcome = models.CharField(max_length=20, default="new", db_index=True)
    # The panel wants its logs, whatever the limits or its header say.
    is_forced = models.BooleanField(default=False)
    # Each a `handling.FileFate`.
    files = models.JSONField(default=list)
    # Of the step that it is at: being handled, then being answered.
    tries = models.PositiveIntegerField(default=0)
    due = models.DateTimeField(default=timezone.now)
    answer = models.TextField(blank=True)
    answer_to = models.TextField(blank=True)
    # queued, sent or undelivered; or why none goes: robot, spam, no_address or enough. Empty if there is no answer.
    answer_state = models.CharField(max_length=20, blank=True, db_index=True)
    # For its Message-ID, by which a mail program can tell a repeat.
    answer_key = models.CharField(max_length=64, default=new_key)
    # What the SMTP server said against it.
    answer_trouble = models.TextField(blank=True)

    class Meta:
        ordering = ["arrived", "id"]
        constraints = [models.UniqueConstraint(fields=["mailbox", "identity"], name="one_letter")]

    @property
    def may_be_forced(self) -> bool:
        return self.outcome in ("returned_log", "too_many", "failed")

    @property
    def may_be_answered(self) -> bool:
        return bool(self.answer and self.answer_to) and self.answer_state != "queued"

    def claim(self, until: datetime) -> bool:
        """One more try at its step. False if it is not due, or another process has been quicker."""
        as_seen = Letter.objects.filter(
            pk=self.pk, outcome=self.outcome, answer_state=self.answer_state, tries=self.tries, due__lte=timezone.now()
        )
        self.tries += 1
        return bool(as_seen.update(tries=self.tries, due=until))


def mailbox_of(contest: Contest) -> Mailbox | None:
    return Mailbox.objects.filter(contest=contest).first()
