"""How often one address, or one account's name, may try something."""

from dataclasses import dataclass
from datetime import timedelta
from hashlib import sha256
from ipaddress import IPv6Address, ip_address, ip_network

from django.db.models import Sum
from django.http import HttpRequest
from django.utils import timezone

from radiojudge.portal.models import Attempt


class TooOften(Exception):
    def __init__(self, minutes: int) -> None:
        self.minutes = minutes


@dataclass(frozen=True)
class Limit:
    name: str
    most: int
    minutes: int

    def check(self, subject: str) -> None:
        """Raises TooOften, which a route answers with 429."""
        counted = Attempt.objects.filter(subject=self._key(subject), expires__gt=timezone.now())
        if (counted.aggregate(total=Sum("weight"))["total"] or 0) >= self.most:
            raise TooOften(self.minutes)

    def count(self, subject: str, weight: int = 1) -> None:
        expires = timezone.now() + timedelta(minutes=self.minutes)
        Attempt.objects.create(subject=self._key(subject), expires=expires, weight=weight)

    def spend(self, subject: str, weight: int = 1) -> None:
        self.check(subject)
        self.count(subject, weight)

    def forget(self, subject: str) -> None:
        Attempt.objects.filter(subject=self._key(subject)).delete()

    def _key(self, subject: str) -> str:
        return sha256(f"{self.name} {subject}".encode(errors="replace")).hexdigest()


def forget_expired() -> None:
    Attempt.objects.filter(expires__lt=timezone.now()).delete()


def address_of(request: HttpRequest) -> str:
    """One household has a whole /64 of IPv6, so that counts as one address."""
    given = str(request.META.get("REMOTE_ADDR", ""))
    try:
        address = ip_address(given)
    except ValueError:
        return given
    if isinstance(address, IPv6Address):
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return given
