"""The catalogue's names that baskets, documents and price lists hold, and what each stands for."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from django.utils.translation import gettext as _

from catalog.health import Issue
from catalog.models import AccuracyClass, Clearance, Fastening, HoleOption, RequestItem, Seal, Symbol
from catalog.naming import Use
from catalog.snapshot import Catalogue
from configurator.intake.forms import ApplicationForm
from configurator.model.application import Application
from configurator.model.verdicts import FAIL, NOTE
from configurator.notation.codes import CodeError
from configurator.sizing.assessment import Result
from configurator.sizing.decoding import decode, is_code
from orders.lines import items
from orders.models import BasketLine, EnquiryLine, OptionSurcharge, Price, QuoteLine, SavedConfiguration
from orders.pricing import priceable
from orders.pricing.prices import components

Parameters = tuple[tuple[str, str], ...]


def _lines(catalogue: Catalogue) -> list[tuple[str, Parameters]]:
    """Each code once for each set of choices that it is stored with."""
    choices = {"options", *ApplicationForm({}, catalogue).family_parameters}
    found: set[tuple[str, Parameters]] = set()
    for model in (BasketLine, SavedConfiguration, EnquiryLine, QuoteLine):
        for code, parameters in model.objects.exclude(code="").values_list("code", "parameters").iterator():
            found.add((code, tuple(sorted(item for item in parameters.items() if item[0] in choices))))
    return sorted(found)


def _use(result: Result) -> Use:
    product = result.product
    parts = [
        (line.part, line.quantity, components(line)) for line in product.documents.bom(result.application)
    ]
    failures = sum(max(0, finding.status - NOTE) for check in result.checks for finding in check.findings)
    failures += not is_code(product.code, product.catalogue)
    return Use((product.code, product.series.code, product.ratings_n, parts), failures)


def of_documents(catalogue: Catalogue) -> Mapping[str, Use]:
    requested = {item.code: item.pk for item in catalogue.rows(RequestItem)}
    uses = {}
    for code, parameters in _lines(catalogue):
        name = f"{code} ({', '.join(map('='.join, parameters))})" if parameters else code
        if code in requested:
            uses[name] = Use(requested[code])
            continue
        with suppress(items.ItemError):
            uses[name] = _use(items.resolve(code, dict(parameters), catalogue, suggest=False))
    return uses


def meanings_of_stored_codes(catalogue: Catalogue) -> dict[str, object]:
    """The series, ratings and parts that each stands for."""
    meanings: dict[str, object] = {}
    for code in dict.fromkeys(code for code, _parameters in _lines(catalogue)):
        with suppress(CodeError):
            product = decode(code, catalogue, suggest=False)
            parts = [line.part for line in product.documents.bom(Application())]
            meanings[code] = product.series.code, product.ratings_n, parts
    return meanings


def of_prices(catalogue: Catalogue) -> Mapping[str, Use]:
    uses, priced = {}, Price.objects.order_by("part").values_list("part", flat=True).distinct()
    listed = {part.upper() for part in priceable.all_parts(catalogue)} if priced else set()
    for part in priced:
        name = _("the price of %s") % part
        if part.upper() in listed:
            uses[name] = Use(part)
            continue
        with suppress(items.ItemError):  # a full part number, or that of a retired part
            uses[name] = _use(items.resolve(part, {}, catalogue, suggest=False))
    charged = {(row.maker_id, row.option.upper()) for row in OptionSurcharge.objects.all()}
    for series, symbol in (
        *((row.series, row.symbol) for row in catalogue.rows(Seal)),
        *((row.series, row.symbol) for row in catalogue.rows(AccuracyClass)),
        *((row.series, row.code) for row in catalogue.rows(HoleOption)),
        *((row.rail.series, row.symbol) for row in catalogue.rows(Clearance)),
        *((row.rail.series, row.symbol) for row in catalogue.rows(Fastening)),
        *((row.series, row.symbol) for row in catalogue.rows(Symbol)),
    ):
        if (series.maker_id, symbol.upper()) in charged:
            uses[_("the surcharge for %s") % f"{series.code} {symbol}"] = Use(symbol)
    return uses


def unreadable(catalogue: Catalogue) -> Iterator[Issue]:
    """Stored codes that lead to no product any more, or to one that is not made that way."""
    requested = {item.code for item in catalogue.rows(RequestItem)}
    for code, parameters in _lines(catalogue):
        if code in requested:
            continue
        try:
            result = items.resolve(code, dict(parameters), catalogue, suggest=False)
        except items.ItemError as error:
            yield Issue(code, str(error))
        else:
            yield from (
                Issue(code, c.message) for c in result.checks if c.id == "options" and c.status == FAIL
            )
