"""The load on every element of both cages, at the worst position and along the stroke."""

import json
from typing import NamedTuple

import numpy as np
from django.utils.safestring import SafeString

from configurator.documents import charts
from configurator.documents.svg import ACCENT, INK, MUTED, PALE_ACCENT, document, text
from configurator.mechanics import mounted
from configurator.mechanics.contacts import Array, ConvergenceError, Equilibrium
from configurator.model.analysis import Analysis
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.phase_loads import phase_name

STOPS = 21
_WIDTH, _HEIGHT, _LEFT, _RIGHT, _BAR_PX = 360, 220, 46, 352, 66
_AXES_PX = (82, 122)  # where the bars of the two flanks start
_LIMIT, _OTHER_FLANK = "#b0261c", PALE_ACCENT


class Picture(NamedTuple):
    cages: list[charts.Plot]
    captions: list[str]  # for each stop of the slider
    worst: int
    # For the slider. Along a row the compression is linear, so its two ends say all.
    motion: str

    @property
    def caption(self) -> str:
        return self.captions[self.worst]


def along_the_stroke(analysis: Analysis) -> tuple[Array, list[int], Equilibrium] | None:
    """Travels, and for each the worst phase of the moves that pass it, with the contacts in that phase."""
    application, worst, shift_mm = analysis.application, analysis.rated.loads, analysis.mounting.shift_mm
    ends = [sorted(stretch.move_ends) for stretch in application.stretches]
    travels = np.linspace(min(ends)[0], max(high for _low, high in ends), STOPS if shift_mm else 1)
    travels[np.abs(travels - worst.travel).argmin()] = worst.travel
    # Phases with the same loads over the same way count once, and the worst one of all stands for its kind.
    kinds = {
        (application.duties[index].wrench[1:], application.duties[index].riding, *ends[index]): index
        for index in (*range(len(ends) - 1, -1, -1), worst.duty)
    }
    cases = [
        (stop, index)
        for stop, travel in enumerate(travels.tolist())
        for index in kinds.values()
        if ends[index][0] - 1e-9 <= travel <= ends[index][1] + 1e-9
    ]
    by_duty = {
        i: mounted.about_the_cage(application.duties[i], 2 * shift_mm * travels) for i in kinds.values()
    }
    loads = np.array([by_duty[index][stop] for stop, index in cases])
    try:
        state = analysis.mounting.equilibrium(loads, [analysis.preload_n], [worst.variant])
    except ConvergenceError:
        return None
    highest_last = state.compression_mm.max(axis=1).argsort(kind="stable").tolist()
    kept = [case for _stop, case in sorted({cases[case][0]: case for case in highest_last}.items())]
    state = state._replace(movement_mm=state.movement_mm[kept], compression_mm=state.compression_mm[kept])
    return travels, [cases[case][1] for case in kept], state


def of(analysis: Analysis, stroke_mm: float) -> Picture | None:
    if (found := along_the_stroke(analysis)) is None:
        return None
    application, worst, elements = analysis.application, analysis.rated.loads, analysis.contacts.elements
    travels, duties, state = found
    moving, offsets_mm = len(travels) > 1, 2 * analysis.mounting.shift_mm * travels
    loads_n = state.loads_n.reshape(len(travels), 4, elements.number)
    shown = int(np.abs(travels - worst.travel).argmin())
    permitted_n = analysis.element_rating_n / analysis.required_safety
    largest_n = max(float(loads_n.max()), permitted_n / 1000)
    # Against a far-off limit the bars would be too short to tell apart.
    top_share = charts.even_ticks(largest_n / analysis.element_rating_n)[-1]
    top_n = (
        max(permitted_n, largest_n) if largest_n > permitted_n / 2 else top_share * analysis.element_rating_n
    )
    px_per_n = _BAR_PX / top_n
    # In units in which a bar's height in px is the compression to the power of n.
    scale = (elements.stiffness * px_per_n) ** (1 / elements.exponent)
    row_ends = state.compression_mm.reshape(loads_n.shape)[:, :, [0, -1]] * scale
    slide_px = offsets_mm / (elements.number * elements.pitch_mm) * (_RIGHT - _LEFT)
    motion = {
        "exponent": elements.exponent,
        "stops": [
            {"rows": rows, "slide": slide}
            for rows, slide in zip(row_ends.round(2).tolist(), slide_px.round(1).tolist(), strict=True)
        ],
    }
    cages = [
        _cage(analysis, side, loads_n[shown, rows] * px_per_n, px_per_n, float(slide_px[shown]))
        for side, rows in (("−y", slice(0, 2)), ("+y", slice(2, 4)))
    ]
    names = [phase_name(application, duty) if application.described else None for duty in duties]
    captions = [
        str(_caption(analysis, name, (travel + 0.5) * stroke_mm if moving else None, largest_n))
        for name, travel, largest_n in zip(
            names, travels.tolist(), loads_n.max(axis=(1, 2)).tolist(), strict=True
        )
    ]
    return Picture(cages, captions, shown, json.dumps(motion | {"captions": captions}, ensure_ascii=False))


