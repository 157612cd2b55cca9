"""What an order holds, when it is due, and what has left."""

from django.db import models
from django.utils import timezone

from orders.models.quotes import Document, Order, QuoteLine


class OrderLineManager(models.Manager["OrderLine"]):
    def get_queryset(self) -> models.QuerySet["OrderLine"]:
        return super().get_queryset().select_related("offered")


class OrderLine(models.Model):
    order = models.ForeignKey(Order, models.CASCADE, related_name="lines")
    offered = models.OneToOneField(QuoteLine, models.PROTECT, related_name="ordered")
    # The offered line's, copied so that the database can hold `shipped` to it.
    quantity = models.PositiveIntegerField()
    shipped = models.PositiveIntegerField(default=0)
    delivery_date = models.DateField(null=True, blank=True)

    objects = OrderLineManager()

    class Meta:
        ordering = ["id"]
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


class Shipment(models.Model):
    order = models.ForeignKey(Order, models.CASCADE, related_name="shipments")
    sequence = models.PositiveSmallIntegerField()
    carrier = models.CharField(max_length=60, blank=True)
    tracking_number = models.CharField(max_length=100, blank=True)
    shipped_at = models.DateTimeField(default=timezone.now)
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")  # the delivery note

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
