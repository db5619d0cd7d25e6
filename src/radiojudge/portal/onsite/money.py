"""A station's ledger. It records money and takes none. The contest must be locked."""

from dataclasses import replace
from decimal import Decimal

from django.utils import timezone

from radiojudge.portal import audit
from radiojudge.portal.moments import aware, is_by
from radiojudge.portal.onsite.ledger import FEE, ZERO, Account, Line, accounts
from radiojudge.portal.onsite.models import Payment, Station, StationProtest
from radiojudge.texts import InputError, message


def protest_account(filed: StationProtest) -> str:
    return f"protest-{filed.protest_id}"


def accounts_of(station: Station) -> list[Account]:
    lines = [Line(one.account, one.movement, one.amount) for one in station.payments.all() if not one.struck]
    protests = {protest_account(filed): filed.protest.outcome for filed in station.protests.all()}
    found = accounts(station.rules, station.category, station.discounts, station.refund, lines, protests)
    return [_as_it_stands(account, station) if account.outcome is None else account for account in found]


def _as_it_stands(account: Account, station: Station) -> Account:
    """Only a place is charged for. A station that had one and withdrew, or was refused, forfeits its fee."""
    if station.has_place:
        is_too_late = account.due and station.placed and not is_by(station.placed, aware(account.due))
        return replace(account, may_be_settled=bool(station.admitted), due=None if is_too_late else account.due)
    if account.name == FEE and station.placed and (station.state in ("withdrawn", "refused") or account.refund):
        return replace(account, is_asked_for=False)
    return replace(account, price=ZERO, discounts=())


def fee_is_overdue(station: Station) -> bool:
    return any(
        account.due and account.owed and not is_by(timezone.now(), aware(account.due))
        for account in accounts_of(station)
    )


def may_lose_place_unpaid(station: Station) -> bool:
    """A station that got its place after the fee was due has no date of its own: a judge says how long to wait."""
    is_undated = any(account.name == FEE and account.owed and not account.due for account in accounts_of(station))
    return is_undated or fee_is_overdue(station)


def record_money(station: Station, account: str, movement: str, amount: Decimal, note: str) -> None:
    if objection := next(one for one in accounts_of(station) if one.name == account).objection(movement, amount):
        raise InputError(objection)
    line = {"account": account, "movement": movement, "amount": amount, "note": note}
    station.payments.create(**line, author=audit.actor().name)
    audit.record(station.contest, "onsite.did_record_money", station=station.name, **line)


def grant_refund(station: Station, refund: str) -> None:
    station.refund = refund
    station.save()
    audit.record(station.contest, "onsite.did_grant_refund", station=station.name, refund=refund or "—")


def strike_payment(payment: Payment) -> None:
    payment.struck = True
    payment.save()
    station = payment.station
    if any(account.held < 0 for account in accounts_of(station)):
        raise InputError(message("onsite.strike_later_first"))
    audit.record(station.contest, "onsite.did_strike_payment", station=station.name, amount=payment.amount)
