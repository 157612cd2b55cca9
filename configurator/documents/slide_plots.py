"""Preload and life against temperature, and stiffness against the slide's thickness."""

import math
from collections.abc import Iterator

import numpy as np

from configurator.documents import charts
from configurator.documents.charts import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH, Plot, Scale
from configurator.documents.svg import ACCENT, MUTED, document, text
from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.mountings import LOST_BELOW
from configurator.model.structure import RailPair, Structure
from configurator.notation.digits import Estimate, required_km
from configurator.notation.text import Text, Words
from configurator.sizing.assessment.slide import THICKEST
from configurator.sizing.heat_range import AtTemperatures, HeatRange

_POINTS = 7
_CURVE, _DASHED = f'stroke="{ACCENT}" stroke-width="2"', ' stroke-dasharray="5 3"'
_HOLDS, _HOLDS_INK = "#e4f3e8", "#1d6b36"

Curve = dict[float, float]


def against_temperature(temperatures: AtTemperatures, found: HeatRange) -> list[Plot]:
    """None where heat changes nothing."""
    analysis, structure = temperatures.analysis, temperatures.structure
    if len({analysis.mountings.in_state(structure.at(base_c)[0]) for base_c in (0, 50)}) == 1:
        return []
    given_c = sorted({state.base_c for state in structure.states})
    ticks = _temperature_ticks([*given_c, *(found.holds_c or ())])
    try:
        rated = {base_c: temperatures.at(base_c) for base_c in _samples(ticks, given_c, temperatures)}
    except ConvergenceError:
        return []
    preloads_n: list[Curve] = [{} for _state in structure.at(0)]
    lives_km: list[Curve] = [{} for _state in preloads_n]
    for base_c, states in rated.items():
        for in_state, of_preload, of_life in zip(states, preloads_n, lives_km, strict=True):
            of_preload[base_c] = analysis.preload_left_n(in_state.state) or 0
            of_life[base_c] = in_state.life_km
    frame = _Frame(ticks, found, structure)
    return [_preload(analysis, frame, preloads_n), _life(analysis, frame, lives_km)]


def _temperature_ticks(shown_c: list[float]) -> list[float]:
    room_k = max(2.0, (max(shown_c) - min(shown_c)) / 8)
    low_c, high_c = min(shown_c) - room_k, max(shown_c) + room_k
    step_k = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if (high_c - low_c) / step <= 7)
    return [
        float(step_k * index) for index in range(math.floor(low_c / step_k), math.ceil(high_c / step_k) + 1)
    ]


def _samples(ticks: list[float], given_c: list[float], temperatures: AtTemperatures) -> list[float]:
    """Those that are solved already, and as many more as fill the gaps."""
    known = {*given_c, *(base_c for base_c in temperatures.rated if ticks[0] <= base_c <= ticks[-1])}
    gap_k = (ticks[-1] - ticks[0]) / (_POINTS - 1)
    even = np.linspace(ticks[0], ticks[-1], _POINTS)[1:-1].tolist()
    more = (base_c for base_c in even if all(abs(base_c - other) > gap_k / 2 for other in known))
    return sorted({*known, *more, ticks[0], ticks[-1]})


class _Frame:
    """What both plots share: the axis of temperature, the band in which the set holds, and the states."""

    def __init__(self, ticks: list[float], found: HeatRange, structure: Structure) -> None:
        self.x = charts.linear(ticks[0], ticks[-1], LEFT, RIGHT)
        self.ticks, self.holds_c, self.states = ticks, found.holds_c, structure.states

    def plot(
        self, title: Words, y_title: Words, y: Scale, up: list[float], curves: list[Curve], level: str
    ) -> Plot:
        across = [(self.x(tick), charts.short(tick)) for tick in self.ticks]
        parts = [
            self._band(),
            charts.axes(across, [(y(tick), charts.short(tick)) for tick in up], Text("Base, °C"), y_title),
            level,
        ]
        for curve, dashes in zip(curves, ("", _DASHED), strict=False):
            parts.append(charts.line(((self.x(c), y(value)) for c, value in curve.items()), _CURVE + dashes))
        if len(curves) > 1:
            parts.append(_key(0, Text("running"), "") + _key(92, Text("just switched on"), _DASHED))
        for _name, base_c, slide_c in self.states:
            parts.append(charts.dot(self.x(base_c), y(curves[-1 if slide_c == base_c else 0][base_c])))
        return Plot(title, document(WIDTH, HEIGHT, title, "".join(parts)))

    def _band(self) -> str:
        if self.holds_c is None:
            return ""
        left, right = map(self.x, self.holds_c)
        size = f'width="{max(right - left, 2):.1f}" height="{BOTTOM - TOP}"'
        band = f'<rect x="{left:.1f}" y="{TOP}" {size} fill="{_HOLDS}"/>'
        key = f'<rect x="{RIGHT - 12}" y="2" width="12" height="10" fill="{_HOLDS}" stroke="#8fc39f"/>'
        label = Text("holds from {low} to {high:°C}", low=self.holds_c[0], high=self.holds_c[1])
        return band + key + text(RIGHT - 16, 11, label, "end", _HOLDS_INK)


