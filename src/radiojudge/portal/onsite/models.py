"""What is kept of an on-site event. Payments, inspections and breaches are never edited, only struck out."""

from itertools import zip_longest

from django.contrib.auth.models import User
from django.db import models
from django.db.models import Q
from django.utils import timezone

from radiojudge.portal.live.models import Feed
from radiojudge.portal.models import Contest, Protest, Submission, new_key
from radiojudge.portal.onsite.eligibility import Person, objections, operators_of
from radiojudge.portal.onsite.lots import Pools, digest, sealed_text
from radiojudge.radio.subjects import Name, subjects
from radiojudge.rules.on_site import OPERATOR, OnSite, named
from radiojudge.texts import Bilingual, Message, message


def rules_of(contest: Contest) -> OnSite:
    """Only for a contest that has an on-site event."""
    assert contest.rules.on_site
    return contest.rules.on_site


class Enrolment(models.Model):
    contest = models.OneToOneField(Contest, models.PROTECT, related_name="+")
    # In place of the rule file's deadline for applications.
    deadline = models.DateTimeField(null=True)
    published = models.DateTimeField(null=True)

    @classmethod
    def of(cls, contest: Contest) -> "Enrolment":
        return cls.objects.filter(contest=contest).first() or cls(contest=contest)


class Station(models.Model):
    """An application, and all that becomes of it."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="stations")
    key = models.CharField(max_length=64, unique=True, default=new_key)
    name = models.TextField()
    category = models.TextField()
    subject = models.CharField(max_length=2)
    members = models.JSONField()
    contact = models.TextField()
    discounts = models.JSONField(default=list)
    applied = models.DateTimeField(default=timezone.now)
    # Why the panel took an application that the rules would refuse.
    waiver = models.TextField(blank=True)

    # The panel's order of preference.
    priority = models.PositiveIntegerField()
    # waiting, selected, or out: withdrawn, refused or unpaid.
    state = models.CharField(max_length=20, default="waiting")
    reason = models.TextField(blank=True)
    placed = models.DateTimeField(null=True)
    replaced = models.PositiveIntegerField(default=0)
    # The name of a ground for returning the fee.
    refund = models.TextField(blank=True)

    papers = models.JSONField(default=list)
    admitted = models.DateTimeField(null=True)
    force_majeure = models.TextField(blank=True)

    turn = models.PositiveIntegerField(null=True)
    position = models.TextField(blank=True)
    # The name of the station that left, and whose lot this one took over.
    in_place_of = models.TextField(blank=True)
    # Secret until the draw is revealed.
    calls = models.JSONField(default=list)
    codes = models.JSONField(default=list)
    referee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    feed = models.OneToOneField(Feed, models.PROTECT, null=True, related_name="+")
    # For `logs`, `recording` and `summary`: who took it, and when.
    handed_in = models.JSONField(default=dict)

    class Meta:
        ordering = ["priority", "id"]
        constraints = [models.UniqueConstraint(fields=["contest", "turn"], name="one_turn")]

    @property
    def rules(self) -> OnSite:
        return rules_of(self.contest)

    @property
    def people(self) -> list[Person]:
        return [Person.model_validate(member) for member in self.members]

    @property
    def operators(self) -> list[Person]:
        return operators_of(self.people)

    @property
    def objections(self) -> list[Message]:
        """By today's rules, whether or not the panel has made an exception."""
        return list(objections(self.rules, self.category, self.people, self.contest.rules.tours[0].start.date()))

    def role_of(self, person: Person) -> Bilingual | str:
        role = named(self.rules.roles, person.role)
        return role.title if role else message("onsite.operator") if person.role == OPERATOR else person.role

    @property
    def subject_name(self) -> Name:
        return subjects()[self.subject].name

    @property
    def seats(self) -> list[tuple[int, str, str]]:
        """Tour, call and code."""
        return [(tour, *pair) for tour, pair in enumerate(zip_longest(self.calls, self.codes, fillvalue=""), 1)]

    def files_by_call(self) -> dict[str, list[Submission]]:
        """In any state. A log whose own call is miswritten goes by the call that judging has given it."""
        files = list(self.contest.submissions.filter(Q(call__in=self.calls) | Q(judged_as__in=self.calls)))
        return {call: [file for file in files if (file.judged_as or file.call) == call] for call in self.calls}

    def logs_in_use(self) -> dict[str, list[Submission]]:
        """Only the calls that have one."""
        found = self.files_by_call().items()
        return {call: used for call, files in found if (used := [file for file in files if file.state == "current"])}

    @property
    def has_place(self) -> bool:
        return self.state == "selected"

    @property
    def is_out(self) -> bool:
        return self.state not in ("waiting", "selected")

    @property
    def last_inspection(self) -> "Inspection | None":
        return max(self.inspections.all(), key=lambda inspection: inspection.pk, default=None)


class Record(models.Model):
    author = models.TextField()
    made = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        ordering = ["id"]


class Payment(Record):
    station = models.ForeignKey(Station, models.PROTECT, related_name="payments")
    account = models.TextField()
    # paid, returned or kept.
    movement = models.CharField(max_length=20)
    amount = models.DecimalField(max_digits=12, decimal_places=2)
    note = models.TextField(blank=True)
    struck = models.BooleanField(default=False)


class Inspection(Record):
    """One visit of the technical commission. A re-check is another, and the latest stands."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="inspections")
    marks = models.JSONField()
    conclusion = models.TextField(blank=True)
    referee_present = models.BooleanField()
    recheck = models.DateTimeField(null=True)
    approved_by = models.TextField(blank=True)


class Breach(Record):
    station = models.ForeignKey(Station, models.PROTECT, related_name="breaches")
    # Its name in the rule file; empty for one that is not listed there.
    kind = models.TextField(blank=True)
    clause = models.TextField()
    at = models.DateTimeField()
    details = models.TextField(blank=True)
    struck = models.BooleanField(default=False)


class StationProtest(models.Model):
    """Ties a protest to the ledger that holds its deposit."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="protests")
    protest = models.OneToOneField(Protest, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]


class Draw(Record):
    """The latest stands. Those that it replaced stay public, so that none can be dropped unseen."""

    contest = models.ForeignKey(Contest, models.PROTECT, related_name="draws")
    secret = models.CharField(max_length=64)
    pool_words = models.JSONField()
    # Empty until the first lot is drawn.
    word = models.TextField(blank=True)
    revealed = models.DateTimeField(null=True)

    @property
    def pools(self) -> Pools:
        return Pools(*self.pool_words)

    @property
    def sealed_text(self) -> str:
        return sealed_text(self.secret, self.pools)

    @property
    def commitment(self) -> str:
        return digest(self.sealed_text)
