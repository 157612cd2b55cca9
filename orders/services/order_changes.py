"""Changing an open order. Each change is numbered, and gives a new confirmation with old against new."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from django.utils import translation
from django.utils.formats import date_format

from configurator.notation.text import Joined, Later, Text
from orders import money
from orders.documents import pdfs
from orders.lines import choices
from orders.lines.choices import Table
from orders.models import Event, Order, OrderChange, OrderLine, QuoteLine
from orders.places import delivery
from orders.places.delivery import Place
from orders.services import Actor, RefusedError, drafts, fulfilment, letters, log, searchable
from orders.services import lines as draft_lines
from orders.services.drafts import StaleError


class LineChange(NamedTuple):
    """What is None stays. A new quantity without a new price takes the price of the quote's tier."""

    quantity: int | None = None
    unit_price: Decimal | None = None
    delivery_date: date | None = None


class Request(NamedTuple):
    lines: Mapping[int, LineChange] = {}  # by position
    added: Sequence[QuoteLine] = ()
    added_date: date | None = None
    place: Place | None = None


class Difference(NamedTuple):
    what: str
    old: str
    new: str


class Outcome(NamedTuple):
    lines: list[OrderLine]
    differences: list[Difference]  # in the order's language


def work_out(order: Order, request: Request) -> Outcome:
    """Changes this copy of the order and its lines, and saves nothing."""
    lines, before = list(OrderLine.objects.filter(order=order)), order.net_total
    if unknown := request.lines.keys() - {line.position for line in lines}:
        raise RefusedError(Text("This order has no line {position}.", position=min(unknown)))
    offered = list(order.quote.lines.all())
    found = [
        said
        for line in lines
        if line.position in request.lines
        for said in _change(line, request.lines[line.position], offered)
    ]
    for added in _priced(
        order, request.added, max([line.position for line in lines] + [line.position for line in offered])
    ):
        lines.append(
            OrderLine(order=order, offered=added, quantity=added.quantity, delivery_date=request.added_date)
        )
        found.append(
            (
                _name(lines[-1]),
                "–",
                Joined([added.quantity, Later(partial(_written, added.unit_price))], " × "),
            )
        )
    if request.place and request.place != (old := delivery.place_of(order)):
        order.delivery_address, order.delivery_country = request.place
        found.append((Text("Delivery address"), old, request.place))
    if not found:
        raise RefusedError(Text("Nothing is changed."))
    order.net_total = _checked_net([line.agreed for line in lines if line.quantity])
    if order.net_total != before:
        found.append((Text("Net total"), before, order.net_total))
    with translation.override(order.quote.language):
        return Outcome(lines, [Difference(*map(_written, said)) for said in found])


def _written(value: object) -> str:
    if isinstance(value, date):
        return date_format(value)
    return money.written(value) if isinstance(value, Decimal) else "–" if value is None else str(value)


def _name(line: OrderLine) -> Text:
    return Text("Line {position}, {item}", position=line.position, item=str(line))


def _change(
    line: OrderLine, wanted: LineChange, offered: Sequence[QuoteLine]
) -> Iterator[tuple[object, object, object]]:
    before, old_date = line.agreed, line.delivery_date
    if wanted.quantity is not None and wanted.quantity != line.quantity:
        if wanted.quantity < line.shipped:
            text = Text(
                "Line {position}: {count} have been shipped, so it cannot be fewer.",
                position=line.position,
                count=line.shipped,
            )
            raise RefusedError(text)
        line.quantity = wanted.quantity
        # Cancelling the rest does not make dearer what has been shipped.
        if (
            wanted.unit_price is None
            and line.quantity > line.shipped
            and (tier := _tier_for(line, before, offered))
        ):
            line.changed_price, line.changed_discount_pct = tier.unit_price, tier.discount_pct
    if wanted.unit_price is not None:
        if (wanted.unit_price < 0) != ((before.unit_price or 0) < 0):
            raise RefusedError(
                Text("Line {position}: a price cannot change its sign.", position=line.position)
            )
        line.changed_price = wanted.unit_price
    if wanted.delivery_date and line.outstanding:
        line.delivery_date = wanted.delivery_date
    after = line.agreed
    for label, old, new in (
        (Text("Quantity"), before.quantity, after.quantity),
        (Text("Unit price"), before.unit_price, after.unit_price),
        (Text("Discount (%)"), before.discount_pct, after.discount_pct),
        (Text("Delivery date"), old_date, line.delivery_date),
    ):
        if old != new:
            yield Text("{label}: {value}", label=_name(line), value=label), old, new


