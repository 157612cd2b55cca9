"""Long rails drawn broken: a stretch where nothing changes is cut out, and dimensions keep their figures."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from configurator.model.shapes import Box, Circle, Dimension, Kind, Layer, Line, Shape, View
from configurator.model.solids import Model, Prism
from configurator.notation.text import Joined, Text

# In heights of the guide: what stays on either side of a break, the break's width, and the least that is cut.
_KEPT, _GAP, _LEAST_CUT = 3.0, 0.8, 4.0


def reach_mm(carrier_length_mm: float, height_mm: float) -> float:
    """From a block's middle, the furthest that its rail can still be seen."""
    return carrier_length_mm / 2 + (2 * _KEPT + _LEAST_CUT) * height_mm


class _Breaks(NamedTuple):
    cuts: list[tuple[float, float]]
    gap_mm: float

    @classmethod
    def between(cls, places_mm: Iterable[float], height_mm: float) -> "_Breaks":
        kept = _KEPT * height_mm
        stretches = ((start + kept, end - kept) for start, end in pairwise(sorted(places_mm)))
        return cls([(a, b) for a, b in stretches if b - a >= _LEAST_CUT * height_mm], _GAP * height_mm)

    def moved(self, x: float) -> float:
        return x - sum(end - start - self.gap_mm for start, end in self.cuts if end <= x)

    def hide(self, start: float, end: float) -> bool:
        return any(a < end and start < b for a, b in self.cuts)

    def pieces(self, start: float, end: float) -> Iterator[tuple[float, float]]:
        """What is left of this stretch, where it is drawn."""
        edges = [start, *(x for cut in self.cuts if start < cut[0] < end for x in cut), end]
        return zip(map(self.moved, edges[::2]), map(self.moved, edges[1::2]), strict=True)


def broken(views: Sequence[View], longest_whole_mm: float) -> list[View]:
    """Views that stand one below the other are broken at the same places."""

    def group(view: View) -> Kind:
        return Kind.MAIN if view.kind == Kind.TOP else view.kind

    if not views or views[0].bounds[2] - views[0].bounds[0] <= longest_whole_mm:
        return list(views)
    height_mm = views[0].bounds[3] - views[0].bounds[1]
    breaks = {
        kind: _Breaks.between((x for v in views if group(v) == kind for x in _places(v)), height_mm)
        for kind in set(map(group, views)) - {Kind.SECTION}
    }
    return [view if view.is_section else _broken_view(view, breaks[group(view)]) for view in views]


def _places(view: View) -> Iterator[float]:
    """Where something begins, ends or is measured from."""
    for shape in view.shapes:
        if isinstance(shape, Box):
            yield from (shape.x, shape.x + shape.width)
        elif isinstance(shape, Line) and shape.x1 != shape.x2:
            yield from (shape.x1, shape.x2)
    for dimension in view.dimensions:
        yield from (dimension.foot,) if dimension.upright else (dimension.start, dimension.end)


def _broken_view(view: View, breaks: _Breaks) -> View:
    if not breaks.cuts:
        return view
    return view._replace(
        title=Joined([view.title, Text("drawn broken")], "; "),
        shapes=[piece for shape in view.shapes for piece in _broken_shape(shape, breaks)],
        dimensions=[_broken_dimension(dimension, breaks) for dimension in view.dimensions],
    )


def _broken_shape(shape: Shape, breaks: _Breaks) -> Iterator[Shape]:
    if isinstance(shape, Box):
        pieces = list(breaks.pieces(shape.x, shape.x + shape.width))
        yield from (shape._replace(x=start, width=end - start) for start, end in pieces)
        for (_start, left), (right, _end) in pairwise(pieces):
            yield from _break_line((left + right) / 2, shape.y, shape.y + shape.height, breaks.gap_mm)
    elif isinstance(shape, Circle):
        if not breaks.hide(shape.x - shape.diameter / 2, shape.x + shape.diameter / 2):
            yield shape._replace(x=breaks.moved(shape.x))
    elif isinstance(shape, Line):
        if shape.x1 != shape.x2 or not breaks.hide(shape.x1, shape.x2):
            yield from (shape._replace(x1=start, x2=end) for start, end in breaks.pieces(shape.x1, shape.x2))
    elif not breaks.hide(min(shape.points)[0], max(shape.points)[0]):
        yield shape._replace(points=[(breaks.moved(x), y) for x, y in shape.points])


def _break_line(x: float, bottom: float, top: float, gap_mm: float) -> Iterator[Line]:
    """A thin line with a zigzag, a little longer than the part is wide (ISO 128)."""
    middle, step = (bottom + top) / 2, min(gap_mm, top - bottom) / 4
    ys = (bottom - step, middle - step, middle - step / 2, middle + step / 2, middle + step, top + step)
    xs = (x, x, x + gap_mm / 3, x - gap_mm / 3, x, x)
    return (Line(Layer.BREAKS, *start, *end) for start, end in pairwise(zip(xs, ys, strict=True)))


def _broken_dimension(dimension: Dimension, breaks: _Breaks) -> Dimension:
    if dimension.upright:
        return dimension._replace(foot=breaks.moved(dimension.foot))
    start, end = dimension.start, dimension.end
    true_mm = end - start if breaks.hide(start, end) else None
    return dimension._replace(start=breaks.moved(start), end=breaks.moved(end), true_mm=true_mm)


def broken_model(model: Model, longest_whole_mm: float) -> Model:
    """For a picture, in which a long rail would be a hair. A cage is never cut."""
    ends = [x for solid in model.guide for prism in solid.prisms for x in (prism.start, prism.end)]
    if max(ends) - min(ends) <= longest_whole_mm or any(solid.elements for solid in model.guide):
        return model
    breaks = _Breaks.between(ends, max(solid.bounds[5] for solid in model.guide))

    def pieces(prism: Prism) -> Iterator[Prism]:
        return (prism._replace(start=a, end=b) for a, b in breaks.pieces(prism.start, prism.end))

    solids = [
        solid._replace(
            prisms=tuple(piece for prism in solid.prisms for piece in pieces(prism)),
            bores=tuple(
                bore._replace(x=breaks.moved(bore.x))
                for bore in solid.bores
                if not breaks.hide(bore.x - bore.diameter / 2, bore.x + bore.diameter / 2)
            ),
        )
        for solid in model.guide
    ]
    return model._replace(guide=solids)
