"""What a price list has to name so that everything in the catalogue has a price."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog import snapshot
from catalog.models import Maker, Series
from catalog.snapshot import Catalogue, indexed
from configurator.families import FAMILIES, known_series, sizable_series
from configurator.model.application import Application
from configurator.model.product import BomLine, Component, Guide, Product
from configurator.notation.codes import CodeError, by_code, squeeze
from configurator.notation.text import Text, Words
from configurator.sizing.consistency import listed_products
from configurator.sizing.decoding import decode
from orders.models import Markup, Price, PriceList
from orders.pricing.prices import Bill, Pricer, components, measure_of


class Priceable(NamedTuple):
    series: Series
    component: Component
    description: Words = ""


@indexed
def parts(catalogue: Catalogue) -> dict[str, Priceable]:
    """Of the series that are offered."""
    return _parts_of(catalogue, sizable_series(catalogue).values())


@indexed
def all_parts(catalogue: Catalogue) -> dict[str, Priceable]:
    """With those of the series for reference, which can be priced before they are offered."""
    others = _parts_of(
        catalogue, (series for series in known_series(catalogue).values() if not series.offered)
    )
    return parts(catalogue) | {part: found for part, found in others.items() if part not in parts(catalogue)}


def _parts_of(catalogue: Catalogue, listed: Iterable[Series]) -> dict[str, Priceable]:
    found: dict[str, Priceable] = {}
    for series in listed:
        for product in listed_products(catalogue, series):
            for line in _lines(product):
                for component in components(line):
                    # A line's description names its length, which a part that is cut to it has not.
                    is_whole = component.part == line.part or (
                        len(line.components) == 1 and not (component.elements or component.length_mm)
                    )
                    description = line.description if is_whole else _what_it_is(component, product)
                    found.setdefault(component.part, Priceable(series, component, description))
    return found


def _what_it_is(component: Component, product: Product) -> Words:
    if component.elements:
        return Text("Cage for {guide}", guide=product.title)
    return Text("Cut to length, for {guide}", guide=product.title) if component.length_mm else product.title


class Coverage(NamedTuple):
    series: Series
    sets: int
    priced: int
    missing: list[str]  # parts and options


def coverage(price_list: PriceList, catalogue: Catalogue) -> Iterator[Coverage]:
    """Of the sets that each offered series lists in its tables, without options."""
    for series in sizable_series(catalogue).values():
        guides = (product for product in listed_products(catalogue, series) if isinstance(product, Guide))
        pricer = Pricer(price_list, bills := [Bill.from_product(guide, Application()) for guide in guides])
        unpriced = [pricer.offer(bill, 1).unpriced for bill in bills]
        missing = list(dict.fromkeys(name for names in unpriced for name in names))
        yield Coverage(series, len(bills), sum(not names for names in unpriced), missing)


def options(catalogue: Catalogue, for_reference_too: bool = False) -> list[tuple[Maker, str]]:
    """Every symbol that a surcharge can be asked for."""
    found = {
        (series.maker, symbol)
        for series in (known_series if for_reference_too else sizable_series)(catalogue).values()
        for symbol in FAMILIES[series.family].priced_options(catalogue, series)
    }
    return sorted(found, key=lambda pair: (pair[0].code, pair[1]))


def why_unused(price: Price, catalogue: Catalogue) -> str:
    """Why the price will never be taken, or nothing."""
    if found := _by_upper_case(catalogue).get(price.part.upper()):
        fits = measure_of(found.component, price.unit)
        return "" if fits else _("This part cannot be priced per %s.") % price.get_unit_display()
    if (product := _decoder(catalogue)(price.part)) is None:
        return _("No part of the catalogue has this name.")
    names = {name for line in _lines(product) for name in (line.part, *(c.part for c in components(line)))}
    if price.part.upper() not in map(str.upper, names):
        return _("Price its parts instead: %s") % ", ".join(sorted(names))
    return ""


class ImportAdviser:
    def __init__(self) -> None:
        self.catalogue = snapshot.current()
        self.markups = set(Markup.objects.values_list("price_list", "series"))
        self.names = by_code((part, part) for part in all_parts(self.catalogue))

    def spelling(self, name: str) -> str:
        """The catalogue's own, if this is another way to write one of its parts."""
        if listed := self.names.get(squeeze(name)):
            return listed
        product = _decoder(self.catalogue)(name)
        return product.code if product else name

    def doubt(self, record: Price) -> str:
        found = _by_upper_case(self.catalogue).get(record.part.upper())
        if found and record.amount is None and (record.price_list_id, found.series.pk) not in self.markups:
            return _("It has only a cost, and the list has no markup for %s yet.") % found.series.code
        return why_unused(record, self.catalogue)


@indexed
def _decoder(catalogue: Catalogue) -> Callable[[str], Product | None]:
    @lru_cache(maxsize=8)  # an import asks twice for each row
    def product(name: str) -> Product | None:
        try:
            return decode(name, catalogue, suggest=False)
        except CodeError:
            return None

    return product


@indexed
def _by_upper_case(catalogue: Catalogue) -> dict[str, Priceable]:
    return {part.upper(): found for part, found in all_parts(catalogue).items()}


def _lines(product: Product) -> Iterator[BomLine]:
    """Its parts as they come, and with every accessory that a yes adds."""
    yield from product.documents.bom(Application())
    extras = Application(stroke_mm=100, choices=dict.fromkeys(("bellows", "caps"), True))
    with suppress(CodeError):  # health names it
        yield from decode(product.code, product.catalogue, extras, suggest=False).documents.bom(extras)
