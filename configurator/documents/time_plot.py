"""Position, speed and load over the time of one cycle."""

import math
from collections.abc import Iterator

from configurator.documents import charts
from configurator.documents.charts import GRID, LEFT, RIGHT, WIDTH, Plot
from configurator.documents.svg import ACCENT, MUTED, document, text
from configurator.model.application import Application
from configurator.model.rating import Rating
from configurator.notation.text import Text

_PANEL_PX, _STEP_PX, _TOP_PX, _RAMP_POINTS = 50, 80, 20, 8

Sample = tuple[int, float, float, float, float]  # move, time, position, speed, load


def draw_plot(application: Application, rating: Rating) -> Plot | None:
    if not application.stroke_mm or any(leg.time_s is None for leg in application.legs):
        return None
    loading = rating.loading
    loads_n = [load.load_n for load in loading.carriers[loading.deciding(rating.capacity.exponent)[0]]]
    moves, times, *curves = zip(*_samples(application, loads_n), strict=True)
    curves = curves if loading.varies else curves[:2]
    x, bottom = charts.linear(0, times[-1], LEFT, RIGHT), _TOP_PX + (len(curves) - 1) * _STEP_PX + _PANEL_PX
    starts = {move: x(times[moves.index(move)]) for move in dict.fromkeys(moves)}
    parts = [
        f'<path d="{"".join(f"M{px:.1f} {_TOP_PX}V{bottom}" for px in starts.values())}" stroke="{GRID}"/>'
    ]
    titles = Text("Position, mm"), Text("Speed, m/s"), Text("Equivalent load, N")
    for index, (title, values) in enumerate(zip(titles, curves, strict=False)):
        top, low, high = _TOP_PX + index * _STEP_PX, min(0, *values), max(values) or 1
        y = charts.linear(low, high, top + _PANEL_PX, top)
        parts.append(text(LEFT, top - 8, title, "start", MUTED))
        parts.append(charts.line([(LEFT, y(0)), (RIGHT, y(0))], f'stroke="{MUTED}" stroke-width=".7"'))
        marks = {low, high} | ({0} if min(y(low) - y(0), y(0) - y(high)) > 11 else set())
        parts += [text(LEFT - 5, y(mark) + 4, charts.short(mark), "end", MUTED) for mark in sorted(marks)]
        points = zip(map(x, times), map(y, values), strict=True)
        parts.append(charts.line(points, f'stroke="{ACCENT}" stroke-width="1.6" stroke-linejoin="round"'))
    ticks = [tick for tick in charts.even_ticks(times[-1]) if tick <= times[-1] * 1.001]
    parts += [text(x(tick), bottom + 14, charts.short(tick), fill=MUTED) for tick in ticks]
    parts.append(text(RIGHT, bottom + 30, Text("Time, s"), "end", MUTED))
    title = Text("One cycle over time; a line marks the start of each move")
    return Plot(title, document(WIDTH, bottom + 36, title, "".join(parts)))


def _samples(application: Application, loads_n: list[float]) -> Iterator[Sample]:
    """A dwell keeps the load of the move's end, as it wears nothing."""
    time_s, loads = 0.0, iter(loads_n)
    for leg in application.legs:
        position_mm, speed, load_n = leg.start_mm, 0.0, 0.0
        for phase in leg.phases:
            load_n, duration_s, along = next(loads), leg.duration_s(phase), phase.acceleration_m_per_s2
            for share in (point / _RAMP_POINTS for point in range(_RAMP_POINTS + 1)) if along else (0, 1):
                t = share * duration_s
                now = round(speed + along * t, 9) + 0.0
                yield leg.number, time_s + t, round(position_mm + 500 * (speed + now) * t, 3), now, load_n
            time_s += duration_s
            position_mm += math.copysign(phase.distance_mm, leg.end_mm - leg.start_mm)
            speed += along * duration_s
        time_s += leg.dwell_s + max(0, (leg.allowed_s or 0) - (leg.time_s or 0))
        yield leg.number, time_s, leg.end_mm, 0, load_n
    if application.cycles_per_min and 60 / application.cycles_per_min > time_s:
        yield leg.number, 60 / application.cycles_per_min, leg.end_mm, 0, load_n
