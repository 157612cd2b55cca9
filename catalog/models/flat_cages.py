"""Miniature sets with flat roller cages, rated per length and stroke (INA RWS)."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import COUNT, FRACTION, POSITIVE, SYMBOL, Record, positive, unique
from catalog.models.series import Family, Series


class FlatCageProfile(Record):
    naming_fields = ("designation", "series", "insert_nut")
    described_by = ("screw",)

    designation = models.CharField(
        _("designation"),
        max_length=30,
        unique=True,
        validators=[RegexValidator(r"^[A-Z]+ [0-9]+\Z", _("Write series and size, as in RWS 1808."))],
    )
    series = models.ForeignKey(
        Series, models.PROTECT, verbose_name=_("series"), limit_choices_to={"family": Family.FLAT_CAGE}
    )
    width_mm = models.FloatField(_("width of a rail pair B (mm)"), validators=POSITIVE)
    height_mm = models.FloatField(_("height H (mm)"), validators=POSITIVE)
    hole_pitch_mm = models.FloatField(_("hole pitch (mm)"), validators=POSITIVE)
    hole_end_distance_mm = models.FloatField(_("end distance (mm)"), validators=POSITIVE)
    hole_offset_mm = models.FloatField(_("hole offset a2 (mm)"), null=True, blank=True, validators=POSITIVE)
    height_tolerance_um = models.FloatField(
        _("height tolerance, ± (µm)"), null=True, blank=True, validators=POSITIVE
    )
    width_tolerance_um = models.FloatField(
        _("width tolerance, minus (µm)"), null=True, blank=True, validators=POSITIVE
    )
    length_tolerance_mm = models.FloatField(
        _("length tolerance, ± (mm)"), null=True, blank=True, validators=POSITIVE
    )
    screw = models.CharField(_("screw"), max_length=40)
    screw_torque_nm = models.FloatField(_("highest screw torque (Nm)"), validators=POSITIVE)
    insert_nut = models.CharField(_("insert nut"), max_length=10, validators=SYMBOL)
    parallelism_um = models.FloatField(_("parallelism when mounted (µm)"), validators=POSITIVE)
    shoulder_mm = models.FloatField(_("highest shoulder (mm)"), validators=POSITIVE)
    corner_radius_mm = models.FloatField(_("largest corner radius (mm)"), validators=POSITIVE)
    margin_min_mm = models.FloatField(_("least margin z of unequal rails (mm)"), validators=POSITIVE)
    margin_mm = models.FloatField(_("margin z of unequal rails (mm)"), validators=POSITIVE)
    precision_safety = models.FloatField(_("least static safety for precision"), validators=POSITIVE)

    class Meta:
        verbose_name = _("flat-cage profile")
        verbose_name_plural = _("flat-cage profiles")
        ordering = ["designation"]
        constraints = positive("width_mm", "height_mm", "hole_pitch_mm", "hole_end_distance_mm")


class FlatCageSet(Record):
    key_fields = ("profile", "length_mm", "stroke_mm")
    naming_fields = ("profile", "length_mm", "stroke_mm")

    profile = models.ForeignKey(FlatCageProfile, models.PROTECT, verbose_name=_("profile"))
    length_mm = models.PositiveSmallIntegerField(_("rail length (mm)"), validators=COUNT)
    stroke_mm = models.PositiveSmallIntegerField(_("stroke (mm)"), validators=COUNT)
    c_dyn_n = models.FloatField(_("dynamic rating C (N)"), validators=POSITIVE)
    c0_n = models.FloatField(_("static rating C0 (N)"), validators=POSITIVE)
    roll_constant_nm = models.FloatField(_("roll constant kM (Nm)"), validators=POSITIVE)
    roll_nm_per_mm = models.FloatField(_("roll factor W (Nm/mm)"), validators=POSITIVE)
    pitch_moment_nm = models.FloatField(_("pitch moment M0y (Nm)"), validators=POSITIVE)
    yaw_moment_nm = models.FloatField(_("yaw moment M0z (Nm)"), validators=POSITIVE)
    pair_mass_g = models.FloatField(_("mass of a rail pair (g)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("flat-cage set")
        verbose_name_plural = _("flat-cage sets")
        ordering = ["profile", "length_mm", "stroke_mm"]
        constraints = [
            unique("profile", "length_mm", "stroke_mm"),
            *positive("stroke_mm", "c_dyn_n", "c0_n", "roll_constant_nm", "pitch_moment_nm", "yaw_moment_nm"),
        ]

    def __str__(self) -> str:
        return f"{self.profile} {self.length_mm}/{self.length_mm}x{self.stroke_mm}"

    def clean(self) -> None:
        if self.length_mm and self.stroke_mm and self.stroke_mm > self.length_mm:
            raise ValidationError({"stroke_mm": _("The stroke cannot be longer than the rail.")})


class ShortStrokeFactor(Record):
    """A point of the maker's curve. Without any, the factor is the ratio itself."""

    key_fields = ("series", "ratio")

    series = models.ForeignKey(
        Series, models.CASCADE, verbose_name=_("series"), limit_choices_to={"family": Family.FLAT_CAGE}
    )
    ratio = models.FloatField(
        _("stroke / cage length"), validators=[MinValueValidator(0.0001), MaxValueValidator(10)]
    )
    factor = models.FloatField(_("factor k"), validators=FRACTION)

    class Meta:
        verbose_name = _("short-stroke factor")
        verbose_name_plural = _("short-stroke factors")
        ordering = ["series", "ratio"]
        constraints = [unique("series", "ratio"), *positive("ratio", "factor")]
