"""Whether every code that the catalogue offers reads back as what it was written for."""

from collections.abc import Iterator
from contextlib import suppress

from django.utils.translation import gettext as _

from catalog.health import Issue
from catalog.models import Kit, ProfileRail, RailProfile, Series
from catalog.snapshot import Catalogue
from configurator.families import FAMILIES, on_request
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


def _has_rows(catalogue: Catalogue, series: Series) -> bool:
    """Until it has, its pattern may wait for its symbols."""
    rows: list[RailProfile | Kit | ProfileRail] = [
        *catalogue.rows(RailProfile),
        *catalogue.rows(Kit),
        *catalogue.rows(ProfileRail),
    ]
    return any(row.series == series for row in rows)


def _misread(catalogue: Catalogue, series: Series) -> Iterator[Issue]:
    codes, sizes = listed_codes(catalogue, series), set()
    for code in codes:  # it grows by the variants of one set of each size
        try:
            product = decode(code, catalogue, suggest=False)
        except CodeError as error:
            yield Issue(code, str(error.reason))
            continue
        is_set = isinstance(product, Guide)
        if product.code != code or (
            product.series != series if is_set else product.series.maker != series.maker
        ):
            name = f"{product.code} ({product.series.maker.code} {product.title})"
            yield Issue(code, _("It reads as %s.") % name)
        elif isinstance(product, Guide) and product.size not in sizes:
            sizes.add(product.size)
            variants = (
                v.code for choice in product.documents.choices(Application()) for v in choice.variants
            )
            codes += [variant for variant in dict.fromkeys(variants) if variant not in codes]
            if other := _also_read_by(code, series, catalogue):
                yield Issue(code, _("The pattern of %s takes this code too.") % other.code)


def _also_read_by(code: str, series: Series, catalogue: Catalogue) -> Series | None:
    """A kit on the rails of another series is that series' code with ACC, and is read first."""
    lenders = {kit.rail.profile.series for kit in catalogue.rows(Kit) if kit.series == series}
    reading = (other for family in FAMILIES.values() for other in family.series_reading(code, catalogue))
    return next((other for other in reading if other != series and other not in lenders), None)


def unreadable(catalogue: Catalogue) -> Iterator[Issue]:
    for series in catalogue.known_series.values():
        faults = FAMILIES[series.family].faults(catalogue, series) if _has_rows(catalogue, series) else ()
        yield from (issues := [Issue(series, str(text), field) for field, text in faults])
        if not issues:
            yield from _misread(catalogue, series)
    taken = set()
    for item in on_request(catalogue):
        if is_code(item.code, catalogue) or squeeze(item.code) in taken:
            yield Issue(item, _("Something else has this code too."))
        taken.add(squeeze(item.code))
