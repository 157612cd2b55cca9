"""From a file's bytes to grids of cells, however it was saved."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.transfer import other_workbooks, workbooks
from catalog.transfer.cells import (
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
from catalog.transfer.code_pages import decode

__all__ = [
    "MOST_COLUMNS",
    "Broken",
    "Cell",
    "FileError",
    "Grid",
    "Limits",
    "Row",
    "TableFile",
    "WithUnit",
    "decode",
    "grids",
]

FOR_ADMINS = Limits()
MOST_BYTES = FOR_ADMINS.size
DELIMITERS = "\t;,|"

_ENDINGS = ".csv,.tsv,.txt,.md,.xlsx,.xlsm,.xls,.xlsb,.ods"
_FENCE = re.compile(
    r"\A```\w*(?=[\r\n])|(?<=[\r\n])```\s{0,9}\Z"
)  # around a table that was copied from a chat
_MARKDOWN_RULE = re.compile(r"(?=.*\|)(?=.*-)[ |:-]{3,2000}")


def grids(content: bytes, limits: Limits = FOR_ADMINS, with_hidden: bool = False) -> list[Grid]:
    limits.require_size(len(content))
    for start, read in ((b"PK\x03\x04", workbooks.sheets), (b"\xd0\xcf\x11\xe0", other_workbooks.sheets)):
        if content.startswith(start):
            return [sheet for sheet in read(content, limits) if with_hidden or not sheet.hidden]
    text, first_row, delimiters = decode(content), 1, DELIMITERS
    if (
        max(text.count("\n"), text.count("\r")) > limits.lines
        or sum(map(text.count, DELIMITERS)) > limits.cells
    ):
        raise too_much()
    text = _FENCE.sub("", text)
    if "|" in text and (tables := _markdown_tables(text)):
        return tables
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        # Spreadsheets hide that line, but an editor shows it, and so it counts.
        text, first_row, delimiters = text[declared.end() :], 2, declared[1]
        if delimiters == '"':
            raise FileError(str(_("The sep= line names no usable separator.")))
    return [Grid("", _text_rows(text, delimiter, first_row), delimiter) for delimiter in delimiters]


def _markdown_tables(text: str) -> list[Grid]:
    """Tables with the same header count as one, and the prose between them is left out."""
    lines, tables, rows = text.splitlines(), dict[tuple[Cell, ...], list[Row]](), None
    for number, line in enumerate(lines, 1):
        if "|" not in line:
            rows = None
        elif number > 1 and len(line) < 2000 and _MARKDOWN_RULE.fullmatch(line.strip()):
            header = _markdown_cells(lines[number - 2])
            rows = tables.setdefault(tuple(header), [(number - 1, header)])
        elif rows is not None and any(cells := _markdown_cells(line)):
            rows.append((number, cells))
    return [Grid(_("the table in row %d") % rows[0][0], iter(rows)) for rows in tables.values()]


def _markdown_cells(line: str) -> list[Cell]:
    cells = re.split(r"(?<!\\)\|", re.sub(r"^\s*\||(?<!\\)\|\Z", "", line.rstrip()))[:MOST_COLUMNS]
    unlinked = (re.sub(r"\[([^][]{1,200})]\([^()]{0,500}\)", r"\1", cell) for cell in cells)
    return [trimmed(re.sub(r"\\([|*_+-])|\*\*|`", lambda mark: mark[1] or "", cell)) for cell in unlinked]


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
    cell = trimmed(cell)
    if len(cell) > 2 and cell.startswith('="') and cell.endswith('"'):  # how some programs keep 0017 as text
        return cell[2:-1]
    return cell[1:].strip() if re.match(r"'[ ']*[-=+@]", cell) else cell


class TableFile(forms.FileField):
    """Cleans to the file's bytes, or to None."""

    def __init__(self, limits: Limits = FOR_ADMINS, **kwargs: Any) -> None:
        kwargs.setdefault("help_text", _("XLS, XLSB and ODS files are read too."))
        super().__init__(widget=forms.FileInput({"accept": _ENDINGS}), **kwargs)
        self.limits = limits

    def clean(self, data: Any, initial: Any = None) -> bytes | None:
        if not (upload := super().clean(data, initial)):
            return None
        try:
            self.limits.require_size(upload.size)
        except FileError as error:
            raise forms.ValidationError(str(error)) from None
        return bytes(upload.read())
