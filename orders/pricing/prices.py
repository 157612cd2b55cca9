"""The price of a product is that of its parts. One part without a price leaves the whole unpriced."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import F
from django.db.models.functions import Upper

from configurator.model.application import Application
from configurator.model.product import BomLine, Component, Product
from configurator.sizing.assessment import Result
from orders import money
from orders.models import Company, Customer, Markup, OptionSurcharge, Price, PriceList, QuantityBreak
from orders.models.enquiries import USE_DESK


class Offer(NamedTuple):
    unit_price: Decimal | None  # net, for one of what the code names
    lead_time_days: int | None
    unpriced: Sequence[str] = ()


class Bill(NamedTuple):
    """All that pricing needs of a result."""

    code: str
    maker_id: int
    quantity_per_set: int
    lines: Sequence[BomLine]
    series_id: int | None = None

    @classmethod
    def from_result(cls, result: "Result | Bill") -> "Bill":
        if isinstance(result, Bill):
            return result
        return cls.from_product(result.product, result.application)

    @classmethod
    def from_product(cls, product: Product, application: Application) -> "Bill":
        series, lines = product.series, product.documents.bom(application)
        return cls(product.code, series.maker_id, product.quantity_per_set, lines, series.pk)


class _Sum(NamedTuple):
    amount: Decimal
    days: int | None
    unpriced: tuple[str, ...] = ()
    cost: Decimal | None = None
    own: bool = False  # any of it is from the list itself, not from the one that it falls back to

    @classmethod
    def total(cls, parts: Iterable[tuple[int, "_Sum"]]) -> "_Sum":
        counted = list(parts)
        days = [part.days for _count, part in counted]
        return cls(
            sum((count * part.amount for count, part in counted), Decimal(0)),
            None if None in days else max(day or 0 for day in days),
            tuple(dict.fromkeys(name for _count, part in counted for name in part.unpriced)),
            money.sum_if_known(None if part.cost is None else count * part.cost for count, part in counted),
            any(part.own for _count, part in counted),
        )


def own_list(customer: Customer) -> PriceList | None:
    """Of the customer's list and the copies that take over from it, the valid one that began last."""
    if customer.price_list is None:
        return None
    line, later = [customer.price_list], list(PriceList.objects.exclude(takes_over_from=None))
    for earlier in line:  # it grows
        line += [found for found in later if found.takes_over_from_id == earlier.pk and found not in line]
    valid = (found for found in line if found.valid_today)
    return max(valid, key=lambda found: (found.valid_from or date.min, found.pk), default=None)


def list_for(customer: Customer | None) -> PriceList | None:
    if customer and (own := own_list(customer)):
        return own
    general = PriceList.objects.filter(general=True).order_by(
        "demo", F("valid_from").desc(nulls_last=True), "-id"
    )
    return next((price_list for price_list in general if price_list.valid_today), None)


def fallback_of(price_list: PriceList | None) -> PriceList | None:
    if not (price_list and price_list.falls_back and (general := list_for(None))) or general == price_list:
        return None
    return general if general.currency == price_list.currency and general.demo <= price_list.demo else None


def components(line: BomLine) -> tuple[Component, ...]:
    return line.components or (Component(line.part),)


def measure_of(component: Component, unit: str) -> Decimal:
    """Zero if it can't be priced by that unit."""
    if unit == Price.Unit.METRE:
        return Decimal(f"{component.length_mm or 0:.3f}") / 1000
    return Decimal(1 if unit == Price.Unit.PIECE else component.elements or 0)


