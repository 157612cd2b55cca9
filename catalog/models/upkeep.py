"""What serves the catalogue's upkeep: translations, misprints, the history and unconfirmed uploads."""

import uuid

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.models.base import Record
from catalog.models.series import Maker


class Translation(Record):
    """The German for a name or description, wherever in the catalogue its English stands."""

    key_fields = ("english",)

    english = models.CharField(_("English"), max_length=500, unique=True)
    german = models.CharField(_("German"), max_length=600)

    class Meta:
        verbose_name = _("translation")
        verbose_name_plural = _("translations")
        ordering = ["english"]


class Misprint(Record):
    key_fields = ("printed",)
    described_by = ("printed", "doubt", "reading")

    printed = models.CharField(_("printed"), max_length=200, unique=True)
    maker = models.ForeignKey(Maker, models.CASCADE, verbose_name=_("maker"))
    doubt = models.CharField(_("why it is doubtful"), max_length=300)
    reading = models.CharField(_("what is used"), max_length=200)

    class Meta:
        verbose_name = _("misprint")
        verbose_name_plural = _("misprints")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.maker}: {self.printed}"


class Change(models.Model):
    """`before` and `after` hold the fields that differ; for a new or a deleted row, one of them is null."""

    at = models.DateTimeField(_("when"), default=timezone.now)
    author = models.CharField(_("who"), max_length=150, blank=True)
    batch = models.UUIDField(default=uuid.uuid4, db_index=True)  # one save, import or action
    table = models.CharField(_("table"), max_length=50)
    record_id = models.BigIntegerField()
    label = models.CharField(_("row"), max_length=200)
    before = models.JSONField(null=True, encoder=DjangoJSONEncoder)
    after = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    class Meta:
        verbose_name = _("change")
        verbose_name_plural = _("history")
        ordering = ["-id"]
        indexes = [models.Index(fields=["table", "record_id"])]

    def __str__(self) -> str:
        return self.label


class Upload(models.Model):
    """Kept between preview and confirmation, where every server can reach it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    table = models.CharField(max_length=50)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.table
