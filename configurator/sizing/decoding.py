"""From a typed order code to its product."""

import difflib
from collections.abc import Iterable
from itertools import chain

from catalog.snapshot import Catalogue, indexed
from configurator.families import FAMILIES, known_series, on_request
from configurator.model.application import Application
from configurator.model.product import Product
from configurator.notation.codes import LONGEST_CODE, CodeError, MismatchError, Scanner, by_code, squeeze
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
    scanner, mismatches = Scanner(code), []
    for family in FAMILIES.values():
        scanner.at = 0
        try:
            if (product := family.read(scanner, catalogue, application)) is not None:
                return product
        except MismatchError as mismatch:
            mismatches.append(mismatch)
        except CodeError:
            if scanner.at == 0:
                _refuse_on_request(scanner, catalogue)
            raise
    furthest = max(mismatches, key=lambda mismatch: mismatch.reach, default=None)
    scanner.at = 0
    if not (furthest and furthest.reach):  # no such rail: it may be a size that is made on request
        _refuse_on_request(scanner, catalogue)
    series = ", ".join(known_series(catalogue))
    raise furthest or scanner.fault(
        Text("The code starts with none of the series {series}.", series=series), 0
    )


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
def samples(catalogue: Catalogue) -> dict[str, str]:
    """A valid code for each row of the catalogue, by its squeezed form."""
    codes = chain.from_iterable(
        FAMILIES[series.family].sample_codes(catalogue, series) for series in catalogue.known_series.values()
    )
    return by_code((code, code) for code in codes)


def example_code(catalogue: Catalogue) -> str:
    return next(iter(samples(catalogue).values()), "")


def _similar(code: str, catalogue: Catalogue) -> list[str]:
    """Only for a slip of the keyboard: no suggestion is better than a wrong one."""
    typed, known = code.strip(), samples(catalogue)
    for swapped in (typed[1::-1] + typed[2:], typed[:1] + typed[2:0:-1] + typed[3:]):
        if typed[:3].isalpha() and is_code(swapped, catalogue):
            return [decode(swapped, catalogue).code]
    return [known[key] for key in difflib.get_close_matches(squeeze(code), known, NEAREST_COUNT, 0.8)]
