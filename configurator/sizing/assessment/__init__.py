"""Runs every check on one product. Pages, JSON and PDFs all show the `Result` made here."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

from django.utils.functional import cached_property

from configurator.mechanics.stiffness import Response
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.offset_check import offset_check
from configurator.model.product import Guide, Product
from configurator.model.rating import Rating
from configurator.model.single_part import Part
from configurator.model.stiffness_check import stiffness_check
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, TITLES, Check, Finding, Status
from configurator.notation.digits import Life, Safety
from configurator.notation.text import Text
from configurator.sizing.assessment import conditions, motion, mounting, ordering, slide, strength
from configurator.sizing.assessment.remarks import Remarks, collect_remarks
from configurator.sizing.assessment.reservations import Reservation, of_design, of_preload

_ORDER = {name: index for index, name in enumerate(TITLES)}


@dataclass(frozen=True, eq=False)
class Result:
    product: Product
    application: Application
    rating: Rating | None
    checks: tuple[Check, ...]

    @cached_property
    def code(self) -> str:
        return self.product.code

    @cached_property
    def verdict(self) -> Status:
        """The worst check; passes and notes count alike."""
        return max([NOTE, *(check.status for check in self.checks)])

    @property
    def status(self) -> str:
        return "ok" if self.verdict < APPROVAL else self.verdict.key

    @property
    def guide(self) -> Guide | None:
        return self.product if isinstance(self.product, Guide) else None

    @property
    def fully_checked(self) -> bool:
        return self.guide is not None and self.application.can_select

    @property
    def c_dyn_n(self) -> float | None:
        return ratings[0] if (ratings := self.product.ratings_n) else None

    @property
    def c0_n(self) -> float | None:
        return ratings[1] if (ratings := self.product.ratings_n) else None

    @property
    def equivalent_load_n(self) -> float | None:
        return self.rating.loading.mean_n if self.rating else None

    @property
    def max_load_n(self) -> float | None:
        return self.rating.loading.max_n if self.rating else None

    @property
    def static_safety(self) -> float | None:
        return self.rating.static_safety if self.rating else None

    @property
    def required_safety(self) -> float | None:
        return self.guide.checks.required_safety(self.application)[0] if self.guide else None

    @property
    def life_km(self) -> float | None:
        return self.rating.life_km if self.rating else None

    @property
    def life_h(self) -> float | None:
        km_per_hour = self.application.km_per_hour
        return self.life_km / km_per_hour if self.life_km is not None and km_per_hour else None

    @property
    def analysis(self) -> Analysis | None:
        return self.guide.analysis(self.application) if self.guide and self.rating else None

    @cached_property
    def mounted(self) -> Analysis | Rating | None:
        """Life and safety with the preload, for a guide whose catalogue rates it without."""
        if not (self.guide and self.rating):
            return None
        return self.analysis or self.guide.preloaded_rating(self.application)

    @property
    def governing_life_km(self) -> float | None:
        """The lower of the catalogue method's and that as mounted. This is the headline everywhere."""
        return _lower(self.life_km, self.mounted.life_km if self.mounted else None)

    @property
    def governing_static_safety(self) -> float | None:
        return _lower(self.static_safety, self.mounted.static_safety if self.mounted else None)

    @property
    def governing_life_h(self) -> float | None:
        life_km, km_per_hour = self.governing_life_km, self.application.km_per_hour
        return life_km / km_per_hour if life_km is not None and km_per_hour else None

    @property
    def shown_life(self) -> Life:
        """The governing life, with the digits that its method deserves."""
        life_km = self.governing_life_km
        return Life(life_km, self.application.required_life_km, estimate=life_km != self.life_km)

    @property
    def shown_hours(self) -> Life | None:
        if (hours := self.governing_life_h) is None:
            return None
        return Life(hours, self.application.life_hours, estimate=self.shown_life.estimate, unit="h")

    @property
    def shown_safety(self) -> Safety:
        return Safety(self.governing_static_safety, self.required_safety)

    @cached_property
    def reservations(self) -> tuple[Reservation, ...]:
        if (guide := self.guide) is None:
            return ()
        of_its_preload = of_preload(guide, self.analysis) if self.analysis else None
        return (*of_design(guide, self.application), *filter(None, [of_its_preload]))

    @property
    def remarks(self) -> Remarks:
        """In the reader's language."""
        return collect_remarks(self.checks, self.reservations)

    @property
    def response(self) -> Response | None:
        return self.analysis.response if self.analysis else None

    @property
    def objections(self) -> list[Check]:
        """The checks that keep it from being ok, failures first."""
        return sorted((c for c in self.checks if c.status >= APPROVAL), key=lambda check: -check.status)

    @property
    def notes(self) -> list[Check]:
        return [check for check in self.checks if check.status == NOTE]

    @property
    def passes(self) -> list[Check]:
        """With those that had nothing to check, last."""
        return sorted((c for c in self.checks if c.status < NOTE), key=lambda check: not check.checked)

    def check(self, id: str) -> Check:
        return {check.id: check for check in self.checks}[id]


