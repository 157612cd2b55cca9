import math
from collections.abc import Mapping, Sequence
from typing import Any

from django import template
from django.core.exceptions import ValidationError
from django.forms import BoundField
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from catalog import snapshot
from catalog.models import Maker, RailProfile
from catalog.snapshot import Catalogue
from configurator.documents import (
    calculation,
    drawings,
    element_loads,
    headline,
    plots,
    preload_plots,
    slide_report,
    stage_drawing,
    step,
    svg,
)
from configurator.documents import picture as still
from configurator.families import FAMILIES
from configurator.model.shapes import Kind, View
from configurator.model.solids import Model
from configurator.model.verdicts import exceeds
from configurator.notation import links, quantities
from configurator.notation.digits import Estimate, Life, Safety
from configurator.notation.fields import FlagField, QuantityField, WordField, WordsField
from configurator.notation.text import Joined, Quantity, Text, Words, decimal_mark, n
from configurator.sizing import alternatives, phase_loads
from configurator.sizing import shortlist as shortlists
from configurator.sizing.assessment import Result
from configurator.sizing.selection import Selection
from configurator.sizing.shortlist import Shortlist
from configurator.web.page import Page
from configurator.web.remarks import with_links
from configurator.web.replacements import Replacement

register = template.Library()

REQUIREMENT_AT_PCT = 25
_SIZE_PAGE_PX = 520
_SECTION_PX = 300
_WIDTHS_PX = {"wide": 720, "narrow": 300, "paper": 680}


@register.filter
def unit(value: float | None, name: str = "") -> str:
    return str(Quantity(value, name))


@register.filter
def exactly(value: float | None, name: str = "") -> str:
    return str(Quantity(value, name, 0 if value and value >= 1000 else 3))


@register.filter
def estimate(value: float | None, name: str = "") -> str:
    return str(Estimate(value, name, at_most=True))


@register.filter
def link_to(result: Result, route: str) -> str:
    return links.result_link(route, result)


@register.filter
def for_excel(url: str) -> str:
    """The link to a CSV file that opens in columns in the reader's Excel."""
    return f"{url}{'&' if '?' in url else '?'}csv=de" if get_language() == "de" else url


@register.filter
def stroke(stroke_mm: float | None) -> str:
    return unit(stroke_mm, "mm") if stroke_mm else _("any")


@register.filter
def is_long(meaning: Words) -> bool:
    """Too long for one column below the order code."""
    return len(str(meaning)) > 40


@register.filter
def fitting_sets(selection: Selection) -> str:
    ok, approval = selection.ok_count, selection.approval_count
    if ok:
        text = ngettext("%(count)s set fits", "%(count)s sets fit", ok) % {"count": ok}
        more = _("%(count)s more with approval") % {"count": approval}
        return f"{text}, {more}" if approval else text
    if approval:
        text = ngettext("%(count)s set fits with approval", "%(count)s sets fit with approval", approval)
        return text % {"count": approval}
    return _("No set fits")


@register.filter
def check_counts(result: Result) -> Words:
    unchecked = sum(not check.checked for check in result.passes)
    counts = (
        (Text("{count} passed", count=len(result.passes) - unchecked), len(result.passes) > unchecked),
        (Text("{count} not checked", count=unchecked), unchecked),
    )
    return Joined((text for text, any_such in counts if any_such), " · ")


register.simple_tag(with_links, name="remarks_with_links")


@register.simple_tag
def error_class(error: ValidationError, unfinished: bool) -> str:
    """While the form is still being filled in, a missing value is only pending."""
    return "error pending" if unfinished and error.code == "required" else "error"


@register.filter
def echo(field: BoundField) -> str:
    """What a typed figure was understood as."""
    value = field.form.cleaned_data.get(field.name)
    if value is None or not isinstance(field.field, QuantityField):
        return ""
    symbol = getattr(field.field, "symbol", "")
    # In a row of small inputs, only a figure that was converted or regrouped is worth repeating.
    if symbol and str(field.data).strip().replace(",", ".").replace("−", "-") == f"{value:g}":
        return ""
    return f"{symbol} = {field.field.describe(value)}".lstrip()