def _caption(analysis: Analysis, phase: Words | None, position_mm: float | None, largest_n: float) -> Words:
    share = Quantity(100 * largest_n / analysis.element_rating_n, "%", 0)
    load = Text(
        "the largest load on an element is {load:N}, {share} of its static rating of {rating:N}",
        load=largest_n,
        share=share,
        rating=analysis.element_rating_n,
    )
    where = (
        Text("All along the stroke")
        if position_mm is None
        else Text("At {position}", position=Quantity(position_mm, "mm", 1))
    )
    if phase:
        return Text("{where} ({phase}) {load}.", where=where, phase=phase, load=load)
    return Text("{where} {load}.", where=where, load=load)


def _cage(analysis: Analysis, side: str, heights_px: Array, px_per_n: float, slide_px: float) -> charts.Plot:
    count = heights_px.shape[1]
    step = (_RIGHT - _LEFT) / count
    first, parts = _LEFT + step / 2, []
    permitted_n = analysis.element_rating_n / analysis.required_safety
    to_scale = permitted_n * px_per_n <= _BAR_PX * 1.001
    mark_n, mark_colour = (permitted_n, _LIMIT) if to_scale else (_BAR_PX / px_per_n, MUTED)
    band = f'x="{_LEFT}" y="{_AXES_PX[0]}" width="{_RIGHT - _LEFT}" height="{_AXES_PX[1] - _AXES_PX[0]}"'
    parts.append(f'<rect {band} fill="#f1f4f8"/>')
    for row, (axis, way, colour) in enumerate(zip(_AXES_PX, (-1, 1), (ACCENT, _OTHER_FLANK), strict=True)):
        bars = "".join(
            f"M{first + index * step:.1f} {axis}v{way * px:.1f}"
            for index, px in enumerate(heights_px[row].tolist())
        )
        layout = json.dumps([row + 2 * (side == "+y"), count, round(first, 2), round(step, 4), axis, way])
        parts.append(
            f'<path d="{bars}" stroke="{colour}" stroke-width="{min(0.72 * step, 16):.2f}" '
            f'data-row="{layout}"/>'
        )
        limit = axis + way * mark_n * px_per_n
        parts.append(charts.line([(_LEFT, axis), (_RIGHT, axis)], f'stroke="{MUTED}"'))
        style = f'stroke="{_LIMIT}" stroke-dasharray="4 3"' if to_scale else f'stroke="{charts.GRID}"'
        parts.append(charts.line([(_LEFT, limit), (_RIGHT, limit)], style))
        share = Quantity(100 * mark_n / analysis.element_rating_n, "%", 0 if to_scale else 2)
        parts.append(text(_LEFT - 5, limit + 4, share, "end", mark_colour))
        parts.append(text(_LEFT - 5, axis + 4, "0", "end", MUTED))
    parts.append(text(_LEFT, 10, Text("bears pressing loads"), "start", ACCENT))
    parts.append(text(_LEFT, 202, Text("bears lifting loads"), "start", MUTED))
    limit_text = Text(
        "Of the static rating; a safety of {safety} permits {share}",
        safety=analysis.required_safety,
        share=Quantity(100 / analysis.required_safety, "%", 0),
    )
    parts.append(text(2, _HEIGHT - 3, limit_text, "start", mark_colour))
    middle, centre = (_LEFT + _RIGHT) / 2, sum(_AXES_PX) / 2
    marker = f'<path d="M{middle} {centre - 16}l5 9h-10z" fill="{INK}"/>' + text(
        middle, centre + 6, Text("slide's centre")
    )
    parts.append(f'<g data-slide="" transform="translate({slide_px:.1f} 0)">{marker}</g>')
    parts.append(text(_RIGHT - 3, _AXES_PX[1] - 4, "x →", "end", MUTED))
    title = Text("Cage at {side}, {count} elements", side=side, count=count)
    svg: SafeString = document(_WIDTH, _HEIGHT, title, "".join(parts))
    return charts.Plot(title, svg)
