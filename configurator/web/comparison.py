"""Two to four sets side by side."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from configurator.documents import headline
from configurator.notation.digits import Life, Safety
from configurator.notation.text import Joined, Quantity, Text, Words
from configurator.sizing.alternatives import SetRatings
from configurator.sizing.assessment import Result
from configurator.sizing.assessment.remarks import Remark

MOST_SETS = 4
_NONE = "–"


class Line(NamedTuple):
    label: Words
    cells: Sequence[Words]


def _set_rating(index: int) -> Callable[[Result], Words]:
    return lambda result: Quantity(SetRatings.from_guide(result.guide)[index], "N") if result.guide else _NONE


def _figure(
    value: Callable[[Result], float | None], unit: str = "", missing: Words = _NONE
) -> Callable[[Result], Words]:
    return lambda result: missing if (figure := value(result)) is None else Quantity(figure, unit)


def _if_known(figure: Quantity) -> Words:
    return _NONE if figure.value is None else figure


def _listed(remarks: Sequence[Remark]) -> Words:
    return Joined((remark.headline for remark in remarks), " · ") if remarks else _NONE


_UNKNOWN = Quantity(None)
_LINES: list[tuple[Words, Callable[[Result], Words]]] = [
    (Text("Does not pass"), lambda r: _listed(r.remarks.objections)),
    (Text("Reservations"), lambda r: _listed(r.remarks.reservations)),
    (Text("Life"), lambda r: _if_known(r.shown_life)),
    (Text("Life in hours"), lambda r: r.shown_hours or _NONE),
    (Text("Static safety"), lambda r: _if_known(r.shown_safety)),
    (
        Text("Life by the catalogue's method"),
        lambda r: _if_known(Life(r.life_km, r.application.required_life_km)),
    ),
    (
        Text("Static safety by the catalogue's method"),
        lambda r: _if_known(Safety(r.static_safety, r.required_safety)),
    ),
    (Text("Preload, of C"), _figure(lambda r: round(r.analysis.preload_pct, 1) if r.analysis else None, "%")),
    (Text("Stiffness"), lambda r: headline.stiffness(r) if r.analysis else _NONE),
    (Text("C of the set, 100 km basis"), _set_rating(0)),
    (Text("C0 of the set"), _set_rating(1)),
    (Text("Edition"), lambda r: r.product.series.edition or _UNKNOWN),
    (Text("Longest stroke"), _figure(lambda r: r.guide.usable_stroke_mm if r.guide else None, "mm")),
    (Text("Rail length"), _figure(lambda r: r.product.rail_length_mm, "mm")),
    (Text("Width of one guide"), _figure(lambda r: r.product.width_mm, "mm", _UNKNOWN)),
    (Text("Height of one guide"), _figure(lambda r: r.product.height_mm, "mm", _UNKNOWN)),
    (Text("Mass"), _figure(lambda r: r.product.mass_g, "g", _UNKNOWN)),
    (Text("Order quantity for one set"), _figure(lambda r: r.product.quantity_per_set)),
]


def lines(results: Sequence[Result]) -> list[Line]:
    """What speaks against any of the sets, then the figures that any of them has."""
    found = [Line(label, [cell(result) for result in results]) for label, cell in _LINES]
    return [line for line in found if any(cell != _NONE for cell in line.cells)]
