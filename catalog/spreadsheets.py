"""Writing tables that spreadsheet programs open safely."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
# A cell holds 32,767 UTF-16 units, of which a character takes up to two.
_LONGEST_CELL, _PIECE = 32_767, 16_000
_CONTINUED = "Continued"
_CUT_MARK = re.compile(rf"\[… sheet {_CONTINUED}, row \d+]\Z")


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


def was_cut(text: str) -> bool:
    """Whether an export has put the rest of this cell's text on another sheet."""
    return bool(_CUT_MARK.search(text[-50:]))


def _with_long_texts_continued(
    sheets: Mapping[str, Iterable[Sequence[object]]],
) -> dict[str, list[Sequence[object]]]:
    """A text that no cell can hold ends in a mark, and goes on in the rows of one more sheet."""
    rest: list[Sequence[object]] = [("sheet", "row", "column", "text")]

    def fitted(value: object, *place: object) -> object:
        if not isinstance(value, str) or len(value.encode("utf-16-le", "replace")) <= 2 * _LONGEST_CELL:
            return value
        mark = f"[… sheet {_CONTINUED}, row {len(rest) + 1}]"
        rest.extend((*place, value[start : start + _PIECE]) for start in range(_PIECE, len(value), _PIECE))
        return value[:_PIECE] + mark

    tables: dict[str, list[Sequence[object]]] = {
        title: [
            [fitted(value, title, number, column) for column, value in enumerate(row, 1)]
            for number, row in enumerate(rows, 1)
        ]
        for title, rows in sheets.items()
    }
    return tables | ({_CONTINUED: rest} if rest[1:] else {})


def xlsx_bytes(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """Each sheet's first row is its header. Text is stored as text, whatever it starts with."""
    # Imported here, as few requests need it and it is slow to load.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for title, table in _with_long_texts_continued(sheets).items():
        sheet = book.create_sheet(title)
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
