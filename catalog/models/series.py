"""Makers, their series, and what each series can be ordered with."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import CELSIUS, FRACTION, POSITIVE, SYMBOL, Record, positive, unique

NORMAL = "normal"  # the class that has no symbol in a code


class Maker(Record):
    key_fields = ("code",)
    fixed_fields = ("code",)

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


class Series(Record):
    key_fields = ("code",)
    fixed_fields = ("code", "family")
    described_by = ("name", "description", "raceway", "material", "stainless_material", "lubrication")

    code = models.CharField(_("code"), max_length=20, unique=True, validators=SYMBOL)
    maker = models.ForeignKey(Maker, models.PROTECT, verbose_name=_("maker"))
    family = models.CharField(_("sizing method"), max_length=20, choices=Family)
    name = models.CharField(_("name"), max_length=100)
    description = models.TextField(_("description"), blank=True)
    position = models.PositiveSmallIntegerField(_("position in lists"), default=100)
    life_basis_km = models.FloatField(_("rating basis (km)"), default=100, validators=POSITIVE)
    life_factor = models.FloatField(
        _("life factor"), default=1, validators=POSITIVE, help_text=_("PM multiplies the life by 1.15.")
    )
    load_factor_by_speed = models.BooleanField(
        _("load factor by speed"), default=False, help_text=_("Takes fW from the table of load factors.")
    )
    temperature_min_c = models.FloatField(_("lowest temperature (°C)"), default=-40, validators=CELSIUS)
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
    lubrication = models.CharField(
        _("lubrication"), max_length=300, blank=True, help_text=_("Of recirculating units.")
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

    @property
    def offered(self) -> bool:
        return self.active and self.maker.active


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


class Availability(models.TextChoices):
    STANDARD = "standard", _("available")
    UNCONFIRMED = "unconfirmed", _("offered with a note that the maker confirms it")
    APPROVAL = "approval", _("needs the maker's approval")


class Option(Record):
    key_fields = ("code",)
    fixed_fields = ("code",)
    naming_fields = ("position",)
    described_by = ("name", "description")

    code = models.CharField(_("code"), max_length=10, unique=True, validators=SYMBOL)
    name = models.CharField(_("name"), max_length=100)
    description = models.CharField(_("description"), max_length=200, blank=True)
    position = models.PositiveSmallIntegerField(
        _("position in the order code"), default=100, help_text=_("The accuracy grade stands at 30.")
    )
    exclusive_group = models.CharField(
        _("exclusive group"), max_length=20, blank=True, help_text=_("Options of a group exclude each other.")
    )

    class Meta:
        verbose_name = _("option")
        verbose_name_plural = _("options")
        ordering = ["position", "code"]


class SeriesOption(Record):
    """An option that a series can have. Without an active row, the series lacks it."""

    key_fields = ("series", "option")

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    option = models.ForeignKey(Option, models.CASCADE, verbose_name=_("option"))
    availability = models.CharField(_("availability"), max_length=12, choices=Availability)
    standard_grade_only = models.BooleanField(
        _("standard grade only"), default=False, help_text=_("With a finer grade it needs approval.")
    )
    stainless_only = models.BooleanField(_("stainless only"), default=False)
    rail_length_max_mm = models.FloatField(_("longest rail (mm)"), null=True, blank=True, validators=POSITIVE)

    class Meta:
        verbose_name = _("option of a series")
        verbose_name_plural = _("options of a series")
        ordering = ["series", "option"]
        constraints = [unique("series", "option"), *positive("rail_length_max_mm")]


class Accuracy(models.TextChoices):
    """PM's grades, coarsest first. They are also how a customer asks for accuracy from any maker."""

    Q8 = "Q8", _("Standard")
    Q4 = "Q4", _("High precision")
    Q2 = "Q2", _("Highest precision")


class SeriesGrade(Record):
    """An accuracy grade that a series is made in. Without an active row, the series lacks it."""

    key_fields = ("series", "accuracy")

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    accuracy = models.CharField(_("accuracy"), max_length=2, choices=[(q, q) for q in Accuracy.values])
    maker_class = models.CharField(
        _("stands for the maker's class"),
        max_length=10,
        blank=True,
        help_text=_("Where the maker has classes of its own: the symbol of the one to offer."),
    )
    made_to_order = models.BooleanField(_("made to order"), default=False)
    seat_roughness_ra_um = models.FloatField(
        _("seat roughness Ra (µm)"), null=True, blank=True, validators=POSITIVE
    )

    class Meta:
        verbose_name = _("accuracy grade of a series")
        verbose_name_plural = _("accuracy grades of a series")
        ordering = ["series", "-accuracy"]
        constraints = [unique("series", "accuracy"), *positive("seat_roughness_ra_um")]


class AccuracyClass(Record):
    """An accuracy class in the maker's own terms."""

    key_fields = ("series", "symbol")
    naming_fields = ("series", "symbol")
    described_by = ("name",)

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    symbol = models.CharField(_("symbol"), max_length=10, help_text=_("“normal” for the one without."))
    name = models.CharField(_("name"), max_length=100)
    fineness = models.PositiveSmallIntegerField(
        _("fineness"), help_text=_("A finer class has a higher number.")
    )
    height_upper_um = models.FloatField(_("height tolerance, upper (µm)"), null=True, blank=True)
    height_lower_um = models.FloatField(_("height tolerance, lower (µm)"), null=True, blank=True)

    class Meta:
        verbose_name = _("maker's accuracy class")
        verbose_name_plural = _("makers' accuracy classes")
        ordering = ["series", "fineness", "-height_upper_um"]
        constraints = [unique("series", "symbol")]


class HoleOption(Record):
    key_fields = ("series", "code")
    naming_fields = ("series", "code", "standard")
    described_by = ("name",)

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    code = models.CharField(_("code"), max_length=10, validators=SYMBOL)
    name = models.CharField(_("name"), max_length=100)
    standard = models.BooleanField(_("standard"), default=False, help_text=_("It has no suffix in the code."))

    class Meta:
        verbose_name = _("hole option")
        verbose_name_plural = _("hole options")
        ordering = ["series", "code"]
        constraints = [unique("series", "code")]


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
