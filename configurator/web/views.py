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
from django_htmx.http import push_url, replace_url, retarget
from django_htmx.middleware import HtmxDetails

from catalog import snapshot
from catalog.spreadsheets import CSV_TYPE, wants_german
from configurator.documents import bill_of_materials, datasheet, drawings, dxf, pdf, scene, step
from configurator.notation.fields import FlagField, refuse
from configurator.notation.text import Joined, Text, Words
from configurator.sizing.assessment import Result
from configurator.web.page import Page

PAGE = "configurator/page.html"
_NO_MODEL = Text("There is no model of this. Models are made for whole sets whose dimensions are known.")


@require_safe
@cache_control(no_cache=True)
@vary_on_headers("HX-Request", "HX-Boosted", "X-Prices")
def configure(request: HttpRequest) -> HttpResponse:
    htmx = HtmxDetails(request)
    if not htmx or htmx.history_restore_request:
        return render(request, PAGE, {"page": Page(request.GET, snapshot.current())})
    page = Page(request.GET, snapshot.current(), just_ticked=request.headers.get("X-Ticked-Option"))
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
        if page.result:
            return view(request, page, page.result)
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


@about_one_code
def datasheet_pdf(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    if problem := pdf.unavailable():
        return render(request, "no_pdf.html", {"problem": problem, "back": page.url}, status=503)
    try:
        short = bool(FlagField("short").clean(request.GET.get("short", "")))
    except ValidationError as error:
        page.form.add_error(None, refuse(Joined(["short:", *error.messages])))
        return render(request, PAGE, {"page": page}, status=422)
    content = datasheet.render(result, settings.SITE_URL or request.build_absolute_uri("/"), short)
    return file_response(content, "application/pdf", f"{result.code}{'-short' if short else ''}.pdf")


@about_one_code
def bom_csv(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    content = bill_of_materials.as_csv(
        result.product.documents.bom(result.application), wants_german(request.GET)
    )
    return file_response(content, CSV_TYPE, f"{result.code}-bom.csv")


def _refused(request: HttpRequest, page: Page, reason: Words) -> HttpResponse:
    page.form.add_error("code", refuse(reason))
    return render(request, PAGE, {"page": page}, status=422)


@about_one_code
def drawing_dxf(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    product, application = result.product, result.application
    if not (views := drawings.views(product, application, product.documents.model(application))):
        return _refused(request, page, Text("There is no drawing of this. Drawings are made for whole sets."))
    return file_response(
        dxf.render(result.code, views, product.catalogue.brand), "image/vnd.dxf", f"{result.code}.dxf"
    )


@about_one_code
def model_step(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    if (model := result.product.documents.model(result.application)) is None:
        return _refused(request, page, _NO_MODEL)
    if not model.to_scale:
        return _refused(request, page, Joined([Text("There is no STEP file of this."), *model.remarks]))
    if not model.has_all_holes or sum(len(solid.bores) for solid in model.guide) > step.MOST_BORES:
        return _refused(request, page, Text("These rails are too long for a STEP file. Take a shorter one."))
    try:
        content = step.render(result.code, model, fails=result.status == "fail")
    except step.UnavailableError as error:
        context = {"problem": error, "back": page.url, "title": Text("This server cannot make STEP files")}
        return render(request, "no_pdf.html", context, status=503)
    return file_response(content, "model/step", f"{result.code}.step")


@about_one_code
def model_scene(request: HttpRequest, page: Page, result: Result) -> HttpResponse:
    if (model := result.product.documents.model(result.application)) is None:
        return _refused(request, page, _NO_MODEL)
    return JsonResponse(scene.build_scene(result, model))
