"""What each series can be ordered with, and the symbols that say so in its codes."""

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from catalog.models.base import CELSIUS, POSITIVE, SYMBOL, Record, optional_figure, positive, unique
from catalog.models.series import Family, Series

NORMAL = "normal"  # the class that has no symbol in a code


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
    """The grades in which a customer asks for accuracy from any maker, coarsest first."""

    Q8 = "Q8", _("Standard")
    Q4 = "Q4", _("High precision")
    Q2 = "Q2", _("Highest precision")


class SeriesGrade(Record):
    """An accuracy grade that a series is made in. Without an active row, the series lacks it."""

    key_fields = ("series", "accuracy")
    naming_fields = ("maker_class",)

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
    matched_only = models.BooleanField(_("not for single parts"), default=False)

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


class Meaning(models.TextChoices):
    """What the checks know about a symbol, beside the options."""

    STAINLESS_BLOCKS = "stainless_blocks", _("stainless blocks")
    STAINLESS_RAIL = "stainless_rail", _("stainless rail")
    JOINTED = "jointed", _("jointed rail")
    COVER_STRIP = "cover_strip", _("cover strip")
    STANDARD_HOLES = "standard_holes", _("mark of the standard holes")
    ONE_RAIL = "one_rail", _("one rail")
    TWO_RAILS = "two_rails", _("two rails")
    MORE_RAILS = "more_rails", _("more than two rails")


class Symbol(Record):
    """What can stand in a slot of a series' patterns. With no option or meaning, it is named and priced."""

    key_fields = ("series", "slot", "symbol")
    naming_fields = ("series", "slot", "symbol", "option", "meaning", "other_spellings")
    described_by = ("name",)

    series = models.ForeignKey(Series, models.CASCADE, verbose_name=_("series"))
    slot = models.CharField(
        _("slot"),
        max_length=30,
        validators=[RegexValidator(r"^[a-z][a-z_]*\Z", _("Write small letters, without the braces."))],
        help_text=_("Its name in the pattern, as in material."),
    )
    symbol = models.CharField(_("symbol"), max_length=10, validators=SYMBOL)
    name = models.CharField(_("name"), max_length=150)
    option = models.ForeignKey(
        Option, models.PROTECT, verbose_name=_("stands for the option"), null=True, blank=True
    )
    meaning = models.CharField(_("meaning"), max_length=20, choices=Meaning, blank=True)
    availability = models.CharField(
        _("availability"), max_length=12, choices=Availability, default=Availability.STANDARD
    )
    sizes = models.CharField(
        _("only in the sizes"), max_length=100, blank=True, help_text=_("Set apart by blanks; empty for all.")
    )
    excludes = models.CharField(_("excludes the symbols"), max_length=100, blank=True)
    other_spellings = models.CharField(
        _("other spellings"),
        max_length=50,
        blank=True,
        help_text=_("Set apart by blanks. One that starts with a dash counts only at the end, after a dash."),
    )
    temperature_approval_c = optional_figure(_("highest with approval (°C)"), CELSIUS)

    class Meta:
        verbose_name = _("symbol")
        verbose_name_plural = _("symbols")
        ordering = ["series", "slot", "symbol"]
        constraints = [unique("series", "slot", "symbol")]

    def clean(self) -> None:
        if self.option_id and self.meaning:
            raise ValidationError({"meaning": _("Give an option or a meaning, not both.")})
        if self.meaning and self.series_id and self.series.family != Family.PROFILE_RAIL:
            raise ValidationError({"meaning": _("These meanings are for profile rails.")})

    def is_made_in(self, size: object) -> bool:
        return not self.sizes or str(size) in self.sizes.split()
