"""What a customer collects and asks for."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from orders.models.base import Contact, Followed, Item, new_token
from orders.models.parties import Customer

USE_DESK = "orders.use_desk"  # the permission that `Enquiry` declares


class BasketLine(Item):
    """It belongs to an account, or else to a visitor's session."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, blank=True)
    visitor = models.CharField(max_length=40, blank=True, db_index=True)
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta(Item.Meta):
        ordering = ["id"]

    def __str__(self) -> str:
        return self.code


class SavedConfiguration(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    name = models.CharField(max_length=100, blank=True)
    code = models.CharField(max_length=120)
    parameters = models.JSONField(default=dict)
    saved_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name or self.code


class Enquiry(Contact, Followed):
    class Status(models.TextChoices):
        NEW = "new", _("New")
        IN_PROGRESS = "in_progress", _("In progress")
        QUOTED = "quoted", _("Quoted")
        ORDERED = "ordered", _("Ordered")
        CLOSED = "closed", _("Closed")

    number = models.CharField(max_length=30, unique=True)
    token = models.CharField(max_length=40, unique=True, default=new_token)
    status = models.CharField(max_length=12, choices=Status, default=Status.NEW)
    message = models.TextField(_("message"), max_length=5000, blank=True)
    # Only ever the account that was logged in; never one that merely has the same address.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)
    customer = models.ForeignKey(Customer, models.SET_NULL, null=True, blank=True)
    request_key = models.CharField(max_length=64, unique=True, default=new_token)
    request_digest = models.CharField(max_length=64, blank=True)
    erased = models.BooleanField(default=False)  # only its number and lines are left, for its quotes to name
    search_text = models.TextField(blank=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        indexes = [models.Index(fields=["status", "-id"])]
        permissions = [("use_desk", "Can use the sales desk")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("enquiry", args=[self.token])

    @property
    def is_open(self) -> bool:
        return self.status not in (self.Status.ORDERED, self.Status.CLOSED)


class EnquiryLine(Item):
    enquiry = models.ForeignKey(Enquiry, models.CASCADE, related_name="lines")
    description = models.TextField()
    on_request = models.BooleanField(default=False)

    class Meta(Item.Meta):
        ordering = ["id"]

    def __str__(self) -> str:
        return self.code
