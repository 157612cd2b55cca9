"""Draws a view as SVG. Styles are attributes, which browsers and WeasyPrint read alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from catalog.branding import USUAL_ACCENT, Brand, mixed
from configurator.model.shapes import Box, Circle, Dimension, Kind, Layer, Polygon, Shape, View

PX_PER_MM = 96 / 25.4
INK, ACCENT, MUTED = "#1c2733", USUAL_ACCENT, "#566372"
TINT, PALE_ACCENT = "#d9e8f8", "#7fb0e0"
FONT_PX = 11
LONGEST_WHOLE_ON_A_PAGE_MM = 2000  # a longer set is drawn broken, or its blocks would be specks
_ROW_PX = 20
_SIDE_PX = 34  # room for an upright dimension, or for a figure that stands outside a short one
_SMALLEST_ELEMENT_PX = 2.5
_STYLES = {
    Layer.RAIL: f'fill="#e3e8ee" stroke="{INK}"',
    Layer.SLIDE: f'fill="#f6f8fa" stroke="{INK}"',
    Layer.CAGE: f'fill="{TINT}" stroke="{ACCENT}" stroke-width=".7"',
    Layer.HOLES: f'fill="#fff" stroke="{INK}" stroke-width=".7"',
    Layer.CENTRE: f'fill="none" stroke="{MUTED}" stroke-width=".6" stroke-dasharray="8 2 1 2"',
    Layer.ENVELOPE: f'fill="none" stroke="{MUTED}" stroke-width=".8" stroke-dasharray="4 2"',
    Layer.SCREWS: f'fill="{ACCENT}"',
    Layer.BREAKS: f'fill="none" stroke="{INK}" stroke-width=".6" stroke-linecap="round"',
}
_TALLEST_PX = {
    Kind.MAIN: 110,
    Kind.SECTION: 125,
    Kind.MOUNTING: 260,
    Kind.PART_SECTION: 130,
    Kind.PART_PLAN: 230,
}
# ISO 5455, with the steps between that keep a drawing from shrinking by more than a third.
_PAPER_SCALES = (
    5,
    4,
    3,
    2,
    1.5,
    1,
    *(1 / n for n in (1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10, 15, 20, 25, 30, 40, 50)),
)


class Frame(NamedTuple):
    """The stretch of x that views share, so that they line up at one scale."""

    left_mm: float
    right_mm: float
    px_per_mm: float
    side_px: float = _SIDE_PX

    @classmethod
    def around(
        cls, views: Sequence[View], width_px: float, on_paper: bool = False, tallest_px: float = 0
    ) -> "Frame":
        bounds = [view.bounds for view in views]
        left, right = min(b[0] for b in bounds), max(b[2] for b in bounds)
        tallest = max(b[3] - b[1] for b in bounds)
        rows = max((abs(d.level) for view in views for d in view.dimensions if d.upright), default=1)
        side_px = _SIDE_PX + (rows - 1) * _ROW_PX
        tallest_px = tallest_px or _TALLEST_PX.get(views[0].kind, 70)
        scale = min((width_px - 2 * side_px) / (right - left), tallest_px / tallest)
        if on_paper:
            scale = next((s * PX_PER_MM for s in _PAPER_SCALES if s * PX_PER_MM <= scale), scale)
        return cls(left, right, scale, side_px)

    @property
    def ratio(self) -> tuple[float, float]:
        """The scale on paper, as in 1:2."""
        scale = self.px_per_mm / PX_PER_MM
        return (scale, 1) if scale >= 1 else (1, 1 / scale)


def colours_of(brand: Brand) -> dict[str, str]:
    """Pictures are drawn in the usual accent. Page and datasheet put the brand's in its place."""
    if not brand.has_own_accent:
        return {}
    return {ACCENT: brand.accent, TINT: brand.tint, PALE_ACCENT: mixed(brand.accent, "#ffffff", 0.5)}


def render(view: View, frame: Frame) -> SafeString:
    return _Canvas(view, frame).svg()


def render_overlaid(under: View, over: View, width_px: float) -> SafeString:
    """The second as an outline on the first, about one middle and on one seat."""
    both = View(under.title, [*under.shapes, *over.shapes], (), under.kind)
    frame = Frame.around([both], width_px, tallest_px=170)._replace(side_px=4)
    return _Canvas(both, frame).overlaid(under.shapes, over.shapes)


def document(width: float, height: float, title: object, body: str) -> SafeString:
    return mark_safe(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.1f}" height="{height:.1f}" '
        f'viewBox="0 0 {width:.1f} {height:.1f}" role="img" aria-label="{escape(title)}" '
        f'font-family="Inter, sans-serif" font-size="{FONT_PX}">{body}</svg>'
    )


def text(
    x: float, y: float, content: object, anchor: str = "middle", fill: str = INK, upright: bool = False
) -> str:
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{fill}"{turn}>{escape(content)}</text>'
    )


