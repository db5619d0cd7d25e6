"""Who may open what. Each route names one of these sets."""

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser, User

from radiojudge.portal.models import Contest

Who = frozenset[str]
Visitor = AbstractBaseUser | AnonymousUser

# Also for private links, whose key is what lets their holder in.
ANYONE: Who = frozenset({"anyone"})
SIGNED_IN: Who = frozenset({"user"})
# The administrator, and whoever is the chief judge of some contest.
ORGANISERS: Who = frozenset({"organiser"})
ADMINISTRATOR: Who = frozenset({"administrator"})
CHIEF: Who = frozenset({"chief"})
JUDGES = CHIEF | {"judge"}
PANEL = JUDGES | {"secretary"}
PANEL_AND_REFEREES = PANEL | {"referee"}


def role_in(contest: Contest, visitor: Visitor) -> str:
    """Empty for a stranger. The administrator stands in for any contest's chief judge."""
    if not isinstance(visitor, User):
        return ""
    if visitor.is_superuser:
        return "chief"
    return contest.members.filter(user=visitor).values_list("role", flat=True).first() or ""


def admits(who: Who, visitor: Visitor, contest: Contest | None = None) -> bool:
    if who == ANYONE:
        return True
    if not isinstance(visitor, User):
        return False
    if who == SIGNED_IN or visitor.is_superuser:
        return True
    if who == ORGANISERS:
        return visitor.memberships.filter(role="chief").exists()
    return contest is not None and role_in(contest, visitor) in who


def name_of(visitor: Visitor) -> str:
    """As it stands under a decision."""
    return (visitor.first_name or visitor.username) if isinstance(visitor, User) else ""
