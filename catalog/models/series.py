"""Makers, their series, and the limits of each."""

from typing import Any, cast

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog import patterns
from catalog.models.base import CELSIUS, FRACTION, POSITIVE, SYMBOL, Record, optional_figure, positive, unique

_FOR_REFERENCE = _("Its codes are read and checked, and lead to a replacement. It cannot be ordered.")
_IF_SOLD_ALONE = _("Leave it empty if the part is not sold alone.")
_ELSE_THE_MAKERS = _("For the assembly steps. If empty, the maker's holds.")
_OF_ALL_SERIES = _("For the assembly steps of its series.")


class Maker(Record):
    key_fields = ("code",)
    fixed_fields = ("code",)
    described_by = ("lubrication", "seat_advice", "preload_advice")

    code = models.CharField(_("code"), max_length=20, unique=True, validators=SYMBOL)
    name = models.CharField(_("name"), max_length=100)
    preferred = models.BooleanField(
        _("preferred"), default=False, help_text=_("Its sets rank before others of the same status.")
    )
    confirmed = models.BooleanField(
        _("tables proofread"),
        default=False,
        help_text=_(
            "Somebody has checked this maker's tables against its catalogue. "
            "Until then, pages and datasheets say that nobody has."
        ),
    )
    for_reference = models.BooleanField(_("for reference only"), default=False, help_text=_FOR_REFERENCE)
    has_factor_tables = models.BooleanField(
        _("own temperature and hardness factors"),
        default=False,
        help_text=_("The tables of temperature and hardness factors are this maker's."),
    )
    lubrication = models.CharField(_("lubrication"), max_length=300, blank=True, help_text=_OF_ALL_SERIES)
    seat_advice = models.CharField(
        _("advice on mounting"), max_length=300, blank=True, help_text=_OF_ALL_SERIES
    )
    preload_advice = models.CharField(
        _("how to set the preload"), max_length=300, blank=True, help_text=_OF_ALL_SERIES
    )

    class Meta:
        verbose_name = _("maker")
        verbose_name_plural = _("makers")
        ordering = ["-preferred", "code"]


class Family(models.TextChoices):
    """The kinds of guide. Each has one sizing method."""

    KIT = "kit", _("Crossed-roller kits")
    ROLLER_CAGE = "roller_cage", _("Roller and ball cage guides")
    NEEDLE_CAGE = "needle_cage", _("Needle cage guides")
    FLAT_CAGE = "flat_cage", _("Miniature sets with flat cages")
    PROFILE_RAIL = "profile_rail", _("Profile rails with ball blocks")
    ROLLER_UNIT = "roller_unit", _("Recirculating units")


CAGE_GUIDES = (Family.KIT, Family.ROLLER_CAGE, Family.NEEDLE_CAGE)
# The kinds whose order codes are patterns, so that any maker's series can be entered.
PATTERNED = (*CAGE_GUIDES, Family.PROFILE_RAIL)


class RatingLaw(models.TextChoices):
    """How a cage guide's ratings follow from its cage."""

    PER_ELEMENT = "per_element", _("in proportion to the count")
    POWER = "power", _("by the power law for crossed rollers")
    PER_100_MM = "per_100_mm", _("per 100 mm of cage")
    PER_SET = "per_set", _("printed per set")


# The usual one first.
RATING_LAWS = {
    Family.KIT.value: (RatingLaw.PER_SET,),
    Family.ROLLER_CAGE.value: (RatingLaw.PER_ELEMENT, RatingLaw.POWER, RatingLaw.PER_100_MM),
    Family.NEEDLE_CAGE.value: (RatingLaw.PER_100_MM,),
}


class LoadLaw(models.TextChoices):
    """How the normal and the lateral load on a block combine."""

    SUM = "sum", _("the sum")
    LARGER_PLUS_HALF = "larger_plus_half", _("the larger plus half the smaller")
    BY_DIRECTION = "by_direction", _("by the direction factors")


PATTERN_FIELDS = ("pattern", "rail_pattern", "block_pattern", "cage_pattern", "ball_cage_pattern")


def _pattern(label: Any, help_text: Any = _IF_SOLD_ALONE) -> Any:
    return models.CharField(
        label, max_length=250, blank=True, validators=[patterns.validate], help_text=help_text
    )


