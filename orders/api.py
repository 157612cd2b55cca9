"""Enquiries in, orders out."""

from datetime import UTC, date, datetime
from typing import Annotated, Any, Literal

from django.http import HttpRequest
from ninja import Field, Header, Query, Router, Schema, Status
from ninja.security import HttpBearer
from pydantic import ConfigDict, StrictInt

from catalog import snapshot
from catalog.snapshot import Catalogue
from configurator.notation import quantities
from configurator.web.api import InputError, faults_of
from configurator.web.schemas import BomLine, Fault, Faults
from orders import models
from orders.documents import exports
from orders.forms.customers import BasketLineForm, ContactForm
from orders.lines import items
from orders.lines.items import ItemError, RequestedLine
from orders.models import ApiToken
from orders.models.base import MOST_PIECES
from orders.places import delivery
from orders.services import Actor, RefusedError, enquiries

router = Router()
MOST_LINES = 200
_EARLIEST, _LATEST = datetime(1970, 1, 1, tzinfo=UTC), datetime(9000, 1, 1, tzinfo=UTC)


class EnquiryLine(Schema):
    model_config = ConfigDict(extra="forbid")

    code: str = Field(max_length=200, description="A set, a single part or an item on request.")
    quantity: StrictInt = Field(ge=1, le=MOST_PIECES, description="Counts what the code names.")
    parameters: dict[str, bool | int | float | str | list[str] | None] | None = Field(
        None, description="The sizing inputs, named as in /check."
    )
    reference: str | None = ""


class NewEnquiry(Schema):
    name: str
    company: str | None = ""
    email: str
    phone: str | None = ""
    address: str | None = ""
    message: str | None = ""
    language: Literal["en", "de"] = Field(default="en", description="Of the e-mails and the quote.")
    lines: list[EnquiryLine] = Field(min_length=1, max_length=MOST_LINES)


class Enquiry(Schema):
    number: str
    url: str


class Problem(Schema):
    detail: str


@router.post(
    "/enquiries",
    response={201: Enquiry, 400: Problem, 409: Problem, 422: Faults},
    operation_id="enquire",
    tags=["Ordering"],
)
def enquire(
    request: HttpRequest,
    payload: NewEnquiry,
    key: Annotated[str, Header(alias="Idempotency-Key", max_length=200)] = "",
) -> Any:
    """A request for a quote. Repeating it with the same `Idempotency-Key` returns the same enquiry."""
    # No account stands behind this route, whatever cookies come with the request.
    actor = Actor.from_request(request)._replace(name="", user=None)
    request_digest = enquiries.digest(payload.model_dump())
    key = key and f"api:{payload.email.lower()}:{key}"
    try:
        if (enquiry := enquiries.sent_before(key, request_digest)) is None:
            enquiry = enquiries.submit(*_read(payload), actor, key=key, request_digest=request_digest)
    except RefusedError as error:
        return Status(409, Problem(detail=str(error)))
    return Status(201, Enquiry(number=enquiry.number, url=actor.url(enquiry.get_absolute_url())))


def _read(payload: NewEnquiry) -> tuple[dict[str, str], list[RequestedLine]]:
    form, catalogue = ContactForm(payload.model_dump()), snapshot.current()
    faults, wishes = faults_of(form, "body"), []
    for index, line in enumerate(payload.lines):
        try:
            wishes.append(_wish(line, catalogue, ["body", "lines", str(index)]))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return {**form.cleaned_data, "language": payload.language}, wishes


def _wish(line: EnquiryLine, catalogue: Catalogue, where: list[str]) -> RequestedLine:
    form = BasketLineForm(line.model_dump())
    if not form.is_valid():
        raise InputError(faults_of(form, *where))
    if item := items.request_item(line.code, catalogue):
        return RequestedLine.requested(item, **form.cleaned_data)
    parameters = {
        k: quantities.write(v) if isinstance(v, float) else v for k, v in (line.parameters or {}).items()
    }
    texts = {
        name: ",".join(value) if isinstance(value, list) else str(value)
        for name, value in parameters.items()
        if value is not None
    }
    try:
        result = items.resolve(line.code, texts, catalogue)
    except ItemError as error:
        raise InputError(faults_of(error.form, *where)) from None
    if reason := items.not_offered(result):
        raise InputError([Fault(field="code", loc=[*where, "code"], type="not_offered", msg=reason)])
    if result.status == "fail":
        raise InputError(
            [Fault(field="code", loc=[*where, "code"], type="fail", msg=items.objections(result))]
        )
    return RequestedLine.from_result(result, **form.cleaned_data)


class OrderLine(Schema):
    position: int
    code: str = Field(description="Empty for a free line such as freight.")
    description: str
    reference: str
    quantity: int
    unit_price: str
    discount_pct: str
    net: str
    tax_pct: str
    parameters: dict[str, str]
    delivery_date: date | None = Field(default=None, description="As confirmed; null if none was given.")
    shipped: int = Field(default=0, description="How many of `quantity` have left.")


class ShippedLine(Schema):
    position: int
    quantity: int


class Shipment(Schema):
    number: str = Field(description="Of its delivery note.")
    shipped_at: datetime
    carrier: str
    tracking_number: str
    lines: list[ShippedLine]


class VoidedShipment(Shipment):
    voided_at: datetime
    reason: str


class Difference(Schema):
    what: str
    old: str
    new: str


class Change(Schema):
    number: str = Field(description="Of its confirmation.")
    changed_at: datetime
    differences: list[Difference] = Field(description="In words, as the confirmation prints them.")


