"""Profile rails with recirculating ball blocks (THK SSR and SHS)."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import CELSIUS, COUNT, POSITIVE, SYMBOL, Record, positive, unique
from catalog.models.series import NORMAL, AccuracyClass, Family, Series


class ProfileRail(Record):
    naming_fields = ("designation", "series", "y_suffix", "cap")

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    series = models.ForeignKey(
        Series, models.PROTECT, verbose_name=_("series"), limit_choices_to={"family": Family.PROFILE_RAIL}
    )
    size = models.PositiveSmallIntegerField(_("size"), validators=COUNT)
    width_mm = models.FloatField(_("width W1 (mm)"), validators=POSITIVE)
    height_mm = models.FloatField(_("height M1 (mm)"), validators=POSITIVE)
    hole_pitch_mm = models.PositiveSmallIntegerField(_("hole pitch F (mm)"), validators=COUNT)
    hole_end_distance_mm = models.FloatField(_("end distance G (mm)"), validators=POSITIVE)
    hole_diameter_mm = models.FloatField(_("bore d1 (mm)"), validators=POSITIVE)
    counterbore_mm = models.FloatField(_("counterbore d2 (mm)"), validators=POSITIVE)
    counterbore_depth_mm = models.FloatField(
        _("counterbore depth h (mm)"), null=True, blank=True, validators=POSITIVE
    )
    mass_kg_per_m = models.FloatField(_("mass (kg/m)"), validators=POSITIVE)
    length_max_mm = models.PositiveSmallIntegerField(_("longest piece (mm)"), validators=COUNT)
    stainless_length_max_mm = models.PositiveSmallIntegerField(
        _("longest stainless piece (mm)"), null=True, blank=True, validators=COUNT
    )
    y_suffix = models.BooleanField(_("the code carries Y"), default=False)
    cover_strip = models.BooleanField(_("takes a cover strip"), default=False)
    cap = models.CharField(_("hole cap"), max_length=10, blank=True, validators=SYMBOL)
    seal_drag_n = models.FloatField(_("seal drag per block (N)"), validators=POSITIVE)
    seal_drag_symbol = models.CharField(_("seal that the drag is for"), max_length=10)
    scraper_drag_n = models.FloatField(_("added drag of LaCS (N)"), validators=POSITIVE)
    shoulder_mm = models.FloatField(_("rail shoulder H1 (mm)"), validators=POSITIVE)
    block_shoulder_mm = models.FloatField(_("block shoulder H2 (mm)"), validators=POSITIVE)
    corner_radius_mm = models.FloatField(_("largest corner radius (mm)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("profile rail")
        verbose_name_plural = _("profile rails")
        ordering = ["series", "size"]
        constraints = [
            unique("series", "size"),
            *positive("hole_pitch_mm", "hole_end_distance_mm", "mass_kg_per_m"),
        ]


class StandardLength(Record):
    key_fields = ("rail", "length_mm")

    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    length_mm = models.PositiveSmallIntegerField(_("length (mm)"), validators=COUNT)

    class Meta:
        verbose_name = _("standard length")
        verbose_name_plural = _("standard lengths")
        ordering = ["rail", "length_mm"]
        constraints = [unique("rail", "length_mm"), *positive("length_mm")]


class Block(Record):
    naming_fields = ("designation", "rail")
    described_by = ("description",)

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    rail = models.ForeignKey(ProfileRail, models.PROTECT, verbose_name=_("rail"))
    description = models.CharField(_("description"), max_length=100)
    height_mm = models.FloatField(_("height with the rail M (mm)"), validators=POSITIVE)
    width_mm = models.FloatField(_("width W (mm)"), validators=POSITIVE)
    length_mm = models.FloatField(_("length L (mm)"), validators=POSITIVE)
    gap_mm = models.FloatField(_("gap under the block H3 (mm)"), validators=POSITIVE)
    hole_spacing_across_mm = models.FloatField(_("hole spacing across B (mm)"), validators=POSITIVE)
    hole_spacing_along_mm = models.FloatField(
        _("hole spacing along C (mm)"), null=True, blank=True, validators=POSITIVE
    )
    hole = models.CharField(_("hole"), max_length=20)
    thread_depth_mm = models.FloatField(_("thread depth (mm)"), null=True, blank=True, validators=POSITIVE)
    through_hole_mm = models.FloatField(
        _("through hole in the flange (mm)"), null=True, blank=True, validators=POSITIVE
    )
    flange_mm = models.FloatField(
        _("flange thickness T (mm)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("Of flanged blocks only."),
    )
    metal_length_mm = models.FloatField(_("metal length L1 (mm)"), null=True, blank=True, validators=POSITIVE)
    nipple = models.CharField(_("grease nipple"), max_length=20, blank=True)
    nipple_mm = models.FloatField(_("nipple projection E (mm)"), null=True, blank=True, validators=POSITIVE)
    scraper_nipple = models.CharField(_("side nipple with LaCS"), max_length=20, blank=True)
    c_dyn_n = models.FloatField(_("dynamic rating C (N)"), validators=POSITIVE)
    c0_n = models.FloatField(_("static rating C0 (N)"), validators=POSITIVE)
    pitch_moment_nm = models.FloatField(_("pitch moment MA (Nm)"), validators=POSITIVE)
    yaw_moment_nm = models.FloatField(_("yaw moment MB (Nm)"), validators=POSITIVE)
    roll_moment_nm = models.FloatField(_("roll moment MC (Nm)"), validators=POSITIVE)
    pair_pitch_moment_nm = models.FloatField(_("MA of two touching blocks (Nm)"), validators=POSITIVE)
    pair_yaw_moment_nm = models.FloatField(_("MB of two touching blocks (Nm)"), validators=POSITIVE)
    mass_g = models.FloatField(_("mass (g)"), validators=POSITIVE)
    stainless = models.BooleanField(_("also made in stainless steel"), default=False)

    class Meta:
        verbose_name = _("block")
        verbose_name_plural = _("blocks")
        ordering = ["rail", "c_dyn_n", "mass_g"]
        constraints = positive(
            "length_mm", "c_dyn_n", "c0_n", "pitch_moment_nm", "yaw_moment_nm", "roll_moment_nm"
        )

    def clean(self) -> None:
        if self.rail_id and not (self.designation.startswith(self.rail.designation) and self.style.isalpha()):
            message = _("Write %s and then the letters of the block's style.")
            raise ValidationError({"designation": message % self.rail.designation})

    @property
    def style(self) -> str:
        return self.designation.removeprefix(self.rail.designation)


class Seal(Record):
    key_fields = ("series", "symbol")
    naming_fields = ("series", "symbol")
    described_by = ("description",)

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    symbol = models.CharField(_("symbol"), max_length=10, validators=SYMBOL)
    description = models.CharField(_("description"), max_length=150)
    lubricator = models.BooleanField(_("with the QZ lubricator"), default=False)
    contact_scraper = models.BooleanField(_("with the LaCS scraper"), default=False)
    temperature_min_c = models.FloatField(
        _("lowest temperature (°C)"), null=True, blank=True, validators=CELSIUS
    )
    position = models.PositiveSmallIntegerField(
        _("position"), default=100, help_text=_("The seal with the lowest number is the default.")
    )

    class Meta:
        verbose_name = _("seal")
        verbose_name_plural = _("seals")
        ordering = ["series", "position"]
        constraints = [unique("series", "symbol")]


class BlockLength(Record):
    key_fields = ("block", "seal")

    block = models.ForeignKey(Block, models.CASCADE, verbose_name=_("block"))
    seal = models.ForeignKey(Seal, models.CASCADE, verbose_name=_("seal"))
    length_mm = models.FloatField(_("length (mm)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("block length with seals")
        verbose_name_plural = _("block lengths with seals")
        ordering = ["block", "seal"]
        constraints = [unique("block", "seal"), *positive("length_mm")]


class Clearance(Record):
    key_fields = ("rail", "symbol")
    naming_fields = ("rail", "symbol")

    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    symbol = models.CharField(
        _("symbol"),
        max_length=10,
        choices=[(NORMAL, _("Normal clearance")), ("C1", _("Light preload")), ("C0", _("Medium preload"))],
    )
    lowest_um = models.FloatField(_("clearance from (µm)"))
    highest_um = models.FloatField(_("clearance to (µm)"))
    parallelism_um = models.FloatField(_("parallelism of two rails (µm)"), validators=POSITIVE)
    height_offset_um = models.FloatField(_("height offset at 500 mm (µm)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("clearance class")
        verbose_name_plural = _("clearance classes")
        ordering = ["rail", "-lowest_um"]
        constraints = [unique("rail", "symbol")]


class BlockTolerance(Record):
    key_fields = ("rail", "accuracy_class")

    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    accuracy_class = models.ForeignKey(AccuracyClass, models.CASCADE, verbose_name=_("accuracy class"))
    height_upper_um = models.FloatField(_("height M, upper (µm)"))
    height_lower_um = models.FloatField(_("height M, lower (µm)"))
    height_spread_um = models.FloatField(_("height among blocks (µm)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("block tolerance")
        verbose_name_plural = _("block tolerances")
        ordering = ["rail", "accuracy_class"]
        constraints = [unique("rail", "accuracy_class")]


class RunningParallelism(Record):
    key_fields = ("accuracy_class", "length_up_to_mm")

    accuracy_class = models.ForeignKey(AccuracyClass, models.CASCADE, verbose_name=_("accuracy class"))
    length_up_to_mm = models.PositiveSmallIntegerField(_("rail length up to (mm)"), validators=COUNT)
    parallelism_um = models.FloatField(_("running parallelism (µm)"), validators=POSITIVE)

    class Meta:
        verbose_name = _("running parallelism")
        verbose_name_plural = _("running parallelism")
        ordering = ["accuracy_class", "length_up_to_mm"]
        constraints = [unique("accuracy_class", "length_up_to_mm")]


class Bellows(Record):
    naming_fields = ("designation", "rail", "expansion_ratio")

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    width_mm = models.FloatField(_("width (mm)"), validators=POSITIVE)
    height_mm = models.FloatField(_("height (mm)"), validators=POSITIVE)
    expansion_ratio = models.PositiveSmallIntegerField(_("expansion ratio A"), validators=COUNT)

    class Meta:
        verbose_name = _("bellows")
        verbose_name_plural = _("bellows")
        ordering = ["rail"]
        constraints = [
            models.CheckConstraint(condition=models.Q(expansion_ratio__gt=1), name="bellows_expand")
        ]


class DirectionFactor(Record):
    """How a block's ratings fall when it is lifted or pushed sideways, and how the two loads combine."""

    key_fields = ("series", "direction")
    retirable = deletable = False

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    direction = models.CharField(
        _("direction"), max_length=10, choices=[("lift", _("lift-off")), ("lateral", _("lateral"))]
    )
    dynamic_factor = models.FloatField(_("share of C"), validators=POSITIVE)
    static_factor = models.FloatField(_("share of C0"), validators=POSITIVE)
    x_factor = models.FloatField(_("X, for the lift-off load"), validators=POSITIVE)
    y_factor = models.FloatField(_("Y, for the lateral load"), validators=POSITIVE)

    class Meta:
        verbose_name = _("direction factor")
        verbose_name_plural = _("direction factors")
        ordering = ["series", "-direction"]
        constraints = [unique("series", "direction"), *positive("dynamic_factor", "static_factor")]
