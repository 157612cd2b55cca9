"""Checks one row of a list after the other."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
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
from orders.lines import items
from orders.lines.items import ItemError, RequestedLine
from orders.models.base import MOST_PIECES
from orders.parts_list import counting
from orders.parts_list.counting import Count
from orders.parts_list.finding import Finder
from orders.parts_list.layout import CODE_HEADINGS
from orders.parts_list.levels import Above
from orders.parts_list.replacing import Replacement, Replacer
from orders.parts_list.units import Unit, read_unit

_LONGEST_REFERENCE = 100
# CAD programs number each use of a part: Name:3, Name v2:3, Name<3>.
_INSTANCE = re.compile(r"(?: v\d{1,3})?(?: ?:\d{1,4}| ?<\d{1,4}>)\Z")
# These say where a part belongs or comes from, as “Ball screws & linear guides” does, and not what it is.
_GROUPING = re.compile(
    r"categor|kategorie|group|gruppe|class|klasse|assembly|supplier|vendor|lieferant|manufacturer|hersteller"
)


class Checked(NamedTuple):
    row: int
    code: str  # as typed, if it doesn't decode
    quantity: int | None
    status: str  # ok, approval, fail, invalid, or other for what is no guide
    message: str
    wish: RequestedLine | None = None
    nearest: tuple[str, ...] = ()
    reference: str = ""
    not_carried: bool = False
    replacement: Replacement | None = None
    text: str = ""  # all that the row says, bar its quantity and reference


@dataclass
class _Row:
    """What has been read of a row so far, and what there is to say about it."""

    number: int
    code: str = ""  # as typed
    count: Count | None = None
    unit: Unit = field(default_factory=Unit)  # of the unit column
    unit_cell: Cell = ""
    reference: str = ""
    sizing: dict[str, str] = field(default_factory=dict)  # load and stroke, as parameters
    faults: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def refused(self, *sentences: str) -> Checked:
        quantity = self.count.number if self.count else None
        return Checked(
            self.number, self.code, quantity, "invalid", " ".join(sentences), reference=self.reference
        )


class Checker:
    def __init__(self, table: Table, finder: Finder) -> None:
        self.table, self.finder = table, finder
        taken = {place for name, place in table.places.items() if name != "level"}
        self.other_places = [place for place in range(len(table.header)) if place not in taken]
        headings = [plain(str(cell)[:100]) for cell in table.header]
        self._grouping_places = {place for place in self.other_places if _GROUPING.search(headings[place])}
        self.replacer = Replacer()
        self.known: dict[object, Result | ItemError] = {}
        # Where the codes stand is worth a word if another column is headed as the one with the codes.
        passed_over = CODE_HEADINGS.intersection(map(plain, table.ignored))
        self._names_the_code_column = bool(passed_over) and "code" in table.headings

    def check(self, entry: Entry, above: Above) -> Checked:
        read = {
            place
            for name, place in self.table.places.items()
            if name in ("quantity", "unit", "level", "reference")
        }
        cells = [cell for place, cell in enumerate(entry.whole) if place not in read] or [
            entry.cells.get("code", "")
        ]
        return self._check(entry, above)._replace(
            text=" ".join(" ".join(str(cell)[:300] for cell in cells).split())
        )

    def _check(self, entry: Entry, above: Above) -> Checked:
        row = _Row(entry.number, faults=[fault for fault in (entry.fault, above.fault) if fault])
        self._read_cells(entry, row)
        found = self._find_code(entry, row)
        if found is None:
            return row.refused(_("No guide."))._replace(status="other")
        if isinstance(found, CodeError):
            return self._refuse_code(row, found)
        _take_count_from_text(row, " ".join(found.left_aside))
        if row.faults:
            return row.refused(*row.faults)
        result = self._resolve(found.product.code, row.sizing)
        if isinstance(result, ItemError):
            return row.refused(str(result))
        if found.left_aside:
            row.remarks.append(str(found.remark))
        checked = _count_and_describe(row, result, above)
        if result.product.series.offered or checked.status == "invalid":
            return checked
        replacement = self.replacer.replace(result, checked.quantity or 1, row.reference)
        return checked._replace(status="invalid", wish=None, not_carried=True, replacement=replacement)

    def _read_cells(self, entry: Entry, row: _Row) -> None:
        # The unit comes first, as the quantity is read by it.
        for name, heading in sorted(self.table.headings.items(), key=lambda pair: pair[0] != "unit"):
            try:
                self._read_cell(name, entry.cells.get(name, ""), row)
            except CellError as error:
                row.faults.append(f"{heading}: {error}")

    def _read_cell(self, name: str, cell: Cell, row: _Row) -> None:
        if name == "quantity":
            row.count = counting.read_quantity(self.table, cell, row.unit_cell)
        elif name in ("code", "level") or cell == "":
            return
        elif name in ("load", "stroke"):
            value, own_unit = self.table.number_and_rest(cell)
            figure = quantities.write(float(min(value, Decimal("1e30"))))
            row.sizing[name] = f"{figure} {own_unit or self.table.units.get(name, '')}"
        elif name == "unit":
            row.unit, row.unit_cell = read_unit(self.table.text(cell)), cell
        else:
            text = " ".join(self.table.text(cell).split())
            if len(text) > _LONGEST_REFERENCE or re.search(r"[\0-\x1f\x7f]", text):
                raise CellError(_("A reference is plain text of at most 100 characters."))
            row.reference = text

    def _find_code(self, entry: Entry, row: _Row) -> Found | CodeError | None:
        """The code column speaks first. Where it says nothing of a guide, the row's other cells do."""
        own = self._without_instance(entry.cells.get("code", ""))
        others = {
            place: self._without_instance(entry.whole[place])
            for place in self.other_places
            if place < len(entry.whole)
        }
        if (found := self.finder.look_at(own)) is None:
            return self._find_code_elsewhere(own, others, row)
        row.code = " ".join(str(own).split())
        if self._names_the_code_column:
            row.remarks.append(_("Found in the column “%s”.") % self.table.headings["code"])
        if isinstance(found, Found):
            return self._contradiction(found, list(others.values())) or found
        return found

    def _without_instance(self, cell: Cell) -> Cell:
        """Only beside a quantity: in a list without one, the number may be meant as that."""
        if not isinstance(cell, str) or "quantity" not in self.table.places:
            return cell
        found = _INSTANCE.search(cell, max(0, len(cell) - 15))
        return cell[: found.start()] if found else cell

    def _find_code_elsewhere(
        self, own: Cell, others: Mapping[int, Cell], row: _Row
    ) -> Found | CodeError | None:
        seen = {place: found for place, cell in others.items() if (found := self.finder.look_at(cell))}
        if not seen:
            telling = [cell for place, cell in others.items() if place not in self._grouping_places]
            return _guide_without_a_code([own, *telling], row)
        places = {found.product.code: place for place, found in seen.items() if isinstance(found, Found)}
        place = next(iter(places.values() or seen))  # a valid code comes before a faulty one
        row.code = str(others[place])
        if len(places) > 1:
            reason = Text("This names several products: {codes}. Give one.", codes=", ".join(places))
            return RecognitionError(reason, 1, list(places))
        row.remarks.append(_("Found in the column “%s”.") % self.table.header[place])
        return seen[place]

    def _refuse_code(self, row: _Row, error: CodeError) -> Checked:
        if not isinstance(error, RecognitionError):
            error = self.finder.with_nearest(row.code, error)
        refused = row.refused(str(error), *row.faults)
        return refused._replace(nearest=tuple(error.nearest), not_carried=isinstance(error, NotCarriedError))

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

    def _resolve(self, code: str, parameters: Mapping[str, str]) -> Result | ItemError:
        key = (code, *parameters.items())
        if key not in self.known:
            try:
                self.known[key] = items.resolve(code, parameters, self.finder.catalogue, suggest=False)
            except ItemError as error:
                self.known[key] = error.with_traceback(None)
        return self.known[key]


