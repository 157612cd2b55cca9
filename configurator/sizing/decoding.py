"""From a typed order code to its product."""

import difflib
from collections.abc import Iterable
from itertools import chain

from catalog.snapshot import Catalogue, indexed
from configurator.families import FAMILIES, on_request, sizable_series
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import LONGEST_CODE, CodeError, Scanner, by_code, squeeze
from configurator.notation.text import Text

NEAREST_COUNT = 3


def decode(
    code: str, catalogue: Catalogue, application: Application | None = None, *, suggest: bool = True
) -> Product:
    """The product that `code` names. The application supplies what a code doesn't say, such as screws.

    Raises CodeError with the position of the fault and the nearest valid codes.
    """
    application = application or Application()
    if len(code) > LONGEST_CODE:
        reason = Text("An order code has at most {count} characters.", count=LONGEST_CODE)
        raise CodeError(reason, LONGEST_CODE + 1)
    try:
        return _read(code, catalogue, application)
    except CodeError as error:
        if not suggest:
            raise CodeError(error.reason, error.position) from None
        nearest = _repaired(error.nearest, catalogue, application) or _similar(code, catalogue)
        raise CodeError(error.reason, error.position, nearest) from None


def is_code(text: str, catalogue: Catalogue) -> bool:
    try:
        decode(text, catalogue, suggest=False)
    except CodeError:
        return False
    return True


def _read(code: str, catalogue: Catalogue, application: Application) -> Product:
    scanner = Scanner(code)
    for family in FAMILIES.values():
        scanner.at = 0
        try:
            if (product := family.read(scanner, catalogue, application)) is not None:
                return product
        except CodeError:
            if scanner.at == 0:  # no such rail: it may be a size that is made on request
                _refuse_on_request(scanner, catalogue)
            raise
    scanner.at = 0
    _refuse_on_request(scanner, catalogue)
    series = ", ".join(sizable_series(catalogue))
    raise scanner.fault(Text("The code starts with none of the series {series}.", series=series), 0)


def _refuse_on_request(scanner: Scanner, catalogue: Catalogue) -> None:
    items = by_code((item.code, item) for item in on_request(catalogue))
    if item := items.get(scanner.take(*items) or ""):  # RSDE-9 stands for RSDE-9300 too
        raise scanner.fault(
            Text("{code} ({name}) is offered on request only.", code=item.code, name=item.name), 0
        )


def _repaired(attempts: Iterable[str], catalogue: Catalogue, application: Application) -> list[str]:
    codes = []
    for attempt in attempts:
        # A repair can uncover the next fault, as when a shorter rail no longer holds the cage.
        for _fault in range(3):
            try:
                product = _read(attempt, catalogue, application)
            except CodeError as error:
                if not error.nearest:
                    break
                attempt = error.nearest[0]
            else:
                codes.append(product.code)
                break
    return list(dict.fromkeys(codes))[:NEAREST_COUNT]


@indexed
def _samples(catalogue: Catalogue) -> dict[str, str]:
    codes = chain.from_iterable(
        FAMILIES[series.family].sample_codes(catalogue, series) for series in catalogue.series.values()
    )
    return by_code((code, code) for code in codes)


def example_code(catalogue: Catalogue) -> str:
    return next(iter(_samples(catalogue).values()), "")


def _similar(code: str, catalogue: Catalogue) -> list[str]:
    samples = _samples(catalogue)
    return [samples[key] for key in difflib.get_close_matches(squeeze(code), samples, NEAREST_COUNT, 0.55)]
