"""A replacement as pages show it: what differs, line by line and as two sections over each other."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.safestring import SafeString

from configurator.documents import drawings, svg
from configurator.model.fit import DROP_IN, REDESIGN
from configurator.model.product import Product
from configurator.model.shapes import Layer, View
from configurator.model.single_part import Part
from configurator.notation.links import link, result_link
from configurator.notation.text import Quantity, Text, Words
from configurator.sizing.alternatives import Alternative, SetRatings
from configurator.sizing.assessment import Result

_WIDTH_PX = 360


class Line(NamedTuple):
    label: Words
    before: Words
    after: Words


class Replacement(NamedTuple):
    original: Result
    found: Alternative

    @property
    def href(self) -> str:
        return result_link("configure", self.found.result)

    @property
    def compare_href(self) -> str:
        return link(
            "compare",
            {
                **self.found.result.application.parameters,
                "code": [self.original.code, self.found.result.code],
            },
        )

    @property
    def verdict(self) -> Text:
        if self.found.fit == REDESIGN:
            return Text("It reaches the stroke and the ratings, but has other dimensions.")
        if self.found.fit != DROP_IN:
            return Text("It has the same height and width, but does not fit the same holes.")
        if isinstance(self.original.product, Part):
            return Text("It fits the same holes, but only on its own rail: replace the rail too.")
        return Text("It has the same height and width, and fits the same holes.")

    @property
    def lines(self) -> Iterator[Line]:
        ours, theirs = self.original.product, self.found.result.product
        yield from (Line(one.label, one.shown, other.shown) for one, other in self.found.differs)
        if self.found.fit == REDESIGN:
            for label, name in (
                (Text("Width"), "width_mm"),
                (Text("Height"), "height_mm"),
                (Text("Rail length"), "rail_length_mm"),
            ):
                yield Line(label, Quantity(getattr(ours, name), "mm"), Quantity(getattr(theirs, name), "mm"))
        labels = Text("C, 100 km basis"), Text("Static rating C0")
        for label, before_n, after_n in zip(
            labels, SetRatings.weakest(ours), self.found.weakest, strict=True
        ):
            yield Line(label, Quantity(before_n, "N"), Quantity(after_n, "N"))
        yield Line(Text("Edition"), *(p.series.edition or Quantity(None) for p in (ours, theirs)))

    @property
    def sections(self) -> SafeString | None:
        under, over = _section(self.original), _section(self.found.result)
        if not (under and over):
            return None
        title = Text(
            "Cross-sections of {one} and {other}", one=self.original.code, other=self.found.result.code
        )
        return svg.render_overlaid(under._replace(title=title), over, _WIDTH_PX)


def _section(result: Result) -> View | None:
    product: Product = result.product
    whole = product.on_a_rail if isinstance(product, Part) and product.on_a_rail else product
    if (model := whole.documents.model(result.application)) is None or not model.to_scale:
        return None
    view = drawings.section(model)
    return view._replace(shapes=[shape for shape in view.shapes if shape.layer != Layer.CENTRE])