def _guide_without_a_code(cells: list[Cell], row: _Row) -> RecognitionError | None:
    for text in (str(cell)[:LONGEST_TEXT] for cell in cells):
        if wording.describes_a_guide(text):
            row.code = text
            reason = Text("This seems to be a guide, but the row has no order code of the catalogue.")
            return RecognitionError(reason, 1)
    row.code = str(next((cell for cell in cells if cell != ""), ""))
    return None


def _take_count_from_text(row: _Row, text: str) -> None:
    """It stands in for a missing quantity, and must not contradict one."""
    counts = counting.counts_in(text)
    if len(counts) == 1 and row.count is None:
        (row.count,) = counts
        if row.count[1:] == (False, 1):
            row.count = counting.count_of(row.count.number, row.unit)
        row.remarks.append(_("The quantity is taken from the text."))
        if not row.count.number:
            row.faults.append(counting.out_of_range())
    elif any(count.number not in (1, row.count and row.count.number) for count in counts):
        row.faults.append(_("The text holds another count than the quantity. Give one."))


def _count_and_describe(row: _Row, result: Result, above: Above) -> Checked:
    per_set = result.product.quantity_per_set
    count = row.count or (counting.count_of(1, row.unit) if row.unit.size > 1 else None)
    quantity, how_counted = counting.pieces_to_order(count, per_set, above)
    remarks = [*row.remarks, *filter(None, [above.remark]), *how_counted]
    if not 1 <= quantity <= MOST_PIECES:
        return row.refused(*remarks, counting.out_of_range())
    if quantity % per_set:
        remarks.append(_("One set is %(count)s of this code.") % {"count": per_set})
    line = None if result.status == "fail" else RequestedLine.from_result(result, quantity, row.reference)
    message = " ".join([_describe(result), *remarks])
    return Checked(row.number, result.code, quantity, result.status, message, line, reference=row.reference)


def _describe(result: Result) -> str:
    remarks = result.remarks
    said: list[object] = [items.describe(result), *remarks.headlines]
    if not (series := result.product.series).offered:
        return str(Text("We do not sell {maker} {series}.", maker=series.maker.code, series=series.code))
    if result.governing_life_km is not None and not remarks.objections:
        said.append(
            Text("Life {life}, static safety {safety}", life=result.shown_life, safety=result.shown_safety)
        )
        said.append(headline.preload(result))
    said += [f"{remark.label}: {remark.headline}" for remark in remarks.reservations]
    said += [remark.headline for remark in remarks.notes if remark.id in ("application", "availability")]
    return " ".join(f"{str(sentence).removesuffix('.')}." for sentence in said if sentence)
