"""Recirculating units that run on a raceway of the customer's (THK LR; PM UK and UR once they are rated)."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import POSITIVE, SYMBOL, Record, positive
from catalog.models.cages import Element
from catalog.models.series import Family, Series


class Fixture(Record):
    naming_fields = ("designation", "style")

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    style = models.CharField(_("style"), max_length=10, validators=SYMBOL)
    wiper = models.BooleanField(_("with wiper"), default=False)
    mass_g = models.FloatField(_("mass (g)"), null=True, blank=True, validators=POSITIVE)

    class Meta:
        verbose_name = _("fixture")
        verbose_name_plural = _("fixtures")
        ordering = ["wiper", "designation"]


class SpringPad(Record):
    naming_fields = ("designation",)

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    load_max_n = models.FloatField(_("highest load (N)"), validators=POSITIVE)
    rate_n_per_mm = models.FloatField(_("spring rate (N/mm)"), validators=POSITIVE)
    screw = models.CharField(_("adjusting screw"), max_length=10)
    installed_height_mm = models.FloatField(_("height with the unit (mm)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("spring pad")
        verbose_name_plural = _("spring pads")
        ordering = ["designation"]
        constraints = positive("load_max_n")


class RollerUnit(Record):
    naming_fields = ("designation", "series", "fixtures", "spring_pad")
    described_by = ("screw_advice",)

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    series = models.ForeignKey(
        Series, models.PROTECT, verbose_name=_("series"), limit_choices_to={"family": Family.ROLLER_UNIT}
    )
    element = models.CharField(_("rolling elements"), max_length=10, choices=Element, default=Element.ROLLER)
    c_dyn_n = models.FloatField(_("dynamic rating C (N)"), validators=POSITIVE)
    c0_n = models.FloatField(_("static rating C0 (N)"), validators=POSITIVE)
    length_mm = models.FloatField(_("length (mm)"), null=True, blank=True, validators=POSITIVE)
    width_mm = models.FloatField(_("overall width (mm)"), null=True, blank=True, validators=POSITIVE)
    height_mm = models.FloatField(_("overall height (mm)"), null=True, blank=True, validators=POSITIVE)
    mass_g = models.FloatField(_("mass (g)"), null=True, blank=True, validators=POSITIVE)
    screw = models.CharField(_("mounting screw"), max_length=20, blank=True)
    screw_advice = models.CharField(_("advice on the screws"), max_length=150, blank=True)
    body_width_mm = models.FloatField(
        _("width without the flanges (mm)"), null=True, blank=True, validators=POSITIVE
    )
    mounting_height_mm = models.FloatField(
        _("mounting height A (mm)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("If empty, the unit needs no recess."),
    )
    flange_mm = models.FloatField(_("flange thickness t (mm)"), null=True, blank=True, validators=POSITIVE)
    flange_length_mm = models.FloatField(_("flange length (mm)"), null=True, blank=True, validators=POSITIVE)
    hole_spacing_along_mm = models.FloatField(
        _("hole spacing along (mm)"), null=True, blank=True, validators=POSITIVE
    )
    hole_spacing_across_mm = models.FloatField(
        _("hole spacing across B (mm)"), null=True, blank=True, validators=POSITIVE
    )
    hole_diameter_mm = models.FloatField(
        _("hole diameter H (mm)"), null=True, blank=True, validators=POSITIVE
    )
    sealable = models.BooleanField(_("takes the UU seal"), default=False)
    speed_max_m_per_s = models.FloatField(
        _("highest speed (m/s)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("Above it the unit fails. Without it, the series' limit counts."),
    )
    needs_fixtures = models.BooleanField(_("mounts only with fixtures"), default=False)
    fixtures = models.ManyToManyField(Fixture, verbose_name=_("fixtures"), blank=True)
    spring_pad = models.ForeignKey(
        SpringPad, models.PROTECT, verbose_name=_("spring pad"), null=True, blank=True
    )

    class Meta:
        verbose_name = _("roller unit")
        verbose_name_plural = _("roller units")
        ordering = ["series", "c_dyn_n"]
        constraints = positive("c_dyn_n", "c0_n", "length_mm", "mass_g")