def _key(offset: float, label: Words, dashes: str) -> str:
    left = 4 + offset
    line = charts.line([(left, HEIGHT - 10), (left + 20, HEIGHT - 10)], _CURVE + dashes)
    return line + text(left + 24, HEIGHT - 6, label, "start", MUTED)


def _low_end(curve: Curve) -> str:
    """The side of a plot on which its curve is low."""
    values = list(curve.values())
    return "start" if values[0] < values[-1] else "end"


def _other(anchor: str) -> str:
    return "end" if anchor == "start" else "start"


def _preload(analysis: Analysis, frame: _Frame, curves: list[Curve]) -> Plot:
    ticks = charts.even_ticks(max(analysis.preload_n, *(max(curve.values()) for curve in curves)) or 1)
    y, lost_n = charts.linear(0, ticks[-1], BOTTOM, TOP), LOST_BELOW * analysis.preload_n
    label = Text("lost below {preload}", preload=Estimate(lost_n, "N"))
    level = charts.level(y(lost_n), label, _other(_low_end(curves[0])), -4)
    title = Text("Preload against temperature; the dots are your states")
    return frame.plot(title, Text("Preload, N"), y, ticks, curves, level)


def _life(analysis: Analysis, frame: _Frame, curves: list[Curve]) -> Plot:
    needed_km = analysis.application.required_life_km
    lives_km = [needed_km, *(life_km for curve in curves for life_km in curve.values())]
    room = max(2.5, (max(lives_km) / min(lives_km)) ** 0.13)
    low, high = min(lives_km) / room, max(lives_km) * room
    y = charts.logarithmic(low, high, BOTTOM, TOP)
    label = Text("required {life}", life=required_km(needed_km))
    level = charts.level(y(needed_km), label, _other(_low_end(curves[0])), 12)
    return frame.plot(
        Text("Life against temperature"), Text("Life, km"), y, charts.decades(low, high), curves, level
    )


def against_thickness(analysis: Analysis, structure: Structure, pair: RailPair) -> Iterator[Plot]:
    now_mm, rigid = structure.thickness_mm(pair.height_mm), analysis.with_structure(None).response
    across = charts.even_ticks(
        max(now_mm, 0.9 * min(2.5 * now_mm, THICKEST * min(structure.span_mm, pair.length_mm)))
    )
    steps_mm = [
        step
        for share in (0.1, 0.25, 0.45, 0.7, 1)
        if abs((step := share * across[-1]) - now_mm) > across[-1] / 12
    ]
    responses = {
        mm: analysis.with_structure(structure._replace(given_thickness_mm=mm)).response for mm in steps_mm
    }
    known = {
        mm: found
        for mm, found in sorted((responses | {now_mm: analysis.response}).items())
        if found and found.least_n_per_um
    }
    if now_mm not in known or not (rigid and rigid.y_n_per_um and rigid.z_n_per_um):
        return
    curves = {
        "y": {mm: found.y_n_per_um or 0 for mm, found in known.items()},
        "z": {mm: found.z_n_per_um or 0 for mm, found in known.items()},
    }
    contacts = max(rigid.y_n_per_um, rigid.z_n_per_um)
    up = charts.even_ticks(max(contacts, *curves["y"].values(), *curves["z"].values()))
    x, y = charts.linear(0, across[-1], LEFT, RIGHT), charts.linear(0, up[-1], BOTTOM, TOP)
    axes = [(x(tick), charts.short(tick)) for tick in across], [(y(tick), charts.short(tick)) for tick in up]
    parts = [
        charts.axes(*axes, Text("Thickness, mm"), Text("Stiffness, N/µm")),
        charts.level(y(contacts), Text("the contacts alone"), "start", -4),
    ]
    for (axis, curve), offset, dashes in zip(curves.items(), (48, 92), (_DASHED, ""), strict=True):
        parts.append(charts.line(((x(mm), y(value)) for mm, value in curve.items()), _CURVE + dashes))
        parts.append(_key(offset, axis, dashes))
    least = known[now_mm].least_n_per_um or 0
    label_y = min(y(least) + 17, BOTTOM - 4)
    parts.append(
        charts.dot(x(now_mm), y(least))
        + text(min(x(now_mm) + 8, RIGHT - 60), label_y, Estimate(least, "N/µm"), "start")
    )
    title = Text("Stiffness against the slide's thickness, at mid-stroke")
    yield Plot(title, document(WIDTH, HEIGHT, title, "".join(parts)))
