"""All rounding of money. Amounts have two decimals, and halves round away from zero."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from configurator.notation.text import decimal_mark

CENT = Decimal("0.01")
LARGEST_AMOUNT = Decimal("9999999999999.99")


def rounded(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_HALF_UP) + 0  # adding nothing turns −0 into 0


def apply_discount(amount: Decimal, discount_pct: Decimal) -> Decimal:
    return rounded(amount * (100 - discount_pct) / 100)


def with_markup(cost: Decimal, percent: Decimal) -> Decimal:
    """Not rounded: a cage multiplies it by its rollers first."""
    return cost * (100 + percent) / 100


def raised(amount: Decimal, percent: Decimal) -> Decimal:
    """To cents. A price below 1, or with finer digits, keeps four: a cage multiplies it by its rollers.

    >>> raised(Decimal("348.35"), Decimal(3)), raised(Decimal("0.10"), Decimal(3))
    (Decimal('358.80'), Decimal('0.1030'))
    """
    exact = amount * (100 + percent) / 100
    if amount >= 1 and amount == rounded(amount):
        return rounded(exact)
    return exact.quantize(Decimal("0.0001"), ROUND_HALF_UP)


def line_net(quantity: int, unit_price: Decimal, discount_pct: Decimal) -> Decimal:
    """
    >>> line_net(16, Decimal("348.35"), Decimal(4))
    Decimal('5350.66')
    """
    return apply_discount(quantity * unit_price, discount_pct)


class Tax(NamedTuple):
    percent: Decimal
    net: Decimal
    amount: Decimal


class Totals(NamedTuple):
    net: Decimal
    taxes: list[Tax]

    @property
    def tax(self) -> Decimal:
        return sum((tax.amount for tax in self.taxes), Decimal("0.00"))

    @property
    def gross(self) -> Decimal:
        return self.net + self.tax


def totals(lines: Iterable[tuple[Decimal, Decimal]]) -> Totals:
    """From (net, tax percent) pairs. Tax is rounded once per rate, not per line.

    >>> totals([(Decimal("10.03"), Decimal(19))] * 3).tax
    Decimal('5.72')
    """
    by_rate: dict[Decimal, Decimal] = defaultdict(Decimal)
    for net, percent in lines:
        by_rate[percent] += net
    taxes = [Tax(percent, net, rounded(net * percent / 100)) for percent, net in sorted(by_rate.items())]
    return Totals(sum(by_rate.values(), Decimal("0.00")), taxes)


def sum_if_known(amounts: Iterable[Decimal | None]) -> Decimal | None:
    """What is unknown never counts as zero.

    >>> sum_if_known([CENT, CENT]), sum_if_known([CENT, None])
    (Decimal('0.02'), None)
    """
    listed = list(amounts)
    return None if None in listed else sum(filter(None, listed), Decimal("0.00"))


class Margin(NamedTuple):
    amount: Decimal
    percent: Decimal | None  # of the net, if that is above zero


def margin(net: Decimal | None, cost: Decimal | None) -> Margin | None:
    """
    >>> margin(Decimal(120), Decimal(80))
    Margin(amount=Decimal('40'), percent=Decimal('33.3'))
    """
    if net is None or cost is None:
        return None
    percent = (100 * (net - cost) / net).quantize(Decimal("0.1"), ROUND_HALF_UP) if net > 0 else None
    return Margin(net - cost, percent)


def written(value: Decimal, template: str = ",.2f") -> str:
    """In the reader's language."""
    digits = format(value, template).replace("-", "−")
    return digits.translate(str.maketrans(",.", ".,")) if decimal_mark() == "," else digits
