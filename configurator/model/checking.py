"""What a family tells the assessment."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from catalog.models import MotionLimit
from catalog.snapshot import Catalogue, indexed
from configurator.mechanics.contacts import ConvergenceError
from configurator.mechanics.loads import Loading
from configurator.model.analysis import Analysis, Contacts
from configurator.model.application import Application
from configurator.model.article import Article, GuideSet
from configurator.model.rating import Capacity, Rating, default_safety, rate
from configurator.model.verdicts import APPROVAL, FAIL, PASS, Check, Finding, Sourced
from configurator.notation.text import Text, Words


class Outlook(NamedTuple):
    """What selection may take for granted about a guide and the longer ones of its ladder."""

    all_need_approval: bool = False
    none_lighter: bool = False


@indexed
def motion_limits(catalogue: Catalogue) -> dict[tuple[int, bool], MotionLimit]:
    return {(limit.series_id, limit.anti_creep): limit for limit in catalogue.active(MotionLimit)}


def too_hot(temperature_c: float, limit_c: float) -> Text:
    return Text("{value:°C} exceeds the limit of {limit:°C}", value=temperature_c, limit=limit_c)


class ProductChecks(Article):
    @abstractmethod
    def availability(self) -> Check | None:
        """Why it can't simply be ordered, if so."""

    # Optional from here on.

    def option_findings(self, application: Application) -> Iterable[Finding]:
        """What this family has to say about the options, beyond their availability."""
        return ()


class GuideChecks(ProductChecks, GuideSet):
    @abstractmethod
    def capacity(self, application: Application) -> Capacity: ...

    @abstractmethod
    def loading(self, application: Application) -> Loading: ...

    @abstractmethod
    def stroke_check(self, stroke_mm: float) -> Check: ...

    # Optional: checks of the family's own.

    def own_checks(self, application: Application) -> Iterator[Check]:
        """The family's checks that need no load."""
        return iter(())

    def load_checks(self, application: Application, rating: Rating) -> Iterator[Check]:
        """The family's checks of a rated guide."""
        return iter(())

    def riding_case(self, application: Application) -> Application | None:
        """The application with its plain `load` travelling on the slide, where that changes the loads."""
        return None

    # Optional: the analysis of a guide whose rolling elements are known.

    def contacts(self, application: Application) -> Contacts | None:
        return None

    def mounted_checks(self, analysis: Analysis, rating: Rating) -> Iterator[Check]:
        """The family's checks of an analysed guide."""
        return iter(())

    # Optional: what the family adds to the checks that all share.

    def life_findings(self, rating: Rating) -> Iterable[Finding]:
        return ()

    def safety_findings(self, rating: Rating) -> Iterable[Finding]:
        return ()

    def orientation_findings(self, application: Application) -> Iterable[Finding]:
        return ()

    def speed_findings(self, speed_m_per_s: float | None) -> list[Finding] | None:
        """For a guide whose own speed limit replaces that of its series."""
        return None

    @property
    def anti_creep_limit(self) -> MotionLimit | None:
        """The limit that anti-cage creep would bring to a guide that lacks it."""
        return None

    @property
    def limit_without_anti_creep(self) -> MotionLimit | None:
        """The limit of the same rails with a plain cage."""
        return None

    def temperature_check(self, temperature_c: float) -> Check:
        finding = self.temperature_finding(temperature_c, self.series.temperature_max_c, self.series.code)
        return Check.from_findings("temperature", [finding], "Tmin ≤ T ≤ Tmax", self.series)

    # Optional: a short cut for selection.

    def outlook(self, application: Application) -> Outlook:
        return Outlook()

    # No hooks: these serve the checks.

    def rating(self, application: Application) -> Rating:
        """By the catalogue's method."""
        held: tuple[Application, Rating] | None = vars(self).get("_rating")
        if held is None or held[0] is not application:
            held = vars(self)["_rating"] = (
                application,
                rate(self.capacity(application), self.loading(application)),
            )
        return held[1]

    def analysis(self, application: Application) -> Analysis | None:
        """Checks and documents both get the same one. None also if the solver finds no equilibrium."""
        held: tuple[Application, Analysis | None] | None = vars(self).get("_analysis")
        if held is None or held[0] is not application:
            analysis = None
            if application.has_load and (contacts := self.contacts(application)):
                with suppress(ConvergenceError):
                    analysis = Analysis(
                        contacts,
                        application,
                        self.capacity(application),
                        self.required_safety(application)[0],
                        self.catalogue.limit("preload_scatter"),
                        self.checks_at_preload,
                    )
            held = vars(self)["_analysis"] = application, analysis
        return held[1]

    def checks_at_preload(self, analysis: Analysis) -> Iterator[Check]:
        """Beside life and safety, the checks whose outcome depends on the preload. `Guide` runs them."""
        return iter(())

    @property
    def motion_limit(self) -> MotionLimit | None:
        limits = motion_limits(self.catalogue)
        return limits.get((self.series.pk, self.anti_creep)) or limits.get((self.series.pk, False))

    def required_safety(self, application: Application) -> tuple[float, Sequence[Sourced]]:
        if application.safety is not None:
            return application.safety, ()
        limit = default_safety(self.catalogue, application)
        return limit.value, (limit,)

    def temperature_finding(self, temperature_c: float, max_c: float, subject: Words) -> Finding:
        figures = {"value": temperature_c, "low": self.series.temperature_min_c, "high": max_c}
        if temperature_c > max_c:
            text = Text("{value:°C} exceeds {high:°C} for {subject}.", subject=subject, **figures)
            return Finding(
                FAIL, text, (max_c + 273) / (temperature_c + 273), headline=too_hot(temperature_c, max_c)
            )
        if temperature_c < self.series.temperature_min_c:
            text = Text("{value:°C} is below {low:°C}; the maker must confirm cage and lubricant.", **figures)
            headline = Text("{value:°C} is below the limit of {low:°C}", **figures)
            return Finding(APPROVAL, text, headline=headline)
        return Finding(PASS, Text("{value:°C} lies within {low} to {high:°C}.", **figures))