def _tier_for(line: OrderLine, before: QuoteLine, offered: Sequence[QuoteLine]) -> QuoteLine | None:
    """The largest that the quantity reaches, or else the smallest."""
    group = next((group for group in choices.groups(offered) if line.offered in group.lines), None)
    tiers = [other for other in (group.lines if group else ()) if choices.same_item(other, line.offered)]
    if before.unit_price not in [tier.unit_price for tier in tiers]:
        return None
    tiers.sort(key=lambda tier: tier.quantity)
    return next((tier for tier in reversed(tiers) if tier.quantity <= line.quantity), tiers[0])


def below_their_tiers(order: Order, lines: Sequence[OrderLine]) -> Iterator[Text]:
    """For the desk to decide, as cancelling the rest of a line leaves its price."""
    offered = list(order.quote.lines.all())
    for line in (line for line in lines if line.quantity and line.offered.quote_id):
        tier, price = _tier_for(line, line.agreed, offered), line.agreed.unit_price
        if tier and tier.unit_price and price is not None and tier.unit_price > price:
            yield Text(
                "Line {position} keeps the price of a larger quantity. For this one the quote has {price}.",
                position=line.position,
                price=_written(tier.unit_price),
            )


def _priced(order: Order, added: Sequence[QuoteLine], last_position: int) -> list[QuoteLine]:
    """As the order's quote would price them today."""
    quote, lines = order.quote, [draft_lines.copy_of(line, role=QuoteLine.Role.FIRM) for line in added]
    if last_position + len(lines) > draft_lines.MOST_LINES:
        raise RefusedError(Text("A quote holds at most {most} lines.", most=draft_lines.MOST_LINES))
    draft_lines.price(quote, lines)
    has_list = (
        quote.price_list and quote.price_list.valid_today and quote.price_list.currency == quote.currency
    )
    for position, line in enumerate(lines, last_position + 1):
        line.position, line.tax_pct = position, quote.tax_pct
        if quote.customer and not line.free and line.manual_price is None:
            line.discount_pct = quote.customer.discount_pct
        if line.status != "ok":
            text = Text(
                "{code} needs a quote of its own. {reason}", code=line.code, reason=line.sizing["objections"]
            )
            raise RefusedError(text)
        if line.manual_price is None and not (has_list and line.list_price is not None):
            raise RefusedError(Text("Enter a price for {item}.", item=str(line)))
        if line.tax_pct is None:  # the quote had a rate on each line
            line.tax_pct = order.agreed[0].tax_pct
    return lines


def _checked_net(lines: Sequence[QuoteLine]) -> Decimal:
    if not lines:
        raise RefusedError(Text("Nothing would be left. Cancel the order instead."))
    amounts = [abs(line.quantity * (line.unit_price or Decimal(0))) for line in lines]
    if sum(amounts) > money.LARGEST_AMOUNT:
        raise RefusedError(Text("The total is too large to be meant. Check quantities and prices."))
    if (net := money.sum_if_known(line.net for line in lines)) is None or net < 0:
        raise RefusedError(Text("The total is below zero."))
    return net


def require_next(order: Order, sequence: int | None) -> None:
    if sequence not in (None, order.changes.count() + 1):
        raise StaleError(Text("The order has been changed in the meantime, and your change is not made."))


@pdfs.transaction_for_freezing()
def change(
    order_id: int, request: Request, actor: Actor, note: str = "", sequence: int | None = None
) -> OrderChange:
    """It confirms an order that was only received. One that has nothing left to ship afterwards is shipped.

    `sequence` is the number that the sender expects it to get. So one made twice, or in between, is noticed.
    """
    order = fulfilment.locked_for(order_id, Order.Status.CANCELLED)  # as any open order can be
    made = OrderChange(order=order, sequence=order.changes.count() + 1)
    require_next(order, sequence)
    lines, differences = work_out(order, request)
    for line in lines:
        if line.pk is None:
            line.offered.save()
            order.search_text = searchable(order.search_text, *drafts.search_words(line.offered))
        line.save()
    is_done = any(line.shipped for line in lines) and not any(line.outstanding for line in lines)
    order.status = Order.Status.SHIPPED if is_done else Order.Status.CONFIRMED
    made.differences = [list(difference) for difference in differences]
    context = fulfilment.letter_context(order, actor, note)
    context |= {"table": Table.plain(order.agreed), "confirming": True, "change": made}
    made.document = fulfilment.freeze_letter("pdf/order.html", order, context)
    made.save()
    order.confirmation = order.confirmation or made.document
    order.save()
    log(Event.Action.CHANGED, actor, order, "\n".join(filter(None, [str(made), note])))
    letters.send("order_changed", context, attach=(f"{made}.pdf", made.document))
    return made
