"""Which columns of a list hold what: by their headings, by their cells, or as the person says."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain

from django.utils.translation import gettext as _

from catalog.transfer import reader
from catalog.transfer.cells import MB, Cell, FileError, Grid, Limits, Row
from catalog.transfer.files import grids
from catalog.transfer.reader import Column, Entry, Header, NoHeaderError, Table
from configurator.sizing.decoding import is_code
from orders.parts_list.finding import Finder

MOST_ROWS = 2000
# Anyone can upload a list, so none may cost much more than a valid one of that many rows.
LIMITS = Limits(size=MB, unpacked=12 * MB, lines=20_000, cells=200_000)

PIECES = ("x", "×", "pc", "pcs", "piece", "pieces", "ea", "st", "stk", "stck", "stück")
SETS = ("set", "sets", "satz", "sätze", "saetze", "kit", "kits", "sa")
PAIRS = ("pair", "pairs", "paar", "paare", "prs")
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
        weak_headings=[
            ("Stück", "Stk", "pcs", "pieces", "count", "item qty", "Default/QTY.", "Standard/MENGE")
        ],
    ),
    Column("load", ("Last", "Belastung"), numeric=True, takes_unit=True),
    Column("stroke", ("Hub", "travel"), numeric=True, takes_unit=True),
    Column("reference", ("your reference", "ref", "Referenz", "Ihre Referenz", "Kommission")),
    Column(
        "unit",
        ("Einheit", "ME", "Mengeneinheit", "UoM", "component unit", "Komponenten-ME", "base unit"),
        weak_headings=[("unit of measure", "order unit", "Bestelleinheit", "Einh.")],
    ),
    Column(
        "level",
        ("Ebene", "Stufe", "BOM level", "lvl", "Strukturstufe", "Auflösungsstufe", "explosion level"),
        weak_headings=[
            ("item no.", "item", "pos", "position", "Pos.-Nr.", "Nr.", "no.", "Objekt", "Objekt-Nr."),
            ("item number", "Positionsnummer"),
        ],
    ),
]


CODE_HEADINGS = set(map(reader.plain, chain(["code"], COLUMNS[0].headings, *COLUMNS[0].weak_headings)))
Chosen = Mapping[str, int | None]  # the place of a column, or None for "the list has none"


def read(content: bytes, finder: Finder, chosen: Chosen) -> Table:
    """A file that holds one table."""
    try:
        header = find_header(grids(content, LIMITS), finder)
    except NoHeaderError:
        return table_without_header(reader.rows_without_header(content, MOST_ROWS, LIMITS), finder)
    return table_with_header(header, reader.rows_under(header, MOST_ROWS), finder, chosen)


def find_header(readings: Sequence[Grid], finder: Finder) -> Header:
    tests: list[reader.HeaderTest] = [
        lambda header, _next: "code" in header.places,
        lambda header, _next: "quantity" in header.places and not any(map(finder.holds_a_code, header.cells)),
        lambda header, following: _is_unknown_header(header.cells, following),
    ]
    return reader.find_header(readings, COLUMNS, tests)


def table_with_header(header: Header, rows: list[Row], finder: Finder, chosen: Chosen) -> Table:
    if header.twice in ("code", "level", "unit", *chosen):  # the cells or the person settle these
        header = header._replace(twice=None)
    header = _placed(header, chosen)
    if "code" not in chosen:
        header = _placed(header, {"code": _code_place(header, rows, finder)})
    if "level" not in chosen and "level" not in header.places and 0 not in header.places.values():
        header = (
            _placed(header, {"level": 0}) if _is_outline([cells[0] for _number, cells in rows]) else header
        )
    return reader.table_under(header, COLUMNS, rows)


def _is_unknown_header(cells: Sequence[Cell], following: Sequence[Cell]) -> bool:
    """Words alone, above a row as wide that has a figure."""
    words = [cell for cell in cells if cell != ""]
    plain = all(isinstance(cell, str) and not re.search(r"\d", cell) for cell in words)
    return (
        plain and len(words) > 1 and len(cells) == len(following) and bool(re.search(r"\d", str(following)))
    )


def _is_outline(cells: list[Cell]) -> bool:
    numbers = [str(cell) for cell in cells if cell != ""]
    if not all(re.fullmatch(r"\d{1,4}(\.\d{1,4})*", number) for number in numbers):
        return False
    parents = {number.rpartition(".")[0] for number in numbers if "." in number}
    return bool(parents) and parents <= set(numbers)


def _placed(header: Header, chosen: Chosen) -> Header:
    places = {
        name: place
        for name, place in header.places.items()
        if name not in chosen and place not in chosen.values()
    }
    places |= {
        name: place for name, place in chosen.items() if place is not None and place < len(header.cells)
    }
    units = {name: unit for name, unit in header.units.items() if places.get(name) == header.places[name]}
    for name in ("quantity", "load", "stroke"):
        if name in places and places[name] != header.places.get(name):
            unit = re.search(
                r"(?:[(\[/]|, | in )\s*(?:in )?([^\s()\[\]]+)\s*[)\]]?\Z", str(header.cells[places[name]])
            )
            units |= {name: unit[1]} if unit else {}
    return header._replace(places=places, units=units)


def _code_place(header: Header, rows: list[Row], finder: Finder) -> int | None:
    """Where most codes stand. A heading settles a tie."""
    headed = header.places.get("code")
    free = [
        place for place in range(len(header.cells)) if place == headed or place not in header.places.values()
    ]
    # An item number that holds codes is the code column after all.
    free += [header.places["level"]] if "level" in header.places else []

    def merit(place: int) -> tuple[int, bool]:
        return sum(
            finder.holds_a_code(cells[place]) for _number, cells in rows if place < len(cells)
        ), place == headed

    return max(free, key=merit, default=None)


def table_without_header(rows: list[Row], finder: Finder) -> Table:
    """Just codes and quantities, in either order, as people paste them."""
    entries, leading = [], []
    for number, row in rows:
        cells = [cell for cell in row if cell != ""]
        if len(cells) == 1:
            cells = _split_line(str(cells[0]), finder)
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
    if counting or any(re.fullmatch(r"[\d.]+\.", text) for text in leading):
        raise FileError(
            _("The numbers before the codes look like positions. Write the quantities after the codes.")
        )
    with_quantities = any("quantity" in entry.cells for entry in entries)
    return Table(
        entries, {"code": _("Order code")} | ({"quantity": _("Quantity")} if with_quantities else {})
    )


def _split_line(line: str, finder: Finder) -> list[Cell]:
    if len(line) > 200 or is_code(line, finder.catalogue) or finder.is_code_among_words(line):
        return [line]
    pieces = "|".join(sorted((*PIECES, *SETS, *PAIRS), key=len, reverse=True))
    first = re.fullmatch(
        rf"(\d[\d.,]*?(?:\s*(?:{pieces})\.?(?=\s))?)(?:\s*[x×]|\s*,\s*|\s+)\s*(\D.*)", line, re.IGNORECASE
    )
    last = re.fullmatch(
        rf'"?(.+?)"?(?:\s*,\s*|\s+[x×]\s*|\s+)(\d+(?:\.\d+)?(?:\s*(?:{pieces})\.?)?)', line, re.IGNORECASE
    )
    return list(found.groups()) if (found := first or last) else [line]
