"""From a file's bytes to grids of cells, however it was saved."""

import codecs
import csv
import functools
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext as _

MOST_BYTES = 10 * 1024**2
MOST_UNPACKED_BYTES = 100 * 1024**2
MOST_COLUMNS = 200
DELIMITERS = "\t;,|"

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What umlauts and accents from DOS, old Macs and Central Europe turn into when read as Windows-1252.
_OTHER_CODE_PAGE = re.compile(r"[a-z][ŠŸ‚¹³¿]|[A-Za-z][„”šž™Šˆ][a-z]|[£¯][a-zà-ÿ]|[À-ÿ]{4}|Ã[\x80-¿]")
_UNCALCULATED = re.compile(rb"(?:</f>|<f[^>]{0,200}/>)\s*(?:</c>|<v\s*/>|<v></v>)")
_EMPTY_TEXT_RESULT = re.compile(rb't="str"[^>]{0,200}>\s*<f')


class FileError(ValueError):
    """The file as a whole can't be used. The text names the cause."""


class Broken(str):
    """A cell that holds a spreadsheet's error, such as #N/A."""


class WithUnit(Decimal):
    """A number that its cell's format shows with a unit or a currency."""

    unit = ""


Cell = str | Decimal | bool | date | time | timedelta
Row = tuple[int, list[Cell]]  # its number as a spreadsheet shows it, and its cells


class Grid(NamedTuple):
    """One way to read the file: a sheet, or the text with one delimiter. Empty rows are left out."""

    name: str
    rows: Iterator[Row]
    delimiter: str | None = None


def grids(content: bytes) -> list[Grid]:
    if len(content) > MOST_BYTES:
        raise FileError(_("The file is larger than 10 MB."))
    if content.startswith(b"PK\x03\x04"):
        return _sheets(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(
            _("This is an old or password-protected Excel file. Save it as XLSX or CSV, without a password.")
        )
    text, first_row, delimiters = decode(content), 1, DELIMITERS
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        # Spreadsheets hide that line, but an editor shows it, and so it counts.
        text, first_row, delimiters = text[declared.end() :], 2, declared[1]
        if delimiters == '"':
            raise FileError(_("The sep= line names no usable separator."))
    return [Grid("", _text_rows(text, delimiter, first_row), delimiter) for delimiter in delimiters]


def decode(content: bytes) -> str:
    encoding = next((name for bom, name in _BOMS if content.startswith(bom)), None)
    head = content[:400]
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
        if "\0" in text or content.startswith(b"%PDF"):
            raise FileError(_("This is neither a CSV nor an XLSX file.")) from None
        if encoding or "\ufffd" in text or _OTHER_CODE_PAGE.search(text):
            raise FileError(
                _("The text is not in UTF-8, UTF-16 or Windows-1252. Save it as “CSV UTF-8”.")
            ) from None
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        raise FileError(_("This is neither a CSV nor an XLSX file."))
    return text


def _text_rows(text: str, delimiter: str, first_row: int) -> Iterator[Row]:
    # Blanks after a closing quote are harmless, and would otherwise stop the strict reader.
    text = re.sub(rf'" {{1,80}}(?=[{re.escape(delimiter)}\r\n]|\Z)', '"', text) if delimiter != " " else text
    number = first_row - 1
    try:
        for number, cells in enumerate(
            csv.reader(
                io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
            ),
            first_row,
        ):
            if any(cleaned := [_text_cell(cell) for cell in cells[:MOST_COLUMNS]]):
                yield number, list(cleaned)
    except csv.Error:
        raise FileError(
            _("Row %d has a quotation mark that is not closed, or a cell that is too long.") % (number + 1)
        ) from None


def _text_cell(cell: str) -> str:
    cell = _trimmed(cell)
    if len(cell) > 2 and cell.startswith('="') and cell.endswith('"'):  # how some programs keep 0017 as text
        return cell[2:-1]
    return cell[1:].strip() if re.match(r"'[ ']*[-=+@]", cell) else cell


def _trimmed(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\u200b", "").strip()


def _sheets(content: bytes) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            # Reading stops at the declared size, so a file that lies about it gains nothing.
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
                raise FileError(_("Unpacked, the file is larger than 100 MB."))
            if "xl/workbook.xml" not in archive.namelist():
                raise FileError(_("This is neither a CSV nor an XLSX file."))
            for name in archive.namelist():
                xml = archive.read(name) if name.startswith("xl/worksheets/") else b""
                if len(_UNCALCULATED.findall(xml)) > len(_EMPTY_TEXT_RESULT.findall(xml)):
                    raise FileError(
                        _("The file has formulas without results. Open and save it in a spreadsheet program.")
                    )
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that don't matter here
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except FileError:
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, the XML parser or openpyxl
        raise FileError(_("The XLSX file is damaged.")) from error
    return [
        Grid(sheet.title, _sheet_rows(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible"
    ]


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # writers get them wrong
    try:
        rows: Iterable[tuple[Any, ...]] = sheet.iter_rows()
        for number, row in enumerate(rows, 1):
            if number > 1_048_576:
                raise OverflowError
            cells = [_sheet_cell(cell) for cell in row[:MOST_COLUMNS]]
            if any(cell != "" for cell in cells):
                yield number, cells
    except Exception as error:
        raise FileError(_("The XLSX file is damaged.")) from error


def _sheet_cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return Broken(value) if cell.data_type == "e" else _trimmed(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    # Fifteen digits are all that a spreadsheet shows; the rest is the noise of its arithmetic.
    number, layout = Decimal(f"{value:.15g}"), cell.number_format or ""
    if re.fullmatch("00+", layout) and number == number.to_integral():
        return f"{number:0{len(layout)}f}"  # shown as 0017
    if layout.endswith("%"):
        return f"{number * 100:f}%"
    if unit := _unit_in(layout):
        number = WithUnit(number)
        number.unit = unit
    return number


@functools.lru_cache(100)
def _unit_in(layout: str) -> str:
    r"""
    >>> [_unit_in(layout) for layout in ('0.0 "kN"', "[$CHF-807] #,##0.00", r"#,##0\ €", '0.0,"kN"', "0.00")]
    ['kN', 'CHF', '€', '', '']
    """
    positive = re.sub(r"[_*].", "", layout[:255].partition(";")[0])
    if re.search(r"[0#],(?![0#])", positive):  # it shows thousands, so the unit is not that of the number
        return ""
    pieces = re.findall(r'\[\$([^]-]*)[^]]*]|"([^"]*)"|\\(.)|([€£¥])', positive)
    unit = "".join("".join(piece) for piece in pieces).strip(" ()-\u00a0")
    # The built-in currency formats say $ and show whatever the reader's currency is.
    return "" if unit == "$" and "[$" not in positive else unit


class TableFile(forms.FileField):
    """Cleans to the file's bytes, or to None."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"}), **kwargs)

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        if not (upload := super().clean(data, initial)):
            return None
        if upload.size > MOST_BYTES:
            raise forms.ValidationError(_("The file is larger than 10 MB."))
        return bytes(upload.read())
