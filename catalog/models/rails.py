"""Rails of cage guides, their accessories, and the kits made from them."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.models.base import COUNT, POSITIVE, SYMBOL, Record, optional_figure, positive, unique
from catalog.models.cages import Cage, Element
from catalog.models.series import Family, Series


class GdScrew(Record):
    naming_fields = ("designation",)

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    thread = models.CharField(_("thread"), max_length=10)
    length_mm = models.FloatField(_("length L (mm)"), validators=POSITIVE)
    torque_max_nm = models.FloatField(_("highest torque (Nm)"), validators=POSITIVE)
    strength_class = models.CharField(_("strength class"), max_length=10)
    thread_length_mm = models.FloatField(
        _("thread length b (mm)"), null=True, blank=True, validators=POSITIVE
    )
    shank_mm = models.FloatField(_("shank d2 (mm)"), null=True, blank=True, validators=POSITIVE)
    head_diameter_mm = models.FloatField(
        _("head diameter D (mm)"), null=True, blank=True, validators=POSITIVE
    )
    head_height_mm = models.FloatField(_("head height K (mm)"), null=True, blank=True, validators=POSITIVE)

    class Meta:
        verbose_name = _("GD screw")
        verbose_name_plural = _("GD screws")
        ordering = ["length_mm"]
        constraints = positive("length_mm", "torque_max_nm")


class RailProfile(Record):
    """One size of a series: the cross-section that its rails share, and what fits it."""

    naming_fields = ("designation", "series", "size", "cages")

    designation = models.CharField(_("designation"), max_length=30, unique=True, validators=SYMBOL)
    series = models.ForeignKey(
        Series,
        models.PROTECT,
        verbose_name=_("series"),
        limit_choices_to={"family__in": [Family.ROLLER_CAGE, Family.NEEDLE_CAGE, Family.KIT]},
    )
    size = models.CharField(
        _("size"), max_length=10, validators=[RegexValidator(r"^[0-9]+(\.[0-9]+)?\Z", _("Enter a number."))]
    )
    diameter_mm = models.FloatField(_("element diameter D (mm)"), validators=POSITIVE)
    width_mm = models.FloatField(_("width of a rail pair B (mm)"), null=True, blank=True, validators=POSITIVE)
    height_mm = models.FloatField(_("height C (mm)"), null=True, blank=True, validators=POSITIVE)
    hole_offset_mm = models.FloatField(_("hole offset h (mm)"), null=True, blank=True, validators=POSITIVE)
    hole_diameter_mm = models.FloatField(_("through hole k (mm)"), null=True, blank=True, validators=POSITIVE)
    hole_thread = models.CharField(_("hole thread m"), max_length=10, blank=True)
    counterbore_mm = models.FloatField(_("counterbore p (mm)"), null=True, blank=True, validators=POSITIVE)
    counterbore_depth_mm = models.FloatField(
        _("counterbore depth r (mm)"), null=True, blank=True, validators=POSITIVE
    )
    rail_width_mm = models.FloatField(
        _("width of a V-groove rail E or N (mm)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("With the pair's width and height, it gives the section and the STEP file."),
    )
    mate_width_mm = models.FloatField(
        _("prism rail without its prism O (mm)"), null=True, blank=True, validators=POSITIVE
    )
    mate_tip_mm = models.FloatField(
        _("prism rail with its prism O1 (mm)"), null=True, blank=True, validators=POSITIVE
    )
    screw_torque_nm = optional_figure(
        _("torque of the fixing screws (Nm)"), help_text=_("For screws of the holes' thread.")
    )
    cages = models.ManyToManyField(Cage, verbose_name=_("cages"), blank=True)
    gd_screw = models.ForeignKey(GdScrew, models.PROTECT, verbose_name=_("GD screw"), null=True, blank=True)

    class Meta:
        verbose_name = _("rail profile")
        verbose_name_plural = _("rail profiles")
        ordering = ["series", "diameter_mm", "width_mm"]
        constraints = [unique("series", "size"), *positive("diameter_mm", "width_mm", "height_mm")]

    def clean(self) -> None:
        if self.series_id and self.diameter_mm and (fault := self.section_fault):
            raise ValidationError(fault)

    @property
    def section_fault(self) -> str:
        """Why the figures that are given cannot be those of a pair of rails."""
        width, height, rail = self.width_mm, self.height_mm, self.rail_width_mm
        if not (width and height and rail):
            return ""
        body, tip, reach = self.mate_width_mm, self.mate_tip_mm, self.diameter_mm * math.sqrt(2)
        if self.series.family != Family.NEEDLE_CAGE:
            body, solid = rail, (width - reach) / 2
            fits = 2 * rail < width and 0 < solid < rail < solid + height / 2
        elif body and tip:
            solid = width - body - height / 2 - reach
            fits = (
                0 < solid < rail < solid + height / 2 and max(body, width - rail) < tip <= body + height / 2
            )
        else:
            return ""
        if not fits:
            return gettext("These widths, this height and this element leave no room for the grooves.")
        offset, bore = self.hole_offset_mm, self.hole_diameter_mm
        if offset and bore:
            widest = max(bore, self.counterbore_mm or 0)
            inside = widest / 2 < offset < min(solid - bore / 2, min(rail, body) - widest / 2)
            if not inside or (self.counterbore_depth_mm or 0) >= height:
                return gettext("The holes or their counterbores break out of the rail.")
        return ""

    def clean_links(self, links: Mapping[str, Iterable[Any]]) -> None:
        if self.series_id and self.diameter_mm:
            takes_needles = self.series.family == Family.NEEDLE_CAGE
            for cage in links.get("cages", ()):
                if (
                    cage.diameter_mm != self.diameter_mm
                    or (cage.cage_type.element == Element.NEEDLE) != takes_needles
                ):
                    raise ValidationError(
                        {"cages": _("%s has other rolling elements than this profile.") % cage}
                    )
                if not cage.is_rated and self.series.family != Family.KIT:
                    raise ValidationError({"cages": _("%s has no ratings, so it fits kits only.") % cage})


class Rail(Record):
    """A rail in one length. A needle guide's row holds the pair of unlike rails."""

    naming_fields = ("designation", "mate_designation", "profile", "length_mm", "standard_count")

    designation = models.CharField(
        _("designation"), max_length=30, unique=True, help_text=_("As in RNG-4100 or N-2025x600.")
    )
    mate_designation = models.CharField(
        _("mating rail"), max_length=30, blank=True, help_text=_("Needle guides only, as in O-2025x600.")
    )
    profile = models.ForeignKey(RailProfile, models.PROTECT, verbose_name=_("profile"))
    length_mm = models.PositiveSmallIntegerField(_("length A (mm)"), validators=COUNT)
    hole_end_distance_mm = models.FloatField(
        _("end distance f (mm)"), null=True, blank=True, validators=POSITIVE
    )
    hole_pitch_mm = models.FloatField(_("hole pitch g (mm)"), null=True, blank=True, validators=POSITIVE)
    hole_count = models.PositiveSmallIntegerField(_("holes"), null=True, blank=True, validators=COUNT)
    standard_count = models.PositiveSmallIntegerField(
        _("elements in the standard cage"),
        null=True,
        blank=True,
        validators=COUNT,
        help_text=_("If the rails come with a cage that the code need not name."),
    )
    mass_g = models.FloatField(_("mass (g)"), null=True, blank=True, validators=POSITIVE)
    mate_mass_g = models.FloatField(_("mating rail's mass (g)"), null=True, blank=True, validators=POSITIVE)
    confirmed = models.BooleanField(
        _("confirmed"),
        default=True,
        help_text=_("The maker makes this rail as described. Until then its sets need approval."),
    )

    class Meta:
        verbose_name = _("rail")
        verbose_name_plural = _("rails")
        ordering = ["profile", "length_mm"]
        constraints = [
            unique("profile", "length_mm"),
            *positive("length_mm", "hole_end_distance_mm", "hole_pitch_mm", "hole_count", "mass_g"),
        ]

    def __str__(self) -> str:
        return self.pair_designation

    def clean(self) -> None:
        if self.profile_id and self.length_mm:
            self._clean_designations()
            self._clean_holes()

    @property
    def pair_designation(self) -> str:
        """The rail's name in a set's code: N-2025x600 with O-2025x600 is N/O-2025x600."""
        if self.mate_designation:
            return f"{self.designation.partition('-')[0]}/{self.mate_designation}"
        return self.designation

    @property
    def offered(self) -> bool:
        return self.active and self.profile.active

    def _clean_designations(self) -> None:
        # A designation that contradicted the length would order another rail than the one that was sized.
        series, wrong = self.profile.series, _("This size and length are written %s.")
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9 ./+-]*", self.designation):
            message = _("Start with a letter, and use letters, digits, blanks and . / + - only.")
            raise ValidationError({"designation": message})
        if expected := self._corrected_designation():
            raise ValidationError({"designation": wrong % expected})
        if self.mate_designation and series.family != Family.NEEDLE_CAGE:
            raise ValidationError({"mate_designation": _("This series has no mating rail; leave it empty.")})
        if mate := series.code.partition("/")[2]:
            expected = f"{mate}-{self.designation.partition('-')[2]}"
            if self.mate_designation != expected:
                raise ValidationError({"mate_designation": wrong % expected})

    def _corrected_designation(self) -> str:
        """A maker may number its rails in any way. But where the size stands, the length must follow."""
        size = re.escape(self.profile.size)
        if not (found := re.fullmatch(rf"([^0-9]+{size}[^0-9]*)([0-9]+)([^0-9]*)", self.designation)):
            return ""
        before, length, after = found.groups()
        digits = 3 if before[-1].isdigit() else 1  # RNG-4050
        return "" if int(length) == self.length_mm else f"{before}{self.length_mm:0{digits}d}{after}"

    @property
    def hole_span_mm(self) -> float | None:
        end, pitch, count = self.hole_end_distance_mm, self.hole_pitch_mm, self.hole_count
        return 2 * end + (count - 1) * pitch if end and pitch and count else None

    def _clean_holes(self) -> None:
        if (span_mm := self.hole_span_mm) is None:
            if self.hole_end_distance_mm or self.hole_pitch_mm or self.hole_count:
                raise ValidationError({"hole_count": _("Give end distance, pitch and hole count, or none.")})
        elif not math.isclose(span_mm, self.length_mm, abs_tol=0.05):
            message = _("The holes and end distances add up to %(span)s mm, but the rail is %(length)s mm.")
            raise ValidationError(
                {"hole_count": message % {"span": f"{span_mm:g}", "length": self.length_mm}}
            )


