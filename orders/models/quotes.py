"""Quotes and orders. Once issued they hold copies of all that was offered, and only their status moves."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from orders import money
from orders.models.base import Followed, Item, TradeTerms, new_token
from orders.models.enquiries import Enquiry
from orders.models.parties import Customer, Person
from orders.models.prices import PriceList


class Document(models.Model):
    """A frozen PDF. Without Pango its HTML is frozen instead, and rendered once that is possible."""

    content = models.BinaryField(default=b"")
    pages_html = models.JSONField(default=list)
    logo = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return f"Document {self.pk}"


class Quote(TradeTerms, Followed):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        ISSUED = "issued", _("Open")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    EXPIRED = "expired"

    status = models.CharField(max_length=12, choices=Status, default=Status.DRAFT)
    number = models.CharField(max_length=30, blank=True)
    revision = models.PositiveSmallIntegerField(default=1)
    previous = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="successor")
    token = models.CharField(max_length=40, unique=True, default=new_token)
    # Counts the draft's saves, so that a save made from an older one is noticed.
    version = models.PositiveIntegerField(default=1)
    # Of the last save's form, so that the same form sent twice is saved once.
    save_digest = models.CharField(max_length=64, blank=True)
    enquiry = models.ForeignKey(Enquiry, models.PROTECT, null=True, blank=True, related_name="quotes")
    customer = models.ForeignKey(Customer, models.SET_NULL, null=True, blank=True, related_name="quotes")
    # To whom it is addressed, if not to the customer's main contact.
    contact = models.ForeignKey(Person, models.SET_NULL, null=True, blank=True, related_name="quotes")
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)
    price_list = models.ForeignKey(PriceList, models.SET_NULL, null=True, blank=True)
    demo = models.BooleanField(default=False)
    currency = models.CharField(max_length=3)
    language = models.CharField(max_length=10, default="en")
    tax_pct = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    tax_note = models.CharField(max_length=300, blank=True)
    country = models.CharField(max_length=2, blank=True)
    vat_id = models.CharField(max_length=30, blank=True)
    # Which terms stay when the customer's change. Null where that is unknown.
    typed_terms = models.JSONField(null=True, blank=True)
    lead_time = models.CharField(max_length=150, blank=True)
    valid_until = models.DateField()
    extended_until = models.DateField(null=True, blank=True)
    note = models.TextField(blank=True)
    internal_note = models.TextField(blank=True)
    cover_note = models.TextField(blank=True)  # for the e-mail that brings it
    instant = models.BooleanField(default=False)
    seller = models.JSONField(default=dict)
    buyer = models.JSONField(default=dict)
    # Both count the lines as offered: no options, and of each choice the first.
    net_total = models.DecimalField(max_digits=15, decimal_places=2, null=True, blank=True)
    cost_total = models.DecimalField(max_digits=15, decimal_places=2, null=True, blank=True)
    approved_by = models.CharField(max_length=200, blank=True)
    edited_by = models.CharField(max_length=300, blank=True)
    issued_by = models.CharField(max_length=300, blank=True)
    document = models.OneToOneField(Document, models.PROTECT, null=True, blank=True)
    search_text = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    edited_at = models.DateTimeField(default=timezone.now)
    issued_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["status", "-id"])]
        constraints = [
            models.UniqueConstraint(
                fields=["number", "revision"], condition=~models.Q(number=""), name="quote_number"
            ),
            models.CheckConstraint(
                condition=models.Q(status="draft")
                | (models.Q(document__isnull=False, net_total__isnull=False) & ~models.Q(number="")),
                name="issued_quote_is_whole",
            ),
        ]

    def __str__(self) -> str:
        if not self.number:
            return str(_("Draft %s") % self.pk)
        return self.number if self.revision == 1 else f"{self.number}-R{self.revision}"

    def get_absolute_url(self) -> str:
        return reverse("quote", args=[self.token])

    @property
    def last_valid_day(self) -> date:
        return self.extended_until or self.valid_until

    @property
    def state(self) -> str:
        """The status, or "expired" for an open quote after its last day."""
        expired = self.status == self.Status.ISSUED and self.last_valid_day < timezone.localdate()
        return self.EXPIRED if expired else self.status

    @property
    def state_label(self) -> str:
        return str(_("Expired")) if self.state == self.EXPIRED else self.get_status_display()

    @property
    def is_open(self) -> bool:
        return self.status in (self.Status.DRAFT, self.Status.ISSUED)

    @property
    def salutation(self) -> str:
        name = self.buyer.get("name", "")
        is_a_person = name not in ("", self.buyer.get("company"))
        usual = _("Dear %(name)s,") % {"name": name} if is_a_person else str(_("Dear Sir or Madam,"))
        return self.buyer.get("salutation") or usual

    @property
    def totals(self) -> money.Totals | None:
        return totals_of([line for line in self.lines.all() if line.role == QuoteLine.Role.FIRM])

    @property
    def margin(self) -> money.Margin | None:
        return money.margin(self.net_total, self.cost_total)


class QuoteLine(Item):
    """A product, or with `free` any text such as freight. The `manual_` fields are what an engineer typed."""

    class Role(models.TextChoices):
        FIRM = "firm", _("Firm")
        OPTION = "option", _("Optional")
        ALTERNATIVE = "alternative", _("Instead of the line above")

    # None for a line that a change has added to an order.
    quote = models.ForeignKey(Quote, models.CASCADE, null=True, blank=True, related_name="lines")
    role = models.CharField(max_length=12, choices=Role, default=Role.FIRM)
    position = models.PositiveSmallIntegerField(default=0)
    free = models.BooleanField(default=False)
    service = models.BooleanField(default=False)  # nothing to ship
    description = models.TextField(blank=True)
    manual_price = models.DecimalField(max_digits=12, decimal_places=2, null=True, blank=True)
    manual_discount_pct = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    manual_tax_pct = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    manual_cost = models.DecimalField(max_digits=12, decimal_places=2, null=True, blank=True)
    # The `manual_` fields that nobody typed: a revision filled them to keep what was quoted.
    held = models.JSONField(default=list)
    list_price = models.DecimalField(max_digits=15, decimal_places=2, null=True, blank=True)
    list_cost = models.DecimalField(max_digits=15, decimal_places=2, null=True, blank=True)
    discount_pct = models.DecimalField(max_digits=5, decimal_places=2, default=Decimal(0))
    tax_pct = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    lead_time_days = models.PositiveSmallIntegerField(null=True, blank=True)
    # status, objections, inputs, figures, checks, the bill of materials of one set, what is unpriced,
    # the maker, and who approved for the maker
    sizing = models.JSONField(default=dict)

    class Meta(Item.Meta):
        ordering = ["position", "id"]

    def __str__(self) -> str:
        return self.code or self.description

    @property
    def unit_price(self) -> Decimal | None:
        return self.list_price if self.manual_price is None else self.manual_price

    @property
    def net(self) -> Decimal | None:
        price = self.unit_price
        return None if price is None else money.line_net(self.quantity, price, self.discount_pct)

    @property
    def status(self) -> str:
        return str(self.sizing.get("status", "ok"))

    @property
    def sets(self) -> int:
        """How many sets the quantity makes, counting a begun one."""
        return -(-self.quantity // int(self.sizing.get("quantity_per_set", 1)))

    @property
    def is_goods(self) -> bool:
        return not self.service and (self.unit_price or 0) >= 0

    @property
    def cost(self) -> Decimal | None:
        """Of the whole line. A rebate costs nothing."""
        each = self.list_cost if self.manual_cost is None else self.manual_cost
        if each is None and (self.unit_price or 0) < 0:
            return Decimal(0)
        return None if each is None else self.quantity * each

    @property
    def margin(self) -> money.Margin | None:
        return money.margin(self.net, self.cost)


def totals_of(lines: Sequence[QuoteLine]) -> money.Totals | None:
    """None while any line lacks its price or tax rate: a missing price never counts as zero."""
    pairs = [(line.net, line.tax_pct) for line in lines]
    known = [(net, tax_pct) for net, tax_pct in pairs if net is not None and tax_pct is not None]
    return money.totals(known) if known and len(known) == len(pairs) else None


def known_margin(lines: Sequence[QuoteLine]) -> money.Margin | None:
    """Of those lines that have both a price and a cost."""
    known = [line for line in lines if line.margin]
    net, cost = (
        money.sum_if_known(line.net for line in known),
        money.sum_if_known(line.cost for line in known),
    )
    return money.margin(net, cost) if known else None


class Order(Followed):
    """Its lines start as those chosen from its quote. The desk can change them, but not the quote."""

    class Status(models.TextChoices):
        RECEIVED = "received", _("Received")
        CONFIRMED = "confirmed", _("Confirmed")
        SHIPPED = "shipped", _("Shipped")
        CANCELLED = "cancelled", _("Cancelled")

    NEXT = {
        Status.RECEIVED.value: (Status.CONFIRMED, Status.CANCELLED),
        Status.CONFIRMED.value: (Status.SHIPPED, Status.CANCELLED),
    }

    quote = models.OneToOneField(Quote, models.PROTECT, related_name="order")
    number = models.CharField(max_length=30, unique=True)
    token = models.CharField(max_length=40, unique=True, default=new_token)
    status = models.CharField(max_length=12, choices=Status, default=Status.RECEIVED)
    purchase_order = models.CharField(_("your purchase order number"), max_length=60)
    accepted_by = models.CharField(_("your name"), max_length=150)
    delivery_address = models.TextField(_("delivery address"), max_length=500)
    delivery_country = models.CharField(max_length=2, blank=True)
    # Of whoever ordered, if that is not the quote's addressee. They get the order's e-mails too.
    orderer_email = models.EmailField(blank=True)
    net_total = models.DecimalField(
        max_digits=15, decimal_places=2, default=Decimal(0)
    )  # as ordered or changed
    # Of a cancelled order, the value of what was shipped.
    kept_total = models.DecimalField(max_digits=15, decimal_places=2, null=True, blank=True)
    document = models.OneToOneField(Document, models.PROTECT)  # the acknowledgement
    confirmation = models.OneToOneField(Document, models.PROTECT, null=True, blank=True, related_name="+")
    search_text = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        indexes = [models.Index(fields=["status", "-id"])]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.token])

    @property
    def next_statuses(self) -> "tuple[Order.Status, ...]":
        return self.NEXT.get(self.status, ())

    @property
    def is_open(self) -> bool:
        return bool(self.next_statuses)

    @property
    def chosen(self) -> list[QuoteLine]:
        """What the customer accepted, as it stands in the quote."""
        return [line.offered for line in self.lines.all() if line.offered.quote_id]

    @property
    def agreed(self) -> list[QuoteLine]:
        """With every change, and without the lines of which nothing is left."""
        return [line.agreed for line in self.lines.all() if line.quantity]

    @property
    def counted(self) -> list[QuoteLine]:
        """What its value is made of. Of a cancelled order, that is only what was shipped."""
        return self._shipped() if self.status == self.Status.CANCELLED else self.agreed

    def _shipped(self) -> list[QuoteLine]:
        return [line.times(line.shipped) for line in self.lines.all() if line.shipped]

    @property
    def value(self) -> Decimal:
        return self.net_total if self.kept_total is None else self.kept_total

    @property
    def shipped_net(self) -> Decimal:
        """Services and rebates count once everything has been shipped."""
        lines = self.agreed if self.status == self.Status.SHIPPED else self._shipped()
        return sum((line.net or Decimal(0) for line in lines), Decimal("0.00"))

    @property
    def totals(self) -> money.Totals:
        totals = totals_of(self.agreed)
        assert totals is not None
        return totals

    @property
    def margin(self) -> money.Margin | None:
        return money.margin(self.value, money.sum_if_known(line.cost for line in self.counted))

    @property
    def delivery_date(self) -> date | None:
        """When the last of it is due, if every line to be shipped has a date."""
        days = [line.delivery_date for line in self.lines.all() if line.offered.is_goods and line.quantity]
        return None if None in days else max(filter(None, days), default=None)

    @property
    def has_goods(self) -> bool:
        return any(line.is_goods for line in self.agreed)

    @property
    def partly_shipped(self) -> bool:
        return self.status != self.Status.SHIPPED and any(line.shipped for line in self.lines.all())

    @property
    def state_label(self) -> str:
        if not self.partly_shipped:
            return self.get_status_display()
        return str(_("Rest cancelled") if self.status == self.Status.CANCELLED else _("Partly shipped"))
