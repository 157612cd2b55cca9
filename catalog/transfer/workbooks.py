"""The sheets of an XLSX file, with each number as its format shows it."""

import functools
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from catalog.transfer import other_workbooks
from catalog.transfer.cells import (
    MB,
    MOST_COLUMNS,
    Broken,
    Cell,
    FileError,
    Grid,
    Limits,
    Row,
    too_much,
    trimmed,
)
from catalog.transfer.number_formats import apply_format

MOST_SHEETS = 100
_SLOW_ELEMENT = 12  # what a style or a name costs, in cells
_UNCALCULATED = re.compile(rb"(?:</f>|<f[^>]{0,200}/>)\s*(?:</c>|<v\s*/>|<v></v>)")
_EMPTY_TEXT_RESULT = re.compile(rb't="str"[^>]{0,200}>\s*<f')
# Libraries that cannot calculate store 0, and ask the spreadsheet program to calculate on opening.
_ZERO_RESULT = re.compile(rb"(?:</f>|<f[^>]{0,200}/>)\s*<v>0</v>")
_TO_BE_CALCULATED = re.compile(rb"fullCalcOnLoad=[\"'](1|true)")
_FORMULA_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=\s)[^<>]{0,200}?\br=["']([A-Z]+\d+)[^<>]{0,200}>\s*<(?:\w+:)?f[\s>/]"""
)
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"


def sheets(content: bytes, limits: Limits) -> list[Grid]:
    """Of any workbook that is a ZIP archive. What openpyxl cannot read is left to calamine."""
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            is_usual_xlsx = _inspect(archive, limits)
    except FileError:
        raise
    except Exception as error:  # a damaged archive fails in zipfile or in zlib
        if b"opendocument" in content[:100]:
            raise FileError(_("The workbook is damaged, or the file is no workbook.")) from error
        raise FileError(_("The XLSX file is damaged.")) from error
    book = None
    if is_usual_xlsx:
        # It warns about styles and extensions that don't matter here, and fails on some in any way.
        with warnings.catch_warnings(action="ignore"), suppress(Exception):
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    if book is None or not book.worksheets:
        return other_workbooks.sheets(content, limits)
    scan = _Scan(content, limits)
    return [
        Grid(sheet.title, scan.rows(sheet))
        if sheet.sheet_state == "visible"
        else Grid(sheet.title, iter(()), hidden=True)
        for sheet in book.worksheets
    ]


def _inspect(archive: zipfile.ZipFile, limits: Limits) -> bool:
    """All that can be told from the bytes, before any of it is parsed. True if it is one for openpyxl."""
    # Reading stops at the declared size, so a file that lies about it gains nothing.
    if sum(entry.file_size for entry in archive.infolist()) > limits.unpacked:
        raise FileError(_("Unpacked, the file is larger than %d MB.") % (limits.unpacked // MB))
    entries = {_usual_name(entry): entry for entry in archive.infolist()}
    if "xl/workbook.xml" not in entries:
        if not {"xl/workbook.bin", "content.xml"} & entries.keys():
            raise FileError(_("This is neither a CSV nor an XLSX file."))
        return False
    workbook, cost = archive.read(entries["xl/workbook.xml"]), 0
    sheet_count = len(re.findall(rb"[<:]sheet\s", workbook))
    sheet_files = {name for name in entries if name.startswith("xl/worksheets/")}
    if sheet_count > min(MOST_SHEETS, len(sheet_files) + 10):
        raise too_much()
    for entry in archive.infolist():
        xml, name = archive.read(entry), _usual_name(entry)
        is_sheet = name in sheet_files
        weight = 1 if is_sheet else 2 if "sharedstrings" in name else _SLOW_ELEMENT
        is_parsed = not name.startswith(("xl/media/", "xl/drawings/", "xl/theme/", "xl/calcchain"))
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
    return _STRICT not in workbook and "xl/workbook.xml" in archive.namelist()


def _usual_name(entry: zipfile.ZipInfo) -> str:
    return entry.filename.replace("\\", "/").lower()


class _Scan:
    """One count for all sheets. A far-off cell brings all the empty ones before it."""

    def __init__(self, content: bytes, limits: Limits) -> None:
        self.content, self.limits = content, limits
        self.lines, self.cells = limits.lines, limits.cells

    def rows(self, sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # writers get them wrong
        done = 0
        try:
            with zipfile.ZipFile(io.BytesIO(self.content)) as archive:
                # openpyxl gives either a formula or its result, and does not say which cells have one.
                formulas = {
                    place.decode() for place in _FORMULA_CELL.findall(archive.read(sheet._worksheet_path))
                }
            for number, row in enumerate(sheet.iter_rows(), 1):
                self.lines, self.cells = self.lines - 1, self.cells - len(row)
                if min(self.lines, self.cells) < 0:
                    raise too_much()
                cells, done = [_cell(cell, formulas) for cell in row[:MOST_COLUMNS]], number
                if any(cell != "" for cell in cells):
                    yield number, cells
        except FileError:
            raise
        except Exception as error:  # in zlib, the XML parser or openpyxl
            if sheet.title not in self._by_calamine:
                raise FileError(_("The XLSX file is damaged.")) from error
            yield from (row for row in self._by_calamine[sheet.title].rows if row[0] > done)

    @functools.cached_property
    def _by_calamine(self) -> dict[str, Grid]:
        try:
            return {grid.name: grid for grid in other_workbooks.sheets(self.content, self.limits)}
        except FileError:
            return {}


def _cell(cell: Any, formulas: set[str]) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        # Excel writes control characters as _x000D_.
        text = re.sub("_x(00[01][0-9A-F]|005F)_", lambda escape: chr(int(escape[1], 16)), value)
        return Broken(value) if cell.data_type == "e" else trimmed(text)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return value
    if not math.isfinite(value):
        return Broken("#NUM!")
    return apply_format(value, cell.number_format or "", bool(formulas) and cell.coordinate in formulas)
