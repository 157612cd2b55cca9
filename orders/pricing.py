"""The price of a product is that of its parts. One part without a price leaves the whole unpriced."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import F
from django.db.models.functions import Upper

from configurator.model.product import BomLine, Component
from configurator.sizing.assessment import Result
from orders import money
from orders.models import Company, Customer, Price, PriceList
from orders.roles import USE_DESK


class Offer(NamedTuple):
    unit_price: Decimal | None  # net, for one of what the code names
    lead_time_days: int | None
    unpriced: Sequence[str] = ()


class _Cost(NamedTuple):
    amount: Decimal
    days: int | None
    unpriced: tuple[str, ...] = ()

    @classmethod
    def total(cls, parts: Iterable[tuple[int, "_Cost"]]) -> "_Cost":
        counted = list(parts)
        days = [cost.days for _count, cost in counted]
        return cls(
            sum((count * cost.amount for count, cost in counted), Decimal(0)),
            None if None in days else max(day or 0 for day in days),
            tuple(dict.fromkeys(name for _count, cost in counted for name in cost.unpriced)),
        )


def list_for(customer: Customer | None) -> PriceList | None:
    if customer and customer.price_list and customer.price_list.valid_today:
        return customer.price_list
    general = PriceList.objects.filter(general=True).order_by(
        "demo", F("valid_from").desc(nulls_last=True), "-id"
    )
    return next((price_list for price_list in general if price_list.valid_today), None)


def components(line: BomLine) -> tuple[Component, ...]:
    return line.components or (Component(line.part),)


def measure_of(component: Component, unit: str) -> Decimal:
    """Zero if it can't be priced by that unit."""
    if unit == Price.Unit.METRE:
        return Decimal(f"{component.length_mm or 0:.3f}") / 1000
    return Decimal(1 if unit == Price.Unit.PIECE else component.elements or 0)


class Pricer:
    """Prices the given results from one list, which it reads once."""

    def __init__(self, price_list: PriceList | None, results: Iterable[Result]) -> None:
        self.price_list = price_list
        lines = [line for result in results for line in result.product.bom(result.application)]
        parts = {line.part for line in lines} | {c.part for line in lines for c in components(line)}
        # Codes are understood in any letter case, and so are a price list's.
        spelled = {part.upper(): part for part in parts}
        rows = (
            Price.objects.filter(price_list=price_list).alias(upper=Upper("part")).filter(upper__in=spelled)
        )
        ranked = sorted(rows, key=lambda row: row.part in parts) if price_list else []
        self._prices = {spelled[row.part.upper()]: row for row in ranked}
        surcharges = price_list.optionsurcharge_set.all() if price_list else []
        self._surcharges = {(row.maker_id, row.option.upper()): row for row in surcharges}
        self._breaks = list(price_list.quantitybreak_set.order_by("-from_quantity")) if price_list else []

    def offer(self, result: Result, quantity: int) -> Offer:
        product = result.product
        lines = product.bom(result.application)
        cost = _Cost.total((line.quantity, self._line(line, product.series.maker_id)) for line in lines)
        if cost.unpriced:
            return Offer(None, None, cost.unpriced)
        discount_pct = next(
            (row.discount_pct for row in self._breaks if quantity >= row.from_quantity), Decimal(0)
        )
        return Offer(
            money.less(money.rounded(cost.amount / product.quantity_per_set), discount_pct), cost.days
        )

    def _line(self, line: BomLine, maker_id: int) -> _Cost:
        # A price for the full number wins over one made up of components and surcharges.
        parts, exact = components(line), self._prices.get(line.part)
        if exact and exact.unit == Price.Unit.PIECE:
            parts = (Component(line.part, options=line.unstated),)
        return _Cost.total((component.number, self._component(component, maker_id)) for component in parts)

    def _component(self, component: Component, maker_id: int) -> _Cost:
        missing = tuple(
            option for option in component.options if (maker_id, option.upper()) not in self._surcharges
        )
        row = self._prices.get(component.part)
        if row is None or not (measure := measure_of(component, row.unit)):
            return _Cost(Decimal(0), None, (component.part, *missing))
        surcharges = [
            self._surcharges[maker_id, option.upper()]
            for option in component.options
            if option not in missing
        ]
        amount = row.amount * measure * (100 + sum(s.percent for s in surcharges)) / 100
        days = row.lead_time_days
        if days is not None:
            days += max((s.lead_time_days or 0 for s in surcharges), default=0)
        return _Cost(amount + sum(s.amount for s in surcharges), days, missing)


def offers(price_list: PriceList | None, wanted: Sequence[tuple[Result, int]]) -> list[Offer]:
    """For each result with its quantity. A break counts all lines of one code."""
    pricer, totals = Pricer(price_list, (result for result, _quantity in wanted)), Counter[str]()
    for result, quantity in wanted:
        totals[result.code] += quantity
    return [pricer.offer(result, totals[result.code]) for result, _quantity in wanted]


class Terms(NamedTuple):
    """What somebody who browses the site is shown."""

    price_list: PriceList
    discount_pct: Decimal


def terms_for(user: User | AnonymousUser) -> Terms | None:
    customer = Customer.objects.filter(user=user).first() if user.is_authenticated else None
    if not ((customer and customer.price_list_id) or Company.get().show_prices or user.has_perm(USE_DESK)):
        return None
    price_list = list_for(customer)
    return Terms(price_list, customer.discount_pct if customer else Decimal(0)) if price_list else None
