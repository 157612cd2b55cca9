"""Prices are the seller's own; none ship with the project."""

from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.models import Maker, Series
from catalog.models.base import Kept
from orders.models.base import CURRENCY, PERCENT

DAYS = [MaxValueValidator(3650)]


class PriceList(Kept):
    key_fields = ("name",)

    name = models.CharField(_("name"), max_length=100, unique=True)
    currency = models.CharField(_("currency"), max_length=3, default="EUR", validators=CURRENCY)
    valid_from = models.DateField(_("valid from"), null=True, blank=True)
    valid_until = models.DateField(_("valid until"), null=True, blank=True)
    general = models.BooleanField(
        _("for everyone"),
        default=True,
        help_text=_("For customers without a list of their own. Of several, the one that began last counts."),
    )
    falls_back = models.BooleanField(
        _("falls back to the general list"),
        default=False,
        help_text=_("What this list lacks is taken from the general one, if that has the same currency."),
    )
    takes_over_from = models.ForeignKey(
        "self",
        models.PROTECT,
        verbose_name=_("takes over from"),
        null=True,
        blank=True,
        related_name="successors",
        help_text=_("While this list is valid, customers who have that one as their own get this one."),
    )
    demo = models.BooleanField(
        _("demo prices"), default=False, help_text=_("Pages and documents then say that they are made up.")
    )

    class Meta:
        verbose_name = _("price list")
        verbose_name_plural = _("price lists")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.pk and self.takes_over_from_id == self.pk:
            raise ValidationError({"takes_over_from": _("A list cannot take over from itself.")})
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": _("The list would end before it begins.")})

    @property
    def valid_today(self) -> bool:
        today = timezone.localdate()
        return (self.valid_from or today) <= today <= (self.valid_until or today)


class Price(Kept):
    key_fields = ("price_list", "part")
    implied_fields = ("price_list",)
    money_fields = ("amount", "cost")
    filled_in_fields = ("amount", "lead_time_days", "cost")
    checked_in_memory = True
    headings = {
        "part": (
            "code",
            "order code",
            "part number",
            "article",
            "Bestellbezeichnung",
            "Artikel",
            "Artikelnummer",
        ),
        "amount": ("price", "unit price", "Preis", "Einzelpreis", "Stückpreis"),
        "unit": ("Einheit",),
        "cost": ("purchase price", "EK", "Einkaufspreis", "Selbstkosten"),
        "lead_time_days": ("lead time", "Lieferzeit"),
    }
    spellings = {
        "unit": dict.fromkeys(("pc", "pcs", "each", "ea", "st", "stk"), "piece")
        | dict.fromkeys(("m", "meter"), "metre")
    }

    class Unit(models.TextChoices):
        PIECE = "piece", _("piece")
        ELEMENT = "element", _("rolling element")
        METRE = "metre", _("metre")

    price_list = models.ForeignKey(PriceList, models.CASCADE, verbose_name=_("price list"))
    part = models.CharField(
        _("part"),
        max_length=120,
        help_text=_("A full part number, or one without options and length: RNG-4100, R4-KRE, HW-15, SHS25."),
    )
    amount = models.DecimalField(
        _("net price"),
        max_digits=12,
        decimal_places=4,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.0001"))],
        help_text=_("If empty, the cost plus the list's markup for the series."),
    )
    unit = models.CharField(_("per"), max_length=10, choices=Unit, default=Unit.PIECE)
    lead_time_days = models.PositiveSmallIntegerField(
        _("lead time (days)"), null=True, blank=True, validators=DAYS
    )
    cost = models.DecimalField(
        _("cost"),
        max_digits=12,
        decimal_places=4,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal(0))],
        help_text=_("Per the same unit. It gives the sales desk its margins; customers never see it."),
    )

    class Meta:
        verbose_name = _("price")
        verbose_name_plural = _("prices")
        ordering = ["price_list", "part"]
        constraints = [
            models.UniqueConstraint(fields=["price_list", "part"], name="price_key"),
            models.CheckConstraint(condition=models.Q(amount__gt=0), name="price_above_zero"),
        ]

    def __str__(self) -> str:
        return self.part

    def clean(self) -> None:
        if self.amount is None and not self.cost:
            raise ValidationError({"amount": _("Enter a price, or a cost to which a markup is added.")})

    def currency_code(self) -> str:
        return self.price_list.currency


