"""Levers that nobody entered: on the drive's line, the hardest push along x puts no moment on the guides."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.checking import ChecksOfGuide
from configurator.model.contacts import Rated
from configurator.model.rating import Rating, rate
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, OWN_RULE, Check, Finding, exceeds
from configurator.notation.digits import Life, Safety
from configurator.notation.text import Joined, Text, Words

UNKNOWN_HEIGHT_MM = 10.0
_RULE = Text("Rated again, with that push one guide's height off the drive's line")


class _Rateable(Protocol):
    """A `Guide`, which builds on this module."""

    @property
    def height_mm(self) -> float | None: ...

    @property
    def checks(self) -> ChecksOfGuide: ...

    def analysis(self, application: Application) -> Analysis | None: ...


def offset_check(
    guide: _Rateable, application: Application, rating: Rating, analysis: Analysis | None = None
) -> Check | None:
    """`analysis` stands in for the guide's own, to try another preload."""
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
    headline = Text("The push along the travel is rated without a lever")
    misses = _misses(guide, application, rating, moved, analysis or guide.analysis(application))
    cause, miss = next(misses, ("", ""))
    if miss:
        said.append(Text("Only {lever:mm} off that line, {miss}.", lever=lever_mm, miss=miss))
        headline = Text("Too weak if the load sits {lever:mm} off the drive's line", lever=lever_mm)
    advice = (
        Text("Enter the real position.") if names else Text("Describe it as a mass at its real position.")
    )
    finding = Finding(APPROVAL if miss else NOTE, Joined(said), advice=advice, headline=headline, cause=cause)
    return Check.from_findings("offset", [finding], _RULE, OWN_RULE)


def _misses(
    guide: _Rateable,
    application: Application,
    rating: Rating,
    moved: list[Application],
    analysis: Analysis | None,
) -> Iterator[tuple[str, Words]]:
    """What suffices as entered, but not with the lever on one of the four sides. Each with its cause."""
    required_safety, required_km = guide.checks.required_safety(application)[0], application.required_life_km

    def shortfalls(entered: Rating | Rated, levered: Sequence[Rating | Rated]) -> Iterator[tuple[str, Words]]:
        if safety := _newly_missed(
            required_safety, entered.static_safety, [r.static_safety for r in levered]
        ):
            yield (
                "static_safety",
                Text("the static safety would be {value}", value=Safety(safety, required_safety)),
            )
        if life_km := _newly_missed(required_km, entered.life_km, [r.life_km for r in levered]):
            yield (
                "life",
                Text("the life would be {value:km}", value=Life(life_km, required_km, estimate=True)),
            )

    ratings = [rate(rating.capacity, guide.checks.loading(other)) for other in moved]
    yield from shortfalls(rating, ratings)
    if preloaded := guide.checks.preloaded_loading(application):
        levered = filter(None, map(guide.checks.preloaded_loading, moved))
        yield from shortfalls(
            rate(rating.capacity, preloaded), [rate(rating.capacity, each) for each in levered]
        )
    for other, again in zip(moved, ratings, strict=True):
        if any(
            check.id == "direction" and check.status == FAIL
            for check in guide.checks.load_checks(other, again)
        ):
            yield "", Text("a unit would be lifted or pushed sideways")
    if analysis and not _is_far_from_its_limits(analysis, moved):
        try:
            mounted = [analysis.under(other) for other in moved]
        except ConvergenceError:
            yield "", Text("the loads on the elements could not be solved")
        else:
            yield from shortfalls(analysis.rated, mounted)


def _newly_missed(required: float, as_entered: float | None, with_lever: list[float | None]) -> float | None:
    """The least figure with the lever, if only the lever makes it miss."""
    least = min((figure for figure in with_lever if figure is not None), default=None)
    missed_anyway = as_entered is not None and exceeds(required, as_entered)
    return least if least is not None and exceeds(required, least) and not missed_anyway else None


def _is_far_from_its_limits(analysis: Analysis, moved: list[Application]) -> bool:
    """Spares four solutions. A moment M adds about 6 M / Kt to the loads, and twice that is allowed for."""
    moment = max(
        abs(after.wrench.my - before.wrench.my) + abs(after.wrench.mz - before.wrench.mz)
        for other in moved
        for before, after in zip(analysis.application.duties, other.duties, strict=True)
    )
    elements = analysis.contacts.elements
    return analysis.suffices(analysis.with_more(12 * moment / ((elements.number - 1) * elements.pitch_mm)))
