"""Scales, axes and lines, in the one frame that all plots share."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.utils.safestring import SafeString

from configurator.documents.svg import INK, MUTED, text
from configurator.notation.text import Words, number

WIDTH, HEIGHT = 360, 220
LEFT, RIGHT, TOP, BOTTOM = 52, 348, 24, 184
GRID, OTHERS = "#e3e8ee", "#a9b4c0"

Scale = Callable[[float], float]


class Plot(NamedTuple):
    title: Words
    svg: SafeString


def even_ticks(highest: float) -> list[float]:
    """Round values from zero to just past `highest`."""
    decade = 10.0 ** math.floor(math.log10(highest / 4))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= highest / 4)
    return [step * index for index in range(math.floor(highest * 1.08 / step) + 2)]


def dot(x: float, y: float) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4.5" fill="#fff" stroke="{INK}" stroke-width="2"/>'


def linear(low: float, high: float, start_px: float, end_px: float) -> Scale:
    return lambda value: start_px + (value - low) / (high - low) * (end_px - start_px)


def logarithmic(low: float, high: float, start_px: float, end_px: float) -> Scale:
    scale = linear(math.log10(low), math.log10(high), start_px, end_px)
    return lambda value: scale(math.log10(value))


def decades(low: float, high: float) -> list[float]:
    """Round values for a logarithmic axis, about five of them."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    factors = (1, 2, 5) if high / low < 100 else (1,)
    ticks = [
        value for power in powers for factor in factors if low <= (value := factor * 10.0**power) <= high
    ]
    return ticks[:: math.ceil(len(ticks) / 6)]


def short(value: float) -> str:
    if 1e6 <= value < 1e10:
        return f"{number(value / 1e6)} M"
    return number(value) if value == 0 or 0.001 <= abs(value) < 1e6 else f"{value:.0e}".replace("+", "")


def line(points: Iterable[tuple[float, float]], style: str) -> str:
    return f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" fill="none" {style}/>'


def level(y: float, label: Words, anchor: str, lift: float) -> str:
    dashed = line([(LEFT, y), (RIGHT, y)], f'stroke="{INK}" stroke-width=".8" stroke-dasharray="4 3"')
    return dashed + text(LEFT + 4 if anchor == "start" else RIGHT - 4, y + lift, label, anchor)


def axes(across: list[tuple[float, str]], up: list[tuple[float, str]], x_title: Words, y_title: Words) -> str:
    grid = "".join(f"M{x:.1f} {TOP}V{BOTTOM}" for x, _ in across) + "".join(
        f"M{LEFT} {y:.1f}H{RIGHT}" for y, _ in up
    )
    return "".join(
        [
            f'<path d="{grid}" stroke="{GRID}" fill="none"/>',
            f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" stroke="{MUTED}" fill="none"/>',
            *(text(x, BOTTOM + 14, label, fill=MUTED) for x, label in across),
            *(text(LEFT - 5, y + 4, label, "end", MUTED) for y, label in up),
            text(RIGHT, HEIGHT - 6, x_title, "end", MUTED),
            text(2, 11, y_title, "start", MUTED),
        ]
    )