class OptionSurcharge(Kept):
    key_fields = ("price_list", "maker", "option")
    implied_fields = ("price_list",)
    money_fields = ("amount",)
    filled_in_fields = ("percent", "amount")

    price_list = models.ForeignKey(PriceList, models.CASCADE, verbose_name=_("price list"))
    maker = models.ForeignKey(Maker, models.PROTECT, verbose_name=_("maker"))
    option = models.CharField(
        _("option"),
        max_length=20,
        help_text=_("As in the order code: Q4, SS, C1, QZUU. Enter 0 % if it is free."),
    )
    percent = models.DecimalField(
        _("surcharge (%)"),
        max_digits=6,
        decimal_places=2,
        default=Decimal(0),
        validators=[MinValueValidator(Decimal(0))],
    )
    amount = models.DecimalField(
        _("surcharge per piece"),
        max_digits=10,
        decimal_places=2,
        default=Decimal(0),
        validators=[MinValueValidator(Decimal(0))],
    )
    lead_time_days = models.PositiveSmallIntegerField(
        _("added lead time (days)"), null=True, blank=True, validators=DAYS
    )

    class Meta:
        verbose_name = _("option surcharge")
        verbose_name_plural = _("option surcharges")
        ordering = ["price_list", "maker", "option"]
        constraints = [
            models.UniqueConstraint(fields=["price_list", "maker", "option"], name="surcharge_key")
        ]

    def __str__(self) -> str:
        return self.option

    def currency_code(self) -> str:
        return self.price_list.currency


class QuantityBreak(Kept):
    key_fields = ("price_list", "from_quantity")
    implied_fields = ("price_list",)

    price_list = models.ForeignKey(PriceList, models.CASCADE, verbose_name=_("price list"))
    from_quantity = models.PositiveIntegerField(_("from quantity"), validators=[MinValueValidator(2)])
    discount_pct = models.DecimalField(
        _("off the unit price (%)"), max_digits=5, decimal_places=2, validators=PERCENT
    )

    class Meta:
        verbose_name = _("quantity break")
        verbose_name_plural = _("quantity breaks")
        ordering = ["price_list", "from_quantity"]
        constraints = [models.UniqueConstraint(fields=["price_list", "from_quantity"], name="break_key")]

    def __str__(self) -> str:
        return f"≥ {self.from_quantity}"


class TaxRate(Kept):
    key_fields = ("name",)

    name = models.CharField(_("name"), max_length=100, unique=True)
    percent = models.DecimalField(_("rate (%)"), max_digits=5, decimal_places=2, validators=PERCENT)
    usual = models.BooleanField(
        _("usual rate"), default=False, help_text=_("For customers without one of their own.")
    )
    note = models.CharField(
        _("legal note"),
        max_length=300,
        blank=True,
        help_text=_("Printed under the total, as for a reverse charge or an export."),
    )
    note_de = models.CharField(_("legal note in German"), max_length=300, blank=True)
    needs_vat_id = models.BooleanField(_("needs the customer's VAT number"), default=False)

    class Meta:
        verbose_name = _("tax rate")
        verbose_name_plural = _("tax rates")
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["usual"],
                condition=models.Q(usual=True),
                name="one_usual_tax_rate",
                violation_error_message=_("Another rate is already the usual one."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def note_in(self, language: str) -> str:
        return (language == "de" and self.note_de) or self.note


class Markup(Kept):
    """It prices the parts of a series that have a cost, and no price in this list."""

    key_fields = ("price_list", "series")
    implied_fields = ("price_list",)

    price_list = models.ForeignKey(PriceList, models.CASCADE, verbose_name=_("price list"))
    series = models.ForeignKey(Series, models.PROTECT, verbose_name=_("series"), related_name="+")
    percent = models.DecimalField(
        _("on top of the cost (%)"),
        max_digits=7,
        decimal_places=2,
        validators=[MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(10_000))],
    )

    class Meta:
        verbose_name = _("markup")
        verbose_name_plural = _("markups")
        ordering = ["price_list", "series"]
        constraints = [models.UniqueConstraint(fields=["price_list", "series"], name="markup_key")]

    def __str__(self) -> str:
        return f"{self.series} +{self.percent} %"


class OwnArticle(Kept):
    """Something that is sold beside the guides, such as freight or grease. A quote takes a copy of it."""

    key_fields = ("number",)
    money_fields = ("amount", "cost")
    headings = {
        "number": ("article", "Artikel", "Artikelnummer"),
        "name": ("description", "Bezeichnung"),
        **{name: Price.headings[name] for name in ("amount", "cost")},
    }

    number = models.CharField(_("article number"), max_length=60, unique=True)
    name = models.CharField(_("name"), max_length=300)
    name_de = models.CharField(_("name in German"), max_length=300, blank=True)
    amount = models.DecimalField(
        _("net price"),
        max_digits=12,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
    )
    cost = models.DecimalField(
        _("cost"), max_digits=12, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(0)]
    )
    currency = models.CharField(_("currency"), max_length=3, default="EUR", validators=CURRENCY)
    service = models.BooleanField(_("nothing to ship"), default=False)

    class Meta:
        verbose_name = _("own article")
        verbose_name_plural = _("own articles")
        ordering = ["number"]

    def __str__(self) -> str:
        return f"{self.number} {self.name}"

    def currency_code(self) -> str:
        return self.currency

    def name_in(self, language: str) -> str:
        return (language == "de" and self.name_de) or self.name