@register.simple_tag
def assumed(page: Page, field: BoundField) -> Words:
    """What stands in for a field that is empty, or for a speed that can only be the mean."""
    found = page.assumed.get(field.name)
    if found is None or (field.data and not (field.name == "speed" and page.form.draft.speed_is_mean)):
        return ""
    value = f"{getattr(field.field, 'symbol', '')} {Quantity(found.value, found.unit)}".strip()
    return found.message if field.data else Text("taken as {value}", value=value)


@register.filter
def chosen(field: BoundField) -> set[str]:
    """The words of a choice field that are selected, also where others beside them are invalid."""
    kind = field.field
    if isinstance(kind, FlagField):
        return {"1"} if field.form.cleaned_data.get(field.name) else set()
    assert isinstance(kind, WordField)
    typed = kind.split(field.data) if isinstance(kind, WordsField) else [str(field.data or "").strip()]
    if isinstance(understood := field.form.cleaned_data.get(field.name), float):
        typed = [f"{understood:g}"]
    lowered = {word.lower() for word in typed}
    return {word for word in kind.words if word.lower() in lowered}


@register.inclusion_tag("configurator/parts/gauge.html")
def gauge(label: str, figure: Life | Safety) -> dict[str, Any]:
    """A bar on a logarithmic scale, with the requirement always at the same mark."""
    value, required = figure.value, figure.required or 1
    decades = 3 if figure.unit else 1.3  # a life goes with the third power of what a safety goes with
    if value is None:
        share = 100.0
    elif value < required:
        share = REQUIREMENT_AT_PCT * value / required
    else:
        share = REQUIREMENT_AT_PCT + (100 - REQUIREMENT_AT_PCT) * math.log10(value / required) / decades
    return {
        "label": label,
        "figure": figure,
        "short": value is not None and exceeds(required, value),
        "width": f"{min(100, max(share, 1)):.1f}",
        "mark": REQUIREMENT_AT_PCT,
    }


@register.simple_tag
def drawn(views: Sequence[View], medium: str) -> list[dict[str, Any]]:
    """Each view as SVG. Views of one kind share a scale."""
    figures = []
    for view in views:
        alike = [other for other in views if other.kind == view.kind]
        width_px = _SECTION_PX if view.is_section else _WIDTHS_PX[medium]
        frame = svg.Frame.around(alike, width_px, on_paper=medium == "paper")
        scale = ":".join(str(Quantity(side)) for side in frame.ratio)
        figures.append({"title": view.title, "svg": svg.render(view, frame), "scale": scale, "view": view})
    return figures


@register.inclusion_tag("disclaimer.html")
def disclaimer(catalogue: Catalogue | str, maker: Maker | None = None) -> dict[str, Any]:
    """About the given maker, or all that are offered. A page without the database has no catalogue."""
    if isinstance(catalogue, str):
        return {}
    makers = [maker] if maker else catalogue.active(Maker)
    unconfirmed = [found.code for found in makers if not found.confirmed]
    return {"unconfirmed": ", ".join(unconfirmed), "independent": not catalogue.brand.own_name}


@register.simple_tag
def section_of_size(profile: RailProfile) -> dict[str, Any]:
    """For the admin: the section that these figures give, or why they give none."""
    model = FAMILIES[profile.series.family].model_of_size(snapshot.current(), profile)
    if model and model.to_scale:
        view = drawings.section(model)
        return {"svg": svg.render(view, svg.Frame.around([view], _SIZE_PAGE_PX, tallest_px=200))}
    return {"fault": profile.section_fault or Text("Enter the widths and the height to see the section.")}


