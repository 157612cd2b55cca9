"""The load on every element of both cages, at the worst position and along the stroke."""

import json
from typing import NamedTuple

import numpy as np

from configurator.documents import cage_picture, charts
from configurator.mechanics import mounted
from configurator.mechanics.contacts import Array, ConvergenceError, Equilibrium
from configurator.mechanics.mounted import Loads, Mounting, Variant
from configurator.model.analysis import Analysis
from configurator.notation.digits import Estimate
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.phase_loads import phase_name

STOPS = 21
_SIDES = (-1, 1)
_MOST_SAMPLES = 24


class Picture(NamedTuple):
    cages: list[charts.Plot]
    captions: list[str]  # for each stop of the slider
    worst: int
    # For the slider. It has each row's compression as `along_the_rows` gives it.
    motion: str

    @property
    def caption(self) -> str:
        return self.captions[self.worst]


def _worst_state(analysis: Analysis) -> tuple[Loads, Mounting]:
    """That with the highest load on an element."""
    worst = analysis.rated.least_safe
    return (worst or analysis.rated).loads, analysis.mountings.in_state(worst.state if worst else None)


def _in_portions(
    mounting: Mounting, loads: Array, offsets_mm: Array, preload_n: float, variant: Variant
) -> Equilibrium:
    """An elastic slide needs much memory for each case."""
    count = mounted.MOST_ELASTIC_AT_ONCE if mounting.slide else len(loads)
    portions = (slice(first, first + count) for first in range(0, len(loads), count))
    solved = [
        mounting.equilibrium(loads[some], [preload_n], [variant], offsets_mm[some]) for some in portions
    ]
    movements, compressions = [each.movement_mm for each in solved], [each.compression_mm for each in solved]
    return Equilibrium(mounting.elements, np.concatenate(movements), np.concatenate(compressions))


def along_the_rows(analysis: Analysis, state: Equilibrium) -> Array:
    """For each case and row, the compression at evenly spaced places. Under a rigid slide, two say all."""
    number = state.elements.number
    rows = state.compression_mm.reshape(-1, 4, number)
    places = np.linspace(0, number - 1, min(number, _MOST_SAMPLES) if analysis.is_elastic else 2)
    before = np.minimum(places.astype(int), number - 2)
    return np.asarray(rows[:, :, before] + (rows[:, :, before + 1] - rows[:, :, before]) * (places - before))


def along_the_stroke(analysis: Analysis) -> tuple[Array, list[int], Equilibrium] | None:
    """Travels, and for each the worst phase of the moves that pass it, with the contacts in that phase."""
    application, shift_mm = analysis.application, analysis.mounting.shift_mm
    worst, mounting = _worst_state(analysis)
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
        offsets_mm = 2 * shift_mm * travels[[stop for stop, _index in cases]]
        state = _in_portions(mounting, loads, offsets_mm, analysis.preload_n, worst.variant)
    except ConvergenceError:
        return None
    highest_last = state.compression_mm.max(axis=1).argsort(kind="stable").tolist()
    kept = [case for _stop, case in sorted({cases[case][0]: case for case in highest_last}.items())]
    state = state._replace(movement_mm=state.movement_mm[kept], compression_mm=state.compression_mm[kept])
    return travels, [cases[case][1] for case in kept], state


def draw_picture(analysis: Analysis, stroke_mm: float) -> Picture | None:
    if (found := along_the_stroke(analysis)) is None:
        return None
    application, worst, elements = analysis.application, _worst_state(analysis)[0], analysis.contacts.elements
    travels, duties, state = found
    moving, offsets_mm = len(travels) > 1, 2 * analysis.mounting.shift_mm * travels
    loads_n = state.loads_n.reshape(len(travels), 4, elements.number)
    shown = int(np.abs(travels - worst.travel).argmin())
    permitted_n = analysis.element_rating_n / analysis.required_safety
    largest_n = max(float(loads_n.max()), permitted_n / 1000)
    # Against a far-off limit the bars would be too short to tell apart.
    top_n = max(permitted_n, largest_n) if largest_n > permitted_n / 2 else charts.even_ticks(largest_n)[-1]
    px_per_n = cage_picture.BAR_PX / top_n
    # In units in which a bar's height in px is the compression to the power of n.
    scale = (elements.stiffness * px_per_n) ** (1 / elements.exponent)
    samples = along_the_rows(analysis, state) * scale
    slides = [
        [cage_picture.slide_with_load(analysis, side, application.duties[duty], offset_mm) for side in _SIDES]
        for duty, offset_mm in zip(duties, offsets_mm.tolist(), strict=True)
    ]
    motion = {
        "exponent": elements.exponent,
        "stops": [
            {"rows": rows, "slides": both}
            for rows, both in zip(samples.round(2).tolist(), slides, strict=True)
        ],
    }
    cages = [
        cage_picture.render(analysis, side, rows_n, top_n, slide)
        for side, rows_n, slide in zip(_SIDES, loads_n[shown].reshape(2, 2, -1), slides[shown], strict=True)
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
        load=Estimate(largest_n, "N"),
        share=share,
        rating=Estimate(analysis.element_rating_n, "N"),
    )
    where = (
        Text("All along the stroke")
        if position_mm is None
        else Text("At {position}", position=Quantity(position_mm, "mm", 1))
    )
    if len(analysis.mountings.distinct) > 1 and (worst := analysis.rated.least_safe):
        where = Text("{where} and {state}", where=where, state=worst.state.in_words)
    if phase:
        return Text("{where}, with the loads of “{phase}”, {load}.", where=where, phase=phase, load=load)
    return Text("{where} {load}.", where=where, load=load)
