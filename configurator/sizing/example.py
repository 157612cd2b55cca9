"""What a series looks like to its users, for the preview of its import."""

from collections.abc import Iterator
from dataclasses import replace

from catalog.models import Series
from catalog.snapshot import Catalogue, grouped
from catalog.transfer.series_import import Example, Sample
from configurator.families import FAMILIES
from configurator.model.application import Application
from configurator.model.product import Guide, Product
from configurator.model.series_options import offer
from configurator.notation.text import Joined, Quantity, Text, Words, two_digits
from configurator.sizing.alternatives import SetRatings
from configurator.sizing.assessment import assess
from configurator.sizing.consistency import listed_products
from configurator.sizing.decoding import decode
from configurator.sizing.selection import select

_MOST_VARIANTS = 6


def show_series(catalogue: Catalogue, series: Series) -> Example:
    products = list(listed_products(catalogue, series))
    if not (guides := [product for product in products if isinstance(product, Guide)]):
        return Example([], [])
    middle = guides[len(guides) // 2]
    parts = [product for product in products if not isinstance(product, Guide)]
    shown = [guides[0], guides[-1], *_variants(middle), *parts[:1]]
    samples = [
        Sample(code, [(part.text, str(part.meaning)) for part in alike[0].code_parts()])
        for code, alike in grouped(shown, lambda product: product.code).items()
    ]
    return Example(samples, [(str(label), str(value)) for label, value in _sized(middle)])


def _variants(guide: Guide) -> Iterator[Product]:
    """With the finest grade and the options that the series has, and with other choices."""
    catalogue, series, offered = guide.catalogue, guide.series, offer(guide.catalogue)
    plain = Application(stroke_mm=two_digits((guide.max_stroke_mm or 1) / 2), choices=guide.own_choices)
    finest = min(offered.grades_of(series), default="Q8")
    rich = replace(plain, accuracy=finest, options=frozenset(list(offered.options_of(series))[:2]))
    for ladder in FAMILIES[series.family].ladders(catalogue, series, rich):
        if other := next((g for g in ladder if g.size == guide.size and g.max_stroke_mm), None):
            yield other
            break
    last_of_each = (choice.variants[-1].code for choice in guide.documents.choices(Application()))
    codes = [code for code in dict.fromkeys(last_of_each) if code != guide.code]
    yield from (decode(code, catalogue) for code in codes[-_MOST_VARIANTS:])


def _sized(guide: Guide) -> Iterator[tuple[Words, Words]]:
    """For a tenth of a middle set's rating, over half its stroke."""
    application = Application(
        load_n=two_digits(SetRatings.from_guide(guide).c_100_km_n / 10),
        stroke_mm=two_digits((guide.max_stroke_mm or 2) / 2),
        series=frozenset({guide.series.code}),
    )
    found = select(application, guide.catalogue).results
    result = found[0] if found else assess(guide, application)
    yield Text("Load"), Quantity(application.load_n, "N")
    yield Text("Stroke"), Quantity(application.stroke_mm, "mm")
    yield Text("Set"), result.code
    yield Text("Status"), Joined(result.remarks.headlines, " · ") if result.objections else Text("Fits")
    yield Text("Dynamic rating C"), Quantity(result.c_dyn_n, "N")
    yield Text("Static rating C0"), Quantity(result.c0_n, "N")
    yield Text("Life"), result.shown_life
    yield Text("Static safety"), result.shown_safety