class Holding(models.TextChoices):
    """What an end piece lets the cage do, which decides the stroke."""

    CAGE = "cage", _("the cage stays between the rails")
    ROLLERS = "rollers", _("only the rollers stay between the rails")
    STOPPER = "stopper", _("it stops the cage, which then takes the whole stroke")


class EndPiece(Record):
    """One line of what closes a set's rails. A style such as GF can consist of several parts."""

    key_fields = ("profile", "designation")
    naming_fields = ("profile", "designation", "style", "numbered", "mounts_on", "in_code")
    described_by = ("description",)
    # A style that lost one of its parts would still look complete; a retired one fails its sets.
    deletable = False

    profile = models.ForeignKey(RailProfile, models.CASCADE, verbose_name=_("profile"))
    designation = models.CharField(_("designation"), max_length=30)
    style = models.CharField(
        _("style"), max_length=10, validators=SYMBOL, help_text=_("What the customer chooses, as in GF.")
    )
    description = models.CharField(_("description"), max_length=100)
    numbered = models.BooleanField(
        _("has a part number"), default=True, help_text=_("If not, lists say “size to be confirmed”.")
    )
    position = models.PositiveSmallIntegerField(
        _("position"), default=100, help_text=_("The style with the lowest number is the default.")
    )
    quantity = models.PositiveSmallIntegerField(_("pieces per set"))
    overrunning_quantity = models.PositiveSmallIntegerField(_("pieces per overrunning set"), default=0)
    length_mm = models.FloatField(
        _("length past the rail's end (mm)"), null=True, blank=True, validators=POSITIVE
    )
    mounts_on = models.CharField(
        _("mounts on the style"),
        max_length=10,
        blank=True,
        help_text=_("For a wiper: the set then gets as many of that end piece too."),
    )
    with_anti_creep = models.BooleanField(
        _("for anti-cage creep"), default=False, help_text=_("Such sets need none, and may choose this one.")
    )
    in_code = models.BooleanField(
        _("written in the code"), default=True, help_text=_("Where the pattern has a slot for it.")
    )
    holding = models.CharField(_("room for the cage"), max_length=10, choices=Holding, default=Holding.CAGE)

    class Meta:
        verbose_name = _("end piece")
        verbose_name_plural = _("end pieces")
        ordering = ["profile", "position", "designation"]
        constraints = [unique("profile", "designation"), *positive("length_mm")]