class Pricer:
    """Prices the given results from one list and the one that it falls back to, which it reads once."""

    def __init__(self, price_list: PriceList | None, results: Iterable[Result | Bill]) -> None:
        self.price_list, self._fallback = price_list, fallback_of(price_list)
        lists = [found.pk for found in (self._fallback, price_list) if found]  # the later one wins
        lines = [line for result in results for line in Bill.from_result(result).lines]
        parts = {line.part for line in lines} | {c.part for line in lines for c in components(line)}
        # Codes are understood in any letter case, and so are a price list's.
        spelled = {part.upper(): part for part in parts}
        rows = Price.objects.filter(price_list__in=lists).alias(upper=Upper("part")).filter(upper__in=spelled)
        self._prices: dict[str, Price] = {}
        self._passed_over: dict[str, Price] = {}  # general ones, where the own row has only a cost
        for row in sorted(rows, key=lambda row: (self._is_own(row), row.part in parts)):
            name = spelled[row.part.upper()]
            if row.cost is None and (general := self._prices.get(name)) and general.unit == row.unit:
                row.cost = general.cost
            if row.amount is None and name in self._prices:
                self._passed_over[name] = self._prices[name]
            self._prices[name] = row
        surcharges = sorted(OptionSurcharge.objects.filter(price_list__in=lists), key=self._is_own)
        self._surcharges = {(row.maker_id, row.option.upper()): row for row in surcharges}
        markups = sorted(Markup.objects.filter(price_list__in=lists), key=self._is_own)
        self._markups = {row.series_id: row for row in markups}
        self._breaks = list(QuantityBreak.objects.filter(price_list__in=lists).order_by("from_quantity"))

    def offer(self, result: Result | Bill, quantity: int) -> Offer:
        total = self._total(bill := Bill.from_result(result))
        if total.unpriced:
            return Offer(None, None, total.unpriced)
        reached = [row.discount_pct for row in self._breaks_of(total) if quantity >= row.from_quantity]
        unit_price = money.rounded(total.amount / bill.quantity_per_set)
        return Offer(money.apply_discount(unit_price, reached[-1] if reached else Decimal(0)), total.days)

    def breaks(self, result: Result | Bill) -> list[QuantityBreak]:
        return self._breaks_of(self._total(Bill.from_result(result)))

    def unit_cost(self, result: Result | Bill) -> Decimal | None:
        """Kept out of `Offer`, which customers' pages are given."""
        total = self._total(bill := Bill.from_result(result))
        if total.cost is None or total.unpriced:
            return None
        return money.rounded(total.cost / bill.quantity_per_set)

    def _is_own(self, row: Price | OptionSurcharge | QuantityBreak | Markup) -> bool:
        return self._fallback is None or row.price_list_id != self._fallback.pk

    def _breaks_of(self, total: _Sum) -> list[QuantityBreak]:
        """The general breaks must not come off prices that were agreed."""
        return [row for row in self._breaks if self._is_own(row) == total.own]

    def _total(self, bill: Bill) -> _Sum:
        return _Sum.total((line.quantity, self._line(line, bill)) for line in bill.lines)

    def _line(self, line: BomLine, bill: Bill) -> _Sum:
        """A price for the full number wins over one made up of components, unless only those are own."""
        made_up = _Sum.total((part.number, self._component(part, bill)) for part in components(line))
        exact = self._prices.get(line.part)
        if not exact or exact.unit != Price.Unit.PIECE or self._rate(line.part, bill) is None:
            return made_up
        if made_up.own and not made_up.unpriced and not self._is_own(exact):
            return made_up
        return self._component(Component(line.part, options=line.unstated), bill)

    def _rate(self, part: str, bill: Bill) -> tuple[Price, Decimal, bool] | None:
        """Its row, its price per unit, and whether that is the list's own.

        The list's own price comes first, then its markup, then the general list's price and markup.
        """
        if (row := self._prices.get(part)) is None:
            return None
        markup, is_own = self._markups.get(bill.series_id or 0), self._is_own(row)
        marked_up = money.with_markup(row.cost, markup.percent) if markup and row.cost else None
        if markup and marked_up and (row.amount is None or (self._is_own(markup) and not is_own)):
            return row, marked_up, self._is_own(markup)
        if row.amount is None and (general := self._passed_over.get(part)) and general.amount:
            return general, general.amount, False
        return None if row.amount is None else (row, row.amount, is_own)

    def _component(self, component: Component, bill: Bill) -> _Sum:
        maker_id = bill.maker_id
        missing = tuple(
            option for option in component.options if (maker_id, option.upper()) not in self._surcharges
        )
        found = self._rate(component.part, bill)
        if found is None or not (measure := measure_of(component, found[0].unit)):
            return _Sum(Decimal(0), None, (component.part, *missing))
        row, rate, is_own = found
        surcharges = [
            self._surcharges[maker_id, option.upper()]
            for option in component.options
            if option not in missing
        ]
        amount = rate * measure * (100 + sum(s.percent for s in surcharges)) / 100
        amount += sum(s.amount for s in surcharges)
        days = row.lead_time_days
        if days is not None:
            days += max((s.lead_time_days or 0 for s in surcharges), default=0)
        # An option is taken to raise the cost as much as the price, in proportion.
        cost = None if row.cost is None else row.cost * amount / rate
        return _Sum(amount, days, missing, cost, is_own)


def counted_for_breaks(firm: Iterable[tuple[str, int]]) -> Counter[str]:
    """A break counts all firm lines of one code."""
    totals = Counter[str]()
    for code, quantity in firm:
        totals[code] += quantity
    return totals


class Terms(NamedTuple):
    """What somebody who browses the site is shown."""

    price_list: PriceList
    discount_pct: Decimal


def terms_for(user: User | AnonymousUser) -> Terms | None:
    customer = Customer.of_account(user.pk)
    if not ((customer and customer.price_list_id) or Company.get().show_prices or user.has_perm(USE_DESK)):
        return None
    price_list = list_for(customer)
    return Terms(price_list, customer.discount_pct if customer else Decimal(0)) if price_list else None
