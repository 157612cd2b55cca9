"""One series as a workbook: which rows belong to it, and how they stand in their sheets."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from catalog.models import (
    CAGE_GUIDES,
    AccuracyClass,
    Family,
    Limit,
    Maker,
    Record,
    Seal,
    Series,
    Translation,
)
from catalog.models.base import Kept
from catalog.spreadsheets import xlsx_bytes
from catalog.tables import TABLES
from catalog.transfer.reader import CellError, Column
from catalog.transfer.schema import Schema

HELP_SHEET = "help"
# By table, the way from a row to its series.
_OF_EVERY_SERIES = dict.fromkeys(
    ("series_limits", "motion_limits", "series_options", "series_grades", "accuracy_classes", "symbols"),
    "series",
)
_OF_CAGE_GUIDES = {
    **dict.fromkeys(("hole_options", "preload_settings", "rail_profiles", "kits"), "series"),
    **dict.fromkeys(("rails", "end_pieces"), "profile__series"),
    **dict.fromkeys(("cages", "gd_screws"), "railprofile__series"),
    "cage_types": "cage__railprofile__series",
}
_OF_PROFILE_RAILS = {
    **dict.fromkeys(("series_load_factors", "profile_rails", "seals", "direction_factors"), "series"),
    **dict.fromkeys(("fastenings", "standard_lengths", "blocks", "clearances"), "rail__series"),
    **dict.fromkeys(("block_tolerances", "bellows"), "rail__series"),
    "block_lengths": "block__rail__series",
    "running_parallelism": "accuracy_class__series",
}
WAYS = _OF_EVERY_SERIES | _OF_CAGE_GUIDES | _OF_PROFILE_RAILS
# A maker's series may share these.
SHARED = ("cages", "gd_screws", "cage_types")
# A new row cites nobody: it is the admin's, of the series' edition.
_NOT_IN_SHEETS = ("series", "maker", "provenance", "source", "remark")
_FOR_CAGE_GUIDES_ONLY = (
    *("cage_pattern", "ball_cage_pattern", "rating_law", "preload_advice", "material", "stainless_material"),
    *("height_offset_um_per_mm", "angular_error_um_per_mm", "raceway_parallelism_um_per_mm"),
    *("preload_min_pct", "preload_max_pct", "preload_advised_pct"),
)
_FOR_PROFILE_RAILS_ONLY = (
    "block_pattern",
    "code_covers_set",
    "interchangeable",
    "load_law",
    "load_factor_by_speed",
)


def tables_of(family: str) -> list[str]:
    """In the order in which they are imported."""
    own = {*_OF_EVERY_SERIES, *(_OF_CAGE_GUIDES if family in CAGE_GUIDES else _OF_PROFILE_RAILS)}
    own -= set() if family == Family.KIT else {"kits"}
    return [*(name for name in TABLES if name in own), "translations"]


def owners(name: str, record: Kept) -> list[Series]:
    pks = TABLES[name]._default_manager.filter(pk=record.pk).values(WAYS[name])
    return list(Series.objects.filter(pk__in=pks).select_related("maker"))


class SheetSchema(Schema):
    """A table without the columns that the workbook says once. `series` is None for its first two sheets."""

    def __init__(self, name: str, series: Series | None = None) -> None:
        super().__init__(TABLES[name])
        self.name, self.series = name, series
        self.missed: set[str] = set()  # the names that cells referred to in vain

    @cached_property
    def names(self) -> list[str]:
        if self.model is Maker:
            return ["code", "name"]
        if self.model is Translation:
            return ["english", "german"]
        names = [name for name in self.fields if name not in _NOT_IN_SHEETS]
        return [names[0], "source", *names[1:]] if self.model is Series else names

    @cached_property
    def columns(self) -> list[Column]:
        return [column for column in Schema(self.model).columns if column.name in self.names]

    def cell(self, value: Any) -> Any:
        return value.symbol if isinstance(value, Seal | AccuracyClass) else super().cell(value)

    def _target(self, field: models.Field, text: str) -> Kept:
        assert self.series is not None
        is_of_series = field.related_model in (Seal, AccuracyClass)
        try:
            found = super()._target(field, f"{self.series.code}|{text}" if is_of_series else text)
        except CellError:
            self.missed.add(text.casefold())
            raise
        if found.pk not in self._allowed(field) and (other := self._other_owner(found)):
            raise CellError(belongs_to(found, other))
        return found

    def _allowed(self, field: models.Field) -> set[int]:
        """The series' own rows, which spares a query for each."""
        name = next(name for name, model in TABLES.items() if model is field.related_model)
        held: dict[str, set[int]] = vars(self).setdefault("_own", {})
        if name not in held:
            held[name] = (
                set(rows_of(name, self.series).values_list("pk", flat=True)) if name in WAYS else set()
            )
        return held[name]

    def _other_owner(self, record: Kept) -> Series | None:
        assert self.series is not None
        name = next(name for name, model in TABLES.items() if isinstance(record, model))
        may_share = name in SHARED or self.name == "kits"  # a kit may be made of another series' rails
        return other_owner(name, record, self.series, may_share) if name in WAYS else None


