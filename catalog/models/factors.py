"""Limits and factor tables of the sizing method."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import CELSIUS, COUNT, FRACTION, POSITIVE, Record, positive, unique
from catalog.models.series import Maker, Series


class Limit(Record):
    """A single named figure that the checks use. The set of names is fixed; the values are the admin's."""

    key_fields = ("name",)
    fixed_fields = ("name", "description", "lowest", "highest", "maker_code")
    described_by = ("description",)
    takes_new_rows = retirable = deletable = False

    name = models.SlugField(_("name"), unique=True)
    description = models.CharField(_("description"), max_length=200)
    value = models.FloatField(_("value"))
    lowest = models.FloatField(_("lowest sensible value"))
    highest = models.FloatField(_("highest sensible value"))
    maker_code = models.CharField(_("holds for the maker"), max_length=20, blank=True)
    general_value = models.FloatField(
        _("value for other makers"),
        null=True,
        blank=True,
        help_text=_("This project's rule for a series with no value of its own. If empty, it is unknown."),
    )

    class Meta:
        verbose_name = _("limit")
        verbose_name_plural = _("limits")
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(value__gte=models.F("lowest"), value__lte=models.F("highest")),
                name="limit_value_in_range",
            )
        ]

    def clean(self) -> None:
        for name in ("value", "general_value"):
            self.require_in_range(name, getattr(self, name))

    def require_in_range(self, name: str, value: float | None) -> None:
        if value is None or None in (self.lowest, self.highest) or self.lowest <= value <= self.highest:
            return
        message = _("Enter a value from %(lowest)g to %(highest)g.")
        raise ValidationError({name: message % {"lowest": self.lowest, "highest": self.highest}})


class _OwnLimit(Record):
    limit = models.ForeignKey(Limit, models.CASCADE, verbose_name=_("limit"))
    value = models.FloatField(_("value"))

    class Meta:
        abstract = True

    def clean(self) -> None:
        if self.limit_id:
            self.limit.require_in_range("value", self.value)


class MakerLimit(_OwnLimit):
    key_fields = ("maker", "limit")

    maker = models.ForeignKey(Maker, models.CASCADE, verbose_name=_("maker"))

    class Meta:
        verbose_name = _("limit of a maker")
        verbose_name_plural = _("limits of a maker")
        ordering = ["maker", "limit"]
        constraints = [unique("maker", "limit")]


class SeriesLimit(_OwnLimit):
    key_fields = ("series", "limit")

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))

    class Meta:
        verbose_name = _("limit of a series")
        verbose_name_plural = _("limits of a series")
        ordering = ["series", "limit"]
        constraints = [unique("series", "limit")]


class ReliabilityFactor(Record):
    key_fields = ("reliability_pct",)
    fixed_fields = ("reliability_pct",)
    retirable = deletable = False

    reliability_pct = models.FloatField(
        _("reliability (%)"), unique=True, validators=[MinValueValidator(1), MaxValueValidator(99.99)]
    )
    factor = models.FloatField(_("factor a1"), validators=POSITIVE)

    class Meta:
        verbose_name = _("reliability factor")
        verbose_name_plural = _("reliability factors")
        ordering = ["reliability_pct"]
        constraints = positive("factor")


class TemperatureFactor(Record):
    key_fields = ("temperature_c",)
    retirable = deletable = False

    temperature_c = models.FloatField(_("temperature (°C)"), unique=True, validators=CELSIUS)
    factor = models.FloatField(_("factor FT"), validators=FRACTION)

    class Meta:
        verbose_name = _("temperature factor")
        verbose_name_plural = _("temperature factors")
        ordering = ["temperature_c"]
        constraints = positive("factor")


class HardnessFactor(Record):
    key_fields = ("hardness_hrc",)
    retirable = deletable = False

    hardness_hrc = models.FloatField(_("hardness (HRC)"), unique=True, validators=POSITIVE)
    factor = models.FloatField(_("factor FH"), validators=FRACTION)

    class Meta:
        verbose_name = _("hardness factor")
        verbose_name_plural = _("hardness factors")
        ordering = ["hardness_hrc"]
        constraints = positive("factor")


