"""The seller, the customers, and the programs that may read orders."""

import hashlib
from decimal import Decimal

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, URLValidator
from django.db import models
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _

from catalog import branding
from orders.models.base import (
    CURRENCY,
    PERCENT,
    Colleague,
    Contact,
    Postal,
    TradeTerms,
    country_choices,
    new_token,
)
from orders.models.prices import PriceList, TaxRate

WEB_ADDRESS = [URLValidator(["http", "https"])]


class Company(TradeTerms):
    """One row: the letterhead and the selling settings."""

    name = models.CharField(_("name"), max_length=150)
    address = models.TextField(_("address"), max_length=300, blank=True)
    staff_need_second_factor = models.BooleanField(
        _("all staff need a second factor"),
        default=False,
        help_text=_("Whoever has none, you too, must log in again and set up an authenticator app."),
    )
    country = models.CharField(
        _("country"),
        max_length=2,
        blank=True,
        choices=country_choices,
        help_text=_("With it, the desk is warned of a tax rate that may not suit a customer's country."),
    )
    email = models.EmailField(
        _("sales e-mail"), blank=True, help_text=_("Gets the notices. If empty, every sales engineer does.")
    )
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    logo = models.BinaryField(blank=True, default=b"")
    accent = models.CharField(
        _("accent colour"),
        max_length=7,
        blank=True,
        validators=[branding.readable],
        help_text=_("As in #0b5cad. It colours links and buttons, so it must be dark enough to read."),
    )
    imprint_url = models.URLField(_("link to the imprint"), blank=True, validators=WEB_ADDRESS)
    privacy_url = models.URLField(_("link to the privacy notice"), blank=True, validators=WEB_ADDRESS)
    terms_url = models.URLField(_("link to the terms of business"), blank=True, validators=WEB_ADDRESS)
    footer = models.TextField(
        _("footer"), max_length=400, blank=True, help_text=_("Register, tax number, bank.")
    )
    terms = models.TextField(
        _("terms"), max_length=5000, blank=True, help_text=_("Printed under every quote.")
    )
    terms_de = models.TextField(
        _("terms in German"),
        max_length=5000,
        blank=True,
        help_text=_("If empty, German quotes print the above."),
    )
    payment_terms_de = models.CharField(_("payment in German"), max_length=200, blank=True)
    currency = models.CharField(
        _("currency"),
        max_length=3,
        default="EUR",
        validators=CURRENCY,
        help_text=_("Of quotes without a price list."),
    )
    validity_days = models.PositiveSmallIntegerField(
        _("quotes are valid for (days)"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(730)],
    )
    show_prices = models.BooleanField(
        _("visitors see prices"),
        default=False,
        help_text=_("If not, only sales engineers and customers with a price list of their own do."),
    )
    enquiry_expiry_days = models.PositiveSmallIntegerField(
        _("enquiries that led nowhere expire after (days)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(30), MaxValueValidator(3650)],
        help_text=_("Their personal data is then erased for good; issued quotes stay. Empty keeps them."),
    )
    test_mail = models.ForeignKey(
        "Mail", models.SET_NULL, null=True, blank=True, editable=False, related_name="+"
    )
    instant_limit = models.DecimalField(
        _("instant quotes below (net)"),
        max_digits=12,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.01"))],
        help_text=_(
            "Confirmed customers whose payment terms are set get such a quote straight from the basket. "
            "Empty switches this off."
        ),
    )

    class Meta:
        verbose_name = _("company")
        verbose_name_plural = _("company")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_company")]

    def __str__(self) -> str:
        return self.brand.name

    @property
    def brand(self) -> branding.Brand:
        names = ("address", "email", "phone", "imprint_url", "privacy_url", "terms_url")
        accent = self.accent.lower() or branding.USUAL_ACCENT
        return branding.Brand(self.name, accent, bytes(self.logo), *(getattr(self, name) for name in names))

    def terms_in(self, language: str) -> str:
        return (language == "de" and self.terms_de) or self.terms

    def payment_terms_in(self, language: str) -> str:
        return (language == "de" and self.payment_terms_de) or self.payment_terms

    @classmethod
    def get(cls) -> "Company":
        return cls.objects.first() or cls(pk=1)


class Customer(Contact, Postal, Colleague, TradeTerms):
    """A company, with its main contact and its main address. `contacts` and `addresses` hold the others.

    `address` is the text that documents print. It is made from the fields, unless it was entered as a text.
    """

    number = models.CharField(_("customer number"), max_length=30, blank=True)
    salutation = models.CharField(
        _("salutation"),
        max_length=150,
        blank=True,
        help_text=_("The first line of letters and e-mails, with its comma."),
    )
    country = models.CharField(_("country"), max_length=2, blank=True, choices=country_choices)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)
    # Anyone can sign up with any address, so an account counts as that person's only once this is set.
    verified_email = models.EmailField(blank=True)
    # They have changed what their tax may depend on, and nobody at the desk has looked yet.
    details_unchecked = models.BooleanField(default=False)
    vat_id = models.CharField(_("VAT number"), max_length=30, blank=True)
    discount_pct = models.DecimalField(
        _("discount (%)"), max_digits=5, decimal_places=2, default=Decimal(0), validators=PERCENT
    )
    price_list = models.ForeignKey(
        PriceList, models.SET_NULL, verbose_name=_("own price list"), null=True, blank=True
    )
    tax_rate = models.ForeignKey(
        TaxRate, models.PROTECT, verbose_name=_("own tax rate"), null=True, blank=True
    )

    class Meta:
        indexes = [models.Index(fields=["company", "name"]), models.Index(fields=["email"])]
        constraints = [
            models.UniqueConstraint(
                Upper("number"),
                condition=~models.Q(number=""),
                name="customer_number",
                violation_error_message=_("Another customer has this number."),
            )
        ]

    @property
    def verified(self) -> bool:
        return self.user_id is not None and self.verified_email.lower() == self.email.lower() != ""

    @classmethod
    def of_account(cls, user_id: int | None) -> "Customer | None":
        """Whose main contact or further contact this is."""
        if user_id is None:
            return None
        own = cls.objects.filter(user=user_id).first()
        return own or cls.objects.filter(contacts__user=user_id).first()

    def person_fields(self, contact: "Person | None" = None) -> dict[str, str]:
        return {name: getattr(contact or self, name) for name in Person.DETAILS}


