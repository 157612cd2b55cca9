"""Imports a series' workbook: sheet by sheet in one transaction, which a fault or a preview takes back."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple, cast

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from catalog import naming
from catalog.health import Issue
from catalog.models import PATTERNED, Accuracy, Maker, Record, Revision, Series
from catalog.snapshot import Catalogue
from catalog.tables import TABLES
from catalog.transfer import importing, reader, series_sheets
from catalog.transfer.files import FileError, Grid, grids
from catalog.transfer.importing import Plan, Planner
from catalog.transfer.reader import Entry
from catalog.transfer.series_sheets import HELP_SHEET, SHARED, WAYS, SheetSchema

MOST_ROWS = 10_000  # of a sheet
_MOST_FAULTS_OF_CODES = 5  # one wrong pattern spoils hundreds of codes in the same way


class Fault(NamedTuple):
    sheet: str
    row: int  # 0 for the sheet as a whole
    column: str
    cause: str

    def __str__(self) -> str:
        place = str(importing.Fault(self.row, self.column, self.cause)) if self.row else self.cause
        return _("Sheet “%(sheet)s”. %(fault)s") % {"sheet": self.sheet, "fault": place}


class Sample(NamedTuple):
    code: str
    parts: Sequence[tuple[str, str]]  # each piece of the code, and what it means


class Example(NamedTuple):
    """What the series will look like."""

    samples: Sequence[Sample]
    sized: Sequence[tuple[str, str]]  # the lines of one selection; none if the series has no set to offer


# The configurator fills this in, as the catalogue cannot size anything.
EXAMPLES: list[Callable[[Catalogue, Series], Example]] = []


@dataclass
class SeriesPlan:
    series: str = ""
    sheets: list[Plan] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    example: Example | None = None

    @property
    def added(self) -> int:
        return sum(sheet.added for sheet in self.sheets)

    @property
    def changed(self) -> int:
        return sum(sheet.changed for sheet in self.sheets)

    @property
    def digest(self) -> str:
        return hashlib.sha256("".join(sheet.digest for sheet in self.sheets).encode()).hexdigest()


def plan(content: bytes) -> SeriesPlan:
    """Raises FileError if the file can't be read at all."""
    return run(content, may_land=lambda planned: False)[0]


def run(content: bytes, may_land: Callable[[SeriesPlan], bool]) -> tuple[SeriesPlan, bool]:
    """Also returns whether it landed: never with a fault."""
    sheets = _sheets(content)
    try:
        with transaction.atomic():
            Revision.lock()
            planned = _Import(sheets).run()
            landed = not planned.faults and may_land(planned)
            transaction.set_rollback(not landed)
    except IntegrityError as error:
        raise FileError(_("The rows contradict each other: %s") % error) from error
    return planned, landed


def _sheets(content: bytes) -> dict[str, Grid]:
    """Read before the catalogue is locked."""
    found = {
        grid.name.strip().lower(): grid._replace(rows=iter(list(islice(grid.rows, MOST_ROWS + 50))))
        for grid in grids(content, with_hidden=True)
        if grid.delimiter is None
    }
    if not {"makers", "series"} <= found.keys():
        raise FileError(
            _(
                "This is no workbook of a series: it needs the sheets “makers” and “series”. "
                "Start from an export."
            )
        )
    return found


class _SheetPlanner(Planner):
    schema: SheetSchema

    def __init__(self, schema: SheetSchema, table: reader.Table, given: dict[str, Any]) -> None:
        self.given = {name: value for name, value in given.items() if name in schema.fields}
        super().__init__(schema.name, schema, table)

    def _implied(self) -> dict[str, Any]:
        return self.given

    def _keep_names(self) -> None:
        """The whole workbook is tried at once."""

    def _plan_row(self, entry: Entry, values: dict[str, Any]) -> None:
        key = self.model(**{name: values[name] for name in self.model.key_fields}).natural_name()
        if (before := self.stored_folded.get(key.casefold())) and (cause := self._foreign(before, values)):
            return self._fault(entry, self.model.key_fields[-1], cause)
        return super()._plan_row(entry, values)

    def _foreign(self, before: Any, values: dict[str, Any]) -> str:
        """An export that is half renamed must not overwrite the series that it came from."""
        name, series = self.schema.name, self.schema.series
        if isinstance(before, Maker) and values.get("name", before.name) != before.name:
            message = _("“%(code)s” is the code of %(name)s. Give a new maker a code of its own.")
            return message % {"code": before.code, "name": before.name}
        if isinstance(before, Series) and before.maker != self.given["maker"]:
            return series_sheets.belongs_to(before, before)
        if series and name in WAYS and self.model.key_fields in (("designation",), ("code",)):
            other = series_sheets.other_owner(name, before, series, may_share=name in SHARED)
            return series_sheets.belongs_to(before, other) if other else ""
        return ""


