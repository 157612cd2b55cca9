"""The pages beside the configurator: catalogue, comparison and alternatives."""

from typing import cast

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from catalog import snapshot
from catalog.models import Series
from catalog.snapshot import grouped
from configurator.families import FAMILIES, known_series, on_request
from configurator.model.fit import REDESIGN
from configurator.notation.codes import CodeError
from configurator.notation.links import link
from configurator.notation.text import Words
from configurator.sizing import alternatives, ranges
from configurator.sizing.assessment import Result, assess
from configurator.sizing.recognition import recognise
from configurator.web import comparison
from configurator.web.page import Page
from configurator.web.replacements import Replacement
from configurator.web.views import PAGE, about_one_code


@require_safe
def catalogue_index(request: HttpRequest) -> HttpResponse:
    catalogue = snapshot.current()
    with_others = request.GET.get("other_makers", "") not in ("", "0")
    spans = ranges.by_series(catalogue) | (ranges.of_series_for_reference(catalogue) if with_others else {})
    cards = [
        {
            "series": series,
            "range": (span := spans.get(code)),
            "model": span and span.sample.documents.model(ranges.SAMPLE),
        }
        for code, series in known_series(catalogue).items()
        if series.offered or with_others
    ]
    makers = grouped(cards, lambda card: cast(Series, card["series"]).maker)
    return render(
        request,
        "configurator/catalogue.html",
        {
            "makers": makers.items(),
            "on_request": on_request(catalogue),
            "hides_series": len(cards) < len(known_series(catalogue)),
        },
    )


@require_safe
def catalogue_series(request: HttpRequest, code: str) -> HttpResponse:
    catalogue = snapshot.current()
    if (series := known_series(catalogue).get(code.upper())) is None:
        raise Http404
    tables = FAMILIES[series.family].tables(catalogue, series)
    return render(request, "configurator/series.html", {"series": series, "tables": tables})


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    query = request.GET.copy()
    typed = list(dict.fromkeys(code.strip() for code in query.pop("code", []) if code.strip()))
    page = Page(query, snapshot.current(), required=())
    if page.compared:  # straight from the configurator's form, with all its empty fields
        return redirect(link("compare", {**page.parameters, "code": page.compared}))
    if page.application is None:
        return render(request, PAGE, {"page": page}, status=422)
    results: dict[str, Result] = {}
    remarks: list[Words] = []
    faults, left_out = [], typed[comparison.MOST_SETS :]
    for code in typed[: comparison.MOST_SETS]:
        try:
            found = recognise(code, page.catalogue, page.application)
        except CodeError as error:
            faults.append((code, error))
        else:
            results[found.product.code] = assess(found.product, page.application)
            remarks += [found.remark] if found.left_aside else []
    columns = [
        {
            "result": result,
            "href": page.link(code=code),
            "remove": link(
                "compare", {**page.parameters, "code": [other for other in results if other != code]}
            ),
        }
        for code, result in results.items()
    ]
    context = {
        "page": page,
        "columns": columns,
        "lines": comparison.lines(list(results.values())),
        "faults": faults,
        "remarks": remarks,
        "left_out": left_out,
        "most": comparison.MOST_SETS,
    }
    return render(request, "configurator/compare.html", context)


@about_one_code
def alternative_sets(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    context: dict[str, object] = {"page": page, "result": result}
    found = [Replacement(result, other) for other in alternatives.find(result.product, result.application)]
    context["fitting"] = [each for each in found if each.found.fit != REDESIGN]
    if guide := result.guide:
        context |= {
            "stroke_mm": alternatives.stroke_to_match_mm(guide, result.application),
            "ratings": alternatives.SetRatings.weakest(guide),
            "alternatives": [(e.found, e.href, e.compare_href) for e in found if e.found.fit == REDESIGN],
        }
    return render(request, "configurator/alternatives.html", context)
