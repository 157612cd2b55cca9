"""A product is an article that holds its checks and its documents. A guide must define these twelve:

`GuideSet`          code_parts, title, size, ratings_n, moving_length_mm
`ChecksOfGuide`     availability, capacity, loading, stroke_check
`DocumentsOfGuide`  bom, facts, load_steps

Every other hook has a default. The families import all their building blocks from here.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import ClassVar

from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.application import Application
from configurator.model.article import Article, CodePart, GuideSet
from configurator.model.checking import ChecksOfGuide, ChecksOfProduct, Outlook, motion_limits
from configurator.model.contacts import mount
from configurator.model.documenting import (
    BomLine,
    Choice,
    Component,
    DocumentsOfGuide,
    DocumentsOfProduct,
    Fact,
    Instruction,
    Step,
    Variant,
)
from configurator.model.heat_check import heat_check
from configurator.model.offset_check import offset_check
from configurator.model.rating import Rating, rate
from configurator.model.stiffness_check import stiffness_check
from configurator.model.structure import structure_asked_for
from configurator.model.verdicts import Check

__all__ = [
    "Article",
    "BomLine",
    "ChecksOfGuide",
    "Choice",
    "CodePart",
    "Component",
    "DocumentsOfGuide",
    "Fact",
    "Guide",
    "GuideSet",
    "Instruction",
    "Outlook",
    "Product",
    "Step",
    "Variant",
    "motion_limits",
]


class Product(Article):
    """Anything that has an order code."""

    checks_class: ClassVar[type[ChecksOfProduct]]
    documents_class: ClassVar[type[DocumentsOfProduct]]

    @property
    def checks(self) -> ChecksOfProduct:
        return self.checks_class(self)

    @property
    def documents(self) -> DocumentsOfProduct:
        return self.documents_class(self)


class Guide(Product, GuideSet):
    """A complete set, which can be rated for an application."""

    checks_class: ClassVar[type[ChecksOfGuide]]
    documents_class: ClassVar[type[DocumentsOfGuide]]

    @property
    def checks(self) -> ChecksOfGuide:
        return self.checks_class(self)

    @property
    def documents(self) -> DocumentsOfGuide:
        return self.documents_class(self, self.analysis)

    def rating(self, application: Application) -> Rating:
        """By the catalogue's method."""
        held: tuple[Application, Rating] | None = vars(self).get("_rating")
        if held is None or held[0] is not application:
            held = vars(self)["_rating"] = (
                application,
                rate(self.checks.capacity(application), self.checks.loading(application)),
            )
        return held[1]

    def preloaded_rating(self, application: Application) -> Rating | None:
        """With the preload that the guide comes with, where the catalogue's method leaves that out."""
        loading = self.checks.preloaded_loading(application)
        return loading and rate(self.rating(application).capacity, loading)

    def analysis(self, application: Application) -> Analysis | None:
        """Checks and documents both get the same one. None also if the solver finds no equilibrium."""
        held: tuple[Application, Analysis | None] | None = vars(self).get("_analysis")
        if held is None or held[0] is not application:
            analysis = None
            if application.has_load and (contacts := self.checks.contacts(application)):
                with suppress(ConvergenceError):
                    analysis = Analysis(
                        contacts,
                        application,
                        self.checks.capacity(application),
                        self.checks.required_safety(application)[0],
                        self.limit("preload_scatter").value,
                        self._checks_at_preload,
                        structure_asked_for(application, self.catalogue),
                    )
            held = vars(self)["_analysis"] = application, analysis
        return held[1]

    def loses_any_preload(self, application: Application) -> bool:
        """Whether heat takes away even the highest preload that its analysis could come to."""
        structure = structure_asked_for(application, self.catalogue)
        if not (structure and (contacts := self.checks.contacts(application))):
            return False
        preloading = contacts.preloading
        most_pct = max(preloading.usual_pct, preloading.most_pct if preloading.may_rise else 0)
        mountings = mount(contacts, application, structure)
        with suppress(ConvergenceError):
            return mountings.loses((application.preload_pct or most_pct) * preloading.n_per_pct) is not None
        return False

    def _checks_at_preload(self, analysis: Analysis) -> Iterator[Check]:
        """Beside life and safety, the checks whose outcome depends on the preload."""
        application, rating = analysis.application, self.rating(analysis.application)
        if analysis.is_elastic:
            yield heat_check(analysis)
        if application.asks_for_stiffness:
            yield stiffness_check(self, application, analysis)
        yield from self.checks.mounted_checks(analysis, rating)
        if lever := offset_check(self, application, rating, analysis):
            yield lever
