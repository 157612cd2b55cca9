"""A product is what it is, how it is checked and how it is shown. A guide must define these twelve:

`GuideSet`        code_parts, title, size, ratings_n, moving_length_mm
`GuideChecks`     availability, capacity, loading, stroke_check
`GuideDocuments`  bom, facts, load_steps

Every other hook has a default. The families import all their building blocks from here.
"""

from collections.abc import Iterator

from configurator.model.analysis import Analysis
from configurator.model.article import Article, CodePart, GuideSet
from configurator.model.checking import GuideChecks, Outlook, ProductChecks, motion_limits
from configurator.model.documenting import (
    BomLine,
    Choice,
    Component,
    Fact,
    GuideDocuments,
    Instruction,
    ProductDocuments,
    Step,
    Variant,
)
from configurator.model.offset_check import offset_check
from configurator.model.stiffness_check import stiffness_check
from configurator.model.verdicts import Check

__all__ = [
    "Article",
    "BomLine",
    "Choice",
    "CodePart",
    "Component",
    "Fact",
    "Guide",
    "GuideChecks",
    "GuideDocuments",
    "GuideSet",
    "Instruction",
    "Outlook",
    "Product",
    "Step",
    "Variant",
    "motion_limits",
]


class Product(ProductChecks, ProductDocuments):
    """Anything that has an order code."""


class Guide(Product, GuideChecks, GuideDocuments):
    """A complete set, which can be rated for an application."""

    def checks_at_preload(self, analysis: Analysis) -> Iterator[Check]:
        application, rating = analysis.application, self.rating(analysis.application)
        if application.asks_for_stiffness:
            yield stiffness_check(self, application, analysis)
        yield from self.mounted_checks(analysis, rating)
        if lever := offset_check(self, application, rating, analysis):
            yield lever
