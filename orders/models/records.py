"""Numbers, the log and the outbox."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from orders.models.enquiries import Enquiry
from orders.models.quotes import Document, Order, Quote


class Counter(models.Model):
    prefix = models.CharField(max_length=20, primary_key=True)
    value = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.prefix

    @classmethod
    def next_number(cls, letter: str) -> str:
        """As in Q-2026-00017. The row stays locked until the caller commits: no gaps, no twins."""
        prefix = f"{letter}-{timezone.localdate().year}"
        counter, _created = cls.objects.select_for_update().get_or_create(prefix=prefix)
        counter.value += 1
        counter.save()
        return f"{prefix}-{counter.value:05d}"

    @classmethod
    def upcoming(cls) -> list[str]:
        """The numbers that the next enquiry, quote and order would get."""
        values = dict(cls.objects.values_list("prefix", "value"))
        prefixes = (f"{letter}-{timezone.localdate().year}" for letter in "EQO")
        return [f"{prefix}-{values.get(prefix, 0) + 1:05d}" for prefix in prefixes]


class Event(models.Model):
    class Action(models.TextChoices):
        ENQUIRED = "enquired", _("Enquiry received")
        CLOSED = "closed", _("Enquiry closed")
        REOPENED = "reopened", _("Enquiry reopened")
        DRAFTED = "drafted", _("Draft started")
        DISCARDED = "discarded", _("Draft discarded")
        ASKED = "asked", _("Maker asked for approval")
        APPROVED = "approved", _("Maker's approval recorded")
        ISSUED = "issued", _("Quote issued")
        EXTENDED = "extended", _("Quote extended")
        SUPERSEDED = "superseded", _("Quote superseded")
        WITHDRAWN = "withdrawn", _("Quote withdrawn")
        ACCEPTED = "accepted", _("Quote accepted")
        DECLINED = "declined", _("Quote declined")
        CONFIRMED = "confirmed", _("Order confirmed")
        RESCHEDULED = "rescheduled", _("Delivery dates changed")
        PART_SHIPPED = "part_shipped", _("Part of the order shipped")
        SHIPPED = "shipped", _("Order shipped")
        CHANGED = "changed", _("Order changed")
        VOIDED = "voided", _("Shipment voided")
        CANCELLED = "cancelled", _("Order cancelled")
        RESENT = "resent", _("E-mail sent again")
        DROPPED = "dropped", _("E-mail dropped")

    enquiry = models.ForeignKey(Enquiry, models.CASCADE, null=True, blank=True, related_name="events")
    quote = models.ForeignKey(Quote, models.SET_NULL, null=True, blank=True, related_name="events")
    order = models.ForeignKey(Order, models.CASCADE, null=True, blank=True, related_name="events")
    action = models.CharField(max_length=12, choices=Action)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)
    actor = models.CharField(max_length=300)  # as text, to outlive the account
    detail = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.action} by {self.actor}"

    @property
    def internal(self) -> bool:
        return self.action in (self.Action.ASKED, self.Action.RESENT, self.Action.DROPPED)


class Mail(models.Model):
    to = models.JSONField(_("to"))
    reply_to = models.EmailField(blank=True)
    subject = models.CharField(_("subject"), max_length=250)
    body = models.TextField()  # emptied once sent, since it holds private links
    document = models.ForeignKey(Document, models.SET_NULL, null=True, blank=True)
    file_name = models.CharField(max_length=60, blank=True)
    attempts = models.PositiveSmallIntegerField(_("attempts"), default=0)
    error = models.TextField(_("last error"), blank=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)
    sent_at = models.DateTimeField(_("sent"), null=True, blank=True)  # to the last of its recipients
    given_up_at = models.DateTimeField(_("given up"), null=True, blank=True)
    claimed_until = models.DateTimeField(null=True, blank=True)
    delivered = models.JSONField(default=list)
    refused = models.JSONField(default=list)  # for good
    enquiry = models.ForeignKey(Enquiry, models.SET_NULL, null=True, blank=True, related_name="mails")
    quote = models.ForeignKey(Quote, models.SET_NULL, null=True, blank=True, related_name="mails")
    order = models.ForeignKey(Order, models.SET_NULL, null=True, blank=True, related_name="mails")

    class Meta:
        verbose_name = _("e-mail")
        verbose_name_plural = _("e-mails")
        indexes = [models.Index(fields=["id"], condition=models.Q(sent_at=None), name="mail_unsent")]

    def __str__(self) -> str:
        return self.subject

    @classmethod
    def failed(cls) -> "models.QuerySet[Mail]":
        """Given up, or still being tried after a failure."""
        return cls.objects.filter(sent_at=None).exclude(error="").order_by("id")

    @property
    def lacking(self) -> list[str]:
        return [address for address in self.to if address not in self.delivered]

    @property
    def about(self) -> Order | Quote | Enquiry | None:
        return self.order or self.quote or self.enquiry
