"""How many of its code a row asks for: from its cells, its text, and the assemblies above it."""

import math
import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.transfer.cells import Cell
from catalog.transfer.reader import CellError, Table
from orders.models.base import MOST_PIECES
from orders.parts_list.layout import PAIRS, PIECES, SETS
from orders.parts_list.levels import Above
from orders.parts_list.units import Unit, read_count, read_unit

_COUNT_IN_TEXT = re.compile(
    rf"(?<![\w.,])(?P<before>\d{{1,6}})\s*(?P<unit>{'|'.join((*PIECES, *SETS, *PAIRS))})(?!\w)"  # 4 pcs
    r"|(?<!\w)(?:[x×]|qty|quantity|anzahl|menge)[\s.:=]*(?P<after>\d{1,6})(?!\w)",  # qty: 4
    re.IGNORECASE,
)


class Count(NamedTuple):
    number: int
    of_sets: bool = False
    pack_size: int = 1


def out_of_range() -> str:
    return _("Enter a quantity from 1 to %d.") % MOST_PIECES


def read_quantity(table: Table, cell: Cell, unit_cell: Cell = "") -> Count:
    if cell == "":
        raise CellError(_("This cell must not be empty."))
    number, unit = read_count(table, cell, unit_cell)
    if not 1 <= number <= MOST_PIECES:
        raise CellError(out_of_range())
    return count_of(number, unit)


def count_of(number: int, unit: Unit) -> Count:
    return Count(number, unit.of_sets, unit.size)


def unit_means_sets(unit: str) -> bool:
    """For a cell of the unit column."""
    return read_unit(unit).of_sets


def counts_in(text: str) -> list[Count]:
    return [
        count_of(int(found["before"] or found["after"]), read_unit(found["unit"] or ""))
        for found in _COUNT_IN_TEXT.finditer(text)
    ]


def pieces_to_order(count: Count | None, per_set: int, above: Above) -> tuple[int, list[str]]:
    """With the remarks that say how it comes about. A row without a count is one set."""
    remarks = []
    if count and count.pack_size > 1:
        figures = {"packs": count.number, "size": count.pack_size, "count": count.number * count.pack_size}
        remarks.append(_("Counted by its unit: %(packs)d × %(size)d = %(count)d.") % figures)
        count = Count(figures["count"], count.of_sets)
    if count is None:
        own = per_set
    elif count.of_sets and per_set > 1:
        own = count.number * per_set
        remarks.append(_("%(sets)d sets are %(count)d of this code.") % {"sets": count.number, "count": own})
    else:
        own = count.number
    total = own * math.prod(above.counts)
    if total != own:
        factors = " × ".join(map(str, (*above.counts, own)))
        remarks.append(
            _("Counted with the assemblies above it: %(factors)s = %(count)d.")
            % {"factors": factors, "count": total}
        )
    return total, remarks
