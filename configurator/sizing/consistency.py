"""Whether every code that the catalogue offers reads back as what it was written for."""

from collections.abc import Iterator
from contextlib import suppress

from django.utils.translation import gettext as _

from catalog.health import Issue
from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.families import FAMILIES, on_request, sizable_series
from configurator.model.application import Application
from configurator.model.product import Guide, Product
from configurator.notation.codes import CodeError, squeeze
from configurator.sizing.decoding import decode, is_code


def listed_codes(catalogue: Catalogue, series: Series) -> list[str]:
    family = FAMILIES[series.family]
    rows = (row.code for table in family.tables(catalogue, series) for row in table.rows)
    return list(dict.fromkeys([*family.sample_codes(catalogue, series), *rows]))


def listed_products(catalogue: Catalogue, series: Series) -> Iterator[Product]:
    """Those that can be read. `unreadable` names the others."""
    for code in listed_codes(catalogue, series):
        with suppress(CodeError):
            yield decode(code, catalogue, suggest=False)


def unreadable(catalogue: Catalogue) -> Iterator[Issue]:
    for series in sizable_series(catalogue).values():
        codes, sizes = listed_codes(catalogue, series), set()
        for code in codes:  # it grows by the variants of one set of each size
            try:
                product = decode(code, catalogue, suggest=False)
            except CodeError as error:
                yield Issue(code, str(error.reason))
                continue
            if product.code != code or product.series.maker != series.maker:
                name = f"{product.code} ({product.series.maker.code} {product.title})"
                yield Issue(code, _("It reads as %s.") % name)
            elif isinstance(product, Guide) and product.size not in sizes:
                sizes.add(product.size)
                variants = (v.code for choice in product.choices(Application()) for v in choice.variants)
                codes += [variant for variant in dict.fromkeys(variants) if variant not in codes]
    taken = set()
    for item in on_request(catalogue):
        if is_code(item.code, catalogue) or squeeze(item.code) in taken:
            yield Issue(item, _("Something else has this code too."))
        taken.add(squeeze(item.code))
