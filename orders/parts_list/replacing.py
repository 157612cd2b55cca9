"""What a list offers for a code of a series that is there for reference."""

from typing import NamedTuple

from configurator.notation.text import Joined, Text, Words
from configurator.sizing import alternatives
from configurator.sizing.alternatives import Alternative
from configurator.sizing.assessment import Result
from orders.lines.items import RequestedLine
from orders.models.base import MOST_PIECES

# Each takes as long as sizing a few sets. Further codes are left to their own pages.
MOST_REPLACED = 200


class Replacement(NamedTuple):
    code: str  # empty if there is none
    message: str
    line: RequestedLine | None = None  # if the button may take it


class Replacer:
    def __init__(self) -> None:
        self._known: dict[Result, Alternative | None] = {}

    def replace(self, result: Result, quantity: int, reference: str) -> Replacement:
        if result not in self._known:
            if len(self._known) >= MOST_REPLACED:
                return Replacement("", str(Text("Open the code to see its replacement.")))
            found = alternatives.drop_ins(result.product, result.application)
            self._known[result] = min(found, key=lambda other: other.result.status == "fail", default=None)
        if (drop_in := self._known[result]) is None:
            return Replacement("", str(Text("Nothing that we offer fits the same holes.")))
        other = drop_in.result
        # The number of rails stays: one code may be a pair of them, and the other a single one.
        pieces, rest = divmod(quantity * other.product.quantity_per_set, result.product.quantity_per_set)
        hindrance = _hindrance(drop_in) or (
            Text("The quantity does not make whole sets of it.") if rest else ""
        )
        if hindrance or pieces > MOST_PIECES:
            return Replacement(other.code, str(Joined(filter(None, [hindrance, drop_in.shortfall]))))
        counted = Text("Order {count}.", count=pieces) if pieces != quantity else ""
        said = filter(None, [counted, drop_in.shortfall, *(f"{text}." for text in other.remarks.headlines)])
        return Replacement(other.code, str(Joined(said)), RequestedLine.from_result(other, pieces, reference))


def _hindrance(drop_in: Alternative) -> Words:
    """Why somebody must look at it first."""
    if drop_in.result.guide is None:
        return Text("It fits the same holes, but only on its own rail: replace the rail too.")
    if drop_in.result.status == "fail":
        return Joined(f"{headline}." for headline in drop_in.result.remarks.headlines)
    return Text("It comes without {options}.", options=", ".join(drop_in.lacks)) if drop_in.lacks else ""
