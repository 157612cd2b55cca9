"""Load over the cycle, and life against load."""

import math
from collections.abc import Callable, Iterable
from itertools import accumulate
from typing import NamedTuple

from django.utils.safestring import SafeString

from configurator.documents.svg import ACCENT, INK, MUTED, document, text
from configurator.model.rating import Rating
from configurator.notation.text import Quantity, Text, Words, number
from configurator.sizing.assessment import Result

_WIDTH, _HEIGHT = 360, 220
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 348, 24, 184
_GRID, _OTHERS = "#e3e8ee", "#a9b4c0"

Scale = Callable[[float], float]


class Plot(NamedTuple):
    title: Words
    svg: SafeString


def of(result: Result) -> list[Plot]:
    rating = result.rating
    if rating is None or rating.life_km is None:
        return []
    return [
        _load_over_cycle(rating, result.application.stroke_mm),
        _life_against_load(rating, result.application.required_life_km),
    ]


def _load_over_cycle(rating: Rating, stroke_mm: float | None) -> Plot:
    loading = rating.loading
    worst = loading.carriers[loading.deciding(rating.capacity.exponent)[0]]
    edges = [0.0, *accumulate(load.phase.distance_mm for load in worst)]
    decade = 10.0 ** math.floor(math.log10(loading.max_n / 4))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= loading.max_n / 4)
    ticks = [step * index for index in range(math.floor(loading.max_n * 1.08 / step) + 2)]
    x, y = _linear(0, edges[-1], _LEFT, _RIGHT), _linear(0, ticks[-1], _BOTTOM, _TOP)

    def steps(values: Iterable[float], style: str) -> str:
        points = [(x(edge), y(value)) for i, value in enumerate(values) for edge in edges[i : i + 2]]
        return _line(points, style)

    marks = [
        (x(edges[-1] * share), number(2 * stroke_mm * share) if stroke_mm else "") for share in (0, 0.5, 1)
    ]
    parts = [
        _axes(
            marks,
            [(y(tick), _short(tick)) for tick in ticks],
            Text("Travel out and back, mm"),
            Text("Equivalent load, N"),
        )
    ]
    parts += [
        steps((load.load_n for load in row), f'stroke="{_OTHERS}"')
        for row in loading.carriers
        if row != worst
    ]
    parts.append(steps((load.load_n for load in worst), f'stroke="{ACCENT}" stroke-width="2"'))
    # The key stands in the top row, where no curve can run through it.
    for right, load_n, label, dashes in (
        (_RIGHT - 74, loading.mean_n, Text("mean"), "5 3"),
        (_RIGHT, loading.max_n, Text("largest"), "1 2"),
    ):
        style = f'stroke="{INK}" stroke-width=".9" stroke-dasharray="{dashes}"'
        parts.append(_line([(_LEFT, y(load_n)), (_RIGHT, y(load_n))], style))
        parts.append(_line([(right - 64, 7), (right - 46, 7)], style) + text(right - 42, 11, label, "start"))
    title = (
        Text("Load over the cycle")
        if len(loading.carriers) == 1
        else Text("Load over the cycle; the worst block or unit is blue")
    )
    return Plot(title, document(_WIDTH, _HEIGHT, title, "".join(parts)))


def _life_against_load(rating: Rating, required_km: float) -> Plot:
    capacity, load_n, life_km = rating.capacity, rating.loading.mean_n, rating.life_km or 0
    limit_n = load_n * (life_km / required_km) ** (1 / capacity.exponent)  # gives just the required life
    low_n, high_n = min(load_n, limit_n) / 2, max(load_n, limit_n) * 2
    longest_km, shortest_km = capacity.life_km(low_n), capacity.life_km(high_n)
    x, y = _logarithmic(low_n, high_n, _LEFT, _RIGHT), _logarithmic(shortest_km, longest_km, _BOTTOM, _TOP)
    across = [(x(tick), _short(tick)) for tick in _decades(low_n, high_n)]
    up = [(y(tick), _short(tick)) for tick in _decades(shortest_km, longest_km)]
    px, py = x(load_n), y(life_km)
    point = Text("{load:N}, {life:km}", load=load_n, life=life_km)
    parts = [
        _axes(across, up, Text("Mean load, N"), Text("Life, km")),
        _line([(_LEFT, _TOP), (_RIGHT, _BOTTOM)], f'stroke="{ACCENT}" stroke-width="2"'),
        _level(
            y(required_km),
            Text("required {life}", life=Quantity(required_km, "km", 0 if required_km >= 100 else 3)),
            "start" if life_km >= required_km else "end",
            12 if life_km >= required_km else -4,
        ),
        f'<circle cx="{px:.1f}" cy="{py:.1f}" r="4.5" fill="#fff" stroke="{INK}" stroke-width="2"/>',
        text(px + 9, py - 6, point, "start")
        if life_km >= required_km
        else text(px - 9, py + 14, point, "end"),
    ]
    title = Text("Life against load, with the working point")
    return Plot(title, document(_WIDTH, _HEIGHT, title, "".join(parts)))


def _linear(low: float, high: float, start_px: float, end_px: float) -> Scale:
    return lambda value: start_px + (value - low) / (high - low) * (end_px - start_px)


def _logarithmic(low: float, high: float, start_px: float, end_px: float) -> Scale:
    scale = _linear(math.log10(low), math.log10(high), start_px, end_px)
    return lambda value: scale(math.log10(value))


def _decades(low: float, high: float) -> list[float]:
    """Round values for a logarithmic axis, about five of them."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if high / low < 100 else (1,)
    ticks = [
        value for power in powers for factor in factors if low <= (value := factor * 10.0**power) <= high
    ]
    return ticks[:: math.ceil(len(ticks) / 6)]


def _short(value: float) -> str:
    if 1e6 <= value < 1e9:
        return f"{number(value / 1e6)} M"
    return number(value) if value == 0 or 0.001 <= value < 1e6 else f"{value:.0e}".replace("+", "")


def _line(points: Iterable[tuple[float, float]], style: str) -> str:
    return f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" fill="none" {style}/>'


def _level(y: float, label: Words, anchor: str, lift: float) -> str:
    line = _line([(_LEFT, y), (_RIGHT, y)], f'stroke="{INK}" stroke-width=".8" stroke-dasharray="4 3"')
    return line + text(_LEFT + 4 if anchor == "start" else _RIGHT - 4, y + lift, label, anchor)


def _axes(
    across: list[tuple[float, str]], up: list[tuple[float, str]], x_title: Words, y_title: Words
) -> str:
    grid = "".join(f"M{x:.1f} {_TOP}V{_BOTTOM}" for x, _ in across) + "".join(
        f"M{_LEFT} {y:.1f}H{_RIGHT}" for y, _ in up
    )
    return "".join(
        [
            f'<path d="{grid}" stroke="{_GRID}" fill="none"/>',
            f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" stroke="{MUTED}" fill="none"/>',
            *(text(x, _BOTTOM + 14, label, fill=MUTED) for x, label in across),
            *(text(_LEFT - 5, y + 4, label, "end", MUTED) for y, label in up),
            text(_RIGHT, _HEIGHT - 6, x_title, "end", MUTED),
            text(2, 11, y_title, "start", MUTED),
        ]
    )
