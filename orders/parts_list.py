"""A customer's list of order codes, decoded and checked row by row."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.snapshot import Catalogue
from catalog.transfer import reader
from catalog.transfer.files import Cell, FileError
from catalog.transfer.reader import CellError, Column, Entry, NoHeaderError, Table
from configurator.documents import headline
from configurator.notation import quantities
from configurator.notation.text import Text
from configurator.sizing.assessment import Result
from configurator.sizing.decoding import is_code
from orders import items
from orders.items import ItemError, Wish
from orders.models.base import MOST_PIECES

MOST_ROWS = 2000
# Finding the nearest codes is the slow part, and a list with more bad rows is no list of codes.
MOST_SUGGESTED = 100

_PIECES = ("x", "×", "pc", "pcs", "piece", "pieces", "ea", "st", "stk", "stck", "stück")
COLUMNS = [
    Column(
        "code",
        ("order code", "ordering code", "Bestellbezeichnung", "Bestellcode", "Bestellnummer"),
        required=True,
        weak_headings=(
            (
                "Artikel",
                "Artikelnummer",
                "Artikel-Nr.",
                "Art.-Nr.",
                "article",
                "part",
                "part number",
                "part no.",
                "Typ",
            ),
            ("Bezeichnung", "designation"),
        ),
    ),
    Column(
        "quantity",
        ("qty", "Menge", "Anzahl", "Anz.", "Stückzahl", "Bestellmenge"),
        numeric=True,
        takes_unit=True,
        weak_headings=[("Stück", "Stk", "pcs", "pieces")],
    ),
    Column("load", ("Last", "Belastung"), numeric=True, takes_unit=True),
    Column("stroke", ("Hub", "travel"), numeric=True, takes_unit=True),
    Column("reference", ("your reference", "ref", "Referenz", "Ihre Referenz", "Kommission")),
]


class Checked(NamedTuple):
    row: int
    code: str  # as typed, if it doesn't decode
    quantity: int | None
    status: str  # ok, approval, fail or invalid
    message: str
    wish: Wish | None = None
    nearest: tuple[str, ...] = ()


class Report(NamedTuple):
    rows: list[Checked]
    ignored: list[str]

    @property
    def wishes(self) -> list[Wish]:
        return [row.wish for row in self.rows if row.wish]


def check(content: bytes, catalogue: Catalogue) -> Report:
    """Raises FileError if the file can't be read at all."""
    try:
        table = reader.read(content, COLUMNS, MOST_ROWS)
    except NoHeaderError:
        table = _without_header(content, catalogue)
    if "quantity" not in table.headings and table.ignored:
        raise FileError(
            _("No column is headed quantity, qty, Menge or Anzahl. These were not recognised: %s.")
            % ", ".join(table.ignored)
        )
    if not table.entries:
        raise FileError(_("The list has no rows."))
    checker = _Checker(table, catalogue)
    return Report([checker.check(entry) for entry in table.entries], table.ignored)


def _without_header(content: bytes, catalogue: Catalogue) -> Table:
    """Just codes and quantities, in either order, as people paste them."""
    entries, leading = [], []
    for number, row in reader.rows_without_header(content, MOST_ROWS):
        cells = [cell for cell in row if cell != ""]
        if len(cells) == 1:
            cells = _split_line(str(cells[0]), catalogue)
        if len(cells) > 2:
            raise FileError(
                _(
                    "Row %d has more than a code and a quantity, so the list needs a header: code, "
                    "quantity, load, stroke."
                )
                % number
            )
        if len(cells) == 2 and str(cells[0])[:1].isdigit():
            leading.append(str(cells[0]))
            cells.reverse()
        entries.append(Entry(number, dict(zip(("code", "quantity"), cells, strict=False))))
    counting = len(leading) > 2 and leading == [str(count + 1) for count in range(len(leading))]
    if counting or any(text.endswith(".") for text in leading):
        raise FileError(
            _("The numbers before the codes look like positions. Write the quantities after the codes.")
        )
    with_quantities = any("quantity" in entry.cells for entry in entries)
    return Table(
        entries, {"code": _("Order code")} | ({"quantity": _("Quantity")} if with_quantities else {})
    )


