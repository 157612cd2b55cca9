"""VAT numbers, checked by their country's rule for the check digits. No register is asked."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from stdnum import vatin
from stdnum.exceptions import InvalidChecksum
from stdnum.exceptions import ValidationError as NumberError
from stdnum.util import get_cc_module

# Where VAT numbers begin with other letters than the country's own.
_PREFIXES = {"GR": "EL", "MC": "FR", "IM": "GB"}
# Without these letters at its end, the number is that of a company, which need not be registered for VAT.
_ENDINGS = {"CH": "MWST", "NO": "MVA"}


def checked(typed: str, country: str = "") -> str:
    """In its usual spelling. That of a country for which no rule is known is taken as typed.

    >>> checked("de 136.695.976"), checked("136695976", "DE"), checked("atu13585627", "AT")
    ('DE136695976', 'DE136695976', 'ATU13585627')
    """
    if not typed:
        return ""
    faults, prefix = [], _PREFIXES.get(country, country)
    compact = re.sub(
        r"\A(GR|MC(?:FR)?)", lambda old: _PREFIXES[old[0][:2]], re.sub(r"[\s.-]", "", typed.upper())
    )
    compact = re.sub(r"\A(CHE\d{9})\(?VAT\)?\Z", r"\1MWST", compact)
    candidates = (
        (compact, f"{prefix}{compact}", f"CHE{compact}")
        if country == "CH"
        else (compact, f"{prefix}{compact}")
    )
    for candidate in candidates:
        try:
            return vatin.validate(candidate)
        except NumberError as error:
            faults.append(error)
    for candidate in candidates:
        if (ending := _ENDINGS.get(candidate[:2])) and vatin.is_valid(candidate + ending):
            message = _("%s is missing at the end. Add it if the company is registered for VAT.")
            raise ValidationError(message % ending)
    if any(isinstance(fault, InvalidChecksum) for fault in faults):
        raise ValidationError(_("The check digits of this VAT number are wrong."))
    if country and not get_cc_module(country, "vat"):
        return typed
    if country:
        raise ValidationError(
            _("This is no VAT number of the chosen country. Begin a foreign one with its country's letters.")
        )
    raise ValidationError(
        _("This is no VAT number. Begin with the country's letters, or choose the country.")
    )


def is_valid(typed: str, country: str = "") -> bool:
    try:
        return bool(checked(typed, country))
    except ValidationError:
        return False


def fits(typed: str, country: str) -> bool:
    """Valid, and of that country. One of another can be right, but somebody should look.

    >>> fits("EL094259216", "GR"), fits("DE136695976", "AT"), fits("DE136695976", "")
    (True, False, True)
    """
    if not is_valid(typed, country):
        return False
    number = checked(typed, country)
    prefix = "GB" if number.startswith("XI") else number[:2]  # Northern Ireland
    return not (country and vatin.is_valid(number)) or prefix == _PREFIXES.get(country, country)
