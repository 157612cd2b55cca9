"""The numbered parameters of a cycle (move1_to, …, move12_dwell), also as rows pasted from a spreadsheet."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django import forms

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
_RAMP_TIME = r"ramp|time|zeit|dauer"
_LABEL_WORDS = r"(#|no|nr|n|move|step|name|label|comment|note|bewegung|schritt|bemerkung|kommentar)?\.?\Z"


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
    lines = [line for line in text.replace("\0", "").splitlines() if line.strip(" \t;,")]
    if not lines:
        raise PasteError(Text("Paste one row for each move."))
    # A lone comma between digits is a decimal mark; only a header shows that commas part the cells.
    has_header = not re.search(r"^\W*\d", lines[0])
    separator = next(
        (mark for mark in "\t;" if mark in text), "," if has_header and "," in lines[0] else "\t"
    )
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=separator)]
    columns = list(map(_column, rows.pop(0))) if has_header else [(part, "") for part in PARTS]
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
        found[f"move{number}_to"] = ""
        for (part, unit), cell in zip(columns, row, strict=False):
            standing = part in ("speed", "acceleration") and re.fullmatch(r"0+([.,]0*)?", cell)
            if part and cell and not standing:
                found[f"move{number}_{part}"] = f"{cell} {unit}".strip() if cell[-1].isdigit() else cell
    return found


def _column(heading: str) -> tuple[str, str]:
    """Its part, or none for a column of labels, and the unit in its heading."""
    name, unit = (*re.split(r"\s*[(\[,]\s*|\s+in\s+", heading.rstrip(")] "), maxsplit=1), "")[:2]
    for part, words in zip(PARTS, _HEADING_WORDS, strict=True):
        if match := re.match(words, name, re.IGNORECASE):
            unit = unit or re.sub(r"^\s*(time|zeit)\b", "", name[match.end() :]).strip()
            is_time = part == "acceleration" and re.search(_RAMP_TIME, name, re.IGNORECASE)
            return part, unit or ("s" if is_time else "")
    if re.match(_LABEL_WORDS, name, re.IGNORECASE):
        return "", ""
    text = Text(
        "“{heading}” is none of the columns {known}.", heading=heading[:30], known=Joined(HEADINGS, ", ")
    )
    raise PasteError(text)
