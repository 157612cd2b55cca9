"""Load over the cycle, and life against load."""

from collections.abc import Iterable
from itertools import accumulate

from configurator.documents import time_plot
from configurator.documents.charts import (
    BOTTOM,
    HEIGHT,
    LEFT,
    OTHERS,
    RIGHT,
    TOP,
    WIDTH,
    Plot,
    axes,
    decades,
    dot,
    even_ticks,
    level,
    line,
    linear,
    logarithmic,
    short,
)
from configurator.documents.svg import ACCENT, INK, document, text
from configurator.model.rating import NO_LOAD_N, Rating
from configurator.notation.digits import Life
from configurator.notation.text import Quantity, Text, number
from configurator.sizing.assessment import Result


def draw_plots(result: Result) -> list[Plot]:
    rating = result.rating
    if rating is None or rating.life_km is None:
        return []
    travels_loaded = rating.loading.mean_n >= NO_LOAD_N
    return [
        *([_load_over_cycle(rating, result.application.stroke_mm)] if rating.loading.varies else []),
        *([_life_against_load(rating, result.application.required_life_km)] if travels_loaded else []),
        *filter(None, [time_plot.draw_plot(result.application, rating)]),
    ]


def _load_over_cycle(rating: Rating, stroke_mm: float | None) -> Plot:
    loading = rating.loading
    worst = loading.carriers[loading.deciding(rating.capacity.exponent)[0]]
    edges = [0.0, *accumulate(load.phase.distance_mm for load in worst)]
    ticks = even_ticks(loading.max_n)
    x, y = linear(0, edges[-1], LEFT, RIGHT), linear(0, ticks[-1], BOTTOM, TOP)

    def steps(values: Iterable[float], style: str) -> str:
        points = [(x(edge), y(value)) for i, value in enumerate(values) for edge in edges[i : i + 2]]
        return line(points, style)

    marks = [(x(edges[-1] * share), number(edges[-1] * share) if stroke_mm else "") for share in (0, 0.5, 1)]
    parts = [
        axes(
            marks,
            [(y(tick), short(tick)) for tick in ticks],
            Text("Travel over the cycle, mm"),
            Text("Equivalent load, N"),
        )
    ]
    parts += [
        steps((load.load_n for load in row), f'stroke="{OTHERS}"') for row in loading.carriers if row != worst
    ]
    parts.append(steps((load.load_n for load in worst), f'stroke="{ACCENT}" stroke-width="2"'))
    # The key stands in the top row, where no curve can run through it.
    for right, load_n, label, dashes in (
        (RIGHT - 74, loading.mean_n, Text("mean"), "5 3"),
        (RIGHT, loading.max_n, Text("largest"), "1 2"),
    ):
        style = f'stroke="{INK}" stroke-width=".9" stroke-dasharray="{dashes}"'
        parts.append(line([(LEFT, y(load_n)), (RIGHT, y(load_n))], style))
        parts.append(line([(right - 64, 7), (right - 46, 7)], style) + text(right - 42, 11, label, "start"))
    title = (
        Text("Load over the cycle")
        if len(loading.carriers) == 1
        else Text("Load over the cycle; the worst block or unit is blue")
    )
    return Plot(title, document(WIDTH, HEIGHT, title, "".join(parts)))


def _life_against_load(rating: Rating, required_km: float) -> Plot:
    capacity, load_n, life_km = rating.capacity, rating.loading.mean_n, rating.life_km or 0
    limit_n = load_n * (life_km / required_km) ** (1 / capacity.exponent)  # gives just the required life
    low_n, high_n = min(load_n, limit_n) / 2, max(load_n, limit_n) * 2
    longest_km, shortest_km = capacity.life_km(low_n), capacity.life_km(high_n)
    x, y = logarithmic(low_n, high_n, LEFT, RIGHT), logarithmic(shortest_km, longest_km, BOTTOM, TOP)
    across = [(x(tick), short(tick)) for tick in decades(low_n, high_n)]
    up = [(y(tick), short(tick)) for tick in decades(shortest_km, longest_km)]
    px, py = x(load_n), y(life_km)
    point = Text("{load:N}, {life:km}", load=load_n, life=Life(life_km, required_km))
    parts = [
        axes(across, up, Text("Mean load, N"), Text("Life, km")),
        line([(LEFT, TOP), (RIGHT, BOTTOM)], f'stroke="{ACCENT}" stroke-width="2"'),
        level(
            y(required_km),
            Text("required {life}", life=Quantity(required_km, "km", 0 if required_km >= 100 else 3)),
            "start" if life_km >= required_km else "end",
            12 if life_km >= required_km else -4,
        ),
        dot(px, py),
        text(px + 9, py - 6, point, "start")
        if life_km >= required_km
        else text(px - 9, py + 14, point, "end"),
    ]
    title = Text("Life against load by the catalogue's method, with the working point")
    return Plot(title, document(WIDTH, HEIGHT, title, "".join(parts)))
