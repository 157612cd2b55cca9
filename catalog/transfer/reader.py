"""Finds the table in a file and reads its cells. Catalogue imports and parts lists both come through here."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import NamedTuple

from django.utils.formats import get_format
from django.utils.translation import gettext as _

from catalog import numbers
from catalog.spreadsheets import was_cut
from catalog.transfer.files import FOR_ADMINS, Broken, Cell, FileError, Grid, Limits, Row, grids

HEADER_WITHIN_ROWS = 50
CURRENCY_SIGNS = {
    "€": {"EUR"},
    "£": {"GBP"},
    "¥": {"JPY", "CNY"},
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD"},
}
_CURRENCY = r"US\$|[€£¥$]|[A-Z]{3}|[Ee]uro?"
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
TOTALS = {"total", "sum", "subtotal", "grandtotal", "summe", "gesamt", "gesamtsumme", "zwischensumme"}
_YES = dict.fromkeys(("yes", "y", "true", "1", "x", "ja", "j", "wahr"), True)
_NO = dict.fromkeys(("no", "n", "false", "0", "nein", "falsch"), False)


class CellError(ValueError):
    pass


class NoHeaderError(FileError):
    pass


class Column(NamedTuple):
    name: str
    headings: Sequence[str] = ()
    required: bool = False
    numeric: bool = False
    # Its heading may end in a unit or currency, as in “Load (kN)”. Others must match whole, so that a
    # column in kN is never taken for one in N.
    takes_unit: bool = False
    # Each group counts only where no heading before it is present.
    weak_headings: Sequence[Sequence[str]] = ()


class Entry(NamedTuple):
    number: int
    cells: Mapping[str, Cell]  # a column that the file or this row lacks is absent
    fault: str = ""
    whole: Sequence[Cell] = ()  # every cell of the row, of known columns or not


@dataclass
class Table:
    entries: list[Entry]
    headings: dict[str, str]  # by column, as the file has them
    units: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    decimal_mark: str | None = None  # as the file's own numbers show it
    comma_separated: bool = False
    header: Sequence[Cell] = ()
    places: Mapping[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # what of the file was not read

    def text(self, cell: Cell) -> str:
        if isinstance(cell, Broken):
            raise CellError(_("The cell holds the error %s.") % cell)
        if isinstance(cell, Decimal):
            return getattr(cell, "as_text", "") or f"{cell:f}"
        if not isinstance(cell, str):
            raise CellError(
                _("The spreadsheet has turned this into %s. Format the column as text and type it again.")
                % cell
            )
        if was_cut(cell):
            raise CellError(_("This text was too long for one cell. Import the CSV export instead."))
        return cell

    def number_and_rest(self, cell: Cell, counts: bool = False) -> tuple[Decimal, str]:
        """`counts`: in a column of whole numbers even a comma-separated file leaves 1.000 open."""
        if isinstance(cell, Decimal):
            return Decimal(cell), getattr(cell, "unit", "")
        text, mark = self.text(cell).translate(_FULL_WIDTH), self.decimal_mark
        if mark is None and self.comma_separated and not counts and numbers.ambiguous_mark(text) == ".":
            mark = "."
        if mark == "." and get_format("DECIMAL_SEPARATOR") == ",":
            mark = None  # German writers slip into a decimal point, and still mean thousands by 1.200
        try:
            return numbers.split(text, mark)
        except numbers.NumberError as error:
            raise CellError(error if text in str(error) else f"“{text[:40]}”: {error}") from None

    def number(self, cell: Cell, counts: bool = False, units: Sequence[str] = ()) -> Decimal:
        value, rest = self.number_and_rest(cell, counts)
        if rest and rest.casefold().rstrip(".") not in [unit.casefold() for unit in units]:
            raise CellError(_("“%s” is not a plain number.") % f"{value} {rest}"[:40])
        if counts and value != value.to_integral():
            raise CellError(_("“%s” is not a whole number.") % cell)
        return value

    def amount(self, cell: Cell) -> tuple[Decimal, str]:
        """The figure, and the currency sign that stands before or after it."""
        if isinstance(cell, Decimal):
            return self.number_and_rest(cell)
        text, sign = without_currency(self.text(cell))
        return self.number(text), sign

    def flag(self, cell: Cell) -> bool:
        if isinstance(cell, bool):
            return cell
        if (value := (_YES | _NO).get(self.text(cell).casefold())) is None:
            raise CellError(_("“%s” is neither yes nor no.") % str(cell)[:40])
        return value

    def day(self, cell: Cell) -> date:
        if isinstance(cell, date):
            return cell.date() if isinstance(cell, datetime) else cell
        text = re.sub(r"[ T]00:00(:00)?\Z", "", self.text(cell))
        for layout in ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d"):
            try:
                return datetime.strptime(text, layout).date()
            except ValueError:
                continue
        raise CellError(
            _("“%s” is no date, or an ambiguous one. Write 2026-12-31 or 31.12.2026.") % text[:40]
        )


def without_currency(text: str) -> tuple[str, str]:
    """
    >>> without_currency("€ 12,-"), without_currency("1.355,90 EUR")
    (('12', '€'), ('1.355,90', 'EUR'))
    """
    match = re.fullmatch(
        rf"({_CURRENCY})?\s*(.*?)(?:[.,][-–]{{1,2}})?\s*({_CURRENCY})?", text[:80], re.DOTALL
    )
    assert match is not None
    return match[2], match[1] or match[3] or ""


def fits_currency(sign: str, currency: str) -> bool:
    sign = {"US$": "USD", "EURO": "EUR"}.get(sign.upper(), sign.upper())
    return not sign or currency in CURRENCY_SIGNS.get(sign, {sign})


def plain(heading: str) -> str:
    folded = heading.casefold().translate(str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"}))
    return re.sub(r"[\W_]+", "", folded)


def read(content: bytes, columns: Sequence[Column], most_rows: int, sheet: str = "") -> Table:
    """`sheet` settles which one is meant if several hold such a table."""
    return _read(grids(content, with_hidden=True), columns, most_rows, sheet)


def read_grid(grid: Grid, columns: Sequence[Column], most_rows: int) -> Table:
    return _read([grid], columns, most_rows)


def _read(readings: Sequence[Grid], columns: Sequence[Column], most_rows: int, sheet: str = "") -> Table:
    required = {column.name for column in columns if column.required}
    header = find_header(readings, columns, [lambda found, _next: required <= set(found.places)], sheet)
    return table_under(header, columns, rows_under(header, most_rows))


def find_header(
    readings: Sequence[Grid], columns: Sequence[Column], tests: Sequence["HeaderTest"], sheet: str = ""
) -> "Header":
    """The row that passes the first test that any row passes."""
    found, broken, filled = [], None, []
    meanings = _meanings(columns)
    for grid in readings:
        if grid.delimiter is None:
            first = list(islice(grid.rows, 1))
            grid = grid._replace(rows=chain(first, grid.rows))
            filled += [grid.name] if first or grid.hidden else []
        try:
            if ranked := _find_header(grid, meanings, tests):
                found.append(ranked)
        except FileError as error:  # with the wrong delimiter, good quotes look broken
            if grid.delimiter is None:
                raise
            broken = error
    if not found:
        wanted = ", ".join(column.name for column in columns if column.required)
        raise broken or NoHeaderError(_("No header row was found. The table needs the columns: %s.") % wanted)
    best = min(rank for rank, _header in found)
    headers = [header for rank, header in found if rank == best]
    if headers[0].grid.delimiter is None and len(headers) > 1:
        if not (named := [header for header in headers if plain(header.grid.name) == plain(sheet)]):
            names = ", ".join(header.grid.name for header in headers)
            raise FileError(_("The file holds several such tables: %s. Keep one.") % names)
        headers = named
    header = max(headers, key=lambda header: (len(header.places), len(header.cells)))
    return header._replace(left_out=tuple(name for name in filled if name != header.grid.name))


def _meanings(columns: Sequence[Column]) -> dict[str, tuple[Column, int]]:
    weak = {
        plain(heading): (column, rank)
        for column in columns
        for rank, group in enumerate(column.weak_headings, 1)
        for heading in group
    }
    return weak | {plain(h): (column, 0) for column in columns for h in (*column.headings, column.name)}


def rows_under(header: "Header", most_rows: int) -> list[Row]:
    return _limited(header.grid, most_rows)


def rows_without_header(content: bytes, most_rows: int, limits: Limits = FOR_ADMINS) -> list[Row]:
    """Cells split at tabs or semicolons. A comma may be a decimal mark, so it is left to the caller."""
    all_grids = grids(content, limits)
    usable = [grid for grid in all_grids if grid.delimiter != ","] or all_grids
    readings = [_limited(grid, most_rows) for grid in usable[: 2 if usable and usable[0].delimiter else 1]]
    return max(readings, key=lambda rows: sum(len(cells) for _number, cells in rows), default=[])


def _limited(grid: Grid, most_rows: int) -> list[Row]:
    if len(rows := list(islice(grid.rows, most_rows + 1))) > most_rows:
        raise FileError(_("The file has more than %d rows.") % most_rows)
    return rows


class Header(NamedTuple):
    grid: Grid
    cells: list[Cell]
    places: dict[str, int]
    units: dict[str, str]
    twice: str | None
    left_out: tuple[str, ...] = ()  # the file's other sheets or tables


HeaderTest = Callable[[Header, Sequence[Cell]], bool]  # of a row, with the cells of the next


def _find_header(
    grid: Grid, meanings: Mapping[str, tuple[Column, int]], tests: Sequence[HeaderTest]
) -> tuple[int, Header] | None:
    """With the place of the test that it passed. Of a title that happens to pass too, the fuller row."""
    rows, broken = [], None
    try:
        for row in islice(grid.rows, HEADER_WITHIN_ROWS + 1):
            rows.append(row)
    except FileError as error:
        broken = error
    headers = [_match(grid, cells, meanings) for _number, cells in rows]
    for rank, passes in enumerate(tests):
        for index, header in enumerate(headers[:HEADER_WITHIN_ROWS]):
            following = headers[index + 1] if index + 1 < len(headers) else None
            if not passes(header, following.cells if following else ()):
                continue
            if broken:
                raise broken
            if following and set(following.places) > set(header.places):
                header, index = following, index + 1
            return rank, header._replace(grid=grid._replace(rows=chain(rows[index + 1 :], grid.rows)))
    if broken:
        raise broken
    return None


def _match(grid: Grid, cells: list[Cell], meanings: Mapping[str, tuple[Column, int]]) -> Header:
    claims: dict[str, list[tuple[int, int, str]]] = {}
    for index, cell in enumerate(cells):
        heading, unit = str(cell)[:100], ""
        meaning = None if re.search("[€£¥$]", heading) else meanings.get(plain(heading))
        parts = re.fullmatch(
            r"(.+?)(?:\s*[(\[]\s*|,\s*|\s+in\s+|[\s_]+)(?:in )?([^\s()\[\]_]+)\s*[)\]]?[*:]?", heading
        )
        if meaning is None and parts and (stem := meanings.get(plain(parts[1]))) and stem[0].takes_unit:
            meaning, unit = stem, parts[2]
        if meaning:
            claims.setdefault(meaning[0].name, []).append((meaning[1], index, unit))
    best = {name: sorted(found) for name, found in claims.items()}
    # A heading that matches whole wins over one that matches with a unit.
    best = {name: [c for c in found if not c[2]] or found for name, found in best.items()}
    twice = next(
        (name for name, found in best.items() if len(found) > 1 and found[0][0] == found[1][0]), None
    )
    places = {name: found[0][1] for name, found in best.items()}
    return Header(
        grid, cells, places, {name: found[0][2] for name, found in best.items() if found[0][2]}, twice
    )


def table_under(header: Header, columns: Sequence[Column], rows: Sequence[Row]) -> Table:
    if header.twice:
        raise FileError(_("Two columns could both be “%s”. Remove or rename one.") % header.twice)
    width = max(index for index, cell in enumerate(header.cells) if cell != "") + 1
    entries, unheaded = [], set()
    for number, cells in rows:
        unheaded |= {
            i for i, cell in enumerate(cells) if cell != "" and header.cells[i : i + 1] in ([], [""])
        }
        if cells[:width] == header.cells[:width]:
            continue  # repeated on each printed page
        fault = ""
        if header.grid.delimiter and any(cell != "" for cell in cells[len(header.cells) :]):
            fault = _("The row has more cells than the header. A number with a comma needs quotation marks.")
        if any(plain(str(cell)[:20]) in TOTALS for cell in [cell for cell in cells if cell != ""][:1]):
            fault = _("This row looks like a total. Remove it.")
        # A sheet leaves out a row's empty last cells; a text row that ends early just doesn't give them.
        padded = cells if header.grid.delimiter else cells + [""] * (width - len(cells))
        entries.append(
            Entry(
                number,
                {name: padded[i] for name, i in header.places.items() if i < len(padded)},
                fault,
                cells,
            )
        )
    marks = {mark for column in columns if column.numeric for mark in _decimal_marks(header, column, entries)}
    return Table(
        entries,
        headings={name: str(header.cells[index]) for name, index in header.places.items()},
        units=header.units,
        ignored=[
            str(cell)
            for index, cell in enumerate(header.cells)
            if cell != "" and index not in header.places.values()
        ]
        + [_("column %d, without a heading") % (index + 1) for index in sorted(unheaded)],
        decimal_mark=next(iter(marks)) if len(marks) == 1 else None,
        comma_separated=header.grid.delimiter == "," and not marks and len(header.cells) > 1,
        header=header.cells,
        places=header.places,
        notes=_notes(header),
    )


def _notes(header: Header) -> list[str]:
    notes = []
    if header.left_out:
        names = {"read": header.grid.name, "others": ", ".join(header.left_out)}
        notes.append(_("Only “%(read)s” was read. Left out: %(others)s.") % names)
    if header.grid.formats_unknown:
        notes.append(
            _("This kind of file does not tell its cells' formats. Units and currencies in them are lost.")
        )
    return notes


def _decimal_marks(header: Header, column: Column, entries: list[Entry]) -> set[str]:
    """A column with both has been put together from two sources, and its 1.200 could be either."""
    shown: dict[str, Entry] = {}
    for entry in entries:
        if isinstance(cell := entry.cells.get(column.name), str) and (
            mark := numbers.shown_decimal_mark(without_currency(cell)[0])
        ):
            shown.setdefault(mark, entry)
    if len(shown) > 1:
        one, other = (
            _("“%(cell)s” in row %(row)d") % {"cell": e.cells[column.name], "row": e.number}
            for e in shown.values()
        )
        raise FileError(
            _("The column “%(column)s” has both decimal marks: %(one)s and %(other)s. Use one of them.")
            % {"column": header.cells[header.places[column.name]], "one": one, "other": other}
        )
    return set(shown)
