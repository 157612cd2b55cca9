"""An import's changes as a table: a line for each row, and a column for each field that changes anywhere."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.formats import localize, number_format
from django.utils.translation import gettext as _

Values = Mapping[str, tuple[object, object]]  # old and new, by field


class Line(NamedTuple):
    row: int
    name: str
    is_new: bool
    cells: list[tuple[str, str] | None]  # None where nothing changes


class Preview(NamedTuple):
    headings: list[object]
    lines: list[Line]

    @classmethod
    def from_edits(
        cls, headings: Mapping[str, object], edits: Sequence[tuple[int, str, bool, Values]]
    ) -> "Preview":
        changed = {name for *_edit, values in edits for name, (old, new) in values.items() if old != new}
        names = [name for name in headings if name in changed]
        lines = [
            Line(row, label, is_new, [_pair(*values.get(name, ("", ""))) for name in names])
            for row, label, is_new, values in edits
        ]
        return cls([headings[name] for name in names], lines)


def _pair(old: object, new: object) -> tuple[str, str] | None:
    return None if old == new else (shown(old), shown(new))


def shown(cell: object) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float | Decimal):
        return number_format(f"{Decimal(str(cell)).normalize():f}")
    return {"yes": _("yes"), "no": _("no")}.get(str(cell), str(localize(cell)))
