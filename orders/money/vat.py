"""VAT numbers, checked by their country's rule for the check digits. No register is asked."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from stdnum import vatin
from stdnum.exceptions import InvalidChecksum
from stdnum.exceptions import ValidationError as NumberError
from stdnum.util import get_cc_module


def checked(typed: str, country: str = "") -> str:
    """In its usual spelling. That of a country for which no rule is known is taken as typed.

    >>> checked("de 136.695.976"), checked("136695976", "DE"), checked("atu13585627", "AT")
    ('DE136695976', 'DE136695976', 'ATU13585627')
    """
    if not typed:
        return ""
    faults = []
    for candidate in (typed, f"{country}{typed}"):
        try:
            return vatin.validate(candidate)
        except NumberError as error:
            faults.append(error)
    if any(isinstance(fault, InvalidChecksum) for fault in faults):
        raise ValidationError(_("The check digits of this VAT number are wrong."))
    if country and not get_cc_module(country, "vat"):
        return typed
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
    issuer = {"EL": "GR", "XI": "GB"}.get(number[:2], number[:2])
    return not (country and vatin.is_valid(number)) or issuer == country
