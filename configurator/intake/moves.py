"""The numbered parameters of a cycle (move1_to, …, move12_dwell), also as rows pasted from a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, repeat, takewhile
from typing import Any

from django import forms

from catalog.numbers import NumberError
from configurator.intake.masses_and_forces import MAX_LENGTH_MM
from configurator.mechanics.moves import Move
from configurator.model.application import Application
from configurator.notation import quantities as q
from configurator.notation.fields import AccelerationField, QuantityField, refuse
from configurator.notation.text import Joined, Quantity, Text, Words

MOST = 12
PARTS = ("to", "speed", "acceleration", "dwell")
ALL_FIRST_FIELDS = [f"move{number}_to" for number in range(1, MOST + 1)]
HEADINGS = (Text("Ends at"), Text("Speed"), Text("Acceleration"), Text("Dwell"))

_NAME = re.compile(rf"move(1[0-2]|[1-9])_(?:{'|'.join(PARTS)})")
_HEADING_WORDS = (
    r"(to|ends?( at)?|pos(ition)?|target|x|ziel\w*|nach|ende\w*( bei)?)\b",
    r"(v|speed|velocity|feed|geschw\w*|vorschub)\b",
    r"(a|acc\w*|ramp\w*|beschl\w*)\b",
    r"(dwell|pause|wait\w*|halt\w*|verweil\w*|warte\w*|stillstand\w*)\b",
)
_DECELERATION = "deceleration"
_DECELERATION_WORDS = r"(dec(el\w*)?|verzöger\w*|verzoeger\w*|brems\w*)\b"
# The unit at the end of a name such as velocity_mm_s or acceleration_m_per_s2.
_SNAKE_UNIT = (
    r"_(?:in_(?=[cmuµg]|s\Z|sec\Z))?(ms|min|mm|cm|m|um|µm|in|inch|s|sec|g)"
    r"(?:_?(?:per_|p)?(s|sec|min)(_?2|²)?)?\Z"
)
_NO_ROW = r"[ \t;,]*|```\w*|\W?sep=.\W*"
_TOTAL = r"(total|sum|summe|gesamt):?"
_RAMP_TIME = r"ramp|time|zeit|dauer"
_LABEL_WORDS = (
    r"(#|no|nr|n|id|index|(move|step|pos(ition)?)[ .-]*(no|nr|number|id)|move|step|name|label|comment|note"
    r"|bewegung|schritt|bemerkung|kommentar)?\.?\Z"
)


class PasteError(ValueError):
    pass


def numbers_in(names: Iterable[str]) -> list[int]:
    return sorted({int(match[1]) for name in names if (match := _NAME.fullmatch(name))})


def names(number: int) -> list[str]:
    return [f"move{number}_{part}" for part in PARTS]


def fields(number: int) -> dict[str, forms.Field]:
    to, speed, acceleration, dwell = (
        Text("Move {number}: {what}", number=number, what=heading) for heading in HEADINGS
    )
    made = [
        QuantityField(to, q.LENGTH, MAX_LENGTH_MM, lowest=0),
        QuantityField(speed, q.SPEED, 100),
        AccelerationField(acceleration),
        QuantityField(dwell, q.SECONDS, 1e6, lowest=0),
    ]
    for field, symbol in zip(made, "xvat", strict=True):
        field.symbol = symbol
    return dict(zip(names(number), made, strict=True))


def clean(form: forms.Form, numbers: list[int], given: Mapping[str, Any]) -> dict[int, Move]:
    moves = {}
    for number in numbers:
        to, speed, acceleration, dwell = own = names(number)
        if to in given:
            moves[number] = Move(given[to], given.get(speed), given.get(acceleration), given.get(dwell, 0))
        elif to not in form.errors and any(name in given for name in own):
            form.add_error(to, refuse(Text("Enter where the move ends."), "required"))
    return moves


def describe(application: Application) -> Iterator[tuple[Words, Words]]:
    for number, move in application.moves.items():
        figures = zip(move[1:], ("m/s", "m/s²"), strict=False)
        parts: list[Words] = [Text("to {position:mm}", position=move.to_mm)]
        parts += [Quantity(value, unit) for value, unit in figures if value]
        parts += [Text("then {time:s} still", time=move.dwell_s)] if move.dwell_s else []
        yield Text("Move {number}", number=number), Joined(parts, ", ")


def pasted(text: str) -> dict[str, str]:
    """Cells as parameters. They are read as figures by the form, which shows a fault at its own field."""
    lines = [line for line in text.replace("\0", "").splitlines() if not re.fullmatch(_NO_ROW, line)]
    if not lines:
        raise PasteError(Text("Paste one row for each move."))
    columns, rows = _read_table(lines)
    parts = [part for part, _unit in columns if part]
    if "to" not in parts or len(parts) != len(set(parts)):
        raise PasteError(Text("One column must say where each move ends, and no heading may stand twice."))
    if not 0 < len(rows) <= MOST:
        raise PasteError(
            Text("A cycle has 1 to {most} moves, but these are {count}.", most=MOST, count=len(rows))
        )
    found = {}
    for number, row in enumerate(rows, 1):
        if any(row[len(columns) :]):
            raise PasteError(Text("Row {number} has more cells than there are columns.", number=number))
        if any(re.fullmatch(_TOTAL, cell, re.IGNORECASE) for cell in row):
            raise PasteError(Text("Row {number} looks like a total. Remove it.", number=number))
        found[f"move{number}_to"] = ""
        for (part, unit), cell in zip(columns, row, strict=False):
            standing = part not in ("to", "dwell") and re.fullmatch(r"0+([.,]0*)?", cell)
            if part and cell and not standing:
                found[f"move{number}_{part}"] = f"{cell} {unit}".strip() if cell[-1].isdigit() else cell
        braking = found.pop(f"move{number}_{_DECELERATION}", "").lstrip("-−")
        if braking and not _is_same_figure(braking, found.setdefault(f"move{number}_acceleration", braking)):
            cause = Text(
                "Row {number} has another deceleration than acceleration, but a move takes one figure "
                "for both. Give the harder one.",
                number=number,
            )
            raise PasteError(cause)
    return found


def _read_table(lines: list[str]) -> tuple[list[tuple[str, str]], list[list[str]]]:
    """Each column's part and unit, and the rows under the header. A title above that is passed over."""
    # A lone comma between digits is a decimal mark; only a header shows that commas part the cells.
    has_header = not re.search(r"^\W*\d", lines[0])
    separator = next((mark for mark in "\t;" if mark in "".join(lines)), "," if has_header else "\t")
    if separator == "," and _is_header([lines[0]]) and "," not in lines[0]:
        separator = "\t"
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=separator)]
    if not has_header:
        return [(part, "") for part in PARTS], rows
    above_figures = takewhile(lambda row: not re.match(r"\W*\d", "".join(row)), rows[:20])
    start = next((index for index, row in enumerate(above_figures) if _is_header(row)), 0)
    columns, rows = list(map(_column, rows[start])), rows[start + 1 :]
    if rows and _is_units_row(rows[0], columns):
        units = chain((cell.strip("[]()") for cell in rows.pop(0)), repeat(""))
        columns = [(part, own or unit) for (part, unit), own in zip(columns, units, strict=False)]
    return columns, rows