def _lower(*figures: float | None) -> float | None:
    return min((figure for figure in figures if figure is not None), default=None)


def assess(product: Product, application: Application) -> Result:
    return screen(product, application, give_up_at=None)


def screen(product: Product, application: Application, give_up_at: Status | None = FAIL) -> Result:
    """Like `assess`, but stops at the first check that is as bad as `give_up_at`, which then stands last."""
    checks: list[Check] = []
    run = _run_checks(product, application)
    while True:
        try:
            check = next(run)
        except StopIteration as finished:
            checks.sort(key=lambda check: _ORDER[check.id])
            return Result(product, application, finished.value, tuple(checks))
        checks.append(check)
        if give_up_at is not None and check.status >= give_up_at:
            return Result(product, application, None, tuple(checks))


def _run_checks(product: Product, application: Application) -> Generator[Check, None, Rating | None]:
    # Size first, then what no size mends: the later a set fails, the nearer it came to fitting.
    if availability := product.checks.availability():
        yield availability
    rating = None
    if isinstance(product, Guide):
        rating = yield from _size_checks(product, application)
        yield from _conditions(product, application)
    else:
        # Somebody who gave a load must not read "ok" for what was never held against it.
        text = Text("This is a single part. Load, stroke and life are checked for whole sets only.")
        headline = Text("A single part, so load and life are not checked")
        finding = Finding(APPROVAL if application.has_load else NOTE, text, headline=headline)
        yield Check.from_findings("application", [finding], "")
    if isinstance(product, Part) and not product.graded:
        return None
    yield ordering.accuracy_check(product, application)
    yield ordering.options_check(product, application)
    if isinstance(product, Guide):  # last, as the analysis takes longer than all the others together
        yield from _mounted_checks(product, application, rating)
    return rating


def _conditions(guide: Guide, application: Application) -> list[Check]:
    """No size changes these, so they are run once for each kind of guide."""
    kind, known = guide.checks.kind, application.checks_by_kind
    if kind is None or (guide.catalogue, kind) not in known:
        known[guide.catalogue, kind] = [
            conditions.temperature_check(guide, application),
            *filter(None, [motion.motion_check(application)]),
            conditions.speed_check(guide, application),
            conditions.acceleration_check(guide, application),
            conditions.orientation_check(guide, application),
        ]
    return known[guide.catalogue, kind]


def _mounted_checks(guide: Guide, application: Application, rating: Rating | None) -> Iterator[Check]:
    if rating and (analysis := guide.analysis(application)):
        yield mounting.as_mounted_check(guide, analysis)
        yield from analysis.checks
        preload, friction = (
            mounting.lowered_preload_check(analysis),
            mounting.friction_check(guide, analysis, rating),
        )
        yield from filter(None, [preload, friction, slide.slide_check(analysis)])
        return
    if application.asks_for_stiffness:
        yield stiffness_check(guide, application, None)
    if rating and guide.checks.contacts(application):
        yield mounting.unsolved_check(guide)
    if rating and (lever := offset_check(guide, application, rating)):
        yield lever


def _size_checks(guide: Guide, application: Application) -> Generator[Check, None, Rating | None]:
    if application.stroke_mm is not None:
        yield conditions.stroke_check(guide, application.stroke_mm, application.span_mm)
    elif immobile := conditions.immobility_check(guide):
        yield immobile
    rating = None
    if not application.has_load:
        yield _unchecked(
            Text("No load is given, so life and static safety are not checked."), Text("No load is given")
        )
    elif guide.side_by_side and application.lacks_rail_distance:
        text = Text("Two guides side by side need the rail distance.")
        yield Check.from_findings("application", [Finding(FAIL, text, 0, whole_series=True)], "")
    else:
        if application.stroke_mm is None:
            yield _unchecked(
                Text("No stroke is given; the figures assume the set's longest stroke."),
                Text("No stroke is given"),
            )
        rating = guide.rating(application)
        yield strength.static_safety_check(guide, application, rating)
        yield strength.life_check(guide, application, rating)
        yield strength.load_ratio_check(guide, rating)
        yield from guide.checks.load_checks(application, rating)
    yield from guide.checks.own_checks(application)
    yield conditions.envelope_check(guide, application)
    return rating


def _unchecked(text: Text, headline: Text) -> Check:
    return Check.from_findings("application", [Finding(NOTE, text, headline=headline)], "")
