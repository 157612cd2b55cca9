import secrets
from decimal import Decimal

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_countries import countries

MOST_PIECES = 100_000
PERCENT = [MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(100))]
CURRENCY = [RegexValidator(r"^[A-Z]{3}\Z", _("Use three capitals, as in EUR."))]
INCOTERMS = ("EXW", "FCA", "CPT", "CIP", "DAP", "DPU", "DDP", "FAS", "FOB", "CFR", "CIF")  # of 2020


def languages() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


def country_choices() -> list[tuple[str, str]]:
    return [(code, name) for code, name in countries]


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Item(models.Model):
    """A code with the parameters that it doesn't say. The quantity counts what the code names."""

    code = models.CharField(_("order code"), max_length=120)
    parameters = models.JSONField(default=dict, blank=True)
    quantity = models.PositiveIntegerField(
        _("quantity"), validators=[MinValueValidator(1), MaxValueValidator(MOST_PIECES)]
    )
    reference = models.CharField(_("your reference"), max_length=100, blank=True)

    class Meta:
        abstract = True
        constraints = [models.CheckConstraint(condition=models.Q(quantity__gt=0), name="%(class)s_quantity")]


class TradeTerms(models.Model):
    """The company has the usual ones, a customer may have their own, and a quote holds those that apply."""

    payment_terms = models.CharField(
        _("payment"), max_length=200, blank=True, help_text=_("Such as “30 days net”.")
    )
    incoterm = models.CharField(
        _("Incoterm"), max_length=3, blank=True, choices=[(code, code) for code in INCOTERMS]
    )
    incoterm_place = models.CharField(_("named place"), max_length=100, blank=True)

    class Meta:
        abstract = True

    def clean(self) -> None:
        if self.incoterm and not self.incoterm_place:
            raise ValidationError({"incoterm_place": _("An Incoterm needs its place.")})

    @property
    def delivery_terms(self) -> str:
        return f"{self.incoterm} {self.incoterm_place}, Incoterms 2020" if self.incoterm else ""


class Followed(models.Model):
    """A document that somebody at the desk looks after."""

    engineer = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    follow_up = models.DateField(null=True, blank=True, db_index=True)
    # The customer has written, and nobody has reacted yet.
    unanswered = models.BooleanField(default=False, db_index=True)

    class Meta:
        abstract = True


class Postal(models.Model):
    """The fields of an address. `orders.places.postal` puts them in their country's order."""

    street = models.TextField(_("street"), max_length=300, blank=True)
    postcode = models.CharField(_("postcode"), max_length=20, blank=True)
    city = models.CharField(_("city"), max_length=80, blank=True)
    state = models.CharField(_("state or province"), max_length=60, blank=True)

    class Meta:
        abstract = True

    @property
    def address_parts(self) -> dict[str, str]:
        """Those that are filled."""
        return {
            name: text for name in ("street", "postcode", "city", "state") if (text := getattr(self, name))
        }


class Colleague(models.Model):
    """What the desk lets a person at a customer's know of their colleagues' business."""

    gets_copies = models.BooleanField(_("gets a copy of every quote and order e-mail"), default=False)
    sees_all = models.BooleanField(_("their account sees all of the company's documents"), default=False)

    class Meta:
        abstract = True


class Contact(models.Model):
    name = models.CharField(_("name"), max_length=150)
    company = models.CharField(_("company"), max_length=150, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    address = models.TextField(_("address"), max_length=500, blank=True)
    language = models.CharField(_("language"), max_length=10, choices=languages, default="en")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return ", ".join(dict.fromkeys(filter(None, (self.company, self.name))))

    def contact_fields(self) -> dict[str, str]:
        return {
            name: getattr(self, name) for name in ("name", "company", "email", "phone", "address", "language")
        }
