"""What the customer and the desk write to each other about a document, and the files that go with it."""

from django.db import models
from django.utils import timezone

from orders.models.enquiries import Enquiry
from orders.models.quotes import Order, Quote


class Message(models.Model):
    """It belongs to exactly one document."""

    class Kind(models.TextChoices):
        FROM_CUSTOMER = "customer"
        FROM_SALES = "sales"
        INTERNAL = "internal"

    enquiry = models.ForeignKey(Enquiry, models.CASCADE, null=True, blank=True, related_name="messages")
    quote = models.ForeignKey(Quote, models.CASCADE, null=True, blank=True, related_name="messages")
    order = models.ForeignKey(Order, models.CASCADE, null=True, blank=True, related_name="messages")
    kind = models.CharField(max_length=10, choices=Kind)
    author = models.CharField(max_length=300)
    text = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.about}: {self.author}"

    @property
    def about(self) -> Order | Quote | Enquiry | None:
        return self.order or self.quote or self.enquiry


class AttachmentManager(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet["Attachment"]:
        return super().get_queryset().defer("content")


class Attachment(models.Model):
    message = models.ForeignKey(Message, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=150)
    size = models.PositiveIntegerField()
    content = models.BinaryField()

    objects = AttachmentManager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
