"""Prices for several pieces, as in “310.00 per 100”."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from catalog.transfer.cells import Cell
from catalog.transfer.precision import count_decimals
from catalog.transfer.preview import shown
from catalog.transfer.reader import CellError, Column, Table

COLUMN = Column(
    "price_unit",
    ("Preiseinheit", "PE", "Preis per", "Preis pro", "Preis je", "Preismenge", "Preisbasis", "price per"),
    weak_headings=[("price quantity", "price qty", "price basis", "pricing unit", "price base quantity")],
)


def read_price_unit(cell: Cell, table: Table) -> tuple[int, str]:
    """For how many the row's amounts are, and of what if the cell says so: “per 100 pcs” is (100, "pcs")."""
    if not isinstance(cell, Decimal):
        cell = re.sub(r"\A(?:(?:per|pro|je)\b|/)\s*", "", table.text(cell), flags=re.IGNORECASE)
        if not re.match(r"[-+\d]", cell):
            return 1, cell
    count, unit = table.number_and_rest(cell, counts=True)
    if not 1 <= count <= 1_000_000 or count != count.to_integral():
        raise CellError(_("A price is for a whole number of pieces, such as 1, 100 or 1000."))
    return int(count), unit


def divide_price(amount: Decimal, count: int, most_decimals: int) -> tuple[Decimal, str]:
    """The price of one, and a sentence that says so."""
    each = amount / count
    figures = {"amount": shown(amount), "count": count, "each": shown(each), "most": most_decimals}
    if count_decimals(each) > most_decimals:
        raise CellError(
            _("%(amount)s for %(count)d gives a price with more than %(most)d decimals.") % figures
        )
    return each, _("%(amount)s for %(count)d is taken as %(each)s for one.") % figures
