"""What every catalogue table shares."""

import secrets
from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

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
    def advance(cls, **signal: Any) -> None:
        # Random, not counted: after a rollback or a restore a counter would reuse a number for other data.
        number = secrets.randbits(62)
        if not cls.objects.filter(pk=1).update(number=number):
            cls.objects.update_or_create(pk=1, defaults={"number": number})


class RecordQuerySet(models.QuerySet):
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


class Record(models.Model):
    """A catalogue row that knows where its figures come from."""

    key_fields: ClassVar[tuple[str, ...]] = ("designation",)

    active = models.BooleanField(_("active"), default=True, help_text=_("Untick to stop offering it."))
    provenance = models.CharField(
        _("provenance"), max_length=10, choices=Provenance, default=Provenance.ENTERED
    )
    source = models.CharField(_("source"), max_length=100, blank=True, help_text=_("Catalogue and edition."))
    remark = models.TextField(_("remark"), blank=True, help_text=_("For admins; customers don't see it."))

    objects = RecordManager()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        values = (getattr(self, name) for name in self.key_fields)
        return " ".join(f"{value:g}" if isinstance(value, float) else str(value) for value in values)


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
