"""How many of its code a row asks for: from its cells, its text, and the assemblies above it."""

import math
import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.transfer.cells import Cell
from catalog.transfer.reader import CellError, Table
from orders.models.base import MOST_PIECES
from orders.parts_list.layout import PIECES, SETS
from orders.parts_list.levels import Above

_MEASURES = ("m", "mm", "cm", "lfm", "meter", "metre", "kg", "ft", "in")
_SAP_UNITS = ("cun", "bun", "kme", "bme")  # in a heading: "in the unit that the row names"
_COUNT_IN_TEXT = re.compile(
    rf"(?<![\w.,])(?P<before>\d{{1,6}})\s*(?P<unit>{'|'.join((*PIECES, *SETS))})(?!\w)"  # 4 pcs
    r"|(?<!\w)(?:[x×]|qty|quantity|anzahl|menge)[\s.:=]*(?P<after>\d{1,6})(?!\w)",  # qty: 4
    re.IGNORECASE,
)


class Count(NamedTuple):
    number: int
    of_sets: bool = False


def out_of_range() -> str:
    return _("Enter a quantity from 1 to %d.") % MOST_PIECES


def _is_one_of(unit: str, units: tuple[str, ...]) -> bool:
    return unit.casefold().rstrip(".") in units


def read_quantity(table: Table, cell: Cell) -> Count:
    heading_unit = table.units.get("quantity", "")
    if cell == "":
        raise CellError(_("This cell must not be empty."))
    if heading_unit and not _is_one_of(heading_unit, (*PIECES, *SETS, *_SAP_UNITS)):
        raise CellError(_("Quantities count pieces, not “%s”.") % heading_unit)
    number = table.number(cell, counts=True, units=(*PIECES, *SETS))
    if not 1 <= number <= MOST_PIECES:
        raise CellError(out_of_range())
    own_unit = table.number_and_rest(cell, counts=True)[1]
    return Count(int(number), _is_one_of(own_unit or heading_unit, SETS))


def unit_means_sets(unit: str) -> bool:
    """For a cell of the unit column."""
    if _is_one_of(unit, _MEASURES):
        raise CellError(_("Quantities count pieces, not “%s”.") % unit)
    return _is_one_of(unit, SETS)


def counts_in(text: str) -> list[Count]:
    return [
        Count(int(found["before"] or found["after"]), _is_one_of(found["unit"] or "", SETS))
        for found in _COUNT_IN_TEXT.finditer(text)
    ]


def pieces_to_order(count: Count | None, per_set: int, above: Above) -> tuple[int, list[str]]:
    """With the remarks that say how it comes about. A row without a count is one set."""
    remarks = []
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