class Material(Record):
    """What a slide or a base is made of. Links and quotes name it by its code, so it is never deleted."""

    RAILS = "steel"  # also what a part is made of unless the customer says otherwise

    key_fields = ("code",)
    fixed_fields = ("code",)
    described_by = ("name",)
    retirable = deletable = False

    code = models.SlugField(_("code"), max_length=30, unique=True)
    name = models.CharField(_("name"), max_length=60)
    modulus_n_per_mm2 = models.FloatField(
        _("Young's modulus E (N/mm²)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1000), MaxValueValidator(1_000_000)],
        help_text=_("Leave it empty, with Poisson's ratio, for a material that serves as a base only."),
    )
    poisson = models.FloatField(
        _("Poisson's ratio ν"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(0.49)],
    )
    expansion_um_per_m_k = models.FloatField(
        _("thermal expansion α (µm/m/K)"), validators=[MinValueValidator(-10), MaxValueValidator(200)]
    )
    density_g_per_cm3 = models.FloatField(
        _("density (g/cm³)"), validators=[MinValueValidator(0.1), MaxValueValidator(25)]
    )

    class Meta:
        verbose_name = _("material")
        verbose_name_plural = _("materials")
        ordering = ["pk"]
        constraints = positive("modulus_n_per_mm2", "density_g_per_cm3")

    @property
    def suits_a_slide(self) -> bool:
        return self.modulus_n_per_mm2 is not None and self.poisson is not None

    def clean(self) -> None:
        empty = [name for name in ("modulus_n_per_mm2", "poisson") if getattr(self, name) is None]
        if len(empty) == 1:
            raise ValidationError({empty[0]: _("Enter both E and ν, or neither.")})
        if empty and (self.code == self.RAILS or self._has_served_slides()):
            raise ValidationError({empty[0]: _("Slides are rated with this figure, so it cannot be empty.")})

    def _has_served_slides(self) -> bool:
        return Material.objects.filter(pk=self.pk, modulus_n_per_mm2__isnull=False).exists()


class SetScrew(Record):
    key_fields = ("thread",)
    retirable = deletable = False

    thread = models.CharField(_("thread"), max_length=10, unique=True)
    factor_cm = models.FloatField(
        _("factor a (cm)"), validators=POSITIVE, help_text=_("Torque in Ncm is the force in N times a.")
    )

    class Meta:
        verbose_name = _("set screw")
        verbose_name_plural = _("set screws")
        ordering = ["factor_cm"]
        constraints = positive("factor_cm")


class ContactFactor(Record):
    key_fields = ("touching",)
    retirable = deletable = False

    touching = models.PositiveSmallIntegerField(
        _("blocks or units that touch"), unique=True, validators=COUNT
    )
    factor = models.FloatField(_("factor fC"), validators=FRACTION)

    class Meta:
        verbose_name = _("contact factor")
        verbose_name_plural = _("contact factors")
        ordering = ["touching"]
        constraints = positive("factor")


class LoadFactor(Record):
    key_fields = ("speed_over_m_per_s",)
    retirable = deletable = False

    speed_over_m_per_s = models.FloatField(
        _("speed over (m/s)"), unique=True, validators=[MinValueValidator(0)]
    )
    factor = models.FloatField(_("factor fW"), validators=[MinValueValidator(1), MaxValueValidator(10)])

    class Meta:
        verbose_name = _("load factor")
        verbose_name_plural = _("load factors")
        ordering = ["speed_over_m_per_s"]
        constraints = positive("factor")


class SeriesLoadFactor(Record):
    """Where a series has these, they replace the general load factors."""

    key_fields = ("series", "speed_over_m_per_s")

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    speed_over_m_per_s = models.FloatField(_("speed over (m/s)"), validators=[MinValueValidator(0)])
    factor = models.FloatField(_("factor fW"), validators=[MinValueValidator(1), MaxValueValidator(10)])

    class Meta:
        verbose_name = _("load factor of a series")
        verbose_name_plural = _("load factors of a series")
        ordering = ["series", "speed_over_m_per_s"]
        constraints = [unique("series", "speed_over_m_per_s"), *positive("factor")]
