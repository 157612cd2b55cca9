"""Reads a workbook with calamine, as a program of its own: the file on stdin, its cells as JSON on stdout.

Calamine builds each sheet whole, empty cells and all, and aborts its process when memory runs out. A file of
one kilobyte can ask it for gigabytes. So it runs apart from the server, and nothing of Raceway is imported.
"""

import io
import json
import re
import resource
import struct
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time, timedelta
from typing import Any

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ANY_ERROR = "#ERROR"
_MOST_SHEETS = 100
# The records BOOLERR and FORMULA of [MS-XLS], where they hold an error.
_XLS_ERRORS = (
    re.compile(rb"\x05\x02\x08\x00(.{4})..(.)\x01", re.DOTALL),
    re.compile(rb"\x06\x00..(.{4})..\x02.(.)...\xff\xff", re.DOTALL),
)
_XLSB_ROW, _XLSB_ERRORS = 0, (3, 11)  # BrtRowHdr; BrtCellError and BrtFmlaError

_Error = tuple[tuple[int, int], str]  # row and column from 0, and the error's name


def _errors_in(content: bytes) -> Iterator[_Error]:
    """Calamine gives an error as an empty cell, which an import would take for "none"."""
    if not content.startswith(b"PK"):
        for found in (found for pattern in _XLS_ERRORS for found in pattern.finditer(content)):
            if found[2][0] in _ERRORS:
                yield struct.unpack("<HH", found[1]), _ERRORS[found[2][0]]
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for entry in archive.infolist():
            name = entry.filename.replace("\\", "/").lower()
            if name == "content.xml":
                yield from _errors_in_ods(archive.read(entry))
            elif re.search(r"worksheets/[^/]+\.xml\Z", name):
                yield from _errors_in_xlsx(archive.read(entry))
            elif re.search(r"worksheets/(?!binaryindex)[^/]+\.bin\Z", name):
                yield from _errors_in_xlsb(archive.read(entry))


def _errors_in_xlsx(xml: bytes) -> Iterator[_Error]:
    row = column = -1
    for tag in re.finditer(rb"<(?:\w+:)?(row|c)(\s[^<>]*)?/?>", xml):
        place = re.search(rb"""\sr=["']([A-Z]*)(\d+)""", tag[2] or b"")
        if tag[1] == b"row":
            row, column = int(place[2]) - 1 if place else row + 1, -1
            continue
        column += 1
        if place:
            column = sum((letter - 64) * 26**power for power, letter in enumerate(place[1][::-1])) - 1
        if re.search(rb"""\st=["']e["']""", tag[2] or b""):
            name = re.search(rb"v>(#[A-Z/0!?]+)<", xml[tag.end() : tag.end() + 1000])
            yield (row, column), name[1].decode() if name else _ANY_ERROR


def _errors_in_ods(xml: bytes) -> Iterator[_Error]:
    row = next_row = column = 0
    for tag in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?/?>", xml):
        attributes = tag[2] or b""
        repeated = re.search(rb'-repeated="(\d+)', attributes)
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            next_row = 0
        elif tag[1] == b"table-row":
            row, next_row, column = next_row, next_row + count, 0
        else:
            if b'value-type="error"' in attributes:
                places = ((r, c) for r in range(row, next_row) for c in range(column, column + count))
                yield from ((place, _ANY_ERROR) for place in places)
            column += count


def _errors_in_xlsb(records: bytes) -> Iterator[_Error]:
    stream, row = io.BytesIO(records), 0

    def number() -> int:
        value = shift = 0
        while (byte := stream.read(1)) and byte[0] & 128 and shift < 21:
            value, shift = value | (byte[0] & 127) << shift, shift + 7
        return value | int.from_bytes(byte) << shift

    while stream.tell() < len(records):
        kind, body = number(), stream.read(number())
        if kind == _XLSB_ROW:
            row = int.from_bytes(body[:4], "little")
        elif kind in _XLSB_ERRORS:
            yield (row, int.from_bytes(body[:4], "little")), _ERRORS.get(body[8], _ANY_ERROR)


def _written(cell: object) -> object:
    """What JSON has no type for is a pair of its kind and its value."""
    if isinstance(cell, date | time):
        return [type(cell).__name__, cell.isoformat()]
    return ["timedelta", cell.total_seconds()] if isinstance(cell, timedelta) else cell


def _read(content: bytes, lines: int, cells: int, columns: int, characters: int) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    if len(book.sheets_metadata) > _MOST_SHEETS:
        raise MemoryError
    # They are not told apart by sheet: at worst an empty cell is refused for an error on another one.
    errors = dict(_errors_in(content))
    for index, about in enumerate(book.sheets_metadata):
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        rows: list[object] = []
        hidden = about.visible != SheetVisibleEnum.Visible
        sheets.append({"name": about.name, "hidden": hidden, "rows": rows})
        if hidden or (end := (sheet := book.get_sheet_by_index(index)).end) is None:
            continue
        lines, cells = lines - (end[0] + 1), cells - (end[0] + 1) * (end[1] + 1)
        if min(lines, cells) < 0:
            raise MemoryError
        for row, values in enumerate(sheet.to_python(skip_empty_area=False)):
            written = [
                ["error", errors[row, column]] if value == "" and (row, column) in errors else _written(value)
                for column, value in enumerate(values[:columns])
            ]
            while written and written[-1] == "":
                written.pop()
            if (characters := characters - sum(len(v) for v in written if isinstance(v, str))) < 0:
                raise MemoryError
            if written:
                rows.append([row + 1, written])
    return {"sheets": sheets}


def _main() -> None:
    memory, seconds, *limits = map(int, sys.argv[1:])
    for kind, most in (
        (resource.RLIMIT_AS, memory),
        (resource.RLIMIT_CPU, seconds),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # a tighter limit is in force, or the system has no such limit
            resource.setrlimit(kind, (most, most))
    from python_calamine import PasswordError

    try:
        answer = json.dumps(_read(sys.stdin.buffer.read(), *limits))
    except BaseException as error:  # a Rust panic is no Exception
        too_much = isinstance(error, MemoryError) or "limit exceeded" in str(error)
        fault = "size" if too_much else "password" if isinstance(error, PasswordError) else "damaged"
        answer = json.dumps({"fault": fault})
    sys.stdout.write(answer)


if __name__ == "__main__":
    _main()
