"""What a file is read into, and how much of that one file may hold."""

from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

MOST_COLUMNS = 200
MB = 1024**2


class FileError(ValueError):
    """The file as a whole can't be used. The text names the cause."""


class Broken(str):
    """A cell that holds a spreadsheet's error, such as #N/A."""


class WithUnit(Decimal):
    """A number that its cell's format shows with a unit or a currency."""

    unit = ""


class Formatted(WithUnit):
    """A number with all that its cell's format says of it."""

    decimals: int | None = None  # how many are shown, if the format fixes that
    calculated = False
    as_text = ""  # where the format lays out the digits, as in D-01067


class Percentage(str):
    """A number that its cell shows in per cent, with all its digits: 12.345%."""

    decimals: int | None = None
    calculated = False


class Unformatted(Decimal):
    """A number from a file whose formats cannot be read. Its cell may show 19 % for 0.19, or 01067."""


Cell = str | Decimal | bool | date | time | timedelta
Row = tuple[int, list[Cell]]  # its number as a spreadsheet shows it, and its cells


class Grid(NamedTuple):
    """One way to read the file: a sheet, or the text with one delimiter. Empty rows are left out."""

    name: str
    rows: Iterator[Row]
    delimiter: str | None = None
    hidden: bool = False  # such a sheet is only named, and has no rows
    formats_unknown: bool = False


class Limits(NamedTuple):
    """They count what has to be scanned, which can be far more than what is kept."""

    size: int = 10 * MB
    unpacked: int = 100 * MB
    lines: int = 1_100_000  # empty ones too: a sheet's worth
    cells: int = 3_000_000  # empty ones too, and the XML elements of a workbook

    def require_size(self, size: int) -> None:
        if size > self.size:
            raise FileError(_("The file is larger than %d MB.") % (self.size // MB))


def too_much() -> FileError:
    return FileError(
        _(
            "The file holds too many cells, lines or formats, counting empty ones. "
            "Copy the table into a new file."
        )
    )


def trimmed(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\u200b", "").strip()
