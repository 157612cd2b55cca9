"""Writes views as DXF, in mm at 1:1.

The main view lies at the origin on the layers of its parts. The others stand below it, each kind on a
layer of its own, so that they can be switched off.
"""

import io
import re
from collections.abc import Sequence
from typing import Any

from catalog.branding import Brand
from configurator.model.shapes import Box, Circle, Dimension, Kind, Layer, Polygon, Shape, View
from configurator.notation.text import Text

_DIMENSION_STYLE = "Standard"
_COLOURS = {Layer.SLIDE: 8, Layer.CAGE: 5, Layer.HOLES: 1, Layer.ENVELOPE: 8, "DIMENSIONS": 3}


def render(code: str, views: Sequence[View], brand: Brand | None = None) -> bytes:
    # Imported here, as it takes longer to load than the rest of the site.
    from ezdxf import units, zoom
    from ezdxf.filemanagement import new

    document = new("R2010", setup=["styles"], units=units.MM)
    space = document.modelspace()
    left, _bottom, right, _top = views[0].bounds
    text_mm = max(2.0, round((right - left) / 60, 1))
    _set_dimension_style(document, text_mm)
    row_mm, offset_mm = 2.5 * text_mm, 0.0
    for index, view in enumerate(views):
        _left, bottom, _right, top = view.bounds
        levels = [0, *(dimension.level for dimension in view.dimensions if not dimension.upright)]
        if index:
            offset_mm -= top + (max(levels) + 1) * row_mm
        own_mm = min(text_mm, (_right - _left) / 18) if view.is_section else text_mm
        own_layer = None if view.kind == Kind.MAIN else view.kind.value
        for shape in view.shapes:
            layer = shape.layer.value if view.kind == Kind.TOP and shape.layer == Layer.HOLES else own_layer
            _shape(space, shape, offset_mm, {"layer": layer or shape.layer.value})
        for dimension in view.dimensions:
            _dimension(space, view, dimension, offset_mm, own_mm, own_layer or "DIMENSIONS")
        offset_mm += bottom + (min(levels) - 1) * row_mm
        for line in (view.title, *view.notes):
            space.add_text(
                _literally(line),
                height=text_mm,
                dxfattribs={"layer": own_layer or "TEXT", "insert": (left, offset_mm)},
            )
            offset_mm -= 1.6 * text_mm
    label = Text("{code}, in mm at 1:1. Take only the dimensioned figures from it.", code=code)
    space.add_text(
        _literally(label),
        height=text_mm,
        dxfattribs={"layer": "TEXT", "insert": (left, offset_mm - 2 * row_mm)},
    )
    if brand and brand.own_name:  # DXF cannot hold a picture, so the name stands for the logo
        place = {
            "layer": "TEXT",
            "insert": (left, offset_mm - 3 * row_mm),
            "true_color": int(brand.accent[1:], 16),
        }
        space.add_text(_literally(brand.contact), height=text_mm, dxfattribs=place)
    for name in sorted({entity.dxf.layer for entity in space}):
        document.layers.add(name, color=_COLOURS.get(name, 7))
    zoom.extents(space, factor=1.1)
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()


def _literally(words: object) -> str:
    r"""CAD programs read %%d as a degree sign, ^J as a line break and \U+0041 as a letter.

    >>> _literally("5 % and %%d")
    '5 % and %%%%%%d'
    """
    text = "".join(c if c.isprintable() else " " for c in str(words)).replace("^", "^ ")
    text = re.sub(r"%(?=%)|(?<=%)%", "%%%", text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text, flags=re.IGNORECASE)


def _shape(space: Any, shape: Shape, dy: float, attributes: dict[str, str]) -> None:
    if isinstance(shape, Box):
        x0, y0, x1, y1 = shape.x, shape.y + dy, shape.x + shape.width, shape.y + shape.height + dy
        space.add_lwpolyline([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], close=True, dxfattribs=attributes)
    elif isinstance(shape, Polygon):
        space.add_lwpolyline([(x, y + dy) for x, y in shape.points], close=True, dxfattribs=attributes)
    elif isinstance(shape, Circle):
        space.add_circle((shape.x, shape.y + dy), shape.diameter / 2, dxfattribs=attributes)
    else:
        space.add_line((shape.x1, shape.y1 + dy), (shape.x2, shape.y2 + dy), dxfattribs=attributes)


def _dimension(space: Any, view: View, d: Dimension, dy: float, text_mm: float, layer: str) -> None:
    left, bottom, right, top = view.bounds
    away_mm = d.level * 2.5 * text_mm
    if d.upright:
        ends, base = (
            [(d.foot, d.start + dy), (d.foot, d.end + dy)],
            ((right if d.level > 0 else left) + away_mm, dy),
        )
    else:
        ends, base = (
            [(d.start, d.foot + dy), (d.end, d.foot + dy)],
            (d.start, (top if d.level > 0 else bottom) + away_mm + dy),
        )
    # The text is the measured value, so it follows the geometry and no language. Across a break it cannot.
    space.add_linear_dim(
        base,
        *ends,
        text="<>" if d.true_mm is None else f"{d.true_mm:.2f}".rstrip("0").rstrip("."),
        angle=90 if d.upright else 0,
        dimstyle=_DIMENSION_STYLE,
        override=_sizes(text_mm),
        dxfattribs={"layer": layer},
    ).render()


def _sizes(text_mm: float) -> dict[str, float]:
    shares = {"dimtxt": 1, "dimasz": 0.8, "dimgap": 0.25, "dimexe": 0.5, "dimexo": 0.25}
    return {name: share * text_mm for name, share in shares.items()}


def _set_dimension_style(document: Any, text_mm: float) -> None:
    """The only style, and the current one: a dimension that is added in CAD reads in mm like the others."""
    style = document.dimstyles.get(_DIMENSION_STYLE)
    style.update_dxf_attribs(_sizes(text_mm))
    style.update_dxf_attribs({"dimblk": "", "dimtsz": 0, "dimlfac": 1, "dimdec": 2, "dimdsep": ord(".")})
    style.copy_to_header(document)