def _is_header(row: list[str]) -> bool:
    try:
        return "to" in [part for part, _unit in map(_column, row)]
    except PasteError:
        return False


def _is_units_row(row: list[str], columns: list[tuple[str, str]]) -> bool:
    cells = {part: cell.strip("[]()") for (part, _unit), cell in zip(columns, row, strict=False)}
    return cells.get("to", "").lower() in ("mm", *q.LENGTH.factors)


def _is_same_figure(one: str, other: str) -> bool:
    for dimension in (q.ACCELERATION, q.SECONDS):
        with suppress(NumberError):
            return q.read(one, dimension, ".") == q.read(other, dimension, ".")
    return one == other


def _in_words(heading: str) -> str:
    """
    >>> _in_words("velocity_mm_s"), _in_words("ramp_time_ms"), _in_words("accel_m_per_s2")
    ('velocity (mm/s)', 'ramp time (ms)', 'accel (m/s2)')
    """
    is_name = re.fullmatch(r"[\w ]+", heading)
    if not (is_name and (unit := re.search(_SNAKE_UNIT, heading.replace(" ", "_"), re.IGNORECASE))):
        return heading.replace("_", " ")
    per_time = f"/{unit[2].lower().removesuffix('ec')}{'2' if unit[3] else ''}" if unit[2] else ""
    return f"{heading[: unit.start()].replace('_', ' ')} ({unit[1]}{per_time})"


def _column(heading: str) -> tuple[str, str]:
    """Its part, or none for a column of labels, and the unit in its heading."""
    name, unit = (*re.split(r"\s*[(\[,]\s*|\s+in\s+", _in_words(heading).rstrip(")] "), maxsplit=1), "")[:2]
    if re.match(_LABEL_WORDS, name, re.IGNORECASE):
        return "", ""
    for part, words in zip((*PARTS, _DECELERATION), (*_HEADING_WORDS, _DECELERATION_WORDS), strict=True):
        if match := re.match(words, name, re.IGNORECASE):
            unit = unit or re.sub(r"^\s*(time|zeit|pos(ition)?)\b", "", name[match.end() :]).strip()
            is_time = part in ("acceleration", _DECELERATION) and re.search(_RAMP_TIME, name, re.IGNORECASE)
            return part, unit or ("s" if is_time else "")
    text = Text(
        "“{heading}” is none of the columns {known}.", heading=heading[:30], known=Joined(HEADINGS, ", ")
    )
    raise PasteError(text)
