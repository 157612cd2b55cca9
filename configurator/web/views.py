from collections.abc import Callable
from functools import wraps

from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRefresh, push_url, replace_url, retarget
from django_htmx.middleware import HtmxDetails

from catalog import snapshot
from catalog.spreadsheets import CSV_TYPE, wants_german
from configurator.documents import (
    bill_of_materials,
    datasheet,
    drawings,
    dxf,
    pdf,
    scene,
    stage_drawing,
    step,
)
from configurator.model.documenting import Stage
from configurator.notation.fields import FlagField, refuse
from configurator.notation.text import Joined, Text, Words
from configurator.sizing.assessment import Result
from configurator.web.page import Page

PAGE = "configurator/page.html"
_NO_MODEL = Text("There is no model of this. Models are made for whole sets whose dimensions are known.")
_NO_STAGE = Text("Slide and base are made for cage guides with a known section, set far enough apart.")


class _RefusedError(Exception):
    """Its message goes to this field, or above the form."""

    def __init__(self, field: str | None, reason: Words) -> None:
        self.field, self.reason = field, reason


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request", "HX-Boosted", "X-Prices", "X-Part")
def configure(request: HttpRequest) -> HttpResponse:
    htmx = HtmxDetails(request)
    if not htmx or htmx.history_restore_request:
        return render(request, PAGE, {"page": Page(request.GET, snapshot.current())})
    part, ticked = request.headers.get("X-Part"), request.headers.get("X-Ticked-Option")
    is_first = part == "first" and not htmx.boosted and "do" not in request.GET
    page = Page(request.GET, snapshot.current(), just_ticked=ticked, recommendation_first=is_first)
    # If the catalogue has changed since the first part, there may be nothing left that the rest could follow.
    if part == "rest":
        return (
            render(request, "configurator/rest.html", {"page": page, "oob": True})
            if page.recommended
            else HttpResponseClientRefresh()
        )
    if htmx.boosted:
        return render(request, f"{PAGE}#configurator", {"page": page})
    if "do" in request.GET:  # the form itself changes, and Back should undo that
        response = render(request, f"{PAGE}#configurator", {"page": page})
        return push_url(retarget(response, "#configurator"), page.url)
    return replace_url(render(request, "configurator/update.html", {"page": page, "oob": True}), page.url)


def about_one_code(
    view: Callable[[HttpRequest, Page, Result], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """A file or page about one code. Bad input gets the configurator, with the message at its field."""

    @require_safe
    @cache_control(no_cache=True)
    @wraps(view)
    def checked(request: HttpRequest) -> HttpResponse:
        page = Page(request.GET, snapshot.current())
        try:
            if page.result:
                return view(request, page, page.result)
        except _RefusedError as refusal:
            page.form.add_error(refusal.field, refuse(refusal.reason))
        if "code" not in page.parameters:
            page.form.add_error("code", refuse(Text("Enter an order code.")))
        return render(request, PAGE, {"page": page}, status=422)

    return checked


def file_response(content: bytes, content_type: str, name: str) -> HttpResponse:
    name = "".join(c if c.isalnum() or c in "-." else "_" for c in name)
    disposition = content_disposition_header(content_type != "application/pdf", name) or ""
    response = HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
    vars(response)["_csp_exempt"] = content_type == "application/pdf"  # it would block browsers' own viewers
    return response


def _flag(request: HttpRequest, name: str) -> bool:
    try:
        return bool(FlagField(name).clean(request.GET.get(name, "")))
    except ValidationError as error:
        raise _RefusedError(None, Joined([f"{name}:", *error.messages])) from None


def _stage_asked_for(request: HttpRequest, result: Result) -> Stage | None:
    if not _flag(request, "stage"):
        return None
    if result.application.rail_distance_mm is None:
        raise _RefusedError("rail_distance", Text("Slide and base need the distance between the guides."))
    if (stage := result.product.documents.stage(result.application)) is None:
        raise _RefusedError("code", _NO_STAGE)
    return stage


@about_one_code
def datasheet_pdf(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    if problem := pdf.unavailable():
        return render(request, "no_pdf.html", {"problem": problem, "back": page.url}, status=503)
    short = _flag(request, "short")
    content = datasheet.render(result, settings.SITE_URL or request.build_absolute_uri("/"), short)
    return file_response(content, "application/pdf", f"{result.code}{'-short' if short else ''}.pdf")


@about_one_code
def bom_csv(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    content = bill_of_materials.as_csv(
        result.product.documents.bom(result.application), wants_german(request.GET)
    )
    return file_response(content, CSV_TYPE, f"{result.code}-bom.csv")


@about_one_code
def drawing_dxf(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    product, application = result.product, result.application
    if stage := _stage_asked_for(request, result):
        content = dxf.render(result.code, stage_drawing.views(stage), product.catalogue.brand)
        return file_response(content, "image/vnd.dxf", f"{result.code}-stage.dxf")
    if not (views := drawings.views(product, application, product.documents.model(application))):
        raise _RefusedError("code", Text("There is no drawing of this. Drawings are made for whole sets."))
    return file_response(
        dxf.render(result.code, views, product.catalogue.brand), "image/vnd.dxf", f"{result.code}.dxf"
    )


@about_one_code
def model_step(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    if (model := result.product.documents.model(result.application)) is None:
        raise _RefusedError("code", _NO_MODEL)
    if not model.to_scale:
        raise _RefusedError("code", Joined([Text("There is no STEP file of this."), *model.remarks]))
    if not model.has_all_holes or sum(len(solid.bores) for solid in model.guide) > step.MOST_BORES:
        raise _RefusedError("code", Text("These rails are too long for a STEP file. Take a shorter one."))
    stage = _stage_asked_for(request, result)
    try:
        content = step.render(result.code, model, result.status == "fail", stage)
    except step.UnavailableError as error:
        context = {"problem": error, "back": page.url, "title": Text("This server cannot make STEP files")}
        return render(request, "no_pdf.html", context, status=503)
    return file_response(content, "model/step", f"{result.code}{'-stage' if stage else ''}.step")


@about_one_code
def model_scene(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    if (model := result.product.documents.model(result.application)) is None:
        raise _RefusedError("code", _NO_MODEL)
    return JsonResponse(scene.build_scene(result, model, _stage_asked_for(request, result)))
