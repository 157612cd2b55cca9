"""A list may be spread over several sheets or tables. Each is read by its own header."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.transfer import reader
from catalog.transfer.cells import FileError, Grid, Row
from catalog.transfer.files import grids
from catalog.transfer.reader import Header, NoHeaderError, Table
from orders.parts_list import layout
from orders.parts_list.finding import Finder
from orders.parts_list.layout import COLUMNS, LIMITS, MOST_ROWS, Chosen

_QUANTITY = next(column for column in COLUMNS if column.name == "quantity")
_QUANTITY_HEADINGS = set(map(reader.plain, chain(["quantity"], _QUANTITY.headings)))


class Section(NamedTuple):
    """A sheet, or one of several tables in a sheet or a text."""

    name: str
    rows: list[Row]
    header: Header | None = None
    sheet: str = ""  # if the file is a workbook
    fault: FileError | None = None
    hidden: bool = False

    def holds_a_code(self, finder: Finder) -> bool:
        return any(finder.holds_a_code(cell) for _number, cells in self.rows for cell in cells)

    def read(self, finder: Finder, chosen: Chosen) -> Table:
        if self.fault:
            raise self.fault
        if self.header is None:
            return layout.table_without_header(self.rows, finder)
        return layout.table_with_header(self.header, self.rows, finder, chosen)


def find_sections(content: bytes, finder: Finder) -> list[Section]:
    """Those that hold anything, in the file's order."""
    readings = grids(content, LIMITS, with_hidden=True)
    if readings and readings[0].delimiter:
        try:
            header = layout.find_header(readings, finder)
        except NoHeaderError:
            return [Section("", reader.rows_without_header(content, MOST_ROWS, LIMITS))]
        return list(_split(header, finder, sheet=""))
    is_workbook = content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    sections: list[Section] = []
    for grid in readings:
        try:
            sections += _sections_of(grid, finder, grid.name if is_workbook else "")
        except FileError as error:
            sections.append(Section(grid.name, [], fault=error, hidden=grid.hidden))
    return sections


def _sections_of(grid: Grid, finder: Finder, sheet: str) -> Sequence[Section]:
    if grid.hidden:
        raise FileError(_("The sheet is hidden."))
    rows = list(islice(grid.rows, MOST_ROWS + reader.HEADER_WITHIN_ROWS + 1))
    try:
        header = layout.find_header([grid._replace(rows=chain(rows, grid.rows))], finder)
    except NoHeaderError:
        if len(rows) > MOST_ROWS:
            raise FileError(_("The file has more than %d rows.") % MOST_ROWS) from None
        return [Section(grid.name, rows, sheet=sheet)] if rows else []
    return list(_split(header, finder, sheet))


def _split(header: Header, finder: Finder, sheet: str) -> Iterator[Section]:
    """A row with a heading for quantities begins another table, whose columns may stand elsewhere."""
    section = Section(header.grid.name or _("the first table"), [], header, sheet)
    for number, cells in reader.rows_under(header, MOST_ROWS):
        if section.header and cells != section.header.cells and _is_header((number, cells), finder):
            yield section
            name = _("the table in row %d") % number
            grid = header.grid._replace(rows=iter([(number, cells)]))
            section = Section(
                f"{sheet}, {name}" if sheet else name, [], layout.find_header([grid], finder), sheet
            )
        else:
            section.rows.append((number, cells))
    yield section


def _is_header(row: Row, finder: Finder) -> bool:
    cells = [cell for cell in row[1] if cell != ""]
    return (
        len(cells) > 1
        and all(isinstance(cell, str) and not cell[0].isdigit() for cell in cells)
        and any(len(str(cell)) < 20 and reader.plain(str(cell)) in _QUANTITY_HEADINGS for cell in cells)
        and not any(map(finder.holds_a_code, cells))
    )
