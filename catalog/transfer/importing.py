"""An import is planned first, then lands whole or not at all. It adds and changes rows and deletes none."""

import copy
import hashlib
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple, Protocol

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import IntegrityError, models, transaction
from django.utils.translation import gettext as _

from catalog import history, naming
from catalog.models import Revision
from catalog.models.base import Kept
from catalog.spreadsheets import csv_bytes, xlsx_bytes
from catalog.tables import KEPT
from catalog.transfer import price_units, reader
from catalog.transfer.files import FileError
from catalog.transfer.reader import CellError, Entry
from catalog.transfer.schema import Schema, normalised

MOST_ROWS = 50_000


class Fault(NamedTuple):
    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        if not self.column:
            return _("Row %(row)d: %(cause)s") % self._asdict()
        return _("Row %(row)d, column “%(column)s”: %(cause)s") % self._asdict()


class Adviser(Protocol):
    """Knows what a table's last key should name, where the catalogue itself cannot."""

    def spelling(self, name: str) -> str: ...

    def doubt(self, record: Any) -> str: ...


ADVISERS: dict[str, Callable[[], Adviser]] = {}
# By table: looks at all new and changed records together, and gives those that deserve a warning.
REVIEWERS: dict[str, Callable[[Sequence[Any]], Iterable[tuple[Kept, str]]]] = {}


class Edit(NamedTuple):
    row: int
    record: Kept
    before: Kept | None  # None for a new row
    values: dict[str, tuple[Any, Any]]  # old and new cell, by column
    links: dict[str, frozenset[Kept]]


@dataclass
class Plan:
    table: str
    edits: list[Edit] = field(default_factory=list)
    unchanged: int = 0
    faults: list[Fault] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)  # these rows land all the same
    skipped: int = 0  # rows of a blank list that were not filled in
    notes: list[str] = field(default_factory=list)  # what of the file was not read
    conversions: list[Fault] = field(default_factory=list)  # cells that were rounded or divided

    @property
    def added(self) -> int:
        return sum(edit.before is None for edit in self.edits)

    @property
    def changed(self) -> int:
        return len(self.edits) - self.added

    @property
    def digest(self) -> str:
        return hashlib.sha256(repr([(edit.row, edit.values) for edit in self.edits]).encode()).hexdigest()


def export(table: str, as_xlsx: bool = False, german: bool = False) -> bytes:
    rows = Schema(KEPT[table]).rows(for_text=not as_xlsx)
    return xlsx_bytes({table: rows}) if as_xlsx else csv_bytes(rows, german)


def plan(table: str, content: bytes) -> Plan:
    """Raises FileError if the file can't be read at all."""
    schema = Schema(KEPT[table])
    return Planner(table, schema, reader.read(content, schema.columns, MOST_ROWS, sheet=table)).run()


def apply(table: str, content: bytes, previewed: str | None = None) -> tuple[Plan, bool]:
    """Also returns whether it landed: not with a fault, nor if the plan isn't the `previewed` one."""
    try:
        with transaction.atomic():
            Revision.lock()
            planned = plan(table, content)
            if planned.faults or previewed not in (None, planned.digest):
                return planned, False
            write_edits(KEPT[table], planned.edits)
    except IntegrityError as error:
        raise FileError(_("The rows contradict each other: %s") % error) from error
    return planned, True


def write_edits(model: type[Kept], edits: list[Edit]) -> None:
    before = [history.values_of(edit.before) if edit.before else None for edit in edits]
    changed = [edit for edit in edits if edit.before]
    rows: Any = model._default_manager
    columns = {name for edit in changed for name in edit.values if name not in edit.links}
    with history.paused():
        if columns:
            # An upsert: it is one statement for many rows, where bulk_update builds a CASE for each cell.
            records = [edit.record for edit in changed]
            rows.bulk_create(
                records, 500, update_conflicts=True, unique_fields=["pk"], update_fields=sorted(columns)
            )
        if added := [edit.record for edit in edits if not edit.before]:
            rows.bulk_create(added, 500)
        for edit in edits:
            for name, targets in edit.links.items():
                getattr(edit.record, name).set(targets)
    history.note(
        (edit.record, old, history.values_of(edit.record)) for edit, old in zip(edits, before, strict=True)
    )


def _first_objection(
    edits: list[Edit], write: Callable[[list[Edit]], None], renaming: bool
) -> tuple[Edit, str] | None:
    """Each trial reads the whole catalogue, so all edits are tried at once, and then in halves."""

    @cache
    def objection(count: int) -> str:
        try:
            return naming.objection(lambda: write(edits[:count]), renaming)
        except IntegrityError as error:
            return _("The rows contradict each other: %s") % error

    if not edits or not objection(len(edits)):
        return None
    count = bisect_left(range(len(edits)), True, lo=1, key=lambda count: bool(objection(count)))
    return edits[count - 1], objection(count)


