"""/api/v1: the configurator's answers as JSON."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

from django.core.exceptions import NON_FIELD_ERRORS
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI, Swagger
from ninja.errors import ValidationError

from catalog import snapshot
from configurator.intake import masses_and_forces, moves
from configurator.intake.forms import ApplicationForm
from configurator.model.application import Application
from configurator.notation.digits import all_digits
from configurator.notation.fields import Parameter
from configurator.sizing import alternatives, selection
from configurator.sizing.assessment import Result as Assessment
from configurator.sizing.assessment import assess
from configurator.sizing.suggestions import suggest_for
from configurator.web import answers
from configurator.web.schemas import (
    Alternative,
    Alternatives,
    Difference,
    Fault,
    Faults,
    Result,
    Selection,
    Suggestion,
)


class InputError(Exception):
    def __init__(self, faults: list[Fault]) -> None:
        self.faults = faults


def faults_of(form: Form, *where: str) -> list[Fault]:
    return [
        Fault(
            field=None if name == NON_FIELD_ERRORS else name,
            loc=[*where] if name == NON_FIELD_ERRORS else [*where, name],
            type=error.code or "invalid",
            msg=error.messages[0],
            **(error.params if error.code == "code" and error.params else {}),
        )
        for name, errors in form.errors.as_data().items()
        for error in errors
    ]


class Api(NinjaAPI):
    def get_openapi_schema(self, **kwargs: Any) -> Any:
        """Adds the sizing parameters from the form that validates them; their choices are catalogue data."""
        schema = super().get_openapi_schema(**kwargs)
        fields = ApplicationForm(
            dict.fromkeys([*masses_and_forces.ALL_FIRST_FIELDS, *moves.ALL_FIRST_FIELDS], ""),
            snapshot.current(),
        ).fields
        for operation, required in REQUIRED.items():
            path = next(path for name, path in schema["paths"].items() if name.endswith(f"/{operation}"))
            path["get"]["parameters"] = [
                {
                    "in": "query",
                    "name": name,
                    "required": name in required,
                    "description": f"{field.label}. {field.help_text}".strip(),
                    "schema": field.schema(),
                }
                for name, field in fields.items()
                if isinstance(field, Parameter) and (name != "code" or name in required)
            ]
        return schema


REQUIRED = {"select": ("load", "stroke"), "check": ("code",), "alternatives": ("code",)}


class _LocalSwagger(Swagger):
    """Ninja takes its second template, made for a CDN, unless it is an installed app."""

    template_cdn = str(Path(Swagger.template_cdn).with_name("swagger.html"))


api = Api(
    title="Raceway",
    version=version("raceway"),
    urls_namespace="api",
    description="Sizes precision linear bearings. Figures may carry a unit (`2 kN`); "
    "the point is the decimal mark.",
    docs=_LocalSwagger(settings={"validatorUrl": None, "tryItOutEnabled": True}),
)


@api.exception_handler(InputError)
def refuse(request: HttpRequest, error: InputError) -> HttpResponse:
    return api.create_response(request, Faults(detail=error.faults).model_dump(), status=422)


@api.exception_handler(ValidationError)
def refuse_malformed(request: HttpRequest, error: ValidationError) -> HttpResponse:
    """Gives what the schemas refuse the same shape as what the forms refuse."""
    faults = []
    for item in error.errors:
        where = [str(step) for step in item["loc"] if step != "payload"]
        faults.append(
            Fault(field=where[-1] if len(where) > 1 else None, loc=where, type=item["type"], msg=item["msg"])
        )
    return refuse(request, InputError(faults))


def read(request: HttpRequest, operation: str) -> tuple[ApplicationForm, Application]:
    query = request.GET.copy()
    stray_code = "code" not in REQUIRED[operation] and query.pop("code", "")
    form = ApplicationForm(query, snapshot.current(), required=REQUIRED[operation])
    form.takes_words_around_the_code = operation == "check"
    if not form.is_valid() or form.application is None:
        raise InputError(faults_of(form, "query"))
    form.ignored += ["code"] if stray_code else []
    return form, form.application


def serialise(request: HttpRequest, result: Assessment, ignored: Sequence[str] = ()) -> Result:
    return Result.model_validate(answers.as_data(request, result, ignored))


@api.get("/select", response={200: Selection, 422: Faults}, operation_id="select", tags=["Sizing"])
def select(request: HttpRequest) -> HttpResponse:
    """The sets that fit, ranked, and why the other series don't."""
    form, application = read(request, "select")
    found = selection.select(application, form.catalogue)
    suggestions = suggest_for(found, application, form.catalogue)
    with all_digits():
        rejected = [{"series": miss.series.code, "reason": miss.reason} for miss in found.rejected]
    # As plain data: holding each result against its schema is slow. A test does that.
    answer = {
        "results": [answers.as_data(request, result, form.ignored) for result in found.results],
        "rejected": rejected,
        "suggestions": [
            Suggestion(message=str(s.message), change=s.change).model_dump() for s in suggestions
        ],
        "ignored": form.ignored,
    }
    return api.create_response(request, answer, status=200)


@api.get("/check", response={200: Result, 422: Faults}, operation_id="check", tags=["Sizing"])
def check(request: HttpRequest) -> Result:
    """One order code against an application, also when it fails. Without load and stroke it only decodes."""
    form, application = read(request, "check")
    assert form.product is not None
    answer = serialise(request, assess(form.product, application), form.ignored)
    answer.left_aside = list(form.found.left_aside) if form.found else []
    return answer


@api.get(
    "/alternatives", response={200: Alternatives, 422: Faults}, operation_id="alternatives", tags=["Sizing"]
)
def alternative_sets(request: HttpRequest) -> Alternatives:
    """Drop-ins, whatever their ratings; then sets of other series with this code's stroke and ratings."""
    form, application = read(request, "alternatives")
    assert form.product is not None
    found = alternatives.find(form.product, application)
    return Alternatives(
        alternatives=[
            Alternative(
                result=serialise(request, a.result, form.ignored),
                differences=a.differences,
                lacks=a.lacks,
                fit=cast(Any, a.fit),
                differs=[
                    Difference(
                        id=old.key, label=str(old.label), original=str(old.shown), alternative=str(new.shown)
                    )
                    for old, new in a.differs
                ],
                weakest_c_100_km_n=a.weakest.c_100_km_n,
                weakest_c0_n=a.weakest.c0_n,
                shortfall=str(a.shortfall or ""),
                **a.ratings._asdict(),
            )
            for a in found
        ],
        ignored=form.ignored,
    )
