"""Checks one row of a list after the other."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.transfer.cells import Cell
from catalog.transfer.reader import CellError, Entry, Table, plain
from configurator.documents import headline
from configurator.notation import quantities
from configurator.notation.codes import CodeError
from configurator.notation.text import Text
from configurator.sizing import wording
from configurator.sizing.assessment import Result
from configurator.sizing.recognition import LONGEST_TEXT, Found, NotCarriedError, RecognitionError
from orders import items
from orders.items import ItemError, Wish
from orders.models.base import MOST_PIECES
from orders.parts_list.finding import Finder
from orders.parts_list.layout import CODE_HEADINGS, PIECES, SETS
from orders.parts_list.levels import Above

_MEASURES = ("m", "mm", "cm", "lfm", "meter", "metre", "kg", "ft", "in")
_SAP_UNITS = ("cun", "bun", "kme", "bme")  # in a heading: "in the unit that the row names"
_COUNT = re.compile(
    rf"(?<![\w.,])(\d{{1,6}})\s*({'|'.join((*PIECES, *SETS))})(?!\w)"
    r"|(?<!\w)(?:[x×]|qty|quantity|anzahl|menge)[\s.:=]*(\d{1,6})(?!\w)",
    re.IGNORECASE,
)


class Checked(NamedTuple):
    row: int
    code: str  # as typed, if it doesn't decode
    quantity: int | None
    status: str  # ok, approval, fail, invalid, or other for what is no guide
    message: str
    wish: Wish | None = None
    nearest: tuple[str, ...] = ()
    reference: str = ""
    not_carried: bool = False


class Checker:
    def __init__(self, table: Table, finder: Finder) -> None:
        self.table, self.finder = table, finder
        taken = {place for name, place in table.places.items() if name != "level"}
        self.other_places = [p for p in range(len(table.header)) if p not in taken]
        # Worth a word where another column is headed as the one with the codes.
        passed_over = CODE_HEADINGS.intersection(map(plain, table.ignored)) and "code" in table.headings
        self._place_of_codes = (
            [_("Found in the column “%s”.") % table.headings["code"]] if passed_over else []
        )
        self.known: dict[object, Result | ItemError] = {}

    def check(self, entry: Entry, above: Above) -> Checked:
        values, faults = {}, [fault for fault in (entry.fault, above.fault) if fault]
        for name, heading in self.table.headings.items():
            try:
                values[name] = self._value(name, entry.cells.get(name, ""))
            except CellError as error:
                faults.append(f"{heading}: {error}")
        text, found, remarks = self._code_in(entry)
        count, in_sets = values.get("quantity", "").partition(" ")[::2]
        row = Checked(
            entry.number,
            text,
            int(count) if count else None,
            "invalid",
            "",
            reference=values.get("reference", ""),
        )
        if found is None:
            return row._replace(status="other", message=_("No guide."))
        if isinstance(found, CodeError):
            if not isinstance(found, RecognitionError):
                found = self.finder.with_nearest(text, found)
            message, foreign = " ".join([str(found), *faults]), isinstance(found, NotCarriedError)
            return row._replace(message=message, nearest=tuple(found.nearest), not_carried=foreign)
        counts = _COUNT.findall(" ".join(found.left_aside))
        if len(counts) == 1 and not row.quantity:
            before, word, after = counts[0]
            row, in_sets = row._replace(quantity=int(before or after)), "sets" * _is_one_of(word, SETS)
            faults += [] if row.quantity else [_("Enter a quantity from 1 to %d.") % MOST_PIECES]
            remarks.append(_("The quantity is taken from the text."))
        elif any(int(before or after) not in (1, row.quantity) for before, _word, after in counts):
            faults.append(_("The text holds another count than the quantity. Give one."))
        if faults:
            return row._replace(message=" ".join(faults))
        result = self._resolve(
            found.product.code, {n: values[n] for n in ("load", "stroke") if values.get(n)}
        )
        if isinstance(result, ItemError):
            return row._replace(message=str(result))
        remarks += [str(found.remark)] if found.left_aside else []
        remarks += [above.remark] if above.remark else []
        per_set = result.product.quantity_per_set
        own = (row.quantity or 1) * (per_set if in_sets or values.get("unit") or not row.quantity else 1)
        if row.quantity and own != row.quantity:
            remarks.append(
                _("%(sets)d sets are %(count)d of this code.") % {"sets": row.quantity, "count": own}
            )
        if (quantity := own * math.prod(above.counts)) != own:
            factors = " × ".join(map(str, (*above.counts, own)))
            remarks.append(
                _("Counted with the assemblies above it: %(factors)s = %(count)d.")
                % {"factors": factors, "count": quantity}
            )
        if not 1 <= quantity <= MOST_PIECES:
            return row._replace(
                message=" ".join([*remarks, _("Enter a quantity from 1 to %d.") % MOST_PIECES])
            )
        if quantity % per_set:
            remarks.append(_("One set is %(count)s of this code.") % {"count": per_set})
        wish = None if result.status == "fail" else Wish.of(result, quantity, row.reference)
        message = " ".join([_message(result), *remarks])
        return row._replace(
            code=result.code, quantity=quantity, status=result.status, message=message, wish=wish
        )

    def _code_in(self, entry: Entry) -> tuple[str, Found | CodeError | None, list[str]]:
        """The code column speaks first. Where it says nothing of a guide, the row's other cells do."""
        own = entry.cells.get("code", "")
        cells = [(place, entry.whole[place]) for place in self.other_places if place < len(entry.whole)]
        if (found := self.finder.look_at(own)) is not None:
            if isinstance(found, Found):
                found = self._contradiction(found, [cell for _place, cell in cells]) or found
            return " ".join(str(own).split()), found, [*self._place_of_codes]
        seen = [(place, str(cell), found) for place, cell in cells if (found := self.finder.look_at(cell))]
        if not seen:
            for text in (str(cell)[:LONGEST_TEXT] for cell in (own, *(cell for _place, cell in cells))):
                if wording.describes_a_guide(text):
                    reason = Text("This seems to be a guide, but the row has no order code of the catalogue.")
                    return text, RecognitionError(reason, 1), []
            return str(own or next((cell for _place, cell in cells if cell != ""), "")), None, []
        valid = {
            found.product.code: (place, text, found)
            for place, text, found in seen
            if isinstance(found, Found)
        }
        place, text, found = next(iter(valid.values()), seen[0])
        if len(valid) > 1:
            reason = Text("This names several products: {codes}. Give one.", codes=", ".join(valid))
            return text, RecognitionError(reason, 1, list(valid)), []
        return text, found, [_("Found in the column “%s”.") % self.table.header[place]]

    def _contradiction(self, found: Found, others: list[Cell]) -> RecognitionError | None:
        """A description may repeat the code or its start, but not name another product or option."""
        product = found.product
        for cell in others:
            other = self.finder.look_at(cell)
            if isinstance(other, Found) and not product.code.startswith(other.product.code):
                codes = [product.code, other.product.code]
                reason = Text("This names several products: {codes}. Give one.", codes=", ".join(codes))
                return RecognitionError(reason, 1, codes)
            if words := wording.missing_options(product, str(cell)[:LONGEST_TEXT]):
                return RecognitionError(wording.may_be_an_option(words[0], product), 1, [product.code])
        return None

    def _value(self, name: str, cell: Cell) -> str:
        table, unit = self.table, self.table.units.get(name, "")
        if name in ("code", "level") or (cell == "" and name != "quantity"):
            return ""
        if name == "quantity":
            return self._quantity(cell, unit)
        if name in ("load", "stroke"):
            value, own_unit = table.number_and_rest(cell)
            return f"{quantities.write(float(min(value, Decimal('1e30'))))} {own_unit or unit}"
        text = " ".join(table.text(cell).split())
        if name == "unit":
            if _is_one_of(text, _MEASURES):
                raise CellError(_("Quantities count pieces, not “%s”.") % text)
            return "sets" if _is_one_of(text, SETS) else ""
        if len(text) > 100 or re.search(r"[\0-\x1f\x7f]", text):
            raise CellError(_("A reference is plain text of at most 100 characters."))
        return text

    def _quantity(self, cell: Cell, unit: str) -> str:
        """The count, and after a blank whether it is one of sets."""
        if cell == "":
            raise CellError(_("This cell must not be empty."))
        if unit and not _is_one_of(unit, (*PIECES, *SETS, *_SAP_UNITS)):
            raise CellError(_("Quantities count pieces, not “%s”.") % unit)
        if not 1 <= (count := self.table.number(cell, counts=True, units=(*PIECES, *SETS))) <= MOST_PIECES:
            raise CellError(_("Enter a quantity from 1 to %d.") % MOST_PIECES)
        own_unit = self.table.number_and_rest(cell, counts=True)[1]
        return f"{int(count)} {'sets' if _is_one_of(own_unit or unit, SETS) else ''}"

    def _resolve(self, code: str, parameters: Mapping[str, str]) -> Result | ItemError:
        key = (code, *parameters.items())
        if key not in self.known:
            try:
                self.known[key] = items.resolve(code, parameters, self.finder.catalogue, suggest=False)
            except ItemError as error:
                self.known[key] = error.with_traceback(None)
        return self.known[key]


def _is_one_of(unit: str, units: tuple[str, ...]) -> bool:
    return unit.casefold().rstrip(".") in units


def _message(result: Result) -> str:
    remarks = result.remarks
    said = [items.describe(result), *remarks.headlines]
    if result.governing_life_km is not None and not remarks.objections:
        said.append(
            str(
                Text(
                    "Life {life}, static safety {safety}", life=result.shown_life, safety=result.shown_safety
                )
            )
        )
        said.append(str(headline.preload(result)))
    said += [remark.headline for remark in remarks.reservations]
    said += [remark.headline for remark in remarks.notes if remark.id in ("application", "availability")]
    return " ".join(f"{sentence.removesuffix('.')}." for sentence in said if sentence)
