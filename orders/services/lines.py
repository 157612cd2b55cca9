"""A draft's lines in memory: changed, put in order, sized and priced. Nothing here is saved."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.utils import translation

from catalog import snapshot
from configurator.notation.text import Text
from orders import choices, items, money, pricing
from orders.choices import Role
from orders.models import Quote, QuoteLine
from orders.services import RefusedError, terms

MOST_LINES = 2000
_NONE = Decimal(0)
Changes = Mapping[int, Mapping[str, Any] | None]
_TYPED = ("code", "parameters", "quantity", "reference", "free", "service", "description", "role")
_MANUAL = ("manual_price", "manual_discount_pct", "manual_tax_pct", "manual_cost")


def copy_of(line: QuoteLine, **values: Any) -> QuoteLine:
    copy = QuoteLine(**{name: getattr(line, name) for name in (*_TYPED, *_MANUAL, "held")})
    change(copy, values)
    return copy


def with_tiers(line: QuoteLine, quantities: Iterable[int]) -> list[QuoteLine]:
    return [line, *(copy_of(line, quantity=quantity, role=Role.ALTERNATIVE) for quantity in quantities)]


def release(line: QuoteLine, names: Sequence[str]) -> None:
    for name in set(names) & set(line.held):
        setattr(line, name, None)
    line.held = [name for name in line.held if name not in names]


def change(line: QuoteLine, values: Mapping[str, Any]) -> None:
    changed = {name for name, value in values.items() if getattr(line, name) != value}
    for name in changed:
        setattr(line, name, values[name])
    line.held = [name for name in line.held if name not in changed]
    if "quantity" in changed:  # the price was quoted for another quantity, perhaps with its break
        release(line, ["manual_price"])


def changed(lines: Iterable[QuoteLine], changes: Changes) -> list[QuoteLine]:
    """`changes` holds new values by line id, with `tiers` for further quantities, or None to remove it."""
    result = []
    for group in choices.groups(lines):
        role = group.lead.role
        for index, line in enumerate(line for line in group.lines if changes.get(line.pk, {}) is not None):
            values = dict(changes.get(line.pk) or {})
            tiers = values.pop("tiers", ())
            change(line, values)
            if index == 0 and line is not group.lead and line.role == Role.ALTERNATIVE:
                line.role = role  # or it would become an alternative to a line that it has nothing to do with
            result += with_tiers(line, tiers)
    return result


def moved(lines: list[QuoteLine], line_id: int, step: int) -> list[QuoteLine]:
    """A group's first line takes the group along. An alternative moves within it, and may come first."""
    groups = choices.groups(lines)
    for place, group in enumerate(groups):
        ids = [line.pk for line in group.lines]
        if line_id == ids[0]:
            groups.insert(max(0, place + step), groups.pop(place))
            break
        if line_id in ids:
            role, index = group.lead.role, ids.index(line_id)
            group.lines.insert(index + step, group.lines.pop(index))
            for line in group.lines:
                line.role = role if line is group.lead else Role.ALTERNATIVE
            break
    return [line for group in groups for line in group.lines]


def calculate(quote: Quote, lines: Sequence[QuoteLine]) -> None:
    """Sizes and prices the lines anew, leaving the manual figures alone, and sums them up."""
    if len(lines) > MOST_LINES:
        raise RefusedError(Text("A quote holds at most {most} lines.", most=MOST_LINES))
    customer_discount = quote.customer.discount_pct if quote.customer else Decimal(0)
    for position, line in enumerate(lines, 1):
        line.quote, line.position = quote, position
        if position == 1 and line.role == Role.ALTERNATIVE:
            line.role = Role.FIRM
        usual_discount = Decimal(0) if line.free else customer_discount
        line.discount_pct = usual_discount if line.manual_discount_pct is None else line.manual_discount_pct
        line.tax_pct = quote.tax_pct if line.manual_tax_pct is None else line.manual_tax_pct
    price(quote, lines)
    largest = (max(abs(line.quantity * (line.unit_price or _NONE)), line.cost or _NONE) for line in lines)
    if sum(largest) > money.LARGEST_AMOUNT:
        raise RefusedError(Text("The total is too large to be meant. Check quantities and prices."))
    if quote.price_list:
        quote.currency = quote.price_list.currency
    quote.demo = bool(quote.price_list and quote.price_list.demo)
    offered = choices.as_offered(lines)
    quote.net_total = money.sum_if_known(line.net for line in offered) if lines else None
    quote.cost_total = money.sum_if_known(line.cost for line in offered) if lines else None
    quote.buyer = terms.buyer(quote)


def price(quote: Quote, lines: Sequence[QuoteLine]) -> None:
    """By today's catalogue and price list. A line that the customer may leave out counts by itself."""
    catalogue, billed = snapshot.current(), []
    with translation.override(quote.language):
        for group in choices.groups(lines):
            for line in group.lines:
                line.list_price = line.list_cost = line.lead_time_days = None
                if line.free:
                    continue
                found = items.checked(line.code, line.parameters, catalogue)
                line.sizing, line.description = dict(found.sizing), found.description or line.description
                if found.bill:
                    billed.append((line, found.bill, group.firm))
    pricer = pricing.Pricer(quote.price_list, (bill for _line, bill, _firm in billed))
    together = pricing.counted_for_breaks((bill.code, line.quantity) for line, bill, firm in billed if firm)
    for line, bill, firm in billed:
        offer = pricer.offer(bill, together[bill.code] if firm else line.quantity)
        line.list_price, line.lead_time_days, line.sizing["unpriced"] = offer
        line.list_cost = pricer.unit_cost(bill)