class _Import:
    def __init__(self, sheets: dict[str, Grid]) -> None:
        self.sheets, self.plan = sheets, SeriesPlan()
        self.refused: set[str] = (
            set()
        )  # the names in faulty rows; what refers to them has no fault of its own
        self.series_row = 0
        self.series_headings: dict[str, str] = {}

    def run(self) -> SeriesPlan:
        before = naming.whole_catalogue()
        if (maker := self._only_row("makers", {})) and (series := self._only_row("series", {"maker": maker})):
            self._import_rows(cast(Series, series))
            if not self.plan.faults:
                self._try_codes(before, series.pk)
        return self.plan

    def _only_row(self, name: str, given: dict[str, Any]) -> Record | None:
        if (table := self._import(SheetSchema(name), given)) is None or self.plan.faults:
            return None
        if len(table.entries) != 1:
            self.plan.faults.append(Fault(name, 0, "", _("This sheet takes one row.")))
            return None
        self.series_row, self.series_headings = table.entries[0].number, table.headings
        return (Maker if name == "makers" else Series).objects.get(
            code__iexact=table.text(table.entries[0].cells["code"])
        )

    def _fault_of_series(self, column: str, cause: str) -> None:
        self.plan.faults.append(
            Fault("series", self.series_row, self.series_headings.get(column, column), cause)
        )

    def _import_rows(self, series: Series) -> None:
        self.plan.series = series.code
        if series.family not in PATTERNED:
            self._fault_of_series("family", _("Only cage guides and profile rails have a workbook."))
            return
        others = Series.objects.exclude(maker=series.maker).filter(source=series.source)
        if not series.source:
            self._fault_of_series("source", _("Name the catalogue and its edition."))
        elif other := others.select_related("maker").first():
            self._fault_of_series(
                "source", _("This is an edition of %s. Name your maker's.") % other.maker.code
            )
        names = series_sheets.tables_of(series.family)
        for name in filter(self.sheets.__contains__, names):
            self._import(SheetSchema(name, series), {"series": series})
        if unread := [name for name in self.sheets if name not in ("makers", "series", HELP_SHEET, *names)]:
            self.plan.notes.append(
                _("These sheets are not read for this kind of guide: %s.") % ", ".join(unread)
            )
        if not (
            self.plan.faults or series.seriesgrade_set.filter(accuracy=Accuracy.Q8, active=True).exists()
        ):
            self.plan.faults.append(
                Fault("series_grades", 0, "", _("A series needs a row for the standard grade Q8."))
            )

    def _import(self, schema: SheetSchema, given: dict[str, Any]) -> reader.Table | None:
        name, grid = schema.name, self.sheets[schema.name]
        if not (first := list(islice(grid.rows, 1))) and schema.series:
            return None  # an empty sheet
        try:
            table = reader.read_grid(grid._replace(rows=chain(first, grid.rows)), schema.columns, MOST_ROWS)
            planned = _SheetPlanner(schema, table, given).run()
        except FileError as error:
            self.plan.faults.append(Fault(name, 0, "", str(error)))
            return None
        self.plan.sheets.append(planned)
        self.plan.faults += self._own_faults(schema, table, planned)
        if planned.ignored:
            ignored = _("Sheet “%(sheet)s”: these columns are not known and are ignored: %(columns)s.")
            self.plan.notes.append(ignored % {"sheet": name, "columns": ", ".join(planned.ignored)})
        for edit in planned.edits if schema.series else ():
            if edit.before is None:
                cast(Record, edit.record).source = cast(Series, schema.series).source
        importing.write_edits(schema.model, planned.edits)
        return table

    def _own_faults(self, schema: SheetSchema, table: reader.Table, planned: Plan) -> Iterator[Fault]:
        entries, follow_on = {entry.number: entry for entry in table.entries}, schema.missed & self.refused
        for fault in planned.faults:
            cells = {name: str(cell).casefold() for name, cell in entries[fault.row].cells.items()}
            column = next((name for name, heading in table.headings.items() if heading == fault.column), "")
            self.refused.add(cells.get(schema.model.key_fields[-1], ""))
            if follow_on.isdisjoint([cells.get(column, ""), *cells.get(column, "").split()]):
                yield Fault(schema.name, *fault)

    def _try_codes(self, before: Catalogue, series_id: int) -> None:
        after = naming.whole_catalogue()
        self.plan.faults += map(self._as_fault, naming.new_faults(before, after)[:_MOST_FAULTS_OF_CODES])
        for sheet in self.plan.sheets:
            names = set(TABLES[sheet.table].naming_fields)
            renamed = (
                (e, column) for e in sheet.edits if e.before for column in sorted(names & e.values.keys())
            )
            if first := next(renamed, None):
                if broken := naming.changed_uses(before, after):
                    self.plan.faults.append(Fault(sheet.table, first[0].row, first[1], broken))
                break
        if self.plan.faults:
            return
        self.plan.example = EXAMPLES[-1](after, after.row(Series, series_id))
        if not self.plan.example.samples:
            self._fault_of_series("code", _("These rows make no set that could be offered."))

    def _as_fault(self, issue: Issue) -> Fault:
        """At the row that it is about, if the workbook changes that row; else at the pattern."""
        for sheet in self.plan.sheets if issue.record and not isinstance(issue.record, Series) else ():
            for edit in sheet.edits:
                if edit.record == issue.record:
                    return Fault(sheet.table, edit.row, "", issue.text)
        is_own = isinstance(issue.record, Series) and issue.record.code == self.plan.series
        column = issue.field if is_own and issue.field else "pattern"
        cause = issue.text if is_own else f"{issue.subject}: {issue.text}"
        return Fault("series", self.series_row, self.series_headings.get(column, column), cause)
