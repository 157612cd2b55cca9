"""Writing tables that spreadsheet programs open safely."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")


def guarded(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{text}" if text.lstrip(" '").startswith(_FORMULA_STARTS) else text


class Figure:
    """A number's text, which must not be guarded as a text is that starts with a minus."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __str__(self) -> str:
        return self.text


def wants_german(query: Mapping[str, object]) -> bool:
    """German pages put this into their links, so that each link has one answer in any language."""
    return query.get("csv") == "de"


def csv_bytes(rows: Iterable[Sequence[object]], german: bool = False) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs; for German Excel, with semicolons and commas."""

    def written(cell: object) -> object:
        if german and isinstance(cell, float | Decimal | Figure):
            return str(cell).replace(".", ",")
        return guarded(cell) if isinstance(cell, str) else cell

    buffer = io.StringIO()
    csv.writer(buffer, delimiter=";" if german else ",").writerows(map(written, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """Each sheet's first row is its header. Text is stored as text, whatever it starts with."""
    # Imported here, as few requests need it and it is slow to load.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet, table = book.create_sheet(title), list(rows)
        sheet.freeze_panes = "A2"
        for index, column in enumerate(zip(*table[:200], strict=False), 1):
            width = max(len(str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(60, width + 3)
        for number, row in enumerate(table):
            cells: list[object] = []
            for value in row:
                if not isinstance(value, str) or not value:
                    cells.append(None if value == "" else value)
                    continue
                cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
                cell.data_type, cell.number_format = "s", "@"
                if number == 0:
                    cell.font = Font(bold=True)
                cells.append(cell)
            sheet.append(cells)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