class Order(Schema):
    """Amounts are decimal strings. Lines and totals are as ordered or changed, also once it is cancelled."""

    number: str
    status: Literal["received", "confirmed", "shipped", "cancelled"] = Field(
        description="A partly shipped order stays `confirmed`."
    )
    created_at: datetime
    changed_at: datetime
    quote: str
    purchase_order: str
    customer: dict[str, str]
    delivery_address: str
    delivery_date: date | None = Field(
        default=None, description="The last of its lines'; null if one lacks it."
    )
    currency: str
    net_total: str
    tax_total: str
    gross_total: str
    lines: list[OrderLine] = Field(
        description="Those that the customer chose, with their place in the quote, and those added since."
    )
    parts: list[BomLine]
    customer_number: str = ""
    country: str = Field(default="", description="ISO 3166 alpha-2, or empty.")
    payment_terms: str = ""
    incoterm: str = ""
    incoterm_place: str = ""
    tax_note: str = ""
    shipments: list[Shipment] = Field([], description="Without the voided ones.")
    voided_shipments: list[VoidedShipment] = []
    shipped_value: str = Field("0.00", description="Net. Services and rebates count once all is shipped.")
    delivery_country: str = Field("", description="ISO 3166 alpha-2, or empty.")
    changes: list[Change] = []


class Orders(Schema):
    results: list[Order]
    next: str | None = Field(description="The address of the next page; null on the last.")


class OrderQuery(Schema):
    after: int = Field(0, ge=0, lt=2**62, description="Set by `next`.")
    limit: int = Field(50, ge=1, le=200)
    status: Literal["received", "confirmed", "shipped", "cancelled"] | None = None
    changed_since: datetime | None = Field(None, description="In UTC unless it has an offset.")


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> ApiToken | None:
        return ApiToken.objects.filter(digest=ApiToken.digest_of(token), active=True).first()


@router.get(
    "/orders",
    response={200: Orders, 401: Problem, 422: Faults},
    auth=Token(),
    operation_id="orders",
    tags=["Ordering"],
)
def orders(request: HttpRequest, query: Query[OrderQuery]) -> Orders:
    """All orders, oldest first. Orders that arrive while paging are neither skipped nor repeated."""
    rows = (
        models.Order.objects.filter(pk__gt=query.after)
        .select_related("quote")
        .prefetch_related("lines", "changes", "shipments__lines__line__offered")
    )
    if query.status:
        rows = rows.filter(status=query.status)
    if since := query.changed_since:
        # Clamped, because converting a time at the calendar's very ends overflows.
        since = min(max(since if since.tzinfo else since.replace(tzinfo=UTC), _EARLIEST), _LATEST)
        rows = rows.filter(changed_at__gte=since)
    page = list(rows.order_by("id")[: query.limit + 1])
    following = request.GET.copy()
    following["after"] = str(page[: query.limit][-1].pk) if page else ""
    more = (
        request.build_absolute_uri(f"{request.path}?{following.urlencode()}")
        if len(page) > query.limit
        else None
    )
    return Orders(results=[_order(row) for row in page[: query.limit]], next=more)


def _order(order: models.Order) -> Order:
    quote, totals = order.quote, order.totals
    return Order.model_validate(
        {
            **{
                name: getattr(order, name)
                for name in (
                    "number",
                    "status",
                    "created_at",
                    "changed_at",
                    "purchase_order",
                    "delivery_address",
                    "delivery_date",
                )
            },
            "quote": str(quote),
            "customer": quote.buyer,
            "customer_number": quote.buyer.get("number", ""),
            **{name: getattr(quote, name) for name in exports.TERMS},
            "currency": quote.currency,
            "net_total": str(totals.net),
            "tax_total": str(totals.tax),
            "gross_total": str(totals.gross),
            "lines": [_line(line) for line in order.lines.all()],
            "shipments": [
                _shipment(shipment) for shipment in order.shipments.all() if not shipment.voided_at
            ],
            "voided_shipments": [
                {
                    **_shipment(shipment).model_dump(),
                    "voided_at": shipment.voided_at,
                    "reason": shipment.void_reason,
                }
                for shipment in order.shipments.all()
                if shipment.voided_at
            ],
            "shipped_value": str(order.shipped_net),
            "delivery_country": delivery.place_of(order).country,
            "changes": [_change(change) for change in order.changes.all()],
            "parts": [part._asdict() for part in exports.summed_parts(quote)],
        }
    )


def _line(line: models.OrderLine) -> OrderLine:
    names = ("position", "code", "description", "reference", "quantity", "parameters")
    amounts = ("unit_price", "discount_pct", "net", "tax_pct")
    agreed = line.agreed
    values = {name: getattr(agreed, name) for name in names}
    values |= {name: str(getattr(agreed, name)) for name in amounts}
    return OrderLine(**values, delivery_date=line.delivery_date, shipped=line.shipped)


def _change(change: models.OrderChange) -> Change:
    differences = [Difference(what=what, old=old, new=new) for what, old, new in change.differences]
    return Change(number=str(change), changed_at=change.changed_at, differences=differences)


def _shipment(shipment: models.Shipment) -> Shipment:
    return Shipment(
        number=str(shipment),
        shipped_at=shipment.shipped_at,
        carrier=shipment.carrier,
        tracking_number=shipment.tracking_number,
        lines=[
            ShippedLine(position=part.line.position, quantity=part.quantity) for part in shipment.lines.all()
        ],
    )