def _split_line(line: str, catalogue: Catalogue) -> list[Cell]:
    if len(line) > 200 or is_code(line, catalogue):
        return [line]
    pieces = "|".join(_PIECES)
    first = re.fullmatch(
        rf"(\d[\d.,]*?)(?:\s*(?:{pieces})\.?\s+|\s*[x×]|\s*,\s*|\s+)(\D.*)", line, re.IGNORECASE
    )
    last = re.fullmatch(
        rf'"?(.+?)"?(?:\s*,\s*|\s+[x×]\s*|\s+)(\d+(?:\.\d+)?(?:\s*(?:{pieces})\.?)?)', line, re.IGNORECASE
    )
    return list(found.groups()) if (found := first or last) else [line]


class _Checker:
    def __init__(self, table: Table, catalogue: Catalogue) -> None:
        self.table, self.catalogue = table, catalogue
        self.known: dict[object, Result | ItemError] = {}
        self.bad_count = 0

    def check(self, entry: Entry) -> Checked:
        cells, values, faults = entry.cells, {}, [entry.fault] if entry.fault else []
        for name, heading in self.table.headings.items():
            try:
                values[name] = self._value(name, cells.get(name, ""))
            except CellError as error:
                faults.append(f"{heading}: {error}")
        code, quantity = (
            values.get("code", str(cells.get("code", ""))),
            int(values["quantity"]) if "quantity" in values else None,
        )
        if faults:
            return Checked(entry.number, code, quantity, "invalid", " ".join(faults))
        result = self._resolve(code, {name: values[name] for name in ("load", "stroke") if values.get(name)})
        if isinstance(result, ItemError):
            return Checked(
                entry.number, code, quantity, "invalid", str(result), nearest=tuple(result.form.nearest_codes)
            )
        quantity = quantity or result.product.quantity_per_set
        wish = None if result.status == "fail" else Wish.of(result, quantity, values.get("reference", ""))
        message, per_set = _message(result), result.product.quantity_per_set
        if quantity % per_set:
            message += " " + _("One set is %(count)s of this code.") % {"count": per_set}
        return Checked(entry.number, result.code, quantity, result.status, message, wish)

    def _value(self, name: str, cell: Cell) -> str:
        table, unit = self.table, self.table.units.get(name, "")
        if cell == "":
            if name in ("code", "quantity"):
                raise CellError(_("This cell must not be empty."))
            return ""
        if name == "quantity":
            if unit and unit.casefold().rstrip(".") not in _PIECES:
                raise CellError(_("Quantities count pieces, not “%s”.") % unit)
            if not 1 <= (count := table.number(cell, counts=True, units=_PIECES)) <= MOST_PIECES:
                raise CellError(_("Enter a quantity from 1 to %d.") % MOST_PIECES)
            return str(int(count))
        if name in ("load", "stroke"):
            value, own_unit = table.number_and_rest(cell)
            return f"{quantities.write(float(min(value, Decimal('1e30'))))} {own_unit or unit}"
        text = " ".join(table.text(cell).split())
        if name == "reference" and (len(text) > 100 or re.search(r"[\0-\x1f\x7f]", text)):
            raise CellError(_("A reference is plain text of at most 100 characters."))
        return text

    def _resolve(self, code: str, parameters: Mapping[str, str]) -> Result | ItemError:
        key = (code, *parameters.items())
        if key not in self.known:
            try:
                self.known[key] = items.resolve(
                    code, parameters, self.catalogue, suggest=self.bad_count < MOST_SUGGESTED
                )
            except ItemError as error:
                self.known[key] = error.with_traceback(None)
                self.bad_count += 1
        return self.known[key]


def _message(result: Result) -> str:
    remarks = [check.message for check in result.notes if check.id in ("application", "availability")]
    figures = [check.message for check in result.checks if check.id in ("life", "static_safety")]
    if result.analysis:
        life_km, safety = result.governing_life_km, result.governing_static_safety
        figures = [str(Text("Life {life:km}, static safety {safety}.", life=life_km, safety=safety))]
        figures.append(str(headline.preload(result)))
    return (
        " ".join([f"{items.describe(result)}.", items.objections(result) or " ".join(figures), *remarks])
        .replace("  ", " ")
        .strip()
    )
