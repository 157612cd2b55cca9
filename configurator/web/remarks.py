"""The remarks on a set's page, each with the link that does something about it."""

from collections import Counter
from typing import NamedTuple

from configurator.notation.text import Text
from configurator.sizing.assessment import Result
from configurator.sizing.assessment.remarks import Remark
from configurator.sizing.ways_out import nearest_without
from configurator.web.page import Link, Page


class Shown(NamedTuple):
    remark: Remark
    anchor: str
    link: Link | None


def with_links(page: Page, result: Result) -> dict[str, list[Shown]]:
    """By the names of the lists in `Remarks`."""
    seen: Counter[str] = Counter()

    def shown(remark: Remark) -> Shown:
        anchor = f"{'reservation' if remark.kind == 'reservation' else 'check'}-{remark.id}"
        seen[anchor] += 1
        return Shown(
            remark, anchor if seen[anchor] == 1 else f"{anchor}-{seen[anchor]}", _link(page, result, remark)
        )

    return {name: list(map(shown, remarks)) for name, remarks in result.remarks._asdict().items()}


def _link(page: Page, result: Result, remark: Remark) -> Link | None:
    if remark.remedy:
        return Link(remark.remedy.label, f"{page.link(**remark.remedy.parameters)}#{remark.remedy.anchor}")
    if remark.kind == "reservation" and (other := nearest_without(result, remark.id)):
        return Link(Text("Change to {code}", code=other.code), f"{page.link(code=other.code)}#set")
    return None
