"""What a list's quantities count: pieces, sets, or packs of either."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.transfer.cells import Cell
from catalog.transfer.reader import CellError, Table
from orders.parts_list.layout import PAIRS, PIECES, SETS

_OTHER_PIECES = (
    "each",
    "unit",
    "units",
    "item",
    "items",
    "no",
    "nos",
    "pce",
    "pza",
    "pz",
    "stueck",
    "stücke",
)
_UNECE_PIECES = ("c62", "h87")
_SIZES = (
    dict.fromkeys((*PIECES, *_OTHER_PIECES, *_UNECE_PIECES, "1", "-", "–"), 1)
    | dict.fromkeys((*PAIRS, "paa", "pr"), 2)
    | dict.fromkeys(("dozen", "doz", "dz", "dutzend", "dtz", "dtzd"), 12)
)
_MEASURES = ("m", "mm", "cm", "lfm", "meter", "metre", "kg", "ft", "in")
_SAP_UNITS = ("cun", "bun", "kme", "bme")  # in a heading: "in the unit that the row names"
_PACK = r"(?:pack(?:s|ages?|ets?|ung|ungen)?|pakete?|pk|pkg|pck|box(?:es|en)?|bags?|beutel|kartons?|ve|vpe)"
_CONTENT = rf"(?P<unit>{'|'.join((*PIECES, *SETS, *PAIRS))})"
_PACKS = (
    rf"{_PACK}\.? ?(?:of|à|a|zu|mit|je|[(/=:])? ?(?P<size>[1-9]\d{{0,4}}) ?{_CONTENT}?\.?\)?",  # pack of 4
    rf"(?P<size>[1-9]\d{{0,4}})(?:er)?[ -]?{_CONTENT}?\.?(?: per | pro | je |[ /-])?{_PACK}",  # 4er-Pack
    rf"(?P<size>[1-9]\d{{0,4}}) ?{_CONTENT}",  # 10 pcs
)


class Unit(NamedTuple):
    size: int = 1
    of_sets: bool = False


def read_unit(text: str) -> Unit:
    """
    >>> read_unit("Paar").size, read_unit("pack of 4").size, read_unit("Satz").of_sets
    (2, 4, True)
    """
    word = " ".join(text[:60].casefold().split()).rstrip(".").removesuffix("(s)").removesuffix("(e)")
    if not word or word in _SIZES or word in SETS:
        return Unit(_SIZES.get(word, 1), word in SETS)
    for pattern in _PACKS:
        if pack := re.fullmatch(pattern, word):
            content = read_unit(pack["unit"] or "")
            return Unit(int(pack["size"]) * content.size, content.of_sets)
    if word in _MEASURES:
        raise CellError(_("Quantities count pieces, not “%s”.") % text)
    raise CellError(_("The unit “%s” is not understood. Write pcs, sets, pairs or “pack of 4”.") % text[:40])


def read_count(table: Table, cell: Cell, unit_cell: Cell) -> tuple[int, Unit]:
    """The unit may stand in the quantity's cell, in its heading or in the unit column, or in several."""
    heading_unit = table.units.get("quantity", "")
    if heading_unit.casefold() in _SAP_UNITS:
        heading_unit = ""
    number, own_unit = table.number_and_rest(cell, counts=True)
    words = [own_unit or heading_unit, table.text(unit_cell)]
    units = {read_unit(word) for word in words if word not in ("", "x", "×")}
    if any(unit.size > 1 for unit in units) and len(units) > 1:
        raise CellError(_("The row gives two different units."))
    if number != number.to_integral():
        raise CellError(_("“%s” is not a whole number.") % cell)
    return int(number.min(10**9).max(-(10**9))), max(units, default=Unit())
