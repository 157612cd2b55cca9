"""A result as the plain data that `schemas.Result` describes."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from configurator.model.analysis import Analysis
from configurator.model.documenting import BomLine
from configurator.notation.digits import all_digits
from configurator.notation.links import result_link
from configurator.sizing import phase_loads
from configurator.sizing.assessment import Result
from configurator.sizing.assessment.motion import assumptions
from configurator.sizing.assessment.slide import assumed_thickness

Data = dict[str, Any]
_OF_THE_PRODUCT = ("rail_length_mm", "cage_length_mm", "max_stroke_mm", "mass_g")
_OF_THE_RESULT = (
    *("c_dyn_n", "c0_n", "equivalent_load_n", "max_load_n", "static_safety", "life_km", "life_h"),
    *("governing_static_safety", "governing_life_km", "governing_life_h"),
)


def as_data(request: HttpRequest, result: Result, ignored: Sequence[str] = ()) -> Data:
    product, application, run = result.product, result.application, phase_loads.work_out_cycle(result)
    bom, url = (
        product.documents.bom(application),
        request.build_absolute_uri(result_link("configure", result)),
    )
    with all_digits():
        messages = {id(check): check.message for check in result.checks}
        messages |= {id(reservation): reservation.message for reservation in result.reservations}
    return {
        "code": result.code,
        "maker": product.series.maker.code,
        "series": product.series.code,
        "edition": product.series.edition,
        "offered": product.series.offered,
        "status": result.status,
        "quantity_per_set": product.quantity_per_set,
        **_figures(product, _OF_THE_PRODUCT),
        **_figures(result, _OF_THE_RESULT),
        "analysis": _analysis(result.analysis) if result.analysis else None,
        "drive_force_n": run.drive_force_n if run else None,
        "friction_n": run.friction_n if run else None,
        "assumed": [
            found._replace(message=str(found.message))._asdict()
            for found in (*assumptions(application), *assumed_thickness(result.analysis))
        ],
        "ignored": list(ignored),
        "left_aside": [],
        "phases": [
            {
                "move": row.move,
                "name": row.phase.kind,
                "direction": "out" if row.phase.outward else "back",
                "distance_mm": row.phase.distance_mm if application.stroke_mm else None,
                "acceleration_m_per_s2": row.phase.acceleration_m_per_s2,
                "loads_n": list(row.loads_n),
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
                "message": messages[id(c)],
                "checked": c.checked,
            }
            for c in result.checks
        ],
        "reservations": [
            {"id": r.id, "headline": str(r.headline), "message": messages[id(r)]} for r in result.reservations
        ],
        "bom": _lines(bom),
        "kit_contents": _lines(inner for line in bom for inner in line.contains),
        "customer_supplies": _lines(product.documents.customer_supplies(application)),
        "url": url,
        "datasheet_url": request.build_absolute_uri(f"{reverse('datasheet')}?{url.partition('?')[2]}"),
    }


def _analysis(analysis: Analysis) -> Data:
    moving_um = analysis.deflection_moving_um  # first, as it solves the response along with its own places
    response, rated = analysis.response, analysis.rated
    return {
        **_figures(analysis, ("preload_pct", "preload_n", "set_screw_torque_ncm", "max_element_n")),
        "static_safety": _rounded((rated.least_safe or rated).static_safety),
        "life_km": _rounded((rated.shortest_lived or rated).life_km),
        "states": [
            {
                "name": each.state.name,
                "temperature_c": each.state.base_c,
                "slide_temperature_c": each.state.slide_c,
                "preload_n": _rounded(analysis.preload_left_n(each.state)),
                **_figures(each, ("static_safety", "life_km")),
            }
            for each in rated.states
        ],
        "lifts_off": response and response.lifts_off,
        "stiffness_y_n_per_um": response and response.y_n_per_um,
        "stiffness_z_n_per_um": response and response.z_n_per_um,
        "deflection_um": response and response.deflection_um,
        "deflection_moving_um": moving_um,
        "frequency_hz": response and response.frequency_hz,
    }


def _figures(source: object, names: Iterable[str]) -> Data:
    return {name: _rounded(getattr(source, name)) for name in names}


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.10g}")


def _lines(lines: Iterable[BomLine]) -> list[Data]:
    return [
        {"part": str(line.part), "description": str(line.description), "quantity": line.quantity}
        for line in lines
    ]