class Kit(Record):
    """Four rails and two cages, sold and rated under one number."""

    naming_fields = ("designation", "series", "rail", "cage", "rollers_per_cage")

    designation = models.CharField(_("designation"), max_length=40, unique=True)
    series = models.ForeignKey(
        Series, models.PROTECT, verbose_name=_("series"), limit_choices_to={"family": Family.KIT}
    )
    rail = models.ForeignKey(Rail, models.PROTECT, verbose_name=_("rail"))
    cage = models.ForeignKey(Cage, models.PROTECT, verbose_name=_("cage"))
    rollers_per_cage = models.PositiveSmallIntegerField(_("rollers per cage Z"), validators=COUNT)
    cage_length_mm = models.FloatField(_("cage length L (mm)"), validators=POSITIVE)
    stroke_mm = models.FloatField(_("stroke (mm)"), validators=POSITIVE)
    c_dyn_n = models.FloatField(_("dynamic rating C (N)"), validators=POSITIVE)
    c0_n = optional_figure(_("static rating C0 (N)"), help_text=_("If empty, that of its rollers."))
    allowable_load_n = optional_figure(_("allowable load (N)"))
    mass_g = models.FloatField(_("mass (g)"), null=True, blank=True, validators=POSITIVE)

    class Meta:
        verbose_name = _("kit")
        verbose_name_plural = _("kits")
        ordering = ["rail", "-rollers_per_cage"]
        constraints = positive("rollers_per_cage", "cage_length_mm", "stroke_mm", "c_dyn_n", "mass_g")

    def clean(self) -> None:
        if not (self.rail_id and self.cage_id and self.rollers_per_cage and self.cage_length_mm):
            return
        if self.rail.mate_designation or self.cage not in self.rail.profile.cages.all():
            raise ValidationError({"cage": _("This is no roller cage for %s.") % self.rail.profile})
        if self.c0_n is None and not self.cage.is_rated:
            raise ValidationError({"c0_n": _("Give C0 here, or the ratings of the cage's rollers.")})
        if self.rollers_per_cage < 2:
            raise ValidationError({"rollers_per_cage": _("Crossed rollers come at least in pairs.")})
        if self.stroke_mm and self.stroke_mm > self.rail.length_mm:
            raise ValidationError({"stroke_mm": _("The stroke cannot be longer than the rail.")})
        if self.cage_length_mm >= self.rail.length_mm:
            raise ValidationError({"cage_length_mm": _("The cage must be shorter than the rail.")})
        if self.cage_length_mm < self.rollers_per_cage * self.cage.pitch_mm - 1e-9:
            raise ValidationError({"cage_length_mm": _("This cage is too short to hold its rollers.")})
