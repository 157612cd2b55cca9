"""One cage from the side: the slide with its load, the elements under it, and below each a bar for its load.

Pressing loads hang down from the bars' axis and lifting loads stand on it. Beside each row of bars, a section
through the rails shows the two flanks that bear them.
"""

import json
import math

from django.utils.html import escape

from configurator.documents import charts
from configurator.documents.svg import ACCENT, INK, MUTED, PALE_ACCENT, TINT, document, text
from configurator.mechanics.contacts import Array
from configurator.mechanics.loads import Duty
from configurator.model.analysis import Analysis
from configurator.notation.digits import Estimate
from configurator.notation.text import Joined, Quantity, Text, Words

BAR_PX = 58
_WIDTH, _HEIGHT, _LEFT, _RIGHT = 360, 252, 62, 346
_MIDDLE = (_LEFT + _RIGHT) / 2
_SLIDE_TOP, _RAIL_TOP, _ELEMENTS, _AXIS = 50, 58, 74, 174
_RAIL = f'fill="#e3e8ee" stroke="{MUTED}" stroke-width=".7"'
_LIMIT = "#b0261c"
_LEAST_PITCH_PX = 5  # elements that stand closer are drawn fewer than they are


def render(analysis: Analysis, side: int, rows_n: Array, top_n: float, slide: str) -> charts.Plot:
    """`rows_n` holds the pressing row and the lifting one. `top_n` is the load at the scale's end."""
    count = rows_n.shape[1]
    step = (_RIGHT - _LEFT) / count
    outwards = -1 if analysis.application.outer_rails == "base" else 1
    parts = [_rails_and_elements(analysis), f'<g data-slide="{int(side > 0)}">{slide}</g>']
    for row, (way, colour) in enumerate(((1, ACCENT), (-1, PALE_ACCENT))):
        heights_px = (way * rows_n[row] * BAR_PX / top_n).tolist()
        bars = "".join(f"M{_LEFT + (i + 0.5) * step:.1f} {_AXIS}v{px:.1f}" for i, px in enumerate(heights_px))
        layout = json.dumps(
            [row + 2 * (side > 0), count, round(_LEFT + step / 2, 2), round(step, 4), _AXIS, way]
        )
        width = min(0.72 * step, 16)
        parts.append(f'<path d="{bars}" stroke="{colour}" stroke-width="{width:.2f}" data-row="{layout}"/>')
        parts += [_scale(analysis, way, top_n), _section(side * outwards, way, colour)]
    parts.append(charts.line([(_LEFT, _AXIS), (_RIGHT, _AXIS)], f'stroke="{INK}" stroke-width=".8"'))
    parts.append(text(_RIGHT, _HEIGHT - 3, "x →", "end", MUTED))
    title = Text(
        "Cage at {side}: its share of the load, and the load on each of its {count} elements",
        side="+y" if side > 0 else "−y",
        count=count,
    )
    return charts.Plot(title, document(_WIDTH, _HEIGHT, title, "".join(parts)))


