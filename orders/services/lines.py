"""A draft's lines in memory: changed, put in order, sized and priced. Nothing here is saved."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any, TypeVar

from django.utils import translation

from catalog import snapshot
from configurator.notation.text import Text
from orders import money
from orders.lines import choices, items
from orders.lines.choices import Role
from orders.models import Quote, QuoteLine
from orders.pricing import prices
from orders.services import RefusedError, terms

MOST_LINES = 2000
_NONE = Decimal(0)
Changes = Mapping[int, Mapping[str, Any] | None]
_TYPED = ("code", "parameters", "quantity", "reference", "free", "service", "description", "role")
_MANUAL = ("manual_price", "manual_discount_pct", "manual_tax_pct", "manual_cost")
_SHARED = ("reference", "description", "service", "manual_discount_pct", "manual_tax_pct", "manual_cost")
T = TypeVar("T")


def copy_of(line: QuoteLine, **values: Any) -> QuoteLine:
    copy = QuoteLine(**{name: getattr(line, name) for name in (*_TYPED, *_MANUAL, "held")})
    change(copy, values)
    return copy


def with_tiers(line: QuoteLine, quantities: Iterable[int]) -> list[QuoteLine]:
    """They take the list's price for their quantity. Only without one do they start from the typed price."""
    price = line.manual_price if line.list_price is None else None
    tiers = (copy_of(line, quantity=count, role=Role.ALTERNATIVE, manual_price=price) for count in quantities)
    return [line, *tiers]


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
        kept = [line for line in group.lines if changes.get(line.pk, {}) is not None]
        for item in _by_item(kept):
            result += _changed_item(item, changes)
        if kept and kept[0] is not group.lead and kept[0].role == Role.ALTERNATIVE:
            kept[0].role = role  # or it would become an alternative to a line that it has nothing to do with
    return result


def _by_item(lines: Iterable[QuoteLine]) -> list[list[QuoteLine]]:
    """Each line with the tiers that follow it."""
    found: list[list[QuoteLine]] = []
    for line in lines:
        if found and choices.same_item(found[-1][0], line):
            found[-1].append(line)
        else:
            found.append([line])
    return found


def _changed_item(item: list[QuoteLine], changes: Changes) -> list[QuoteLine]:
    """What a tier has in common with its first line changes with that, unless it is changed itself."""
    before, result = {name: getattr(item[0], name) for name in _SHARED}, []
    wanted = {line.pk: dict(changes.get(line.pk) or {}) for line in item}
    present = {wanted[line.pk].get("quantity", line.quantity) for line in item}
    for line in item:
        values = wanted[line.pk]
        tiers = [quantity for quantity in values.pop("tiers", ()) if quantity not in present]
        present.update(tiers)
        if line is not item[0] and values.get("role", line.role) == Role.ALTERNATIVE:
            for name, old in before.items():
                if getattr(line, name) == values.get(name, old) == old:
                    values[name] = getattr(item[0], name)
        change(line, values)
        result += with_tiers(line, tiers)
    return result


def moved(lines: list[QuoteLine], line_id: int, step: int) -> list[QuoteLine]:
    """A line takes along what belongs to it. An alternative or tier moves within its group."""
    groups = [_by_item(group.lines) for group in choices.groups(lines)]
    roles = {id(group): group[0][0].role for group in groups}
    for group in list(groups):
        for item in list(group):
            for line in [line for line in item if line.pk == line_id]:
                if line is not item[0]:
                    _shift(item, line, step)
                elif item is not group[0]:
                    _shift(group, item, step)
                else:
                    _shift(groups, group, step)
    result = []
    for group in groups:
        for index, line in enumerate(chain.from_iterable(group)):
            line.role = Role.ALTERNATIVE if index else roles[id(group)]
            result.append(line)
    return result


def _shift(among: list[T], one: T, step: int) -> None:
    place = next(index for index, other in enumerate(among) if other is one)
    among.insert(max(0, place + step), among.pop(place))


def inherited(code: str, own: Mapping[str, str], line: QuoteLine) -> dict[str, str]:
    """The parameters of a set that stands beside `line` or in its place.

    Unless it brings a load of its own, it has to do that line's job. A single part has no application.
    """
    if not line.parameters or line.free:
        return dict(own)
    sizing = items.checked(code, own, snapshot.current()).sizing
    if not sizing.get("is_set") or sizing["life_km"] is not None:
        return dict(own)
    if code == line.code:  # a tier then
        return {**line.parameters, **own}
    return {name: value for name, value in line.parameters.items() if name != "series"} | dict(own)


def inherit_applications(lines: Iterable[QuoteLine]) -> None:
    for group in choices.groups(lines):
        for line in (
            line for line in group.lines[1:] if not (line.free or choices.same_item(line, group.lead))
        ):
            line.parameters = inherited(line.code, line.parameters, group.lead)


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
    inherit_applications(lines)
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
    pricer = prices.Pricer(quote.price_list, (bill for _line, bill, _firm in billed))
    together = prices.counted_for_breaks((bill.code, line.quantity) for line, bill, firm in billed if firm)
    for line, bill, firm in billed:
        offer = pricer.offer(bill, together[bill.code] if firm else line.quantity)
        line.list_price, line.lead_time_days, line.sizing["unpriced"] = offer
        line.list_cost = pricer.unit_cost(bill)