class Person(Colleague):
    """A further contact at a customer's. They get an account only by a merge, with its address confirmed."""

    DETAILS = ("name", "salutation", "email", "phone")

    customer = models.ForeignKey(Customer, models.CASCADE, related_name="contacts")
    name = models.CharField(_("name"), max_length=150)
    salutation = models.CharField(_("salutation"), max_length=150, blank=True)
    email = models.EmailField(_("e-mail"), blank=True, db_index=True)
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Address(Postal):
    """A further place that a customer has goods sent to."""

    customer = models.ForeignKey(Customer, models.CASCADE, related_name="addresses")
    recipient = models.CharField(_("recipient"), max_length=150, blank=True)
    country = models.CharField(_("country"), max_length=2, blank=True, choices=country_choices)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.recipient, self.city))) or self.street


class ApiToken(models.Model):
    name = models.CharField(_("name"), max_length=100, help_text=_("Who uses it. It can read all orders."))
    digest = models.CharField(max_length=64, unique=True, editable=False)
    active = models.BooleanField(_("active"), default=True)
    created_at = models.DateTimeField(_("created"), auto_now_add=True)

    class Meta:
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode(errors="replace")).hexdigest()

    def renew(self) -> str:
        """Makes a new secret. Only its digest is kept, so this is the one time that it can be shown."""
        secret = new_token()
        self.digest = self.digest_of(secret)
        return secret
