"""A spreadsheet's number as its cell's format shows it."""

import functools
import operator
import re
from decimal import Decimal

from catalog.transfer.cells import Cell, Formatted, Percentage

_LITERAL = r'"[^"]*"|\\.|[_*].|\[[^]]*]'
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}


def apply_format(value: float, number_format: str, calculated: bool) -> Cell:
    # Fifteen digits are all that a spreadsheet shows; the rest is the noise of its arithmetic.
    number, layout = Decimal(f"{value:.15g}"), _section(number_format, value)
    is_whole = number == number.to_integral()
    if re.fullmatch("00+", layout) and is_whole:
        return f"{number:0{len(layout)}f}"  # shown as 0017
    if layout in ("General", ""):
        return number
    cell: Percentage | Formatted
    # A bare % multiplies by 100. One in quotes or after a backslash is only printed.
    if signs := re.sub(_LITERAL, "", layout).count("%"):
        cell = Percentage(f"{number * 100**signs:f}%")
    else:
        cell = Formatted(number)
        cell.unit = _unit_in(layout)
        cell.as_text = _lay_out_digits(f"{number:f}", layout) if is_whole and number >= 0 else ""
    cell.decimals, cell.calculated = _decimals_shown(layout), calculated
    return cell


@functools.lru_cache(100)
def _decimals_shown(layout: str) -> int | None:
    r"""None where the format shows thousands, an exponent, a fraction, or as many digits as fit.

    >>> [_decimals_shown(layout) for layout in (r"#,##0.00\ €", "0", "0.0#%", "0.0,", "0.00E+00", "# ?/?")]
    [2, 0, 2, None, None, None]
    """
    digits = re.fullmatch(r"[^0#?]*[0#?,]*[0#?](?:\.([0#?]*))?[^0#?,]*", re.sub(_LITERAL, "", layout))
    return len(digits[1] or "") if digits else None


def _lay_out_digits(digits: str, layout: str) -> str:
    r"""For the formats of postcodes, telephone and article numbers. Others give nothing.

    >>> _lay_out_digits("1067", r"\D\-00000"), _lay_out_digits("21381234", "00000-0000")
    ('D-01067', '02138-1234')
    """
    pieces = [piece for piece in re.findall(f"{_LITERAL}|.", layout) if piece[0] not in "[_*"]
    places = [index for index, piece in enumerate(pieces) if piece in ("0", "#")]
    if not places or {".", ",", "?", "@"}.intersection(pieces):
        return ""
    shown = [piece[1:] if piece[0] == "\\" else piece.strip('"') for piece in pieces]
    for index in reversed(places):
        taken = digits if index == places[0] else digits[-1:]
        shown[index], digits = taken or pieces[index].strip("#"), digits[:-1]
    return "".join(shown).strip()


def _section(layout: str, value: float) -> str:
    """Of a format's sections, the one that shows this number.

    >>> [_section('0%;(0);"a;b"', value) for value in (1, -1, 0)], _section("[<1]0%;0", 19)
    (['0%', '(0)', '"a;b"'], '0')
    """
    if ";" not in layout:
        return layout[:255]
    sections = _sections(layout[:255])
    conditions = [re.search(r"\[(<>|[<>]=?|=)(-?[0-9]+(?:\.[0-9]+)?)]", section) for section in sections]
    if not any(conditions):
        return sections[1 if value < 0 and sections[1:] else 2 if value == 0 and sections[2:] else 0]
    met = (
        s
        for s, c in zip(sections, conditions, strict=True)
        if not c or _COMPARISONS[c[1]](value, float(c[2]))
    )
    return next(met, "")


@functools.lru_cache(100)
def _sections(layout: str) -> list[str]:
    found = [""]
    for piece in re.findall(f"{_LITERAL}|.", layout):
        found = [*found, ""] if piece == ";" else [*found[:-1], found[-1] + piece]
    return found


@functools.lru_cache(100)
def _unit_in(layout: str) -> str:
    r"""
    >>> [_unit_in(layout) for layout in ('0.0 "kN"', "[$CHF-807] #,##0.00", r"#,##0\ €", '0.0,"kN"', "0.00")]
    ['kN', 'CHF', '€', '', '']
    """
    shown = re.sub(r"[_*].", "", layout)
    if re.search(r"[0#],(?![0#])", shown):  # it shows thousands, so the unit is not that of the number
        return ""
    pieces = re.findall(r'\[\$([^]-]*)[^]]*]|"([^"]*)"|\\(.)|([€£¥])', shown)
    unit = "".join("".join(piece) for piece in pieces).strip(" ()-\u00a0")
    # The built-in currency formats say $ and show whatever the reader's currency is.
    return "" if unit == "$" and "[$" not in shown else unit