def other_owner(name: str, record: Kept, series: Series, may_share: bool) -> Series | None:
    found = owners(name, record)
    if series in found:
        return None
    return next((other for other in found if not may_share or other.maker != series.maker), None)


def belongs_to(record: Kept, other: Series) -> str:
    message = _("“%(name)s” belongs to %(maker)s %(series)s. Give yours another name.")
    return message % {"name": record, "maker": other.maker.code, "series": other.code}


def rows_of(name: str, series: Series | None) -> "models.QuerySet[Record]":
    return TABLES[name]._default_manager.filter(**{WAYS[name]: series}).distinct()


def file_name(series: Series) -> str:
    return f"{series.code.replace('/', '_')}.xlsx"


def export(series: Series) -> bytes:
    """Of a cage guide or a profile rail."""
    sheets: dict[str, list[Sequence[Any]]] = {}
    texts: set[str] = set()
    for name in ("makers", "series", *tables_of(series.family)):
        schema = SheetSchema(name, series)
        if name == "translations":
            records: list[Any] = list(Translation.objects.filter(english__in=texts))
        else:
            own = {"makers": [series.maker_id], "series": [series.pk]}.get(name)
            pks = set(own or rows_of(name, series).values_list("pk", flat=True))
            records = [record for record in schema.records() if record.pk in pks]
        if name != "makers":
            texts |= {getattr(record, column) for record in records for column in record.described_by}
        names = _columns_for(schema, series)
        sheets[name] = [names, *([schema.cell(schema.value(row, n)) for n in names] for row in records)]
    return xlsx_bytes({**sheets, HELP_SHEET: list(_help(sheets))})


def _columns_for(schema: SheetSchema, series: Series) -> list[str]:
    unused = _FOR_PROFILE_RAILS_ONLY if series.family in CAGE_GUIDES else _FOR_CAGE_GUIDES_ONLY
    return [name for name in schema.names if schema.model is not Series or name not in (*unused, "raceway")]


def _help(sheets: dict[str, list[Sequence[Any]]]) -> Iterator[Sequence[Any]]:
    yield _("Sheet"), _("Column"), _("Meaning"), _("Needed"), _("Help")
    for name, (columns, *_rows) in sheets.items():
        for field in (TABLES[name]._meta.get_field(column) for column in columns):
            assert isinstance(field, models.Field)
            choices = "; ".join(f"{value} = {label}" for value, label in field.flatchoices)
            is_needed = not (field.blank or field.has_default())
            said = " ".join(filter(None, [str(field.help_text), choices]))
            yield name, field.name, str(field.verbose_name), _("yes") if is_needed else "", said
    for limit in Limit.objects.all():
        yield "series_limits", "limit", limit.name, "", limit.description
