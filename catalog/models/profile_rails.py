"""Profile rails with recirculating ball blocks."""

from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import CELSIUS, COUNT, POSITIVE, SYMBOL, Record, optional_figure, positive, unique
from catalog.models.options import NORMAL, AccuracyClass
from catalog.models.series import Family, Series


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
    counterbore_mm = optional_figure(_("counterbore d2 (mm)"))
    counterbore_depth_mm = models.FloatField(
        _("counterbore depth h (mm)"), null=True, blank=True, validators=POSITIVE
    )
    hole_row_spacing_mm = optional_figure(_("distance of two rows of holes (mm)"))
    screw = models.CharField(_("screw"), max_length=20, blank=True)
    screw_torque_nm = optional_figure(_("screw torque in iron or steel (Nm)"))
    mass_kg_per_m = optional_figure(_("mass (kg/m)"))
    length_max_mm = models.PositiveSmallIntegerField(_("longest piece (mm)"), validators=COUNT)
    stainless_length_max_mm = models.PositiveSmallIntegerField(
        _("longest stainless piece (mm)"), null=True, blank=True, validators=COUNT
    )
    y_suffix = models.BooleanField(_("the code marks its standard holes"), default=False)
    cover_strip = models.BooleanField(_("takes a cover strip"), default=False)
    cap = models.CharField(_("hole cap"), max_length=10, blank=True, validators=SYMBOL)
    seal_drag_n = optional_figure(_("seal drag per block (N)"))
    seal_drag_symbol = models.CharField(_("seal that the drag is for"), max_length=10, blank=True)
    scraper_drag_n = optional_figure(_("added drag of a contact scraper (N)"))
    shoulder_mm = optional_figure(_("rail shoulder H1 (mm)"))
    block_shoulder_mm = optional_figure(_("block shoulder H2 (mm)"))
    corner_radius_mm = optional_figure(_("largest corner radius (mm)"))

    class Meta:
        verbose_name = _("profile rail")
        verbose_name_plural = _("profile rails")
        ordering = ["series", "size"]
        constraints = [
            unique("series", "size"),
            *positive("hole_pitch_mm", "hole_end_distance_mm", "mass_kg_per_m"),
        ]


class Fastening(Record):
    """A way in which a rail is screwed down, as the slot {fastening} names it."""

    key_fields = ("rail", "symbol")
    naming_fields = ("rail", "symbol")
    described_by = ("name",)

    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    symbol = models.CharField(_("symbol"), max_length=10, validators=SYMBOL)
    name = models.CharField(_("name"), max_length=100)
    usual = models.BooleanField(
        _("usual"), default=False, help_text=_("It names the rail's own holes, and needs no figures here.")
    )
    hole_diameter_mm = optional_figure(_("bore d1 (mm)"))
    counterbore_mm = optional_figure(_("counterbore d2 (mm)"))
    counterbore_depth_mm = optional_figure(_("counterbore depth h (mm)"))
    screw = models.CharField(_("screw"), max_length=20, blank=True)
    thread = models.CharField(_("thread from below"), max_length=20, blank=True)
    thread_depth_mm = optional_figure(_("thread depth (mm)"))
    mass_kg_per_m = optional_figure(_("mass (kg/m)"))

    class Meta:
        verbose_name = _("rail fastening")
        verbose_name_plural = _("rail fastenings")
        ordering = ["rail", "-usual", "symbol"]
        constraints = [unique("rail", "symbol")]

    def clean(self) -> None:
        if not self.usual and bool(self.hole_diameter_mm) == bool(self.thread):
            raise ValidationError({"thread": _("Give either a bore from above or a thread from below.")})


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
    gap_mm = optional_figure(_("gap under the block H3 (mm)"))
    hole_spacing_across_mm = models.FloatField(_("hole spacing across B (mm)"), validators=POSITIVE)
    hole_spacing_along_mm = models.FloatField(
        _("hole spacing along C (mm)"), null=True, blank=True, validators=POSITIVE
    )
    hole = models.CharField(_("hole"), max_length=20, help_text=_("A thread as M8, a plain hole as Ø7."))
    hole_count = models.PositiveSmallIntegerField(
        _("holes"), null=True, blank=True, validators=COUNT, help_text=_("If more than the spacings give.")
    )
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
    scraper_nipple = models.CharField(_("side nipple with a contact scraper"), max_length=20, blank=True)
    c_dyn_n = models.FloatField(_("dynamic rating C (N)"), validators=POSITIVE)
    c0_n = models.FloatField(_("static rating C0 (N)"), validators=POSITIVE)
    pitch_moment_nm = optional_figure(_("pitch moment MA (Nm)"))
    yaw_moment_nm = optional_figure(_("yaw moment MB (Nm)"))
    roll_moment_nm = optional_figure(_("roll moment MC (Nm)"))
    pair_pitch_moment_nm = optional_figure(_("MA of two touching blocks (Nm)"))
    pair_yaw_moment_nm = optional_figure(_("MB of two touching blocks (Nm)"))
    mass_g = optional_figure(_("mass (g)"))
    stainless = models.BooleanField(_("also made in stainless steel"), default=False)

    class Meta:
        verbose_name = _("block")
        verbose_name_plural = _("blocks")
        ordering = ["rail", "c_dyn_n", "mass_g"]
        constraints = positive(
            "length_mm", "c_dyn_n", "c0_n", "pitch_moment_nm", "yaw_moment_nm", "roll_moment_nm"
        )

    def clean(self) -> None:
        if self.rail_id and self.designation == self.rail.designation:
            raise ValidationError({"designation": _("A block cannot have the name of its rail.")})

    @property
    def style(self) -> str:
        """What its name has in common with the same block in other sizes."""
        if self.designation.startswith(self.rail.designation):
            return self.designation.removeprefix(self.rail.designation).lstrip("-./")
        before, _size, after = self.designation.partition(str(self.rail.size))
        return "-".join(filter(None, (before.rstrip("-./"), after.lstrip("-./"))))

    @property
    def holes(self) -> int:
        return self.hole_count or (4 if self.hole_spacing_along_mm else 2)