class Planner:
    def __init__(self, name: str, schema: Schema, table: reader.Table) -> None:
        self.model, self.schema, self.table = schema.model, schema, table
        self.plan = Plan(name, ignored=self.table.ignored, notes=self.table.notes)
        self.implied = self._implied()
        records = list(self.schema.records())
        self.stored = {record.natural_name(): record for record in records}
        self.stored_folded = {key.casefold(): record for key, record in self.stored.items()}
        self.adviser = ADVISERS[name]() if name in ADVISERS else None
        self.seen: dict[object, int] = {}
        self.unique = [
            c.fields
            for c in self.model._meta.constraints
            if isinstance(c, models.UniqueConstraint) and not c.condition
        ]

    def _implied(self) -> dict[str, Kept]:
        """A key column can be left out while there is only one thing that it could say."""
        implied = {}
        for name in set(self.model.implied_fields) - set(self.table.headings):
            targets = list(self.schema.targets(self.schema.fields[name]).values())
            if len(targets) != 1:
                raise FileError(_("The column “%s” is missing.") % name)
            implied[name] = targets[0]
        return implied

    def run(self) -> Plan:
        if self.table.ignored and set(self.table.headings) <= {
            *self.model.key_fields,
            "currency",
            "price_unit",
        }:
            known = ", ".join(self.schema.fields)
            raise FileError(
                _("None of the columns %(ignored)s is known. This table has: %(known)s.")
                % {"ignored": ", ".join(self.table.ignored), "known": known}
            )
        for entry in self.table.entries:
            if entry.fault:
                self._fault(entry, "", entry.fault)
            elif self._is_left_blank(entry):
                self.plan.skipped += 1
            elif (values := self._values(entry)) is not None:
                self._plan_row(entry, values)
        if not self.plan.faults:
            self._keep_names()
        if review := REVIEWERS.get(self.plan.table):
            rows = {id(edit.record): edit.row for edit in self.plan.edits}
            doubts = review([edit.record for edit in self.plan.edits])
            self.plan.warnings += [Fault(rows[id(record)], "", doubt) for record, doubt in doubts]
        return self.plan

    def _is_left_blank(self, entry: Entry) -> bool:
        names = self.model.filled_in_fields
        return any(name in self.table.headings for name in names) and all(
            entry.cells.get(name, "") == "" for name in names
        )

    def _keep_names(self) -> None:
        names = set(self.model.naming_fields)
        renamed = [edit for edit in self.plan.edits if edit.before and names & edit.values.keys()]
        added = [edit for edit in self.plan.edits if names and not edit.before]

        def rename(edits: list[Edit]) -> None:
            for edit in edits:
                naming.rename(edit.record, edit.links)

        def add(edits: list[Edit]) -> None:
            write_edits(self.model, [edit._replace(record=copy.copy(edit.record)) for edit in edits])

        for edits, write in ((renamed, rename), (added, add)):
            if found := _first_objection(edits, write, renaming=edits is renamed):
                edit, objection = found
                name = next(name for name in self.model.naming_fields if name in edit.values)
                self.plan.faults.append(Fault(edit.row, self.table.headings.get(name, name), objection))

    def _fault(self, entry: Entry, name: str, cause: object) -> None:
        self.plan.faults.append(Fault(entry.number, self.table.headings.get(name, name), str(cause)))

    def _values(self, entry: Entry) -> dict[str, Any] | None:
        values, count = dict(self.implied), len(self.plan.faults)
        for name in self.schema.fields:
            if name in entry.cells or (name in self.model.key_fields and name not in values):
                cell = entry.cells.get(name, "")
                try:
                    values[name] = self.schema.parse(name, cell, self.table)
                    self._note(entry, name, self.schema.note_rounding(name, cell, values[name], self.table))
                except CellError as error:
                    self._fault(entry, name, error)
        if len(self.plan.faults) == count and entry.cells.get("price_unit", "") != "":
            try:
                self._apply_price_unit(entry, values)
            except CellError as error:
                self._fault(entry, "price_unit", error)
        return values if len(self.plan.faults) == count else None

    def _note(self, entry: Entry, name: str, conversion: str) -> None:
        if conversion:
            self.plan.conversions.append(Fault(entry.number, self.table.headings[name], conversion))

    def _apply_price_unit(self, entry: Entry, values: dict[str, Any]) -> None:
        count, word = price_units.read_price_unit(entry.cells["price_unit"], self.table)
        if word:
            if "unit" not in self.schema.fields:
                raise CellError(_("“%s” is not a plain number.") % word[:40])
            unit = self.schema.parse("unit", word, self.table)
            if entry.cells.get("unit", "") != "" and values["unit"] != unit:
                raise CellError(_("The row gives two different units."))
            values["unit"] = unit
        for name in self.model.money_fields if count > 1 else ():
            if values.get(name):
                column: Any = self.schema.fields[name]
                values[name], conversion = price_units.divide_price(
                    values[name], count, column.decimal_places
                )
                self._note(entry, name, conversion)

    def _plan_row(self, entry: Entry, values: dict[str, Any]) -> None:
        key = self.model(**{name: values[name] for name in self.model.key_fields}).natural_name()
        last = self.model.key_fields[-1]
        if self.adviser and key.casefold() not in self.stored_folded:
            values = values | {last: self.adviser.spelling(values[last])}
            key = self.model(**{name: values[name] for name in self.model.key_fields}).natural_name()
        before = self.stored.get(key) or self.stored_folded.get(key.casefold())
        if (
            first := self.seen.setdefault(before.pk if before else key.casefold(), entry.number)
        ) != entry.number:
            return self._fault(
                entry,
                self.model.key_fields[-1],
                _("“%(key)s” is already in row %(row)d.") % {"key": key, "row": first},
            )
        record = copy.copy(before) if before else self.model()
        if before:
            # An empty cell can't mean "none" where there must be a value, so there it means "as it is".
            blank = [n for n in values if entry.cells.get(n) == "" and not self.schema.fields[n].blank]
            values = {
                name: value
                for name, value in values.items()
                if name not in (*self.model.key_fields, *blank)
                and normalised(value) != normalised(self.schema.value(before, name))
            }
        links = {name: value for name, value in values.items() if isinstance(value, frozenset)}
        for name in values.keys() - links.keys():
            setattr(record, name, values[name])
        count = len(self.plan.faults)
        if before is None:
            self._require_all(entry, values)
        if len(self.plan.faults) == count and self.model.money_fields:
            for name, cause in self.schema.currency_faults(record, dict(entry.cells), self.table):
                self._fault(entry, name, cause)
        if len(self.plan.faults) > count:
            return None
        if before and not values:
            self.plan.unchanged += 1
            return None
        if before:
            values |= record.note_edit(set(values))
        if self._is_valid(entry, record, before, set(values), links):
            cell = self.schema.cell
            cells = {
                name: (cell(self.schema.value(before, name)) if before else "", cell(new))
                for name, new in values.items()
            }
            if self.adviser and (doubt := self.adviser.doubt(record)):
                cause = _("“%(name)s”: %(doubt)s") % {"name": getattr(record, last), "doubt": doubt}
                self.plan.warnings.append(Fault(entry.number, self.table.headings.get(last, last), cause))
            self.plan.edits.append(Edit(entry.number, record, before, cells, links))
        return None

    def _require_all(self, entry: Entry, values: dict[str, Any]) -> None:
        if not self.model.takes_new_rows:
            self._fault(entry, self.model.key_fields[0], _("This table takes no new rows."))
        for name, column in self.schema.fields.items():
            if name not in values and not column.blank and not column.has_default():
                self._fault(entry, name, _("A new row needs this column."))

    def _is_valid(
        self,
        entry: Entry,
        record: Kept,
        before: Kept | None,
        changed: set[str],
        links: dict[str, frozenset[Kept]],
    ) -> bool:
        count = len(self.plan.faults)
        for name in sorted(changed.intersection(self.model.fixed_fields)) if before else ():
            self._fault(entry, name, _("This cannot be changed once the row exists."))
        if not self.model.retirable and not getattr(record, "active", True):
            self._fault(entry, "active", _("Sizing needs every row of this table."))
        try:
            record.clean()
            record.clean_links(
                {
                    f.name: links.get(f.name, self.schema.value(record, f.name))
                    for f in self.model._meta.many_to_many
                }
            )
            if not self.model.checked_in_memory:
                record.validate_constraints()
        except ValidationError as error:
            for name, causes in error.update_error_dict({}).items():
                self._fault(
                    entry,
                    "" if name == NON_FIELD_ERRORS else name,
                    " ".join(ValidationError(causes).messages),
                )
        for names in self.unique:
            mark = (names, *(getattr(record, name) for name in names))
            if (first := self.seen.setdefault(mark, entry.number)) != entry.number:
                self._fault(entry, names[-1], _("Row %d has the same value.") % first)
        return len(self.plan.faults) == count