class Series(Record):
    key_fields = ("code",)
    fixed_fields = ("code", "family")
    naming_fields = (*PATTERN_FIELDS, "code_covers_set")
    described_by = (
        *("name", "description", "raceway", "material", "stainless_material"),
        *("lubrication", "seat_advice", "preload_advice"),
    )

    code = models.CharField(_("code"), max_length=20, unique=True, validators=SYMBOL)
    maker = models.ForeignKey(Maker, models.PROTECT, verbose_name=_("maker"))
    family = models.CharField(_("sizing method"), max_length=20, choices=Family)
    name = models.CharField(_("name"), max_length=100)
    description = models.TextField(_("description"), blank=True)
    position = models.PositiveSmallIntegerField(_("position in lists"), default=100)
    for_reference = models.BooleanField(_("for reference only"), default=False, help_text=_FOR_REFERENCE)
    pattern = _pattern(
        _("pattern of a set's code"),
        _("As in CRW{size}-{length}[C{count}][{grade}]. If empty, that of the maker's like series holds."),
    )
    rail_pattern = _pattern(_("pattern of a rail's code"))
    block_pattern = _pattern(_("pattern of a block's code"))
    cage_pattern = _pattern(_("pattern of a cage's code"))
    ball_cage_pattern = _pattern(_("pattern of a ball cage's code"))
    code_covers_set = models.BooleanField(
        _("one code delivers both rails"),
        default=False,
        help_text=_("Of profile rails. If not, a code is one rail with its blocks."),
    )
    interchangeable = models.BooleanField(
        _("blocks and rails are interchangeable"),
        default=False,
        help_text=_("If not, a single one needs the maker's approval."),
    )
    rating_law = models.CharField(
        _("rating of a set"),
        max_length=20,
        choices=RatingLaw,
        blank=True,
        help_text=_("Of cage guides. If empty, the usual one of the sizing method."),
    )
    load_law = models.CharField(
        _("combined load on a block"), max_length=20, choices=LoadLaw, default=LoadLaw.BY_DIRECTION
    )
    life_basis_km = models.FloatField(_("rating basis (km)"), default=100, validators=POSITIVE)
    life_factor = models.FloatField(
        _("life factor"), default=1, validators=POSITIVE, help_text=_("If the maker's formula has one.")
    )
    load_factor_by_speed = models.BooleanField(
        _("load factor by speed"), default=False, help_text=_("Takes fW from the table of load factors.")
    )
    temperature_min_c = optional_figure(_("lowest temperature (°C)"), CELSIUS, default=-40)
    temperature_max_c = models.FloatField(_("highest temperature (°C)"), default=80, validators=CELSIUS)
    friction = models.FloatField(_("friction coefficient"), null=True, blank=True, validators=FRACTION)
    friction_printed = models.BooleanField(_("the maker prints this coefficient"), default=False)
    height_offset_um_per_mm = models.FloatField(
        _("height offset (µm per mm of rail distance)"), null=True, blank=True, validators=POSITIVE
    )
    angular_error_um_per_mm = models.FloatField(
        _("angular error (µm/mm)"), null=True, blank=True, validators=POSITIVE
    )
    raceway_parallelism_um_per_mm = models.FloatField(
        _("parallelism to the raceway (µm/mm)"), null=True, blank=True, validators=POSITIVE
    )
    preload_min_pct = models.FloatField(
        _("least preload (% of C)"), null=True, blank=True, validators=POSITIVE
    )
    preload_max_pct = models.FloatField(
        _("highest preload (% of C)"), null=True, blank=True, validators=POSITIVE
    )
    preload_advised_pct = models.FloatField(
        _("advised preload (% of C)"), null=True, blank=True, validators=POSITIVE
    )
    stroke_reserve_pct = models.FloatField(
        _("stroke in reserve (% of the stroke)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text=_("If the maker prints one. It replaces the general limits."),
    )

    raceway = models.CharField(
        _("raceway"), max_length=200, blank=True, help_text=_("What a recirculating unit needs to run on.")
    )
    material = models.CharField(_("material"), max_length=200, blank=True)
    stainless_material = models.CharField(_("stainless material"), max_length=200, blank=True)
    lubrication = models.CharField(_("lubrication"), max_length=300, blank=True, help_text=_ELSE_THE_MAKERS)
    seat_advice = models.CharField(
        _("advice on mounting"), max_length=300, blank=True, help_text=_ELSE_THE_MAKERS
    )
    preload_advice = models.CharField(
        _("how to set the preload"), max_length=300, blank=True, help_text=_ELSE_THE_MAKERS
    )

    class Meta:
        verbose_name = _("series")
        verbose_name_plural = _("series")
        ordering = ["position", "code"]
        constraints = positive("life_basis_km", "life_factor")

    def clean(self) -> None:
        for low, high in (("temperature_min_c", "temperature_max_c"), ("preload_min_pct", "preload_max_pct")):
            lower, upper = getattr(self, low), getattr(self, high)
            if lower is not None and upper is not None and lower > upper:
                raise ValidationError({high: _("The upper limit lies below the lower one.")})
        if self.rating_law and self.rating_law not in RATING_LAWS.get(self.family, ()):
            raise ValidationError({"rating_law": _("This sizing method cannot rate a set that way.")})
        if self.family not in PATTERNED and (
            given := [name for name in PATTERN_FIELDS if getattr(self, name)]
        ):
            raise ValidationError({given[0]: _("Only cage guides and profile rails have patterns.")})

    @property
    def known(self) -> bool:
        """Whether its codes are read: it is offered, or there for reference."""
        return self.active and self.maker.active

    @property
    def offered(self) -> bool:
        return self.known and not (self.for_reference or self.maker.for_reference)

    @property
    def edition(self) -> str:
        return self.source

    def advice(self, name: str) -> str:
        """Its own text, else its maker's."""
        return cast(str, getattr(self, name) or getattr(self.maker, name))


class MotionLimit(Record):
    key_fields = ("series", "anti_creep")

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    anti_creep = models.BooleanField(_("with anti-cage creep"), default=False)
    speed_m_per_min = models.FloatField(_("speed (m/min)"), validators=POSITIVE)
    acceleration_m_per_s2 = models.FloatField(
        _("acceleration (m/s²)"), null=True, blank=True, validators=POSITIVE
    )
    other_acceleration_m_per_s2 = models.FloatField(
        _("conflicting acceleration (m/s²)"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("A higher limit that the catalogue prints elsewhere. It is mentioned, never used."),
    )
    fail_factor = models.FloatField(
        _("fails above this multiple"),
        null=True,
        blank=True,
        validators=POSITIVE,
        help_text=_("Above the limit a set needs approval; above this multiple of it, it fails."),
    )

    class Meta:
        verbose_name = _("speed and acceleration limit")
        verbose_name_plural = _("speed and acceleration limits")
        ordering = ["series", "anti_creep"]
        constraints = [unique("series", "anti_creep"), *positive("speed_m_per_min", "acceleration_m_per_s2")]

    def __str__(self) -> str:
        return f"{self.series}{' + ACC' if self.anti_creep else ''}"

    def clean(self) -> None:
        if self.fail_factor is not None and self.fail_factor < 1:
            raise ValidationError({"fail_factor": _("A set cannot fail below its limit: enter 1 or more.")})


class RequestItem(Record):
    """Something that the maker offers but that can't be sized for lack of data."""

    key_fields = ("code",)
    naming_fields = ("code",)
    described_by = ("name", "description")

    code = models.CharField(_("code"), max_length=20, unique=True, validators=SYMBOL)
    maker = models.ForeignKey(Maker, models.CASCADE, verbose_name=_("maker"))
    name = models.CharField(_("name"), max_length=100)
    description = models.CharField(_("description"), max_length=300)
    series = models.ForeignKey(
        Series,
        models.CASCADE,
        verbose_name=_("series"),
        null=True,
        blank=True,
        help_text=_("Once this series has rated rows, it is sized and this item disappears."),
    )
    position = models.PositiveSmallIntegerField(_("position in lists"), default=100)

    class Meta:
        verbose_name = _("item on request")
        verbose_name_plural = _("items on request")
        ordering = ["position", "code"]
