"""Names that people use and the catalogue doesn't hold: shops' marks, and series that aren't carried."""

import re
from collections.abc import Collection

from configurator.notation.text import Text

SHOP_SUFFIXES = {"GK", "GP"}  # THK's marks for parts that are sold singly, from stock
SHORT_SERIES = {"LR"}  # of the codes of two letters, those that are no ordinary word before a number
# Well-known ones, so that they are named and not mistaken.
_SERIES = {
    "HIWIN": ("RGH", "RGW", "QHH", "QHW"),
    "THK": ("SRS", "RSR", "HRW", "SHW", "SRG", "SVR", "SVS", "SR"),
    "INA": ("KUVE", "KWVE", "TKVD", "KUEM", "KWEM", "RUE"),
    "IKO": ("LWH", "LWL", "LWE", "LRX"),
    "PMI": ("MSA", "MSB"),
}
_MAKERS = {series: maker for maker, names in _SERIES.items() for series in names}
# With the size straight after it, SR is no ordinary word; and SR 20 might be anything.
_CODE = re.compile(
    rf"(?<![A-Z0-9])({'|'.join(name for name in _MAKERS if name[2:])}|SR(?=\d))[- ]?"
    r"(5|7|9|1[0257]|2[0157]|3[05]|4[25]|55|65|85)(?![0-9])[A-Z]*"
)


def not_carried_in(text: str, carried: Collection[str] = ()) -> Text | None:
    """
    >>> str(not_carried_in("Wagen rgh20ca")), not_carried_in("MR105ZZ"), not_carried_in("SR626SW")
    ("RGH20CA is of HIWIN's series RGH, which is not carried here.", None, None)
    """
    if not (found := _CODE.search(text.upper())) or found[1] in carried:
        return None
    return Text(
        "{code} is of {maker}'s series {series}, which is not carried here.",
        code=found[0],
        maker=_MAKERS[found[1]],
        series=found[1],
    )
