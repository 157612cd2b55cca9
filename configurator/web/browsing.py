"""The pages beside the configurator: catalogue, comparison and alternatives."""

from typing import cast

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from catalog import snapshot
from catalog.models import Series
from catalog.snapshot import grouped
from configurator.families import FAMILIES, on_request, sizable_series
from configurator.notation.codes import CodeError
from configurator.notation.links import link
from configurator.notation.text import Words
from configurator.sizing import alternatives, ranges
from configurator.sizing.assessment import Result, assess
from configurator.sizing.recognition import recognise
from configurator.web import comparison
from configurator.web.page import Page
from configurator.web.views import PAGE, about_one_code


@require_safe
def catalogue_index(request: HttpRequest) -> HttpResponse:
    catalogue = snapshot.current()
    spans = ranges.by_series(catalogue)
    cards = [
        {
            "series": series,
            "range": (span := spans.get(code)),
            "model": span and span.sample.model(ranges.SAMPLE),
        }
        for code, series in sizable_series(catalogue).items()
    ]
    makers = grouped(cards, lambda card: cast(Series, card["series"]).maker)
    return render(
        request,
        "configurator/catalogue.html",
        {"makers": makers.items(), "on_request": on_request(catalogue)},
    )


@require_safe
def catalogue_series(request: HttpRequest, code: str) -> HttpResponse:
    catalogue = snapshot.current()
    if (series := sizable_series(catalogue).get(code.upper())) is None:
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
    if guide := result.guide:
        parameters = {k: v for k, v in page.parameters.items() if k not in page.form.family_parameters}
        context |= {
            "stroke_mm": alternatives.stroke_to_match_mm(guide, result.application),
            "ratings": alternatives.SetRatings.from_guide(guide),
            "alternatives": [
                (
                    found,
                    link("configure", parameters, {"code": found.result.code}),
                    link("compare", {**page.parameters, "code": [result.code, found.result.code]}),
                )
                for found in alternatives.find(guide, result.application)
            ],
        }
    return render(request, "configurator/alternatives.html", context)
