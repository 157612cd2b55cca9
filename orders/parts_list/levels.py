"""In an indented list a row's quantity is per piece of the assembly above it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.transfer.reader import CellError, Entry, Table, plain
from orders.parts_list.layout import COLUMNS
from orders.parts_list.units import read_count

_LEVEL = next(column for column in COLUMNS if column.name == "level")
_POSITION_HEADINGS = {plain(heading) for group in _LEVEL.weak_headings for heading in group}


class Above(NamedTuple):
    """The assemblies that a row belongs to, from the outermost."""

    counts: tuple[int, ...] = ()
    fault: str = ""
    remark: str = ""


def above(table: Table) -> Iterator[Above]:
    """For each entry."""
    cells = (str(entry.cells.get("level", "")) for entry in table.entries)
    marks = [re.sub(r",|(?<=\d)[-:/](?=\d)", ".", cell).rstrip(".") for cell in cells]
    if any(mark.startswith("..") for mark in marks):  # a spreadsheet has taken SAP's .1 for a number
        marks = [".1" if mark == "0.1" else mark for mark in marks]
    heading = plain(table.headings.get("level", ""))
    # 1, 1.1, 1.2 name their parents. 1, 2, 2 or SAP's .1, ..2 give a depth, unless they are mere positions.
    outline = heading in _POSITION_HEADINGS or any(re.match(r"\d+\.\d", mark) for mark in marks)
    parents: list[tuple[tuple[str, ...], Entry]] = []
    for entry, mark in zip(table.entries, marks, strict=True):
        if outline:
            path = (
                tuple(re.sub(r"(\.0+)+\Z", "", mark).split(".")) if re.fullmatch(r"[\d.]{1,40}", mark) else ()
            )
        elif depth := re.fullmatch(r"[.\s]*(\d{1,2})", mark):
            path = ("",) * (int(depth[1]) + 1)
        else:
            path = ()
        if not path:
            if parents[1:] or (parents and not outline):  # there is no telling what it belongs to
                yield Above(fault=_("The row has no level."))
            elif parents and mark == "":
                yield Above(
                    remark=_("The row has no position, so it is not counted with an assembly above it.")
                )
            else:
                yield Above()
            continue
        parents = [(p, e) for p, e in parents if len(p) < len(path) and path[: len(p)] == p]
        if outline and parents and len(parents[-1][0]) < len(path) - 1:  # as when 1.10 became the number 1.1
            yield Above(fault=_("Its assembly %s is not in the list.") % ".".join(path[:-1]))
        else:
            yield _counted([parent for _path, parent in parents], table)
        parents.append((path, entry))


def _counted(parents: list[Entry], table: Table) -> Above:
    counts = []
    for parent in parents:
        if (cell := parent.cells.get("quantity", "")) == "":
            continue  # a heading, or the machine itself
        try:
            number, unit = read_count(table, cell, parent.cells.get("unit", ""))
            counts.append(number * unit.size)
        except CellError:
            return Above(fault=_("The quantity of its assembly in row %d cannot be read.") % parent.number)
    return Above(tuple(counts))
