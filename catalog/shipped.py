"""Loads the CSV files under data/ without undoing anything that an admin did.

Each row is remembered as it was loaded. A later load adds the rows it has not seen, and applies a
corrected cell only where the database still holds the old one. What was deleted stays deleted.
"""

import csv
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

from django.db import transaction
from django.db.models import Field

from catalog import history
from catalog.models import Record, Series, ShippedRow
from catalog.tables import TABLES

DATA_DIR = Path(__file__).parent / "data"

Cells = dict[str, str]


class _GoneError(LookupError):
    """A row refers to one that an admin has deleted."""


def read_table(name: str, folder: Path = DATA_DIR) -> Iterator[Cells]:
    for path in sorted(folder.glob(f"*/{name}.csv")):
        with path.open(encoding="utf-8", newline="") as file:
            yield from csv.DictReader(file, strict=True)


@transaction.atomic
def load(folder: Path = DATA_DIR) -> Counter[str]:
    """Returns how many rows were "added" and "corrected"."""
    loader = _Loader(_series_that_admins_entered(folder))
    for name, model in TABLES.items():
        loader.load_table(name, model, list(read_table(name, folder)))
    return loader.counts


def _series_that_admins_entered(folder: Path) -> set[str]:
    """Of the series that a release adds, those whose code, or the name of one of whose parts, is taken.

    They are left out whole: mixed with the admin's rows, they would change what is offered.
    """
    new = {cells["code"] for cells in read_table("series", folder)}
    new -= set(ShippedRow.objects.filter(table="series").values_list("key", flat=True))
    taken = new & set(Series.objects.values_list("code", flat=True))
    series_of: dict[str, str] = {}
    for name in ("rail_profiles", "profile_rails", "kits", "rails", "blocks") if new else ():
        entered = {record.natural_name() for record in TABLES[name]._default_manager.all()}
        for cells in read_table(name, folder):
            series = cells.get("series") or series_of[cells.get("profile") or cells["rail"]]
            series_of[cells["designation"]] = series
            taken |= new & {series} if cells["designation"] in entered else set()
    return taken


class _Loader:
    def __init__(self, left_out: set[str]) -> None:
        self._left_out = left_out
        self.counts: Counter[str] = Counter()
        # By shipped key, so that references still resolve after an admin has renamed a row.
        self._ids: dict[type[Record], dict[str, int]] = {}

    def load_table(self, name: str, model: type[Record], rows: list[Cells]) -> None:
        seen = {entry.key: entry for entry in ShippedRow.objects.filter(table=name)}
        records = model._default_manager.in_bulk()
        new: dict[str, Cells] = {}
        for cells in rows:
            key = "|".join(cells[column] for column in model.key_fields)
            if (entry := seen.get(key)) is None:
                new[key] = cells
            elif entry.cells != cells:
                if entry.record_id in records:
                    self._correct(records[entry.record_id], entry.cells, cells)
                entry.cells = cells
                entry.save()
        ids = {key: entry.record_id for key, entry in seen.items() if entry.record_id in records}
        added = self._add(model, new, list(records.values()))
        ShippedRow.objects.bulk_create(
            ShippedRow(table=name, key=key, record_id=added.get(key), cells=cells)
            for key, cells in new.items()
        )
        self._ids[model] = cast(dict[str, int], ids) | added

    def _add(self, model: type[Record], rows: dict[str, Cells], present: list[Record]) -> dict[str, int]:
        key_columns = [self._field(model, name).attname for name in model.key_fields]
        entered = {tuple(getattr(record, column) for column in key_columns): record for record in present}
        ids, fresh = {}, {}
        for key, cells in rows.items():
            if model is Series and key in self._left_out:
                continue
            try:
                record = model(**self._values(model, cells))
            except _GoneError:
                continue
            if twin := entered.get(tuple(getattr(record, column) for column in key_columns)):
                ids[key] = twin.pk  # an admin entered it before it was shipped; theirs stands
            else:
                fresh[key] = record
        if fresh:
            model._default_manager.bulk_create(fresh.values())
        for key, record in fresh.items():
            ids[key] = record.pk
            with history.paused():  # arriving is no change
                self._link(record, {}, rows[key])
        self.counts["added"] += len(fresh)
        return ids

    def _correct(self, record: Record, old: Cells, new: Cells) -> None:
        model = type(record)
        try:
            before, after = self._values(model, old), self._values(model, new)
        except _GoneError:
            return
        blank = model()
        changes = {
            column: value
            for column, value in after.items()
            if value != getattr(record, column) == before.get(column, getattr(blank, column))
        }
        if changes:
            model._default_manager.filter(pk=record.pk).update(**changes)
            self.counts["corrected"] += 1
        self._link(record, old, new)

    def _link(self, record: Record, old: Cells, new: Cells) -> None:
        for field in record._meta.many_to_many:
            ids = self._ids[cast(type[Record], field.related_model)]
            before, after = set(old.get(field.name, "").split()), set(new.get(field.name, "").split())
            related = getattr(record, field.name)
            related.add(*(ids[key] for key in after - before if key in ids))
            related.remove(*(ids[key] for key in before - after if key in ids))

    def _values(self, model: type[Record], cells: Cells) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for field in model._meta.fields:
            if (cell := cells.get(field.name)) is None:
                continue
            if cell == "":
                values[field.attname] = None if field.null else field.get_default()
            elif field.many_to_one:
                ids = self._ids[cast(type[Record], field.related_model)]
                if cell not in ids:
                    raise _GoneError(cell)
                values[field.attname] = ids[cell]
            elif field.get_internal_type() == "BooleanField":
                values[field.attname] = {"yes": True, "no": False}[cell]
            else:
                values[field.attname] = field.to_python(cell)
        return values

    @staticmethod
    def _field(model: type[Record], name: str) -> Field:
        return cast(Field, model._meta.get_field(name))