class _Canvas:
    def __init__(self, view: View, frame: Frame) -> None:
        self.view, self.frame = view, frame
        self.left, self.bottom, self.right, self.top = view.bounds
        levels = [0, *(d.level for d in view.dimensions if not d.upright)]
        self.top_px = max(levels) * _ROW_PX + (12 if max(levels) else 3)
        self.width = (frame.right_mm - frame.left_mm) * frame.px_per_mm + 2 * frame.side_px
        self.height = self.y(self.bottom) - min(levels) * _ROW_PX + 6

    def x(self, mm: float) -> float:
        return self.frame.side_px + (mm - self.frame.left_mm) * self.frame.px_per_mm

    def y(self, mm: float) -> float:
        return self.top_px + (self.top - mm) * self.frame.px_per_mm

    def svg(self) -> SafeString:
        parts = [f"<g {_STYLES[layer]}>{drawn}</g>" for layer in Layer if (drawn := self._layer(layer))]
        for dimension in self.view.dimensions:
            parts += self._dimension(dimension)
        return document(self.width, self.height, self.view.title, "".join(parts))

    def overlaid(self, under: Sequence[Shape], over: Sequence[Shape]) -> SafeString:
        grey, outline = "".join(map(self._shape, under)), "".join(map(self._shape, over))
        body = f'<g fill="#dde3ea" stroke="{MUTED}" stroke-width=".7">{grey}</g>'
        body += f'<g fill="none" stroke="{ACCENT}" stroke-width="1.6" stroke-dasharray="5 2.5">{outline}</g>'
        return document(self.width, self.height, self.view.title, body)

    def _layer(self, layer: Layer) -> str:
        return "".join(self._shape(shape) for shape in self.view.shapes if shape.layer == layer)

    def _shape(self, shape: Shape) -> str:
        scale = self.frame.px_per_mm
        if isinstance(shape, Box):
            return (
                f'<rect x="{self.x(shape.x):.2f}" y="{self.y(shape.y + shape.height):.2f}" '
                f'width="{shape.width * scale:.2f}" height="{shape.height * scale:.2f}"/>'
            )
        if isinstance(shape, Circle):
            if shape.layer == Layer.CAGE and shape.diameter * scale < _SMALLEST_ELEMENT_PX:
                return ""
            radius = shape.diameter * scale / 2
            return f'<circle cx="{self.x(shape.x):.2f}" cy="{self.y(shape.y):.2f}" r="{radius:.2f}"/>'
        if isinstance(shape, Polygon):
            return (
                f'<polygon points="{" ".join(f"{self.x(x):.2f},{self.y(y):.2f}" for x, y in shape.points)}"/>'
            )
        ends = f"M{self.x(shape.x1):.2f} {self.y(shape.y1):.2f}L{self.x(shape.x2):.2f} {self.y(shape.y2):.2f}"
        return f'<path d="{ends}"/>'

    def _dimension(self, d: Dimension) -> Iterator[str]:
        """Worked out along and across the dimension line; `point` turns that into x and y."""
        if d.upright:
            low, high, foot = self.y(d.end), self.y(d.start), self.x(d.foot)
            row = self.x(self.right if d.level > 0 else self.left) + d.level * _ROW_PX
        else:
            low, high, foot = self.x(d.start), self.x(d.end), self.y(d.foot)
            row = (
                self.y(self.top if d.level > 0 else self.bottom)
                - d.level * _ROW_PX
                + (4 if d.level > 0 else 0)
            )

        def point(along: float, across: float) -> str:
            return f"{across:.1f} {along:.1f}" if d.upright else f"{along:.1f} {across:.1f}"

        past = row + (3 if row > foot else -3)
        lines = "".join(f"M{point(end, foot)}L{point(end, past)}" for end in (low, high))
        lines += f"M{point(low, row)}L{point(high, row)}"
        yield f'<path d="{lines}" stroke="{MUTED}" stroke-width=".6" fill="none"/>'
        tip = min(6, (high - low) / 2.5)
        arrows = "".join(
            f"M{point(end, row)}L{point(end + way, row - tip / 3.5)}L{point(end + way, row + tip / 3.5)}Z"
            for end, way in ((low, tip), (high, -tip))
        )
        yield f'<path d="{arrows}" fill="{MUTED}"/>'
        label, middle = str(d.label), (low + high) / 2
        fits = len(label) * FONT_PX * 0.56 <= high - low
        if d.upright:
            yield text(row - 4, middle, label, upright=True) if fits else text(row + 3, low - 6, label, "end")
        elif fits or low < len(label) * FONT_PX * 0.56:
            yield text(middle, row - 4, label)
        else:
            yield text(low - 3, row - 4 + (6 if d.level < 0 else 0), label, "end")
