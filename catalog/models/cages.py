"""Cages, and the set-screw torques that preload them."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import CELSIUS, COUNT, POSITIVE, SYMBOL, Record, optional_figure, positive, unique
from catalog.models.factors import SetScrew
from catalog.models.series import Family, Series


class Element(models.TextChoices):
    ROLLER = "roller", _("rollers")
    BALL = "ball", _("balls")
    NEEDLE = "needle", _("needles")


class Suitability(models.TextChoices):
    YES = "yes", _("yes")
    ASK = "ask", _("with the maker's approval")
    NO = "no", _("no")


class CageType(Record):
    key_fields = ("code",)
    fixed_fields = ("code", "element")
    naming_fields = ("symbol",)
    described_by = ("material",)

    code = models.CharField(_("code"), max_length=10, unique=True, validators=SYMBOL)
    element = models.CharField(_("rolling elements"), max_length=10, choices=Element)
    symbol = models.CharField(
        _("written in codes as"),
        max_length=10,
        blank=True,
        validators=SYMBOL,
        help_text=_("If not as its code."),
    )
    material = models.CharField(_("material"), max_length=100, blank=True)
    position = models.PositiveSmallIntegerField(
        _("preference"), default=100, help_text=_("Of equally good cages, the lowest number is offered.")
    )
    vertical = models.CharField(_("vertical travel"), max_length=3, choices=Suitability)
    overrunning = models.CharField(_("overrunning"), max_length=3, choices=Suitability)
    vacuum = models.BooleanField(_("fit for ultra-high vacuum"), default=False)
    stainless = models.BooleanField(
        _("stainless version"), default=False, help_text=_("Stainless sets take it in place of the others.")
    )
    temperature_max_c = models.FloatField(_("highest temperature (°C)"), validators=CELSIUS)
    temperature_approval_c = models.FloatField(
        _("highest with approval (°C)"), null=True, blank=True, validators=CELSIUS
    )

    class Meta:
        verbose_name = _("cage type")
        verbose_name_plural = _("cage types")
        ordering = ["position", "code"]

    @property
    def written(self) -> str:
        """The SS of an AA-SS cage is the set's own option."""
        return self.symbol or self.code.removesuffix("-SS")


class Cage(Record):
    """A cage type in one size. Its length is cut to the stroke."""

    fixed_fields = ("cage_type",)
    naming_fields = ("designation", "diameter_mm")

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    cage_type = models.ForeignKey(CageType, models.PROTECT, verbose_name=_("cage type"))
    diameter_mm = models.FloatField(_("element diameter D (mm)"), validators=POSITIVE)
    pitch_mm = models.FloatField(_("pitch t (mm)"), validators=POSITIVE)
    element_length_mm = models.FloatField(
        _("needle length k (mm)"), null=True, blank=True, validators=POSITIVE
    )
    c_dyn_n = optional_figure(
        _("dynamic rating C (N)"),
        help_text=_("Per roller or ball, or per 100 mm of cage. The cage of a kit needs none."),
    )
    c0_n = optional_figure(
        _("static rating C0 (N)"), help_text=_("Per roller or ball, or per 100 mm of cage.")
    )
    allowable_load_n = optional_figure(
        _("allowable load (N)"), help_text=_("For very smooth running, counted like C0.")
    )
    end_distance_mm = models.FloatField(_("end distance w (mm)"), null=True, blank=True, validators=POSITIVE)
    length_max_mm = models.FloatField(_("longest cage (mm)"), null=True, blank=True, validators=POSITIVE)
    segment_length_mm = models.PositiveSmallIntegerField(
        _("segment length L (mm)"), null=True, blank=True, validators=COUNT
    )
    elements_per_segment = models.PositiveSmallIntegerField(
        _("needles per segment and row"), null=True, blank=True, validators=COUNT
    )

    class Meta:
        verbose_name = _("cage")
        verbose_name_plural = _("cages")
        ordering = ["cage_type", "diameter_mm", "designation"]
        constraints = positive(
            "diameter_mm",
            "pitch_mm",
            "c_dyn_n",
            "c0_n",
            "end_distance_mm",
            "segment_length_mm",
            "elements_per_segment",
        )

    def clean(self) -> None:
        if self.pitch_mm and self.diameter_mm and self.pitch_mm < self.diameter_mm:
            raise ValidationError({"pitch_mm": _("The pitch cannot be less than the element diameter.")})
        for kit in self.kit_set.all() if self.pk and self.pitch_mm else ():
            if kit.rollers_per_cage * self.pitch_mm > kit.cage_length_mm:
                raise ValidationError(
                    {"pitch_mm": _("At this pitch the rollers of %s overfill its cage.") % kit}
                )
        if not self.is_rated and self.pk and self.railprofile_set.exclude(series__family=Family.KIT).exists():
            raise ValidationError({"c0_n": _("Only the cage of a kit can do without C and C0.")})
        if (self.segment_length_mm is None) != (self.elements_per_segment is None):
            message = _("A segmented cage needs both the segment length and the needles per segment.")
            raise ValidationError({"elements_per_segment": message})

    @property
    def is_rated(self) -> bool:
        return bool(self.c_dyn_n and self.c0_n)

    @property
    def ratings_n(self) -> tuple[float, float]:
        """C and C0, or zeros."""
        return self.c_dyn_n or 0, self.c0_n or 0

    @property
    def offered(self) -> bool:
        return self.active and self.cage_type.active


class PreloadSetting(Record):
    """One row of the maker's set-screw torque tables."""

    key_fields = ("series", "element", "diameter_mm", "cage_pitch_mm")

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    element = models.CharField(_("rolling elements"), max_length=10, choices=Element)
    diameter_mm = models.FloatField(_("element diameter (mm)"), validators=POSITIVE)
    cage_pitch_mm = models.FloatField(_("cage pitch (mm)"), validators=POSITIVE)
    set_screw = models.ForeignKey(SetScrew, models.PROTECT, verbose_name=_("set screw"))
    screw_pitch_mm = models.FloatField(_("set-screw pitch (mm)"), validators=POSITIVE)
    torque_ncm = models.FloatField(_("torque (Ncm)"), validators=POSITIVE, help_text=_("1 Nm is 100 Ncm."))
    second_screw_pitch_mm = models.FloatField(
        _("second set-screw pitch (mm)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("Rails with this hole pitch take the second torque."),
    )
    second_torque_ncm = models.FloatField(
        _("second torque (Ncm)"), null=True, blank=True, validators=POSITIVE
    )
    second_source = models.CharField(_("source of the second torque"), max_length=100, blank=True)

    class Meta:
        verbose_name = _("preload torque")
        verbose_name_plural = _("preload torques")
        ordering = ["series", "-element", "diameter_mm", "cage_pitch_mm"]
        constraints = [
            unique("series", "element", "diameter_mm", "cage_pitch_mm"),
            *positive("screw_pitch_mm", "torque_ncm"),
        ]
