"""What an order holds, when it is due, and what has left."""

import copy
from decimal import Decimal

from django.db import models
from django.utils import timezone

from orders.models.quotes import Document, Order, QuoteLine


class OrderLineManager(models.Manager["OrderLine"]):
    def get_queryset(self) -> models.QuerySet["OrderLine"]:
        return super().get_queryset().select_related("offered")


class OrderLine(models.Model):
    order = models.ForeignKey(Order, models.CASCADE, related_name="lines")
    offered = models.OneToOneField(QuoteLine, models.PROTECT, related_name="ordered")
    # At first the offered line's. A change can take it down to what has been shipped, even to nothing.
    quantity = models.PositiveIntegerField()
    changed_price = models.DecimalField(max_digits=15, decimal_places=2, null=True, blank=True)
    changed_discount_pct = models.DecimalField(max_digits=5, decimal_places=2, null=True, blank=True)
    shipped = models.PositiveIntegerField(default=0)
    delivery_date = models.DateField(null=True, blank=True)

    objects = OrderLineManager()

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(
                fields=["delivery_date", "id"],
                condition=models.Q(shipped__lt=models.F("quantity")),
                name="line_to_ship",
            )
        ]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(shipped__lte=models.F("quantity")), name="no_more_shipped_than_ordered"
            )
        ]

    def __str__(self) -> str:
        return str(self.offered)

    @property
    def position(self) -> int:
        return self.offered.position

    @property
    def outstanding(self) -> int:
        return self.quantity - self.shipped if self.offered.is_goods else 0

    @property
    def is_late(self) -> bool:
        return bool(self.outstanding and self.delivery_date and self.delivery_date < timezone.localdate())

    @property
    def agreed(self) -> QuoteLine:
        """The offered line with the changes. It is a copy, which is never saved."""
        return self.times(self.quantity)

    def times(self, quantity: int) -> QuoteLine:
        line = copy.copy(self.offered)
        line.quantity = quantity
        if self.changed_price is not None:
            line.manual_price = self.changed_price
        if self.changed_discount_pct is not None:
            line.discount_pct = self.changed_discount_pct
        return line

    @property
    def unit_price(self) -> Decimal | None:
        return self.offered.unit_price if self.changed_price is None else self.changed_price


class OrderChange(models.Model):
    order = models.ForeignKey(Order, models.CASCADE, related_name="changes")
    sequence = models.PositiveSmallIntegerField()
    # Each as [what, old, new], in the words of its confirmation.
    differences = models.JSONField(default=list)
    changed_at = models.DateTimeField(default=timezone.now)
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")  # the new confirmation

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["order", "sequence"], name="change_number")]

    def __str__(self) -> str:
        return f"{self.order}-C{self.sequence}"


class Shipment(models.Model):
    order = models.ForeignKey(Order, models.CASCADE, related_name="shipments")
    sequence = models.PositiveSmallIntegerField()
    carrier = models.CharField(max_length=60, blank=True)
    tracking_number = models.CharField(max_length=100, blank=True)
    shipped_at = models.DateTimeField(default=timezone.now)
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")  # the delivery note
    voided_at = models.DateTimeField(null=True, blank=True)
    void_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["order", "sequence"], name="shipment_number")]

    def __str__(self) -> str:
        return f"{self.order}-D{self.sequence}"

    @property
    def tracking(self) -> str:
        return f"{self.carrier} {self.tracking_number}".strip()


class ShipmentLine(models.Model):
    shipment = models.ForeignKey(Shipment, models.CASCADE, related_name="lines")
    line = models.ForeignKey(OrderLine, models.CASCADE, related_name="+")
    quantity = models.PositiveIntegerField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.quantity} × {self.line}"
