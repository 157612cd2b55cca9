"""A customer's list, with the order codes in it found, decoded and checked row by row."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.snapshot import Catalogue
from catalog.transfer.cells import FileError
from catalog.transfer.reader import Table
from orders.lines.items import RequestedLine
from orders.parts_list import layout, levels
from orders.parts_list.finding import MOST_SUGGESTED, Finder
from orders.parts_list.layout import COLUMNS, LIMITS, MOST_ROWS, Chosen
from orders.parts_list.rows import Checked, Checker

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

    @property
    def wishes(self) -> list[RequestedLine]:
        return [row.wish for row in self.rows if row.wish]

    @property
    def guides(self) -> list[Checked]:
        return [row for row in self.rows if row.status != "other"]

    @property
    def others(self) -> list[Checked]:
        return [row for row in self.rows if row.status == "other"]


def check(content: bytes, catalogue: Catalogue, chosen: Chosen | None = None) -> Report:
    """`chosen` overrules the columns that would be taken. Raises FileError if the file can't be read."""
    finder, chosen = Finder(catalogue), chosen or {}
    table = layout.read(content, finder, chosen)
    if "quantity" not in {**table.headings, **chosen} and table.ignored:
        message = _("No column is headed quantity, qty, Menge or Anzahl. These were not recognised: %s.")
        raise ColumnsError(message % ", ".join(table.ignored), Columns.from_table(table))
    if not table.entries:
        raise FileError(_("The list has no rows."))
    checker = Checker(table, finder)
    return Report(
        list(map(checker.check, table.entries, levels.above(table))), table.ignored, Columns.from_table(table)
    )
