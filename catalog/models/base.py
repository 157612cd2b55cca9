"""What every catalogue table shares."""

import secrets
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models, transaction
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

RECORD_FIELDS = ("active", "provenance", "source", "remark")
POSITIVE = [MinValueValidator(0.0001), MaxValueValidator(100_000_000)]
FRACTION = [MinValueValidator(0.0001), MaxValueValidator(1)]
CELSIUS = [MinValueValidator(-273), MaxValueValidator(1000)]
COUNT = [MinValueValidator(1), MaxValueValidator(10_000)]
SYMBOL = [
    RegexValidator(
        r"^[A-Z0-9][A-Z0-9./-]*\Z",
        _("This stands in order codes and links: use capitals, digits and . / - only."),
    )
]


def optional_figure(
    label: Any, validators: Any = POSITIVE, **more: Any
) -> "models.FloatField[float | None, float | None]":
    """A column that a maker may not print."""
    return models.FloatField(label, null=True, blank=True, validators=validators, **more)


def positive(*fields: str) -> list[models.BaseConstraint]:
    """Database constraints for figures that are above zero, or unknown."""
    return [
        models.CheckConstraint(condition=models.Q(**{f"{name}__gt": 0}), name=f"%(class)s_{name}_positive")
        for name in fields
    ]


def unique(*fields: str) -> models.BaseConstraint:
    return models.UniqueConstraint(fields=fields, name="%(class)s_key")


class Revision(models.Model):
    """One row, whose number changes with every change to the catalogue."""

    number = models.BigIntegerField()

    def __str__(self) -> str:
        return str(self.number)

    @classmethod
    def current(cls) -> int:
        return cls.objects.filter(pk=1).values_list("number", flat=True).first() or 0

    @classmethod
    def lock(cls) -> None:
        """Makes imports and reverts wait for each other, and for admins' saves."""
        cls.objects.select_for_update().filter(pk=1).first()

    @classmethod
    def advance(cls, **signal: Any) -> None:
        # Random, not counted: after a rollback or a restore a counter would reuse a number for other data.
        number = secrets.randbits(62)
        if not cls.objects.filter(pk=1).update(number=number):
            cls.objects.update_or_create(pk=1, defaults={"number": number})


# Sent before QuerySet.update. A receiver may return a function, which is called after it.
bulk_updating = Signal()


class KeptQuerySet(models.QuerySet):
    def update(self, **kwargs: Any) -> int:
        with transaction.atomic():
            afterwards = bulk_updating.send(self.model, queryset=self)
            count = super().update(**kwargs)
            for _receiver, finish in afterwards:
                if callable(finish):
                    finish()
        return count


KeptManager = models.Manager.from_queryset(KeptQuerySet)


class Kept(models.Model):
    """A row that admins keep: it has a history, and goes in and out of spreadsheets."""

    # What identifies it in a file.
    key_fields: ClassVar[tuple[str, ...]] = ("designation",)
    # What order codes or the sizing rules refer to by value, and so can't change.
    fixed_fields: ClassVar[tuple[str, ...]] = ()
    # What codes, bills of materials and prices are spelled from. `catalog.naming` guards it.
    naming_fields: ClassVar[tuple[str, ...]] = ()
    takes_new_rows: ClassVar[bool] = True
    retirable: ClassVar[bool] = True
    deletable: ClassVar[bool] = True
    # For imports: keys that a file may leave out, amounts, further headings and spellings of choices.
    implied_fields: ClassVar[tuple[str, ...]] = ()
    money_fields: ClassVar[tuple[str, ...]] = ()
    # A row that has none of these is a line of a blank list that nobody filled in.
    filled_in_fields: ClassVar[tuple[str, ...]] = ()
    headings: ClassVar[dict[str, tuple[str, ...]]] = {}
    spellings: ClassVar[dict[str, dict[str, str]]] = {}
    # Its validators already cover its constraints, which saves queries for each imported row.
    checked_in_memory: ClassVar[bool] = False

    objects = KeptManager()

    class Meta:
        abstract = True

    def natural_name(self) -> str:
        values = (getattr(self, name) for name in self.key_fields)
        return "|".join(
            v.natural_name() if isinstance(v, Kept) else f"{v:g}" if isinstance(v, float) else str(v)
            for v in values
        )

    def clean_links(self, links: Mapping[str, Iterable[Any]]) -> None:
        """Like `clean`, for the many-to-many fields, which a row doesn't hold until it is saved."""

    def note_edit(self, changed: set[str]) -> dict[str, Any]:
        """Sets, and returns, what follows from somebody changing these fields."""
        return {}

    def currency_code(self) -> str:
        return ""


class RecordQuerySet(KeptQuerySet):
    """Advances the revision for the bulk writes, which send no signals."""

    def update(self, **kwargs: Any) -> int:
        count = super().update(**kwargs)
        Revision.advance()
        return count

    def bulk_create(self, *args: Any, **kwargs: Any) -> list[Any]:
        records = super().bulk_create(*args, **kwargs)
        Revision.advance()
        return records


RecordManager = models.Manager.from_queryset(RecordQuerySet)


class Provenance(models.TextChoices):
    PRINTED = "printed", _("printed")
    DERIVED = "derived", _("derived")
    RULE = "rule", _("this project's rule")
    ENTERED = "entered", _("entered")


class Record(Kept):
    """A catalogue row that knows where its figures come from."""

    # Names and descriptions, which are shown in the reader's language.
    described_by: ClassVar[tuple[str, ...]] = ()

    active = models.BooleanField(_("active"), default=True, help_text=_("Untick to stop offering it."))
    provenance = models.CharField(
        _("provenance"), max_length=10, choices=Provenance, default=Provenance.ENTERED
    )
    source = models.CharField(_("source"), max_length=100, blank=True, help_text=_("Catalogue and edition."))
    remark = models.TextField(_("remark"), blank=True, help_text=_("For admins; customers don't see it."))

    objects = RecordManager()  # type: ignore[misc]

    class Meta:
        abstract = True

    def __str__(self) -> str:
        values = (getattr(self, name) for name in self.key_fields)
        return " ".join(f"{value:g}" if isinstance(value, float) else str(value) for value in values)

    def note_edit(self, changed: set[str]) -> dict[str, Any]:
        # A datasheet must not cite the maker for a figure that an admin typed.
        no_figures = {*RECORD_FIELDS, *self.described_by, "confirmed", "preferred", "position"}
        if "provenance" in changed or changed <= no_figures or self.provenance == Provenance.ENTERED:
            return {}
        self.provenance = Provenance.ENTERED.value
        return {"provenance": self.provenance}


class ShippedRow(models.Model):
    """A row of the shipped data as it was last loaded, to tell an admin's changes from the release's."""

    table = models.CharField(max_length=50)
    key = models.CharField(max_length=200)
    record_id = models.BigIntegerField(null=True)
    cells = models.JSONField()

    class Meta:
        constraints = [unique("table", "key")]

    def __str__(self) -> str:
        return f"{self.table} {self.key}"
