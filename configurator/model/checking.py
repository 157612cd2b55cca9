"""What a family tells the assessment."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from catalog.models import MotionLimit
from catalog.snapshot import Catalogue, indexed
from configurator.mechanics.loads import Loading
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.article import Article, GuideSet
from configurator.model.contacts import Contacts
from configurator.model.rating import Capacity, Rating, default_safety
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


class ChecksOfProduct(ABC):
    def __init__(self, product: Article) -> None:
        self.product = product

    @abstractmethod
    def availability(self) -> Check | None:
        """Why it can't simply be ordered, if so."""

    # Optional from here on.

    def option_findings(self, application: Application) -> Iterable[Finding]:
        """What this family has to say about the options, beyond their availability."""
        return ()


class ChecksOfGuide(ChecksOfProduct):
    """It keeps nothing but its guide, of which it sees only what the guide is."""

    def __init__(self, guide: GuideSet) -> None:
        self.product = self.guide = guide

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

    def preloaded_loading(self, application: Application) -> Loading | None:
        """Of a guide that comes with a preload which the catalogue's method leaves out."""
        return None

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
        finding = self.temperature_finding(
            temperature_c, self.guide.series.temperature_max_c, self.guide.series.code
        )
        return Check.from_findings("temperature", [finding], "Tmin ≤ T ≤ Tmax", *self.temperature_sources)

    @property
    def temperature_sources(self) -> list[Sourced]:
        series = self.guide.series
        return [series] if series.temperature_min_c is not None else [series, self.guide.limit("coldest_c")]

    # Optional: short cuts for selection.

    @property
    def kind(self) -> Hashable:
        """Guides of one kind get the same checks of temperature, motion and orientation. None has no like."""
        return None

    def outlook(self, application: Application) -> Outlook:
        return Outlook()

    # No hooks: these serve the checks.

    @property
    def motion_limit(self) -> MotionLimit | None:
        limits = motion_limits(self.guide.catalogue)
        return limits.get((self.guide.series.pk, self.guide.anti_creep)) or limits.get(
            (self.guide.series.pk, False)
        )

    @property
    def acceleration_limit(self) -> MotionLimit | None:
        return self.motion_limit

    def required_safety(self, application: Application) -> tuple[float, Sequence[Sourced]]:
        if application.safety is not None:
            return application.safety, ()
        limit = default_safety(self.guide.catalogue, application, self.guide.series)
        return limit.value, (limit,)

    def temperature_finding(self, temperature_c: float, max_c: float, subject: Words) -> Finding:
        series = self.guide.series
        if (min_c := series.temperature_min_c) is None:
            min_c = self.guide.limit("coldest_c").value
        figures = {"value": temperature_c, "low": min_c, "high": max_c}
        if temperature_c > max_c:
            text = Text("{value:°C} exceeds {high:°C} for {subject}.", subject=subject, **figures)
            return Finding(
                FAIL, text, (max_c + 273) / (temperature_c + 273), headline=too_hot(temperature_c, max_c)
            )
        if temperature_c < min_c:
            text = Text("{value:°C} is below {low:°C}; the maker must confirm cage and lubricant.", **figures)
            headline = Text("{value:°C} is below the limit of {low:°C}", **figures)
            return Finding(APPROVAL, text, headline=headline)
        return Finding(PASS, Text("{value:°C} lies within {low} to {high:°C}.", **figures))
