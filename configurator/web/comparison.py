"""Two to four sets side by side."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from configurator.documents import headline
from configurator.model.verdicts import APPROVAL
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.alternatives import SetRatings
from configurator.sizing.assessment import Result

MOST_SETS = 4
_NONE = "–"


class Line(NamedTuple):
    label: Words
    cells: Sequence[Words]


def _set_rating(index: int) -> Callable[[Result], Words]:
    return lambda result: Quantity(SetRatings.of(result.guide)[index], "N") if result.guide else _NONE


def _figure(
    value: Callable[[Result], float | None], unit: str = "", missing: Words = _NONE
) -> Callable[[Result], Words]:
    return lambda result: missing if (figure := value(result)) is None else Quantity(figure, unit)


_UNKNOWN = Quantity(None)
_LINES: list[tuple[Words, Callable[[Result], Words]]] = [
    (Text("Life"), _figure(lambda r: r.governing_life_km, "km")),
    (Text("Life in hours"), _figure(lambda r: r.governing_life_h, "h")),
    (Text("Static safety"), _figure(lambda r: r.governing_static_safety)),
    (Text("Life by the catalogue's method"), _figure(lambda r: r.life_km, "km")),
    (Text("Static safety by the catalogue's method"), _figure(lambda r: r.static_safety)),
    (Text("Preload, of C"), _figure(lambda r: round(r.analysis.preload_pct, 1) if r.analysis else None, "%")),
    (Text("Stiffness of the contacts"), lambda r: headline.stiffness(r) if r.analysis else _NONE),
    (Text("C of the set, 100 km basis"), _set_rating(0)),
    (Text("C0 of the set"), _set_rating(1)),
    (Text("Longest stroke"), _figure(lambda r: r.product.max_stroke_mm, "mm")),
    (Text("Rail length"), _figure(lambda r: r.product.rail_length_mm, "mm")),
    (Text("Width of one guide"), _figure(lambda r: r.product.width_mm, "mm", _UNKNOWN)),
    (Text("Height of one guide"), _figure(lambda r: r.product.height_mm, "mm", _UNKNOWN)),
    (Text("Mass"), _figure(lambda r: r.product.mass_g, "g", _UNKNOWN)),
    (Text("Order quantity for one set"), _figure(lambda r: r.product.quantity_per_set)),
]


def lines(results: Sequence[Result]) -> list[Line]:
    """The figures that any of the sets has, then each check that any of them doesn't meet."""
    found = [Line(label, [cell(result) for result in results]) for label, cell in _LINES]
    found = [line for line in found if any(cell != _NONE for cell in line.cells)]
    for name, title in {c.id: c.title for result in results for c in result.objections}.items():
        checks = [next((c for c in result.checks if c.id == name), None) for result in results]
        found.append(Line(title, [c.message if c and c.status >= APPROVAL else _NONE for c in checks]))
    return found
