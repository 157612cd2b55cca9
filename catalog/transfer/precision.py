"""What a column takes of a number whose cell shows less than it holds, or whose format is unknown."""

from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from catalog.transfer.cells import Cell, Unformatted
from catalog.transfer.preview import shown
from catalog.transfer.reader import CellError


def count_decimals(value: Decimal) -> int:
    """
    >>> count_decimals(Decimal("3.100")), count_decimals(Decimal("100"))
    (1, 0)
    """
    return max(0, -int(value.normalize().as_tuple().exponent))


def round_as_shown(cell: Cell, value: Decimal, most_decimals: int) -> Decimal:
    """A formula's result counts as it is shown. So does a number that has too many digits for its column.

    A typed 0.0125 that is shown as 0.01 stays as typed.
    """
    decimals, decimals_shown = count_decimals(value), getattr(cell, "decimals", None)
    too_fine = decimals > most_decimals
    to_round = too_fine or getattr(cell, "calculated", False)
    if to_round and decimals_shown is not None and decimals_shown < decimals:
        value = value.quantize(Decimal(10) ** -decimals_shown, ROUND_HALF_UP)
    if count_decimals(value) <= most_decimals or (isinstance(cell, str) and decimals_shown is None):
        return value  # a text's digits were typed, and the column's own check speaks of them
    if isinstance(cell, Unformatted):
        message = _(
            "%(value)s has more than %(most)d decimals, and this kind of file does not tell how many "
            "the cell shows. Save it as XLSX, or round the number."
        )
    else:
        message = _(
            "%(value)s has more than %(most)d decimals. Let the cell show fewer, or round the number."
        )
    raise CellError(message % {"value": shown(value), "most": most_decimals})


def describe_rounding(held: Decimal, taken: Decimal) -> str:
    return _("The cell holds %(held)s. It is taken as shown: %(taken)s.") % {
        "held": shown(held),
        "taken": shown(taken),
    }


def refuse_doubtful_percentage(cell: Cell, highest_pct: Decimal | int) -> None:
    """A cell that shows 19 % holds 0.19. Without its format, only a number too large for that is sure."""
    if isinstance(cell, Unformatted) and 0 < abs(cell) * 100 <= highest_pct:
        message = _(
            "This is %(plain)s or %(hundredfold)s per cent: this kind of file does not tell the cell's "
            "format. Save it as XLSX or CSV."
        )
        raise CellError(message % {"plain": shown(cell), "hundredfold": shown(cell * 100)})
