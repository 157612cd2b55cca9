"""A customer's list, with the order codes in it found, decoded and checked row by row."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.snapshot import Catalogue
from catalog.transfer.cells import FileError
from catalog.transfer.reader import Table
from orders.lines.items import RequestedLine
from orders.parts_list import levels, tables
from orders.parts_list.finding import MOST_SUGGESTED, Finder
from orders.parts_list.layout import COLUMNS, LIMITS, MOST_ROWS, Chosen
from orders.parts_list.rows import Checked, Checker
from orders.parts_list.tables import Section

__all__ = [
    "COLUMNS",
    "LIMITS",
    "MOST_ROWS",
    "MOST_SUGGESTED",
    "Checked",
    "Columns",
    "ColumnsError",
    "Report",
    "check",
]
_FIGURE = re.compile(r"(?:[^\W\d]{1,8}[.:]? |[x×~])?\d[\d.,']*(?:\s*[^\W\d]+\.?(?: of \d+)?)?\Z")


class Columns(NamedTuple):
    """A list's headings, and the places of those that were used. A list without a header has neither."""

    headings: Sequence[str] = ()
    places: Mapping[str, int] = {}

    @classmethod
    def from_table(cls, table: Table) -> "Columns":
        headings = [
            str(cell)[:60] or _("column %d, without a heading") % n for n, cell in enumerate(table.header, 1)
        ]
        return cls(headings, table.places)


class ColumnsError(FileError):
    """Choosing among the columns would mend it."""

    def __init__(self, message: str, columns: Columns) -> None:
        super().__init__(message)
        self.columns = columns


class Report(NamedTuple):
    rows: list[Checked]
    ignored: list[str]
    columns: Columns = Columns()
    notes: Sequence[str] = ()  # what of the file was left out, and why

    @property
    def wishes(self) -> list[RequestedLine]:
        return [row.wish for row in self.rows if row.wish]

    @property
    def drop_ins(self) -> list[RequestedLine]:
        """In place of whole guides that are not sold here."""
        return [row.replacement.line for row in self.rows if row.replacement and row.replacement.line]

    @property
    def has_replacements(self) -> bool:
        return any(row.replacement for row in self.rows)

    @property
    def guides(self) -> list[Checked]:
        return [row for row in self.rows if row.status != "other"]

    @property
    def others(self) -> list[Checked]:
        return [row for row in self.rows if row.status == "other"]


def check(content: bytes, catalogue: Catalogue, chosen: Chosen | None = None) -> Report:
    """`chosen` overrules the columns that would be taken. Raises FileError if the file can't be read."""
    finder, chosen = Finder(catalogue), chosen or {}
    sections = tables.find_sections(content, finder)
    if not sections:
        raise FileError(_("The list has no rows."))
    main = _choose_main(sections, finder)
    table = main.read(finder, chosen)
    checked, notes = {id(main): _check_rows(table, finder, chosen)}, list(table.notes)
    for section in sections:
        if section is main:
            continue
        try:
            checked[id(section)] = _check_further(section, main, finder, chosen)
        except FileError as error:
            notes.append(_("Left out: %(table)s. %(cause)s") % {"table": section.name, "cause": error})
        if sum(map(len, checked.values())) > MOST_ROWS:
            raise FileError(_("The file has more than %d rows.") % MOST_ROWS)
    taken = [section for section in sections if id(section) in checked]
    name_sheets = len({section.sheet for section in taken}) > 1
    rows = [
        _with_sheet(row, section.sheet) if name_sheets else row
        for section in taken
        for row in checked[id(section)]
    ]
    return Report(rows, table.ignored, Columns.from_table(table), notes)


def _choose_main(sections: list[Section], finder: Finder) -> Section:
    """The one whose columns the person is shown and can change: the first with a header and a code."""
    ranked = sorted(sections, key=lambda section: (section.header is None, section.fault is not None))
    if len(ranked) == 1:
        return ranked[0]
    with_codes = (section for section in ranked if section.holds_a_code(finder))
    return next(with_codes, None) or next((s for s in ranked if s.fault and not s.hidden), ranked[0])


def _check_further(section: Section, main: Section, finder: Finder, chosen: Chosen) -> list[Checked]:
    """Raises FileError with the reason to leave it out."""
    if section.header is None and not section.fault and not section.holds_a_code(finder):
        raise FileError(_("It holds no guide."))
    is_alike = section.header and main.header and section.header.cells == main.header.cells
    chosen = chosen if is_alike else {}
    table = section.read(finder, chosen)
    if main.header and not section.header and "quantity" not in table.headings:
        raise FileError(_("It has neither a header nor quantities."))  # as a cover sheet that names a code
    rows = _check_rows(table, finder, chosen) if table.entries else []
    if all(row.status == "other" for row in rows):
        raise FileError(_("It holds no guide."))
    return rows


def _check_rows(table: Table, finder: Finder, chosen: Chosen) -> list[Checked]:
    if "quantity" not in {**table.headings, **chosen} and _may_hold_quantities(table):
        message = _("No column is headed quantity, qty, Menge or Anzahl. These were not recognised: %s.")
        raise ColumnsError(message % ", ".join(table.ignored), Columns.from_table(table))
    if not table.entries:
        raise FileError(_("The list has no rows."))
    return list(map(Checker(table, finder).check, table.entries, levels.above(table)))


def _may_hold_quantities(table: Table) -> bool:
    """Whether a column that was not recognised has a figure, alone or with a unit."""
    used = set(table.places.values())
    unused = (cell for entry in table.entries for place, cell in enumerate(entry.whole) if place not in used)
    return any(_FIGURE.match(str(cell)[:40]) for cell in unused)


def _with_sheet(row: Checked, sheet: str) -> Checked:
    return row._replace(message=" ".join([row.message, _("From the sheet “%s”.") % sheet]))
