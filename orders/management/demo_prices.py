"""Made-up prices for the demo. They grow with a part's bulk and grade, and say nothing about real ones."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from catalog.models import AccuracyClass, Cage, EndPiece, GdScrew, Rail, Record
from catalog.snapshot import Catalogue
from catalog.tables import TABLES
from configurator.model.product import Component
from orders.lines import items
from orders.models import OptionSurcharge, Price, PriceList
from orders.pricing import priceable

STEEL_G_PER_MM3 = 0.00785
SMALL_PART, COST_SHARE = 3, Decimal("0.6")
GRADE_PCT = {"Q4": 25, "Q2": 60}


def prices(price_list: PriceList, catalogue: Catalogue) -> Iterator[Price]:
    rows = {
        getattr(row, name, None): row
        for model in TABLES.values()
        for row in catalogue.rows(model)
        for name in ("designation", "mate_designation")
    }
    for part, found in priceable.all_parts(catalogue).items():
        figure, unit = _figure(found.component, rows.get(part), catalogue)
        amount = Decimal(f"{figure:.1f}")
        yield Price(
            price_list=price_list,
            part=part,
            amount=amount,
            cost=amount * COST_SHARE,
            unit=unit,
            lead_time_days=28,
        )


def _figure(component: Component, row: Record | None, catalogue: Catalogue) -> tuple[float, str]:
    if isinstance(row, Cage):
        return 0.3 + 0.15 * row.diameter_mm, Price.Unit.ELEMENT
    if component.length_mm:
        return 9 * (getattr(getattr(row, "rail", row), "width_mm", None) or 15), Price.Unit.METRE
    if isinstance(row, EndPiece):
        return (row.profile.height_mm or 2.5 * row.profile.diameter_mm) / 2, Price.Unit.PIECE
    if isinstance(row, GdScrew):
        return row.length_mm / 15, Price.Unit.PIECE
    mass_g = _mass_g(component, row, catalogue)
    return 15 + 4 * mass_g**0.65 if mass_g else SMALL_PART, Price.Unit.PIECE


def _mass_g(component: Component, row: Any, catalogue: Catalogue) -> float | None:
    if isinstance(row, Rail):
        return row.length_mm * (row.profile.height_mm or 2.5 * row.profile.diameter_mm) ** 2 * STEEL_G_PER_MM3
    if row is not None:
        return getattr(row, "mass_g", None)
    try:  # a set that is priced as a whole, and named without its stroke
        return items.resolve(f"{component.part}x10", {}, catalogue, suggest=False).product.mass_g
    except items.ItemError:
        return None


def surcharges(price_list: PriceList, catalogue: Catalogue) -> Iterator[OptionSurcharge]:
    classes = {row.symbol: 10 * max(1, row.fineness) for row in catalogue.rows(AccuracyClass)}
    for maker, symbol in priceable.options(catalogue, for_reference_too=True):
        percent = GRADE_PCT.get(symbol) or classes.get(symbol, 10)
        yield OptionSurcharge(price_list=price_list, maker=maker, option=symbol, percent=percent)
