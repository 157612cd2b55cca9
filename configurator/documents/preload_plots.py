"""Life and stiffness against preload: what tightening gains, and what it costs."""

import numpy as np

from configurator.documents import charts
from configurator.documents.charts import BOTTOM, HEIGHT, LEFT, RIGHT, TOP, WIDTH, Plot, Scale
from configurator.documents.svg import ACCENT, MUTED, document, text
from configurator.mechanics.contacts import ConvergenceError
from configurator.mechanics.stiffness import Response
from configurator.model.analysis import Analysis
from configurator.notation.text import Quantity, Text, Words, two_digits

POINTS = 8
_ELASTIC_POINTS = 5  # each is solved in every state
_CURVE = f'stroke="{ACCENT}" stroke-width="2"'
_LIFTED, _LIFTED_INK = "#fdf3dd", "#855200"


def draw_plots(analysis: Analysis) -> list[Plot]:
    preloading, chosen = analysis.contacts.preloading, analysis.preload_pct
    if not (highest := max(preloading.most_pct, preloading.usual_pct, chosen)):
        return []
    ticks = charts.even_ticks(highest * 0.92 if chosen < 0.9 * highest else highest)
    # Closer together at the low end, where both curves bend.
    roots = np.linspace(0.2, 1, _ELASTIC_POINTS) if analysis.is_elastic else np.linspace(0.12, 1, POINTS)
    preloads = sorted({chosen, *(ticks[-1] * roots**2).tolist()})
    try:
        lives_km = [rated.life_km for rated in analysis.at(preloads)]
    except ConvergenceError:
        return []
    responses = dict(zip(preloads, analysis.responses_at(preloads), strict=False))
    lifted = [pct for pct, response in responses.items() if response.lifts_off]
    if lifted and (held := [pct for pct in responses if pct > max(lifted)]):
        between = np.linspace(max(lifted), held[0], 10)[1:-1].tolist()
        responses = dict(
            sorted((responses | dict(zip(between, analysis.responses_at(between), strict=False))).items())
        )
    x = charts.linear(0, ticks[-1], LEFT, RIGHT)
    frame = _lifted_range(responses, x), [(x(tick), charts.short(tick)) for tick in ticks]
    found = [_life(analysis, dict(zip(preloads, lives_km, strict=True)), x, *frame)]
    if any(response.y_n_per_um or response.z_n_per_um for response in responses.values()):
        found.append(_stiffness(analysis, responses, x, *frame))
    return found


def _lifted_range(responses: dict[float, Response], x: Scale) -> str:
    if not (lifted := [pct for pct, response in responses.items() if response.lifts_off]):
        return ""
    width = x(max(lifted)) - LEFT
    band = f'<rect x="{LEFT}" y="{TOP}" width="{width:.1f}" height="{BOTTOM - TOP}" fill="{_LIFTED}"/>'
    key = f'<rect x="{RIGHT - 12}" y="2" width="12" height="10" fill="{_LIFTED}" stroke="#d9b96a"/>'
    return band + key + text(RIGHT - 16, 11, Text("rows lift off"), "end", _LIFTED_INK)


def _marked(px: float, py: float, label: Words) -> str:
    to_the_left = px > (LEFT + RIGHT) / 2
    below = to_the_left or py < TOP + 18
    return charts.dot(px, py) + text(
        px + (-9 if to_the_left else 9),
        py + (15 if below and py < BOTTOM - 20 else -7),
        label,
        "end" if to_the_left else "start",
    )


def _clear_of(lives_km: dict[float, float], required_km: float, x: Scale) -> tuple[str, float]:
    """The falling curve leaves room below the line on the left, or above it on the right."""
    crossing_px = max((x(pct) for pct, life_km in lives_km.items() if life_km >= required_km), default=LEFT)
    return ("start", 12) if crossing_px > (LEFT + RIGHT) / 2 else ("end", -4)


def _life(
    analysis: Analysis, lives_km: dict[float, float], x: Scale, band: str, across: list[tuple[float, str]]
) -> Plot:
    required_km = analysis.application.required_life_km
    low, high = min(required_km, *lives_km.values()), max(required_km, *lives_km.values())
    room = max(2.5, (high / low) ** 0.13)  # for a label beyond the highest and the lowest
    low, high = low / room, high * room
    y = charts.logarithmic(low, high, BOTTOM, TOP)
    up = [(y(tick), charts.short(tick)) for tick in charts.decades(low, high)]
    required = Text("required {life}", life=Quantity(required_km, "km", 0 if required_km >= 100 else 3))
    chosen = Text(
        "{preload}, {life:km}",
        preload=Quantity(analysis.preload_pct, "%", 1),
        life=analysis.shown_life(analysis.rated),
    )
    parts = [
        band,
        charts.axes(across, up, Text("Preload, % of C"), Text("Life, km")),
        charts.line(((x(pct), y(life_km)) for pct, life_km in lives_km.items()), _CURVE),
        charts.level(y(required_km), required, *_clear_of(lives_km, required_km, x)),
        _marked(x(analysis.preload_pct), y(analysis.life_km), chosen),
    ]
    title = Text("Life against preload, with the preload to set")
    if len(analysis.mountings.distinct) > 1:
        title = Text("Life in the worst state against preload, with the preload to set")
    return Plot(title, document(WIDTH, HEIGHT, title, "".join(parts)))


def _stiffness(
    analysis: Analysis, responses: dict[float, Response], x: Scale, band: str, across: list[tuple[float, str]]
) -> Plot:
    curves = {
        "y": {pct: value for pct, response in responses.items() if (value := response.y_n_per_um)},
        "z": {pct: value for pct, response in responses.items() if (value := response.z_n_per_um)},
    }
    required = analysis.application.min_stiffness_n_per_um
    ticks = charts.even_ticks(max(required or 0, *curves["y"].values(), *curves["z"].values()))
    y = charts.linear(0, ticks[-1], BOTTOM, TOP)
    up = [(y(tick), charts.short(tick)) for tick in ticks]
    parts = [band, charts.axes(across, up, Text("Preload, % of C"), Text("Stiffness, N/µm"))]
    for (axis, curve), dashes in zip(curves.items(), (' stroke-dasharray="5 3"', ""), strict=True):
        if curve:
            parts.append(charts.line(((x(pct), y(value)) for pct, value in curve.items()), _CURVE + dashes))
            left = LEFT + (0 if axis == "y" else 44)
            parts.append(charts.line([(left, HEIGHT - 10), (left + 20, HEIGHT - 10)], _CURVE + dashes))
            parts.append(text(left + 24, HEIGHT - 6, axis, "start", MUTED))
    if required:
        parts.append(
            charts.level(y(required), Text("required {life}", life=Quantity(required, "N/µm")), "end", 12)
        )
    if at_chosen := [
        curve[analysis.preload_pct] for curve in curves.values() if analysis.preload_pct in curve
    ]:
        px, least = x(analysis.preload_pct), min(at_chosen)
        label = Quantity(two_digits(least), "N/µm")
        parts.append(charts.dot(px, y(least)) + text(min(px + 6, RIGHT - 56), y(least) + 17, label, "start"))
    title = Text("Stiffness of the contacts against preload, at mid-stroke")
    if analysis.is_elastic:
        title = Text("Stiffness with the slide against preload, at mid-stroke")
    return Plot(title, document(WIDTH, HEIGHT, title, "".join(parts)))
