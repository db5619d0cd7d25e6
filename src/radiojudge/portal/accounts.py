"""Accounts come only by one-time links: there is no default password, and nobody signs up alone."""

from datetime import timedelta
from hashlib import sha256

from django.contrib.auth import authenticate
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.limits import Limit
from radiojudge.portal.models import Contest, Invitation, Member, new_key
from radiojudge.texts import InputError, message, printable, suggestion

INVITATION_DAYS = 7
# The narrowest is the strictest, so that a stranger can hardly lock a judge out.
GUESSES_AT_A_NAME_FROM_AN_ADDRESS = Limit("sign-in", most=5, minutes=15)
GUESSES_FROM_AN_ADDRESS = Limit("sign-in address", most=30, minutes=15)
GUESSES_AT_A_NAME = Limit("sign-in name", most=100, minutes=15)


def invite(contest: Contest | None = None, role: str = "", user: User | None = None) -> str:
    """Gives the link's key. Only its hash is kept, so a backup lets nobody in."""
    key, expires = new_key(), timezone.now() + timedelta(days=INVITATION_DAYS)
    Invitation.objects.create(digest=_digest(key), contest=contest, role=role, user=user, expires=expires)
    return key


def invite_first_judge() -> str | None:
    return None if User.objects.exists() else invite()


def invite_to_reset(user: User) -> str:
    audit.record(None, "portal.did_reset_link", username=user.username)
    return invite(user=user)


def user_named(username: str) -> User:
    if user := User.objects.filter(username=username.casefold()).first():
        return user
    cure = suggestion(username, User.objects.values_list("username", flat=True))
    raise InputError(message("server.no_such_account", name=username, cure=cure))


def invitation_for(key: str) -> Invitation | None:
    found = Invitation.objects.filter(digest=_digest(key), expires__gt=timezone.now()).first()
    is_for_the_first = found is not None and found.contest is None and found.user is None
    return None if is_for_the_first and User.objects.exists() else found


def _digest(key: str) -> str:
    return sha256(key.encode()).hexdigest()


def _spend(invitation: Invitation) -> None:
    alike = Invitation.objects.filter(contest=None, user=invitation.user)
    if not (alike if invitation.contest is None else Invitation.objects.filter(pk=invitation.pk)).delete()[0]:
        raise InputError(message("accounts.link_is_spent"))


def create_account(invitation: Invitation, username: str, full_name: str, password: str) -> User:
    if User.objects.filter(username=username).exists():
        raise InputError(message("accounts.name_is_taken"))
    is_first = invitation.contest is None
    user = User.objects.create_user(username, password=password, first_name=printable(full_name), is_superuser=is_first)
    accept(invitation, user)
    return user


def accept(invitation: Invitation, user: User) -> None:
    _spend(invitation)
    if invitation.contest:
        # A link that a member tries out must not take their own role away.
        if invitation.contest.members.filter(user=user).exists():
            raise InputError(message("accounts.already_a_member"))
        invitation.contest.members.create(user=user, role=invitation.role)
    audit.actor().name = user.first_name
    audit.record(invitation.contest, "portal.did_join", username=user.username, role=invitation.role)


def reset_password(invitation: Invitation, user: User, password: str) -> None:
    _spend(invitation)
    user.set_password(password)
    user.save()
    audit.record(None, "portal.did_change_password", username=user.username)


def set_role(member: Member, role: str) -> None:
    """An empty role takes the member off the panel."""
    others = member.contest.members.filter(role="chief").exclude(pk=member.pk)
    if member.role == "chief" and role != "chief" and not others.exists():
        raise InputError(message("accounts.last_chief"))
    audit.record(member.contest, "portal.did_change_role", username=member.user.username, role=role or "—")
    if role:
        member.role = role
        member.save()
    else:
        member.delete()


def check_password(username: str, password: str, address: str) -> User | None:
    """Raises TooOften. A guess counts before it is checked, so that many at once gain nothing."""
    pair = f"{address} {username}"
    guesses = {GUESSES_AT_A_NAME_FROM_AN_ADDRESS: pair, GUESSES_FROM_AN_ADDRESS: address, GUESSES_AT_A_NAME: username}
    with transaction.atomic():
        for limit, subject in guesses.items():
            limit.spend(subject)
    user = authenticate(username=username, password=password)
    if not isinstance(user, User):
        # People do type a password where the name belongs.
        audit.record(
            None, "portal.did_fail_to_sign_in", username=username * User.objects.filter(username=username).exists()
        )
        return None
    GUESSES_AT_A_NAME_FROM_AN_ADDRESS.forget(pair)
    GUESSES_FROM_AN_ADDRESS.count(address, -1)
    GUESSES_AT_A_NAME.count(username, -1)
    audit.actor().name = user.first_name
    return user