class Seal(Record):
    key_fields = ("series", "symbol")
    naming_fields = ("series", "symbol", "in_code")
    described_by = ("description",)

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    symbol = models.CharField(_("symbol"), max_length=10, validators=SYMBOL)
    description = models.CharField(_("description"), max_length=150)
    lubricator = models.BooleanField(_("with a lubricator"), default=False)
    contact_scraper = models.BooleanField(_("with a contact scraper"), default=False)
    temperature_min_c = models.FloatField(
        _("lowest temperature (°C)"), null=True, blank=True, validators=CELSIUS
    )
    temperature_max_c = optional_figure(_("highest temperature (°C)"), CELSIUS)
    temperature_approval_c = optional_figure(_("highest with approval (°C)"), CELSIUS)
    in_code = models.BooleanField(
        _("written in the code"), default=True, help_text=_("If not, a code without a seal means this one.")
    )
    blocks = models.CharField(
        _("only for the blocks"),
        max_length=1000,
        blank=True,
        help_text=_("Their designations or sizes, set apart by blanks; empty for all."),
    )
    added_drag_n = optional_figure(_("added drag per block (N)"))
    position = models.PositiveSmallIntegerField(
        _("position"), default=100, help_text=_("The seal with the lowest number is the default.")
    )

    class Meta:
        verbose_name = _("seal")
        verbose_name_plural = _("seals")
        ordering = ["series", "position"]
        constraints = [unique("series", "symbol")]

    def fits(self, block: Block) -> bool:
        return not self.blocks or not {block.designation, str(block.rail.size)}.isdisjoint(
            self.blocks.split()
        )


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
    described_by = ("name",)

    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    symbol = models.CharField(_("symbol"), max_length=10, help_text=_("“normal” for the one without."))
    name = models.CharField(_("name"), max_length=100, blank=True)
    usual = models.BooleanField(_("usual"), default=False, help_text=_("Taken where none is asked for."))
    lowest_um = models.FloatField(_("clearance from (µm)"), null=True, blank=True)
    highest_um = models.FloatField(_("clearance to (µm)"), null=True, blank=True)
    preload_pct = optional_figure(
        _("preload, at most (% of C)"),
        [MinValueValidator(0), MaxValueValidator(50)],
        help_text=_("The governing life counts it."),
    )
    light = models.BooleanField(
        _("light preload"),
        default=False,
        help_text=_("Where no force is printed: the life need not count it. Any other needs approval."),
    )
    classes = models.CharField(_("only with the accuracy classes"), max_length=50, blank=True)
    matched_only = models.BooleanField(_("not for single parts"), default=False)
    parallelism_um = optional_figure(_("parallelism of two rails (µm)"))
    height_offset_um = optional_figure(_("height offset at 500 mm (µm)"))

    class Meta:
        verbose_name = _("clearance class")
        verbose_name_plural = _("clearance classes")
        ordering = ["rail", "id"]
        constraints = [unique("rail", "symbol")]

    @property
    def label(self) -> Any:
        return self.name or (_("Normal clearance") if self.symbol == NORMAL else self.symbol)

    def get_symbol_display(self) -> str:
        return str(self.label)


class BlockTolerance(Record):
    key_fields = ("rail", "accuracy_class")

    rail = models.ForeignKey(ProfileRail, models.CASCADE, verbose_name=_("rail"))
    accuracy_class = models.ForeignKey(AccuracyClass, models.CASCADE, verbose_name=_("accuracy class"))
    height_upper_um = models.FloatField(_("height M, upper (µm)"))
    height_lower_um = models.FloatField(_("height M, lower (µm)"))
    height_spread_um = optional_figure(_("height among blocks (µm)"))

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