@register.simple_tag
def picture(model: Model | None, name: str) -> str:
    return still.render(model, Text("Picture of {name}", name=name)) if model else ""


@register.filter
def model(result: Result) -> Model | None:
    return result.product.documents.model(result.application)


@register.simple_tag
def shortlist(page: Page, prices: Mapping[str, Any]) -> Shortlist:
    """`prices` holds, by code, something with the `set_price` that the visitor may see."""
    assert page.selection
    known = {code: offer.set_price for code, offer in prices.items() if offer.set_price is not None}
    return shortlists.make_shortlist(page.selection.results, known)


register.filter(shortlists.why_it_leads)


@register.filter
def as_list(result: Result) -> list[Result]:
    return [result]


@register.simple_tag
def replacement(result: Result) -> Replacement | None:
    """The first that the application allows, else the first of all."""
    found = alternatives.drop_ins(result.product, result.application)
    found = found or alternatives.find(result.product, result.application)
    first = min(found, key=lambda other: other.result.status == "fail", default=None)
    return first and Replacement(result, first)


@register.simple_tag
def pick_url(page: Page, result: Result) -> str:
    return page.link(code=result.code)


@register.simple_tag
def details(result: Result, with_calculation: bool = True) -> dict[str, Any]:
    product, application, analysis = result.product, result.application, result.analysis
    solids, mounting = product.documents.model(application), product.documents.mounting(application)
    views = drawings.views(product, application, solids, svg.LONGEST_WHOLE_ON_A_PAGE_MM)
    cycle, stiffness = (
        phase_loads.work_out_cycle(result),
        list(headline.stiffness_facts(analysis)) if analysis else [],
    )
    slide = slide_report.report_on(result)
    found: dict[str, Any] = {
        "slide": slide,
        "heat_range": slide.range_in_words if slide else "",
        "model": solids,
        "has_step": solids and solids.to_scale and not step.unavailable(),
        "section": [view for view in views if view.is_section],
        "mounting_view": [view for view in views if view.kind == Kind.MOUNTING],
        "views": [view for view in views if view.kind not in (Kind.SECTION, Kind.MOUNTING)],
        "main_view": [view for view in views if view.kind == Kind.MAIN],
        "supplies": product.documents.customer_supplies(application),
        "preload_facts": [fact for fact in mounting if fact.sets_preload],
        "facts": list(product.documents.facts(application)),
        "running": [*stiffness, *(cycle.drive_facts if cycle else ())],
        "bom": product.documents.bom(application),
        "mounting": mounting,
        "assembly": product.documents.assembly(application),
        "cycle": cycle,
        "beside": headline.beside(result),
        "preload": headline.preload(result),
        "stiffness": stiffness,
    }
    return found | _calculation(result) if with_calculation else found


def _calculation(result: Result) -> dict[str, Any]:
    stage = result.product.documents.stage(result.application)
    found = {
        "stage": stage,
        "stage_views": stage_drawing.views(stage) if stage else [],
        "calculation": calculation.write_sections(result),
        "plots": plots.draw_plots(result),
        "loads_title": _("Loads and life"),
    }
    if (analysis := result.analysis) is None:
        return found
    stroke_mm = result.application.stroke_mm or result.product.max_stroke_mm or 0
    return found | {
        "loads_title": _("Loads and life by the catalogue's method"),
        "elements": element_loads.draw_picture(analysis, stroke_mm),
        "preload_plots": preload_plots.draw_plots(analysis),
    }


register.filter(headline.stiffness)
register.filter(alternatives.can_be_replaced)


@register.filter
def signed(value: float | None, name: str = "") -> str:
    return f"{'+' if value and value > 0 else ''}{Quantity(value, name)}"


@register.filter
def digits(value: float) -> str:
    return n(value, bare=True)


@register.filter
def typed(field: BoundField) -> str:
    text = str(field.data or "")
    return text if field.errors else quantities.for_field(text, decimal_mark())
