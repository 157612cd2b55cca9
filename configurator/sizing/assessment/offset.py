"""Levers that nobody entered: on the drive's line, the hardest push along x puts no moment on the guides."""

from collections.abc import Iterator

from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.rating import Rating, rate
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, Check, Finding, exceeds
from configurator.notation.text import Joined, Text, Words, rounded_down

UNKNOWN_HEIGHT_MM = 10.0
_RULE = Text("Rated again, with that push one guide's height off the drive's line")


def offset_check(guide: Guide, application: Application, rating: Rating) -> Check | None:
    lever_mm = guide.height_mm or UNKNOWN_HEIGHT_MM
    if not (moved := application.with_levers(lever_mm)):
        return None
    names = [name for name in moved[0].levers_mm if name != "load"]
    said: list[Words] = []
    if "load" in moved[0].levers_mm:
        said.append(
            Text(
                "A plain load has no position, so the figures leave out "
                "its inertia and its weight along the travel."
            )
        )
    if names:
        said.append(
            Text(
                "What pushes along the travel ({names}) lies on or near the drive's line, "
                "and so gives next to no moment.",
                names=Joined(names, ", "),
            )
        )
    if miss := next(_misses(guide, application, rating, moved), None):
        said.append(Text("Only {lever:mm} off that line, {miss}.", lever=lever_mm, miss=miss))
    said.append(
        Text("Enter the real position.") if names else Text("Describe it as a mass at its real position.")
    )
    return Check.of("offset", [Finding(APPROVAL if miss else NOTE, Joined(said))], _RULE, OWN_RULE)


def _misses(
    guide: Guide, application: Application, rating: Rating, moved: list[Application]
) -> Iterator[Words]:
    """What suffices as entered, but not with the lever on one of the four sides."""
    required = guide.required_safety(application)[0], application.required_life_km
    ratings = [rate(rating.capacity, guide.loading(other)) for other in moved]
    yield from _short(required, (rating.static_safety, rating.life_km), [r[2:] for r in ratings])
    for other, again in zip(moved, ratings, strict=True):
        if any(check.id == "direction" and check.status == FAIL for check in guide.load_checks(other, again)):
            yield Text("a unit would be lifted or pushed sideways")
    if (analysis := guide.analysis(application)) and not _is_far_from_its_limits(analysis, moved):
        try:
            mounted = [analysis.under(other)[2:] for other in moved]
        except ConvergenceError:
            yield Text("the loads on the elements could not be solved")
        else:
            yield from _short(required, analysis.rated[2:], mounted)


def _short(
    required: tuple[float, float],
    as_entered: tuple[float | None, float | None],
    with_lever: list[tuple[float | None, float | None]] | list[tuple[float, float]],
) -> Iterator[Words]:
    texts = Text("the static safety would be {value}"), Text("the life would be {value:km}")
    for index, text in enumerate(texts):
        least = min((value for figures in with_lever if (value := figures[index]) is not None), default=None)
        before = as_entered[index]
        if (
            least is not None
            and exceeds(required[index], least)
            and not (before and exceeds(required[index], before))
        ):
            yield Text(text.template, value=rounded_down(least))


def _is_far_from_its_limits(analysis: Analysis, moved: list[Application]) -> bool:
    """Spares four solutions. A moment M adds about 6 M / Kt to the loads, and twice that is allowed for."""
    moment = max(
        abs(after.wrench.my - before.wrench.my) + abs(after.wrench.mz - before.wrench.mz)
        for other in moved
        for before, after in zip(analysis.application.duties, other.duties, strict=True)
    )
    elements = analysis.contacts.elements
    return analysis.suffices(analysis.with_more(12 * moment / ((elements.number - 1) * elements.pitch_mm)))