def _rails_and_elements(analysis: Analysis) -> str:
    elements, width = analysis.contacts.elements, _RIGHT - _LEFT
    drawn = min(elements.number, width // _LEAST_PITCH_PX)
    step = width / drawn
    radius = min(0.44 * step, 7)
    rail = (
        f'<rect x="{_LEFT - 10}" width="{width + 20}" height="{_ELEMENTS - _RAIL_TOP - radius:.1f}" {_RAIL}'
    )
    parts = [f'{rail} y="{_RAIL_TOP}"/>', f'{rail} y="{_ELEMENTS + radius:.1f}"/>']
    ground = 2 * _ELEMENTS - _RAIL_TOP
    hatching = "".join(f"M{x} {ground}l-5 5" for x in range(_LEFT - 4, _RIGHT + 10, 8))
    parts.append(f'<path d="{hatching}" stroke="{MUTED}" stroke-width=".6"/>')
    style = f'fill="{TINT}" stroke="{ACCENT}" stroke-width=".8"'
    for index in range(drawn):
        x = _LEFT + (index + 0.5) * step
        if elements.weight < 1 and index % 2:  # every other crossed roller shows its side
            size = f'width="{2 * radius:.1f}" height="{2 * radius:.1f}"'
            parts.append(f'<rect x="{x - radius:.1f}" y="{_ELEMENTS - radius:.1f}" {size} {style}/>')
        else:
            parts.append(f'<circle cx="{x:.1f}" cy="{_ELEMENTS}" r="{radius:.1f}" {style}/>')
    return "".join(parts)


def _scale(analysis: Analysis, way: int, top_n: float) -> str:
    """The permitted load where it is in reach, or else the end of the scale."""
    permitted_n = analysis.element_rating_n / analysis.required_safety
    if permitted_n > top_n * 1.001:
        y, style, colour = _AXIS + way * float(BAR_PX), f'stroke="{charts.GRID}"', MUTED
        label: Words = Quantity(top_n, "N")
    else:
        y, style, colour = (
            _AXIS + way * BAR_PX * permitted_n / top_n,
            f'stroke="{_LIMIT}" stroke-dasharray="4 3"',
            _LIMIT,
        )
        label = Text("{load} permitted", load=Estimate(permitted_n, "N"))
    label_y = _AXIS + way * BAR_PX + (12 if way > 0 else -4)
    return charts.line([(_LEFT, y), (_RIGHT, y)], style) + text(_LEFT, label_y, label, "start", colour)


def _section(side: int, way: int, colour: str) -> str:
    """Seen along x. An arrow pushes the slide's rail, which is on this side, down (1) or pulls it up (−1)."""
    rail = "M2 -13H20V13H2V11L13 0L2 -11z"
    flanks = f"M{2 * side} {-11 * way}L{13 * side} 0M{-2 * side} {11 * way}L{-13 * side} 0"
    roller = f'<path d="M0 -11L11 0L0 11L-11 0z" fill="{colour}"/>'
    arrow = _arrow(11 * side, -29, -14) if way > 0 else _arrow(11 * side, -14, -29)
    meaning = Text("Pressed down") if way > 0 else Text("Lifted up")
    return (
        f'<g transform="translate(28 {_AXIS + (40 if way > 0 else -24)})"><title>{escape(meaning)}</title>'
        f'<path d="{rail}" {_RAIL}/><path d="{rail}" transform="scale(-1 1)" {_RAIL}/>{roller}'
        f'<path d="{flanks}" stroke="{INK}" stroke-width="2.4"/>{arrow}</g>'
    )


def _arrow(x: float, tail_y: float, tip_y: float) -> str:
    back = math.copysign(7, tail_y - tip_y)
    return (
        f'<path d="M{x:.1f} {tail_y}V{tip_y + back}" stroke="{INK}" stroke-width="1.8"/>'
        f'<path d="M{x:.1f} {tip_y}l-4 {back}h8z" fill="{INK}"/>'
    )


def slide_with_load(analysis: Analysis, side: int, duty: Duty, offset_mm: float) -> str:
    """The slide, `offset_mm` off the cage's centre, with this cage's share of the load where that acts.

    A load that acts beyond the cage stands at the slide's centre, beside the moment that it has there.
    """
    elements, wrench = analysis.contacts.elements, duty.wrench
    px_per_mm = (_RIGHT - _LEFT) / (elements.number * elements.pitch_mm)
    centre = min(max(_MIDDLE + offset_mm * px_per_mm, _LEFT + 30), _RIGHT - 30)
    roll_n = side * wrench.mx / (analysis.application.rail_distance_mm or math.inf)
    force_n, pitch_nmm = wrench.fz / 2 + roll_n, (wrench.my - offset_mm * duty.riding[1]) / 2
    size = f'width="60" height="{_RAIL_TOP - _SLIDE_TOP}"'
    parts = [f'<rect x="{centre - 30:.1f}" y="{_SLIDE_TOP}" {size} fill="{MUTED}"/>']
    has_force = abs(force_n) > 1e-6 * analysis.rated.loads.max_n
    x = _MIDDLE - pitch_nmm / force_n * px_per_mm if has_force else math.inf
    if not _LEFT <= x <= _RIGHT:
        x = centre
        if abs(moment_nmm := pitch_nmm + offset_mm * force_n) > 1e-6 * analysis.rated.loads.max_n:
            parts.append(_moment(centre, moment_nmm))
    if has_force:
        top = _SLIDE_TOP - 1 if abs(x - centre) <= 30 else _RAIL_TOP - 1
        parts.append(_arrow(x, 15, top) if force_n < 0 else _arrow(x, top, 15))
        parts.append(text(min(x, _WIDTH - 26), 11, Estimate(abs(force_n), "N")))
    return "".join([*parts, _out_of_plane(duty)])


def _moment(x: float, moment_nmm: float) -> str:
    """A positive one presses the +x end down, so it turns clockwise."""
    turn, label_side = math.copysign(1, moment_nmm), 1 if x < _MIDDLE + 40 else -1
    start, end = x - 18 * turn, x + 18 * turn
    arc = f"M{start:.1f} {_SLIDE_TOP - 4}A18 18 0 0 {int(turn > 0)} {end:.1f} {_SLIDE_TOP - 8}"
    label = Estimate(abs(moment_nmm) / 1000, "Nm")
    return (
        f'<path d="{arc}" fill="none" stroke="{INK}" stroke-width="1.8"/>'
        f'<path d="M{end:.1f} {_SLIDE_TOP - 1}l-4 -8h8z" fill="{INK}"/>'
        + text(x + 26 * label_side, 38, label, "start" if label_side > 0 else "end")
    )


def _out_of_plane(duty: Duty) -> str:
    """What acts across the picture, on both cages together."""
    wrench = duty.wrench
    across = [("Fy", wrench.fy, "N"), ("Mz", wrench.mz / 1000, "Nm")]
    said = [Joined([name, Estimate(value, unit)]) for name, value, unit in across if abs(value) > 1e-6]
    if not said:
        return ""
    return text(_RIGHT, _AXIS - BAR_PX - 4, Text("across: {loads}", loads=Joined(said, ", ")), "end", MUTED)
