"""The sheets of an XLSX file, with each number as its format shows it."""

import functools
import io
import operator
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from catalog.transfer.cells import (
    MB,
    MOST_COLUMNS,
    Broken,
    Cell,
    FileError,
    Grid,
    Limits,
    Row,
    WithUnit,
    too_much,
    trimmed,
)

MOST_SHEETS = 100
_SLOW_ELEMENT = 12  # what a style or a name costs, in cells
_UNCALCULATED = re.compile(rb"(?:</f>|<f[^>]{0,200}/>)\s*(?:</c>|<v\s*/>|<v></v>)")
_EMPTY_TEXT_RESULT = re.compile(rb't="str"[^>]{0,200}>\s*<f')
# Libraries that cannot calculate store 0, and ask the spreadsheet program to calculate on opening.
_ZERO_RESULT = re.compile(rb"(?:</f>|<f[^>]{0,200}/>)\s*<v>0</v>")
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](1|true)")
_LITERAL = r'"[^"]*"|\\.|[_*].|\[[^]]*]'
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


def sheets(content: bytes, limits: Limits) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _inspect(archive, limits)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions that don't matter here
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    except FileError:
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, the XML parser or openpyxl
        raise FileError(_("The XLSX file is damaged.")) from error
    scan = _Scan(limits)
    return [
        Grid(sheet.title, scan.rows(sheet)) for sheet in book.worksheets if sheet.sheet_state == "visible"
    ]


def _inspect(archive: zipfile.ZipFile, limits: Limits) -> None:
    """All that can be told from the bytes, before any of it is parsed."""
    # Reading stops at the declared size, so a file that lies about it gains nothing.
    if sum(entry.file_size for entry in archive.infolist()) > limits.unpacked:
        raise FileError(_("Unpacked, the file is larger than %d MB.") % (limits.unpacked // MB))
    if "xl/workbook.xml" not in archive.namelist():
        raise FileError(_("This is neither a CSV nor an XLSX file."))
    workbook, cost = archive.read("xl/workbook.xml"), 0
    sheet_count = len(re.findall(rb"[<:]sheet\s", workbook))
    sheet_files = {
        entry.filename for entry in archive.infolist() if entry.filename.startswith("xl/worksheets/")
    }
    if sheet_count > min(MOST_SHEETS, len(sheet_files) + 10):
        raise too_much()
    for entry in archive.infolist():
        xml, is_sheet = archive.read(entry), entry.filename in sheet_files
        weight = 1 if is_sheet else 2 if "sharedStrings" in entry.filename else _SLOW_ELEMENT
        is_parsed = not entry.filename.startswith(("xl/media/", "xl/drawings/", "xl/theme/", "xl/calcChain"))
        if (
            cost := cost + (weight if is_parsed else 1) * (xml.count(b"<") - xml.count(b"</"))
        ) > limits.cells:
            raise too_much()
        if is_sheet and (
            len(_UNCALCULATED.findall(xml)) > len(_EMPTY_TEXT_RESULT.findall(xml))
            or (_ZERO_RESULT.search(xml) and _TO_BE_CALCULATED.search(workbook))
        ):
            raise FileError(
                _("The file has formulas without results. Open and save it in a spreadsheet program.")
            )


class _Scan:
    """One count for all sheets. A far-off cell brings all the empty ones before it."""

    def __init__(self, limits: Limits) -> None:
        self.lines, self.cells = limits.lines, limits.cells

    def rows(self, sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # writers get them wrong
        try:
            for number, row in enumerate(sheet.iter_rows(), 1):
                self.lines, self.cells = self.lines - 1, self.cells - len(row)
                if min(self.lines, self.cells) < 0:
                    raise too_much()
                cells = [_cell(cell) for cell in row[:MOST_COLUMNS]]
                if any(cell != "" for cell in cells):
                    yield number, cells
        except FileError:
            raise
        except Exception as error:
            raise FileError(_("The XLSX file is damaged.")) from error


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        # Excel writes control characters as _x000D_.
        text = re.sub("_x(00[01][0-9A-F]|005F)_", lambda escape: chr(int(escape[1], 16)), value)
        return Broken(value) if cell.data_type == "e" else trimmed(text)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    # Fifteen digits are all that a spreadsheet shows; the rest is the noise of its arithmetic.
    number, layout = Decimal(f"{value:.15g}"), _section(cell.number_format or "", value)
    if re.fullmatch("00+", layout) and number == number.to_integral():
        return f"{number:0{len(layout)}f}"  # shown as 0017
    # A bare % multiplies by 100. One in quotes or after a backslash is only printed.
    if signs := re.sub(_LITERAL, "", layout).count("%"):
        return f"{number * 100**signs:f}%"
    if unit := _unit_in(layout):
        number = WithUnit(number)
        number.unit = unit
    return number


def _section(layout: str, value: float) -> str:
    """Of a format's sections, the one that shows this number.

    >>> [_section('0%;(0);"a;b"', value) for value in (1, -1, 0)], _section("[<1]0%;0", 19)
    (['0%', '(0)', '"a;b"'], '0')
    """
    if ";" not in layout:
        return layout[:255]
    sections = _sections(layout[:255])
    conditions = [re.search(r"\[(<>|[<>]=?|=)(-?[0-9]+(?:\.[0-9]+)?)]", section) for section in sections]
    if not any(conditions):
        return sections[1 if value < 0 and sections[1:] else 2 if value == 0 and sections[2:] else 0]
    met = (
        s
        for s, c in zip(sections, conditions, strict=True)
        if not c or _COMPARISONS[c[1]](value, float(c[2]))
    )
    return next(met, "")


@functools.lru_cache(100)
def _sections(layout: str) -> list[str]:
    found = [""]
    for piece in re.findall(f"{_LITERAL}|.", layout):
        found = [*found, ""] if piece == ";" else [*found[:-1], found[-1] + piece]
    return found


@functools.lru_cache(100)
def _unit_in(layout: str) -> str:
    r"""
    >>> [_unit_in(layout) for layout in ('0.0 "kN"', "[$CHF-807] #,##0.00", r"#,##0\ €", '0.0,"kN"', "0.00")]
    ['kN', 'CHF', '€', '', '']
    """
    shown = re.sub(r"[_*].", "", layout)
    if re.search(r"[0#],(?![0#])", shown):  # it shows thousands, so the unit is not that of the number
        return ""
    pieces = re.findall(r'\[\$([^]-]*)[^]]*]|"([^"]*)"|\\(.)|([€£¥])', shown)
    unit = "".join("".join(piece) for piece in pieces).strip(" ()-\u00a0")
    # The built-in currency formats say $ and show whatever the reader's currency is.
    return "" if unit == "$" and "[$" not in shown else unit
