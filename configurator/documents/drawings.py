"""A set's drawing: its family's views, and the section and mounting drawing that its solids give."""

from collections.abc import Iterator, Sequence

from configurator.model import breaks
from configurator.model.application import Application
from configurator.model.dimensions import across, figure, upright
from configurator.model.product import Product
from configurator.model.shapes import (
    LONGEST_WHOLE_MM,
    Box,
    Circle,
    Dimension,
    Kind,
    Layer,
    Line,
    Polygon,
    Shape,
    View,
)
from configurator.model.solids import Model, Role, RollingElement, Solid
from configurator.notation.text import Joined, Text, Words

_LAYERS = {Role.FIXED: Layer.RAIL, Role.MOVING: Layer.SLIDE, Role.CAGE: Layer.CAGE}


def views(
    product: Product,
    application: Application,
    model: Model | None,
    longest_whole_mm: float = LONGEST_WHOLE_MM,
) -> list[View]:
    """A set that is longer than `longest_whole_mm` is drawn broken."""
    return breaks.broken(_whole_views(product, application, model), longest_whole_mm)


def _whole_views(product: Product, application: Application, model: Model | None) -> list[View]:
    own = list(product.documents.drawing(application))
    if not (own and model and model.to_scale):
        return own
    notes = [
        Text("{label}: {value}", label=f.label, value=f.value)
        for f in product.documents.mounting(application)
    ]
    return [*(view for view in own if not view.is_section), section(model), mounting(model, notes)]


def section(model: Model) -> View:
    """Through one hole of each part, whether or not they lie in one plane."""
    shapes: list[Shape] = []
    for solid in {solid.role: solid for solid in model.guide if solid.role in _LAYERS}.values():
        if solid.elements:
            shapes += map(_element, {element.flank: element for element in solid.elements}.values())
            continue
        shapes += (Polygon(_LAYERS[solid.role], prism.outline) for prism in solid.prisms if prism.metal)
        for _x, y, bottom, top, size in dict.fromkeys(bore._replace(x=0) for bore in solid.bores):
            shapes.append(Box(Layer.HOLES, y - size / 2, bottom, size, top - bottom))
            shapes.append(Line(Layer.CENTRE, y, bottom, y, top))
    return View(Text("Cross-section"), shapes, model.section_dimensions, Kind.SECTION)


def _element(element: RollingElement) -> Shape:
    _x, y, z, size, length, _flank, (ay, az) = element
    if not length:
        return Circle(Layer.CAGE, y, z, size)
    corners = ((a * length / 2, b * size / 2) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    return Polygon(Layer.CAGE, [(y + a * ay - b * az, z + a * az + b * ay) for a, b in corners])


def mounting(model: Model, notes: Sequence[Words] = ()) -> View:
    """From above, with the set's −x end at x = 0."""
    half = max(solid.bounds[3] for solid in model.guide)
    solids = [
        solid._replace(elements=()).placed(dx=half) for solid in model.solids if solid.role != Role.CAGE
    ]
    shapes: list[Shape] = []
    for solid in solids:
        faces = {max(z for _y, z in prism.outline) for prism in solid.prisms}  # hides counterbores below
        for prism in solid.prisms:
            start, left, _bottom, end, right, _top = solid._replace(prisms=(prism,)).bounds
            shapes.append(
                Box(_LAYERS.get(solid.role, Layer.ENVELOPE), start, left, end - start, right - left)
            )
        shapes += (
            Circle(Layer.HOLES, b.x, b.y, b.diameter)
            for b in sorted(solid.bores, key=lambda b: -b.diameter)
            if b.top in faces
        )
    shapes += (Line(Layer.CENTRE, 0, y, 2 * half, y) for y in {-model.distance_mm / 2, model.distance_mm / 2})
    near = [solid for solid in solids if solid.side <= 0]
    if model.set_screws:
        rail, size = max(solids, key=lambda solid: solid.bounds[4]), model.width_mm / 7
        for x in _xs(rail):
            y = rail.bounds[4]
            shapes.append(
                Polygon(
                    Layer.SCREWS, [(x, y), (x + size / 2, y + 1.5 * size), (x - size / 2, y + 1.5 * size)]
                )
            )
    title: list[Words] = [Text("Mounting, from above")]
    if model.set_screws:
        title.append(Text("the arrows are the set screws"))
    if model.side_by_side and not model.given_distance_mm:
        title.append(Text("at an assumed rail distance"))
    dimensions = [*_along(near, 2 * half), *_across(model, near, 2 * half)]
    return View(Joined(title, "; "), shapes, dimensions, Kind.MOUNTING, notes)


def _xs(solid: Solid) -> list[float]:
    return sorted({bore.x for bore in solid.bores})


def _along(near: list[Solid], length_mm: float) -> Iterator[Dimension]:
    """The longest rail's holes below the view, and those of blocks, units or a short rail above it."""
    foot = min(solid.bounds[1] for solid in near)
    long = [solid for solid in near if solid.bores and solid.bounds[3] - solid.bounds[0] > length_mm - 1e-6]
    short = [solid for solid in near if solid.role == Role.MOVING and solid not in long]
    if long and len(xs := _xs(long[0])) > 1:
        yield across(0, xs[0], foot, -1)
        yield _pitches(xs, foot, -1)
    yield across(0, length_mm, foot, -2 if long else -1)
    top = -foot
    if short and len(xs := _xs(short[0])) > 1:
        yield _pitches(xs, top, 1)
    if len(short) == 1 and len(short[0].prisms) == 1 and (xs := _xs(short[0])):
        start, end = short[0].bounds[0], short[0].bounds[3]
        yield across(start, xs[0], top, 1)
        yield across(start, end, top, 2)
    if len(short) > 1:
        first, last = ((solid.bounds[0] + solid.bounds[3]) / 2 for solid in (short[0], short[-1]))
        yield across(first, last, top, 2 if len(_xs(short[0])) > 1 else 1)


def _pitches(xs: list[float], foot: float, level: int) -> Dimension:
    """The count goes by the length, as a very long rail's model leaves holes out."""
    whole, pitch_mm = across(xs[0], xs[-1], foot, level), xs[1] - xs[0]
    label = Joined([round((xs[-1] - xs[0]) / pitch_mm), figure(pitch_mm)], " × ")
    return whole._replace(label=label) if xs[2:] else whole


def _across(model: Model, near: list[Solid], length_mm: float) -> Iterator[Dimension]:
    half, rows = model.distance_mm / 2, set()
    for solid in {solid.role: solid for solid in reversed(near) if solid.bores}.values():
        low, high = min(bore.y for bore in solid.bores), max(bore.y for bore in solid.bores)
        if low < high:
            yield upright(low, high, solid.bores[0].x, -1)
        else:
            rows.add(round(-low, 6))
    if half:
        for level, y in enumerate(sorted(rows | {round(half, 6)}), 1):
            between = upright(-y, y, length_mm, level)
            yield between._replace(label=figure(2 * y, "X")) if abs(y - half) < 1e-6 else between
