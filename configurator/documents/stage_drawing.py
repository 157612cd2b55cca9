"""The drawing of a set's slide and base: for each, a section and a view onto its seats."""

from collections.abc import Iterator

from configurator.model.dimensions import across, figure, upright
from configurator.model.documenting import Stage
from configurator.model.shapes import Box, Circle, Dimension, Kind, Layer, Line, Polygon, Shape, View
from configurator.model.solids import Role
from configurator.model.stage import StagePart
from configurator.notation.text import Joined, Text


def views(stage: Stage) -> list[View]:
    """The last one carries what a file without tables must say beside them."""
    *others, last = (view(part) for part in stage.parts for view in (_section, _plan))
    notes = [
        Joined(filter(None, [Text("{label}: {value}", label=f.label, value=f.value), f.remark]), "; ")
        for f in stage.facts
    ]
    return [*others, last._replace(notes=[*notes, *stage.remarks])]


def _layer(part: StagePart) -> Layer:
    return Layer.SLIDE if part.solid.role == Role.MOVING else Layer.RAIL


def _section(part: StagePart) -> View:
    """Through one hole of each row, as mounted."""
    solid = part.solid
    _start, left, bottom, _end, right, top = solid.bounds
    shapes: list[Shape] = [
        Polygon(_layer(part), solid.prisms[0].outline),
        Line(Layer.CENTRE, 0, bottom, 0, top),
    ]
    for _x, y, low, high, size in dict.fromkeys(bore._replace(x=0) for bore in solid.bores):
        shapes += [Box(Layer.HOLES, y - size / 2, low, size, high - low), Line(Layer.CENTRE, y, low, y, high)]
    for _x, z, start, end, size in solid.side_bores[:1]:
        shapes += [
            Box(Layer.HOLES, start, z - size / 2, end - start, size),
            Line(Layer.CENTRE, start, z, end, z),
        ]
    # The seats' side has the dimensions between the rails' faces, and the plain side the overall width.
    to_seats = 1 if part.back_mm < part.seat_mm else -1
    seats_mm = top if to_seats > 0 else bottom
    steps = sorted({y for y, z in solid.prisms[0].outline if z == part.seat_mm and y < 0})
    reliefs = [y for y in steps if abs(y - part.shoulders_mm[0]) > 1.001]
    widths = sorted([part.shoulders_mm, *((y, -y) for y in reliefs)], reverse=True)
    dimensions = [
        *(
            across(*ends, seats_mm if ends == part.shoulders_mm else part.seat_mm, to_seats * level)
            for level, ends in enumerate(widths, 1)
        ),
        across(left, part.shoulders_mm[0], seats_mm, to_seats * (widths.index(part.shoulders_mm) + 1)),
        across(left, right, part.back_mm, -to_seats),
        upright(min(part.seat_mm, part.back_mm), max(part.seat_mm, part.back_mm), left, -1),
        upright(bottom, top, right, 1),
    ]
    title = Text(
        "{part}, section; the shoulders are {distance} apart",
        part=part.title,
        distance=figure(part.shoulders_mm[1] - part.shoulders_mm[0]),
    )
    return View(title, shapes, dimensions, Kind.PART_SECTION)


def _plan(part: StagePart) -> View:
    """From above, with its −x end at x = 0. What lies on its underside is drawn as hidden."""
    solid = part.solid
    start, left, _bottom, end, right, top = solid.bounds
    length = end - start
    shapes: list[Shape] = [
        Box(_layer(part), 0, left, length, right - left),
        Line(Layer.CENTRE, 0, 0, length, 0),
    ]
    edges = Layer.ENVELOPE if part.back_mm == top else _layer(part)
    shapes += (Line(edges, 0, y, length, y) for y in part.shoulders_mm)
    for bore in sorted(solid.bores, key=lambda bore: -bore.diameter):
        is_hidden = (
            bore.top < top
            if part.back_mm == top
            else bore.bottom == part.back_mm and bore.top < part.seat_mm - 1
        )
        shapes.append(
            Circle(Layer.ENVELOPE if is_hidden else Layer.HOLES, bore.x - start, bore.y, bore.diameter)
        )
    shapes += (
        Box(
            Layer.ENVELOPE,
            hole.x - start - hole.diameter / 2,
            hole.left,
            hole.diameter,
            hole.right - hole.left,
        )
        for hole in solid.side_bores
    )
    title = Text("{part}, from above", part=part.title)
    return View(title, shapes, list(_plan_dimensions(part)), Kind.PART_PLAN)


def _plan_dimensions(part: StagePart) -> Iterator[Dimension]:
    start, left, _bottom, end, _right, _top = part.solid.bounds
    rows = sorted({bore.y for bore in part.solid.bores})
    yield across(0, end - start, left, -2 if rows else -1)
    if not rows:
        return
    xs = sorted({bore.x - start for bore in part.solid.bores if bore.y == rows[0]})
    yield across(0, xs[0], rows[0], -1)
    if len(xs) > 1:
        label = Joined([len(xs) - 1, figure(xs[1] - xs[0])], " × ")
        yield across(xs[0], xs[-1], rows[0], -1)._replace(label=label)
    yield upright(rows[0], -rows[0], xs[-1], 1)
    for y in rows[2:]:
        yield upright(0, y, xs[0], -1)
