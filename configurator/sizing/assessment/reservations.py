"""What leaves a set's status as it is, but an application engineer would design out."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.article import is_steep
from configurator.model.heat_check import ways_out
from configurator.model.preload_advice import looser
from configurator.model.product import Guide
from configurator.model.verdicts import Sourced, exceeds
from configurator.notation.text import Joined, Quantity, Text, Words
from configurator.sizing.assessment.mounting import scatter_share, what_is_left


class Reservation(NamedTuple):
    id: str
    headline: Words
    text: Words
    way_out: Words
    source: Sourced

    @property
    def message(self) -> str:
        return str(Joined([self.text, self.way_out]))


def of_design(guide: Guide, application: Application) -> Iterator[Reservation]:
    """Those that need no load, so that a search knows them before it rates a set."""
    for find in (_stroke_reserve, _cage_ratio, _creep):
        if reservation := find(guide, application):
            yield reservation


def spare_stroke_mm(guide: Guide, application: Application) -> float | None:
    """None if no stroke is given, or nothing in the set limits it."""
    if application.stroke_mm is None or (longest_mm := guide.usable_stroke_mm) is None:
        return None
    return round(longest_mm - application.stroke_mm, 6)


def _stroke_reserve(guide: Guide, application: Application) -> Reservation | None:
    spare_mm, reserve_mm = spare_stroke_mm(guide, application), guide.stroke_reserve_mm(application)
    if spare_mm is None or not exceeds(reserve_mm, max(spare_mm, 0)):
        return None
    if exceeds(application.stroke_mm or 0, guide.max_stroke_mm or 0):
        return None  # it fails for its stroke
    figures = {"spare": Quantity(max(spare_mm, 0), "mm", 2), "reserve": Quantity(reserve_mm, "mm", 2)}
    has_cut_cage = guide.cage_length_mm is not None
    printed = guide.series.stroke_reserve_pct is not None
    return Reservation(
        "stroke_reserve",
        Text("Only {spare} of stroke to spare", **figures)
        if spare_mm >= 0.005
        else Text("No stroke to spare"),
        Text(
            "The set gives {spare} more than the stroke, where {reserve} is advised for switches, stops "
            "and mounting errors.",
            **figures,
        ),
        Text("Choose a shorter cage or longer rails.") if has_cut_cage else Text("Choose longer rails."),
        guide.series if printed else guide.limit("stroke_reserve_pct"),
    )


def _cage_ratio(guide: Guide, application: Application) -> Reservation | None:
    cage_mm, distance_mm = guide.carrying_cage_mm, application.rail_distance_mm
    limit = guide.limit("cage_ratio")
    if cage_mm is None or distance_mm is None or not exceeds(limit.value * distance_mm, cage_mm):
        return None
    return Reservation(
        "cage_ratio",
        Text("The cage is too short for the rail distance"),
        Text(
            "The cage carries over {cage:mm}, and a rail distance of {distance:mm} calls for {needed:mm}. "
            "The slide then skews more easily.",
            cage=cage_mm,
            distance=distance_mm,
            needed=limit.value * distance_mm,
        ),
        Text("Choose longer rails, or set them closer together."),
        limit,
    )


def _creep(guide: Guide, application: Application) -> Reservation | None:
    if (
        guide.carrying_cage_mm is None
        or guide.anti_creep
        or not is_steep(guide.catalogue, application, guide.series)
    ):
        return None
    return Reservation(
        "creep",
        Text("The cages can creep on this steep axis"),
        Text("Without anti-cage creep, the cages wander downwards and cost stroke."),
        Text("Choose a set with anti-cage creep, or plan full strokes that push them back."),
        guide.limit("creep_incline_deg"),
    )


def of_preload(guide: Guide, analysis: Analysis) -> Reservation | None:
    """A set that misses already at its preload has no margin either, and so ranks behind one that holds."""
    holds, more = analysis.suffices(analysis.rated), scatter_share(analysis)
    if not holds:
        text = Text(
            "Life or safety already miss at the preload to set, which a torque can exceed by {more}.",
            more=more,
        )
    elif (tighter := analysis.if_tighter) is None:
        text = Text("Life and safety with {more} more preload are unknown.", more=more)
    elif analysis.suffices(tighter):
        return _of_a_looser_preload(guide, analysis)
    else:
        text = Text(
            "A torque can easily give {more} more preload, which would leave only {left}.",
            more=more,
            left=what_is_left(analysis, tighter),
        )
    return Reservation(
        "preload_margin",
        Text("No margin if the preload comes out {more} high", more=more),
        text,
        Text("Choose a larger or longer set."),
        guide.limit("preload_scatter"),
    )


def _of_a_looser_preload(guide: Guide, analysis: Analysis) -> Reservation | None:
    if (structure := analysis.mountings.structure) is None:
        return None
    less = scatter_share(analysis)
    try:
        state = analysis.mountings.loses(looser(analysis.preload_n, analysis.scatter))
    except ConvergenceError:
        text = Text("What heat leaves of {less} less preload is unknown.", less=less)
    else:
        if state is None:
            return None
        text = Text(
            "A torque can easily give {less} less preload, which would be lost {state}.",
            less=less,
            state=state.in_words,
        )
    return Reservation(
        "preload_margin",
        Text("No margin if the preload comes out {less} low", less=less),
        text,
        ways_out(structure),
        guide.limit("preload_scatter"),
    )
