"""A still picture of a set's solids, as SVG.

Everything is a prism along x. So the scene is cut at every prism's end, the slices are painted from back to
front, and within a slice the order of the faces is a matter of the section alone.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise
from typing import NamedTuple

from django.utils.safestring import SafeString

from configurator.documents.svg import LONGEST_WHOLE_ON_A_PAGE_MM, document
from configurator.model import breaks
from configurator.model.solids import Model, Point, Prism, Role, RollingElement, Solid
from configurator.notation.text import Words

COLOURS = {
    Role.FIXED: (176, 187, 200),
    Role.MOVING: (224, 230, 237),
    Role.CAGE: (64, 136, 210),
    Role.RACEWAY: (240, 243, 247),
}
PLASTIC = (92, 104, 120)
_EDGE = "#46525f"
_HOLE = f'fill="#3a4552" fill-opacity=".55" stroke="{_EDGE}"'
_TURN, _RISE = math.radians(48), math.radians(27)
_RIGHT = (math.cos(_TURN), math.sin(_TURN), 0)
_UP = (-math.sin(_TURN) * math.sin(_RISE), math.cos(_TURN) * math.sin(_RISE), math.cos(_RISE))
_EYE = (math.sin(_TURN) * math.cos(_RISE), -math.cos(_TURN) * math.cos(_RISE), math.sin(_RISE))
_LIGHT = (0.3, -0.42, 0.86)
_MARGIN_PX = 6
# Smaller elements, or more of them, are mere strokes.
_ROUND_FROM_PX, _MOST_ROUND = 2, 90

Vector = Sequence[float]


class _Face(NamedTuple):
    """A side of a prism that faces the viewer, or a row of elements."""

    a: Point
    b: Point
    solid: Solid
    prism: Prism


def render(model: Model, title: Words, width: float = 420, height: float = 250) -> SafeString:
    solids = _staged(breaks.broken_model(model, LONGEST_WHOLE_ON_A_PAGE_MM))
    canvas = _Canvas(solids, width, height)
    for side in (1, 0, -1):
        guide = [solid for solid in solids if solid.side == side]
        cuts = sorted({round(x, 6) for solid in guide for prism in solid.prisms for x in prism[1:3]})
        for start, end in pairwise(cuts):
            canvas.paint(guide, start, end)
    body = f'<g stroke-width=".5" stroke-linejoin="round">{"".join(canvas.parts)}</g>'
    return document(width, height, title, body)


def _staged(model: Model) -> list[Solid]:
    """A cage guide shows its cage: the near guide is opened, and its elements lie free."""
    if not any(solid.elements for solid in model.guide):
        return model.solids
    height = max(solid.bounds[5] for solid in model.guide)
    closed = model._replace(given_distance_mm=None).solids
    return [
        solid._replace(elements=())
        if solid.side > 0
        else solid.placed(dy=(solid.apart[0] - 1) * height * (2.4 if solid.apart[0] < 0 else 1) / 1.5)
        for solid in closed
    ]


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _shade(colour: Vector, normal: Vector) -> str:
    light = 0.7 + 0.36 * max(0.0, _dot(normal, _LIGHT))
    return "#" + "".join(f"{min(255, round(part * light)):02x}" for part in colour)


def _sideways(point: Point) -> tuple[float, float]:
    """In the section: across the line of sight, and along it towards the viewer."""
    return point[0] * _EYE[2] - point[1] * _EYE[1], point[0] * _EYE[1] + point[1] * _EYE[2]


def _back_to_front(faces: list[_Face]) -> Iterable[_Face]:
    spans = [sorted((_sideways(face.a), _sideways(face.b))) for face in faces]

    def depth(index: int, at: float) -> float:
        (u0, v0), (u1, v1) = spans[index]
        return v0 + (v1 - v0) * (at - u0) / (u1 - u0)

    behind: dict[int, list[int]] = {index: [] for index in range(len(faces))}
    for one, other in combinations(behind, 2):
        low, high = max(spans[one][0][0], spans[other][0][0]), min(spans[one][1][0], spans[other][1][0])
        if high - low > 1e-6:
            back, front = sorted((one, other), key=lambda index: depth(index, (low + high) / 2))
            behind[front].append(back)
    try:
        return [faces[index] for index in TopologicalSorter(behind).static_order()]
    except CycleError:  # parts that overlap, in a set that fails for it
        return faces


class _Canvas:
    def __init__(self, solids: list[Solid], width: float, height: float) -> None:
        corners = [(x, y, z) for s in solids for p in s.prisms for x in p[1:3] for y, z in p.outline]
        us, vs = [_dot(c, _RIGHT) for c in corners], [_dot(c, _UP) for c in corners]
        self.scale = min(
            (width - 2 * _MARGIN_PX) / (max(us) - min(us)), (height - 2 * _MARGIN_PX) / (max(vs) - min(vs))
        )
        self.left = width / 2 - self.scale * (max(us) + min(us)) / 2
        self.top = height / 2 + self.scale * (max(vs) + min(vs)) / 2
        self.parts: list[str] = []

    def at(self, point: Vector) -> tuple[float, float]:
        x, y, z = point
        across, up = x * _RIGHT[0] + y * _RIGHT[1], x * _UP[0] + y * _UP[1] + z * _UP[2]
        return self.left + self.scale * across, self.top - self.scale * up

    def path(self, points: Iterable[Vector]) -> str:
        return "M" + " ".join("{:.1f} {:.1f}".format(*self.at(point)) for point in points)

    def fill(self, path: str, colour: str, edge: str = _EDGE) -> None:
        self.parts.append(f'<path d="{path}" fill="{colour}" stroke="{edge}"/>')

    def paint(self, guide: list[Solid], start: float, end: float) -> None:
        here = [(s, p) for s in guide for p in s.prisms if p.start < (start + end) / 2 < p.end]
        faces = []
        for solid, prism in here:
            if solid.elements:
                ordered = sorted(prism.outline, key=_sideways)
                faces.append(_Face(ordered[0], ordered[-1], solid, prism))
                continue
            edges = pairwise((*prism.outline, prism.outline[0]))
            faces += (_Face(a, b, solid, prism) for a, b in edges if _sideways(a)[0] - _sideways(b)[0] > 1e-9)
        for face in _back_to_front(faces):
            if face.solid.elements:
                self._elements(face.solid, start, end)
            else:
                self._side(face, start, end)
                self._holes(face, guide, start, end)
        for solid, prism in here:
            if abs(prism.end - end) < 1e-5 and not solid.elements:
                colour = _shade(COLOURS[solid.role] if prism.metal else PLASTIC, (1, 0, 0))
                self.fill(self.path((end, y, z) for y, z in prism.outline) + "Z", colour)

    def _side(self, face: _Face, start: float, end: float) -> None:
        a, b, solid, prism = face
        length = math.dist(a, b)
        normal = (0, (b[1] - a[1]) / length, (a[0] - b[0]) / length)
        colour = _shade(COLOURS[solid.role] if prism.metal else PLASTIC, normal)
        if abs(prism.start - start) < 1e-5:
            self.fill(self.path([(end, *a), (start, *a), (start, *b), (end, *b)]), colour)
        else:  # a little overlap hides the seam
            start -= 0.5 / self.scale
            self.fill(self.path([(end, *a), (start, *a), (start, *b), (end, *b)]), colour, "none")
            self.fill("".join(self.path([(start, *p), (end, *p)]) for p in (a, b)), "none")

    def _holes(self, face: _Face, guide: list[Solid], start: float, end: float) -> None:
        (high, z), (low, other_z) = face.a, face.b
        if z != other_z:
            return
        above = [s.bounds for s in guide if s is not face.solid and s.bounds[5] > z + 1e-6]
        for x, y, _bottom, top, size in sorted(face.solid.bores, key=lambda bore: -bore.diameter):
            if abs(top - z) > 1e-6 or not (low < y < high and start < x + size / 2 <= end):
                continue
            if not any(b[0] < x + size / 2 and x - size / 2 < b[3] and b[1] < y < b[4] for b in above):
                (cx, cy), radius = self.at((x, y, z)), size / 2 * self.scale
                self.parts.append(
                    f'<ellipse cx="{cx:.1f}" cy="{cy:.1f}" rx="{radius:.1f}" '
                    f'ry="{radius * math.sin(_RISE):.1f}" {_HOLE}/>'
                )

    def _elements(self, cage: Solid, start: float, end: float) -> None:
        elements = sorted(
            (e for e in cage.elements if start < e.x <= end), key=lambda e: (round(e.z, 6), e.x)
        )
        colour, edge = COLOURS[Role.CAGE], _shade(COLOURS[Role.CAGE], (-1, 0, 0))
        if not elements:
            return
        size_px = elements[0].diameter * self.scale
        if not elements[0].length or size_px < _ROUND_FROM_PX or len(cage.elements) > _MOST_ROUND:
            strokes = "".join(self.path(_ends(element)) for element in elements)
            cap = "butt" if elements[0].length else "round"
            for paint, px in ((edge, size_px), (_shade(colour, _LIGHT), 0.55 * size_px)):
                style = f'stroke="{paint}" stroke-width="{px:.2f}" stroke-linecap="{cap}"'
                self.parts.append(f'<path d="{strokes}" {style}/>')
            return
        outlines = {e.flank: self._outlines(e) for e in {e.flank: e for e in elements}.values()}
        side = _shade(colour, (0, -0.6, 0.2))
        for element in elements:
            x, y = self.at(element[:3])
            for (dx, dy, steps), paint in zip(outlines[element.flank], (side, "#a9cdf2"), strict=True):
                self.fill(f"M{x + dx:.1f} {y + dy:.1f}l{steps}Z", paint, "#1d4a7a")

    def _outlines(self, element: RollingElement) -> list[tuple[float, float, str]]:
        """Of a roller's side and near end: where each starts from its centre, and the steps from there."""
        centres = sorted(_ends(element), key=lambda centre: _dot(centre, _EYE))
        far, near = ([self.at(point) for point in _rim(element, centre)] for centre in centres)
        x, y = self.at(element[:3])
        return [
            (
                points[0][0] - x,
                points[0][1] - y,
                " ".join(f"{b[0] - a[0]:.2f} {b[1] - a[1]:.2f}" for a, b in pairwise(points)),
            )
            for points in ([*far[6:], far[0], *near[:7]], near)
        ]


def _ends(element: RollingElement) -> list[Vector]:
    x, y, z, _size, length, _flank, (ay, az) = element
    return [(x, y + way * ay * length / 2, z + way * az * length / 2) for way in (-1, 1)]


def _rim(element: RollingElement, centre: Vector) -> Iterator[Vector]:
    """Twelve points. The first and the seventh lie on the silhouette, and those after it face the viewer."""
    ay, az = element.axis
    facing = math.atan2(_dot((0, -az, ay), _EYE), _EYE[0])
    for step in range(12):
        angle = facing + math.pi / 2 + step * math.pi / 6
        along, off = (element.diameter / 2 * part for part in (math.cos(angle), math.sin(angle)))
        yield centre[0] + along, centre[1] - az * off, centre[2] + ay * off
