"""The one set to recommend, those that are best at something, and the rest by series."""

import math
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from catalog.snapshot import grouped
from configurator.model.application import Application
from configurator.model.article import is_steep
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words
from configurator.sizing.assessment import Result
from configurator.sizing.assessment.mounting import scatter_share
from configurator.sizing.assessment.reservations import spare_stroke_mm

MOST_RUNNERS_UP = 4
_WORTH_NAMING = 0.97  # of the recommended set's figure, where less is better


class RunnerUp(NamedTuple):
    result: Result
    best_at: list[Words]


class Shortlist(NamedTuple):
    recommended: Result
    reason: Words
    runners_up: list[RunnerUp]
    others: list[list[Result]]  # by series


def make_shortlist(ranked: list[Result], prices: Mapping[str, Decimal] | None = None) -> Shortlist:
    """`prices` are those of whole sets, by code."""
    first, known = ranked[0], prices or {}
    # No set is put forward that asks more of the customer than the recommended one.
    peers = [r for r in ranked if r.verdict == first.verdict and _needs_raceway(r) <= _needs_raceway(first)]
    criteria: list[tuple[Words, Callable[[Result], float]]] = [
        (Text("Lightest"), lambda r: r.product.mass_g or math.inf),
        (
            Text("Smallest section"),
            lambda r: (r.product.width_mm or math.inf) * (r.product.height_mm or math.inf),
        ),
        (
            Text("Stiffest"),
            lambda r: 1 / least if (least := r.response and r.response.least_n_per_um) else math.inf,
        ),
        (Text("Cheapest"), lambda r: float(known.get(r.code, math.inf))),
    ]
    named: dict[Result, list[Words]] = {}
    for label, figure in criteria:
        best = min(peers, key=figure)
        if figure(best) < _WORTH_NAMING * figure(first):
            named.setdefault(best, []).append(label)
    runners_up = [RunnerUp(*entry) for entry in named.items()][:MOST_RUNNERS_UP]
    shown = {first, *(runner.result for runner in runners_up)}
    others = grouped((r for r in ranked if r not in shown), lambda r: r.product.series.pk)
    return Shortlist(first, why_it_leads(first), runners_up, list(others.values()))


def _needs_raceway(result: Result) -> bool:
    return bool(result.guide and result.guide.needs_raceway)


def why_it_leads(first: Result) -> Words:
    """In the application's terms. It needs no other set, so a page can say it before those are found."""
    return Joined(_reasons(first))


def _reasons(first: Result) -> Iterator[Words]:
    guide, application, analysis = first.guide, first.application, first.analysis
    assert guide is not None
    own = {reservation.id for reservation in first.reservations}
    yield _place(first)
    if guide.anti_creep:
        yield from _why_anti_creep(guide, application)
    elif guide.carrying_cage_mm is None and is_steep(guide.catalogue, application):
        yield Text("It has no cage that could creep on this steep axis.")
    if guide.carrying_cage_mm and application.rail_distance_mm and "cage_ratio" not in own:
        yield Text(
            "Its cage spans the rail distance of {distance:mm}.", distance=application.rail_distance_mm
        )
    if analysis and analysis.at_usual and "preload_margin" not in own:
        yield Text("It holds if the preload comes out {more} high.", more=scatter_share(analysis))
    spare_mm = spare_stroke_mm(guide, application)
    if spare_mm and spare_mm >= 0.1 and "stroke_reserve" not in own:
        yield Text("{spare} of stroke to spare.", spare=Quantity(math.floor(10 * spare_mm + 1e-6) / 10, "mm"))


def _place(first: Result) -> Words:
    maker = first.product.series.maker.code
    if first.verdict >= APPROVAL:
        return Text("No set passes every check. This one ranks first among those that the maker may approve.")
    if first.reservations:
        return Text("Every set that passes has a reservation, and none has fewer than this one.")
    if first.product.mass_g is None:
        return Text("The smallest {maker} set that passes without reservations.", maker=maker)
    if _needs_raceway(first):
        return Text("No complete guide passes. These are the lightest roller units that do.")
    if first.product.series.maker.preferred:
        return Text("The lightest {maker} set that passes without reservations.", maker=maker)
    return Text("The lightest guide that passes without reservations.")


def _why_anti_creep(guide: Guide, application: Application) -> Iterator[Words]:
    if is_steep(guide.catalogue, application):
        if (incline_deg := application.angles_deg[0]) == 90:
            yield Text("Anti-creep, because the axis is vertical.")
        else:
            yield Text("Anti-creep, because the axis rises at {incline}°.", incline=incline_deg)
    elif (plain := guide.checks.limit_without_anti_creep) and not application.options & {"ACC", "ACCI"}:
        acceleration = application.highest_acceleration_m_per_s2 or 0
        speed_m_per_min = 60 * (application.least_peak_speed_m_per_s(plain.acceleration_m_per_s2) or 0)
        if exceeds(acceleration, plain.acceleration_m_per_s2 or math.inf):
            yield Text("Anti-creep, because {value:m/s²} is too much for a plain cage.", value=acceleration)
        elif exceeds(speed_m_per_min, plain.speed_m_per_min):
            yield Text(
                "Anti-creep, because {value:m/min} is too fast for a plain cage.", value=speed_m_per_min
            )
