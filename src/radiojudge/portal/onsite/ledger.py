"""The arithmetic of fees, discounts, deposits and refunds."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal, NamedTuple

from radiojudge.rules.on_site import Charge, OnSite, Refund, applying, named
from radiojudge.texts import Bilingual, Message, message

Movement = Literal["paid", "returned", "kept"]
# One account for whichever fee applies, so that a payment survives a change of category.
FEE = "entry-fee"
ZERO = Decimal(0)


class Line(NamedTuple):
    account: str
    movement: str
    amount: Decimal


@dataclass(frozen=True)
class Account:
    """A fee or a deposit of one station."""

    name: str
    title: Bilingual
    clause: str
    price: Decimal
    lines: tuple[Line, ...]
    discounts: tuple[Charge, ...] = ()
    refund: Refund | None = None
    due: datetime | None = None
    # Only of a protest's deposit; empty until the panel has answered.
    outcome: str | None = None
    is_asked_for: bool = True
    # Before admission, a deposit that has gone back must be paid anew.
    may_be_settled: bool = True

    def total(self, movement: Movement) -> Decimal:
        return sum((line.amount for line in self.lines if (line.account, line.movement) == (self.name, movement)), ZERO)

    @property
    def charged(self) -> Decimal:
        return max(self.price - sum(discount.amount for discount in self.discounts), ZERO)

    @property
    def paid(self) -> Decimal:
        return self.total("paid")

    @property
    def returned(self) -> Decimal:
        return self.total("returned")

    @property
    def kept(self) -> Decimal:
        return self.total("kept")

    @property
    def held(self) -> Decimal:
        return self.paid - self.returned - self.kept

    @property
    def owed(self) -> Decimal:
        """A fee that was returned is owed again."""
        if self.refund or not self.is_asked_for:
            return ZERO
        return max(self.charged - (self.paid if self.may_be_settled and self.name != FEE else self.held), ZERO)

    @property
    def to_return(self) -> Decimal:
        """A deposit until it is settled, a protest's only if that succeeds; of a fee, any excess and the refund."""
        if self.name != FEE:
            return ZERO if self.outcome in ("", "rejected") else self.held
        share = 1 - (self.refund.percent if self.refund else ZERO) / 100
        earned = (min(self.paid, self.charged) * share).quantize(Decimal("0.01"), ROUND_HALF_UP)
        return max(self.held - earned, ZERO)

    @property
    def to_keep(self) -> Decimal:
        return self.held if self.outcome == "rejected" else ZERO

    def objection(self, movement: str, amount: Decimal) -> Message | None:
        if movement == "kept" and self.name == FEE:
            return message("onsite.fee_not_kept")
        return message("onsite.more_than_held", held=self.held) if movement != "paid" and amount > self.held else None


def accounts(
    rules: OnSite,
    category: str,
    discounts: Collection[str],
    refund: str,
    given: Iterable[Line],
    protests: Mapping[str, str],
) -> list[Account]:
    """`protests` gives the outcome of each of the station's protests, by the name of its deposit's account."""
    lines = tuple(given)
    granted = tuple(discount for discount in applying(rules.discounts, category) if discount.name in discounts)
    found = [
        Account(FEE, fee.title, fee.clause, fee.amount, lines, granted, named(rules.refunds, refund), fee.due)
        for fee in applying(rules.fees, category)
    ]
    found += [Account(one.name, one.title, one.clause, one.amount, lines) for one in applying(rules.deposits, category)]
    if deposit := rules.protests.deposit:
        for number, (name, outcome) in enumerate(protests.items(), 1):
            title = message("onsite.protest_deposit", number=number)
            found.append(Account(name, title, rules.protests.clause, deposit, lines, outcome=outcome))
    # Money stays in sight when a change of category or of rules takes its charge away.
    strays = sorted({line.account for line in lines} - {account.name for account in found})
    return found + [Account(name, message("onsite.no_longer_charged", name=name), "", ZERO, lines) for name in strays]
