"""The sheets of XLS, XLSB, ODS and the XLSX files that openpyxl cannot read. Their formats stay unknown."""

import json
import os
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from pathlib import Path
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
    Unformatted,
    too_much,
    trimmed,
)

_PROGRAM = Path(__file__).with_name("calamine_process.py")
_KINDS: dict[str, Any] = {
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
    "time": time.fromisoformat,
    "timedelta": lambda seconds: timedelta(seconds=seconds),
    "error": Broken,
}


def sheets(content: bytes, limits: Limits) -> list[Grid]:
    answer = _ask_calamine(content, limits)
    if answer.get("fault") == "size":
        raise too_much()
    if answer.get("fault") == "password":
        raise FileError(_("The workbook has a password. Save it without one."))
    if "fault" in answer:
        raise FileError(_("The workbook is damaged, or the file is no workbook."))
    grids = []
    for sheet in answer["sheets"]:
        rows = ((number, [_cell(value) for value in values]) for number, values in sheet["rows"])
        filled = (row for row in rows if any(cell != "" for cell in row[1]))
        grids.append(Grid(sheet["name"], filled, hidden=sheet["hidden"], formats_unknown=True))
    return grids


def _ask_calamine(content: bytes, limits: Limits) -> dict[str, Any]:
    memory, cpu_seconds = 96 * MB + 4 * limits.unpacked, 2 + limits.cells // 150_000
    figures = (memory, cpu_seconds, limits.lines, limits.cells, MOST_COLUMNS, limits.unpacked // 4)
    try:
        ended = subprocess.run(
            [sys.executable, "-P", _PROGRAM, *map(str, figures)],
            input=content,
            capture_output=True,
            timeout=cpu_seconds + 25,
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        return {"fault": "size"}
    if ended.returncode < 0 or b"MemoryError" in ended.stderr:  # it ran out of memory or of time
        return {"fault": "size"}
    if ended.returncode:  # not the file's doing
        raise RuntimeError(f"The workbook reader did not start: {ended.stderr.decode(errors='replace')}")
    return dict(json.loads(ended.stdout))


def _cell(value: Any) -> Cell:
    if isinstance(value, list):
        cell: Cell = _KINDS[value[0]](value[1])
        return cell
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, bool):
        return value
    number = Unformatted(f"{value:.15g}")
    return number if number.is_finite() else Broken("#NUM!")
