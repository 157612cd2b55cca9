"""/api/v1: the configurator's answers as JSON."""

from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, cast

from django.core.exceptions import NON_FIELD_ERRORS
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.errors import ValidationError

from catalog import snapshot
from configurator.intake import masses_and_forces, moves
from configurator.intake.forms import ApplicationForm
from configurator.model import documenting, verdicts
from configurator.model.application import Application
from configurator.notation.digits import all_digits
from configurator.notation.fields import Parameter
from configurator.notation.links import result_link
from configurator.sizing import alternatives, phase_loads, selection
from configurator.sizing.assessment import Result as Assessment
from configurator.sizing.assessment import assess, reservations
from configurator.sizing.assessment.motion import assumptions
from configurator.sizing.assessment.slide import assumed_thickness
from configurator.sizing.suggestions import suggest_for
from configurator.web.schemas import (
    Alternative,
    Alternatives,
    Analysis,
    BomLine,
    Difference,
    Fault,
    Faults,
    Rejection,
    Result,
    Selection,
    State,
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


def _analysis(result: Assessment) -> Analysis | None:
    if (analysis := result.analysis) is None:
        return None
    response = analysis.response
    names = ("preload_pct", "preload_n", "set_screw_torque_ncm", "max_element_n")
    rated = analysis.rated
    return Analysis(
        **{name: _rounded(getattr(analysis, name)) for name in names},
        static_safety=_rounded((rated.least_safe or rated).static_safety),
        life_km=_rounded((rated.shortest_lived or rated).life_km),
        states=[
            State(
                name=cast(Any, each.state.name),
                temperature_c=each.state.base_c,
                slide_temperature_c=each.state.slide_c,
                preload_n=_rounded(analysis.preload_left_n(each.state)),
                static_safety=_rounded(each.static_safety),
                life_km=_rounded(each.life_km),
            )
            for each in rated.states
        ],
        lifts_off=response and response.lifts_off,
        stiffness_y_n_per_um=response and response.y_n_per_um,
        stiffness_z_n_per_um=response and response.z_n_per_um,
        deflection_um=response and response.deflection_um,
        deflection_moving_um=analysis.deflection_moving_um,
        frequency_hz=response and response.frequency_hz,
    )


def _rounded(value: float | None) -> Any:
    return None if value is None else float(f"{value:.10g}")


@all_digits()
def _message(said: verdicts.Check | reservations.Reservation) -> str:
    return said.message


def _lines(lines: Iterable[documenting.BomLine]) -> list[BomLine]:
    return [
        BomLine(part=str(line.part), description=str(line.description), quantity=line.quantity)
        for line in lines
    ]


def serialise(request: HttpRequest, result: Assessment, ignored: Sequence[str] = ()) -> Result:
    product, run, bom = (
        result.product,
        phase_loads.work_out_cycle(result),
        result.product.documents.bom(result.application),
    )
    figures = {
        name: _rounded(getattr(source, name))
        for source, names in (
            (product, ("rail_length_mm", "cage_length_mm", "max_stroke_mm", "mass_g")),
            (
                result,
                ("c_dyn_n", "c0_n", "equivalent_load_n", "max_load_n", "static_safety", "life_km", "life_h"),
            ),
            (result, ("governing_static_safety", "governing_life_km", "governing_life_h")),
        )
        for name in names
    }
    return Result.model_validate(
        {
            "code": result.code,
            "maker": product.series.maker.code,
            "series": product.series.code,
            "edition": product.series.edition,
            "offered": product.series.offered,
            "status": result.status,
            "quantity_per_set": product.quantity_per_set,
            **figures,
            "analysis": _analysis(result),
            "drive_force_n": run and run.drive_force_n,
            "friction_n": run and run.friction_n,
            "assumed": [
                a._replace(message=str(a.message))._asdict()
                for a in (*assumptions(result.application), *assumed_thickness(result.analysis))
            ],
            "ignored": ignored,
            "phases": [
                {
                    "move": row.move,
                    "name": row.phase.kind,
                    "direction": "out" if row.phase.outward else "back",
                    "distance_mm": row.phase.distance_mm if result.application.stroke_mm else None,
                    "acceleration_m_per_s2": row.phase.acceleration_m_per_s2,
                    "loads_n": row.loads_n,
                    "max_load_n": row.peak_n,
                    "friction_n": row.friction_n,
                    "drive_force_n": row.drive_force_n,
                }
                for row in (run.rows if run else ())
            ],
            "checks": [
                {
                    "id": c.id,
                    "status": c.status.key,
                    "headline": c.headline,
                    "message": _message(c),
                    "checked": c.checked,
                }
                for c in result.checks
            ],
            "reservations": [
                {"id": r.id, "headline": str(r.headline), "message": _message(r)} for r in result.reservations
            ],
            "bom": _lines(bom),
            "kit_contents": _lines(inner for line in bom for inner in line.contains),
            "customer_supplies": _lines(product.documents.customer_supplies(result.application)),
            "url": request.build_absolute_uri(result_link("configure", result)),
            "datasheet_url": request.build_absolute_uri(result_link("datasheet", result)),
        }
    )


@api.get("/select", response={200: Selection, 422: Faults}, operation_id="select", tags=["Sizing"])
def select(request: HttpRequest) -> Selection:
    """The sets that fit, ranked, and why the other series don't."""
    form, application = read(request, "select")
    found = selection.select(application, form.catalogue)
    suggestions = suggest_for(found, application, form.catalogue)
    with all_digits():
        rejected = [Rejection(series=miss.series.code, reason=miss.reason) for miss in found.rejected]
    return Selection(
        results=[serialise(request, result, form.ignored) for result in found.results],
        rejected=rejected,
        suggestions=[Suggestion(message=str(s.message), change=s.change) for s in suggestions],
        ignored=form.ignored,
    )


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
