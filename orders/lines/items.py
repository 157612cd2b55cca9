"""From a stored code and its parameters back to a checked product."""

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from django.http import QueryDict
from django.utils.translation import get_language

from catalog.models import RequestItem
from catalog.snapshot import Catalogue, indexed
from configurator.documents import datasheet
from configurator.families import on_request
from configurator.intake.forms import ApplicationForm
from configurator.notation.codes import squeeze
from configurator.notation.text import Joined, Text
from configurator.sizing.assessment import Result, assess
from orders.pricing.prices import Bill

MOST_KEPT = 2000  # as many as a basket or a quote has lines


class ItemError(ValueError):
    def __init__(self, form: ApplicationForm) -> None:
        self.form = form
        super().__init__()

    def __str__(self) -> str:
        faults = []
        for name, errors in self.form.errors.items():
            label = f"{self.form[name].label}: " if name in self.form.fields and name != "code" else ""
            faults += [f"{label}{error}" for error in errors]
        return " ".join(faults)


class RequestedLine(NamedTuple):
    """A line that somebody asks for: a checked product, or an item on request."""

    code: str
    description: str
    quantity: int
    reference: str = ""
    parameters: Mapping[str, str] = {}
    on_request: bool = False

    @classmethod
    def from_result(cls, result: Result, quantity: int, reference: str = "") -> "RequestedLine":
        parameters = result.application.parameters if result.guide else {}
        return cls(result.code, describe(result), quantity, reference, parameters)

    @classmethod
    def requested(cls, item: RequestItem, quantity: int, reference: str = "") -> "RequestedLine":
        return cls(item.code, f"{item.maker.code} {item.name}", quantity, reference, on_request=True)


def resolve(code: str, parameters: Mapping[str, Any], catalogue: Catalogue, suggest: bool = True) -> Result:
    return _checked({**parameters, "code": code}, catalogue, suggest=suggest)


def from_link(typed: str, catalogue: Catalogue, decimal_mark: str | None = None) -> Result:
    """A code, or the address of a configured set."""
    if "code=" not in typed:
        return resolve(typed, {}, catalogue)
    try:
        query = urlsplit(typed.strip()).query or typed
    except ValueError:
        query = typed
    return _checked(QueryDict(query), catalogue, decimal_mark)


def _checked(
    data: Mapping[str, Any], catalogue: Catalogue, decimal_mark: str | None = None, suggest: bool = True
) -> Result:
    form = ApplicationForm(data, catalogue, decimal_mark=decimal_mark, required=("code",))
    form.suggest_codes = suggest
    if not form.is_valid() or form.product is None or form.application is None:
        raise ItemError(form)
    return assess(form.product, form.application)


def request_item(code: str, catalogue: Catalogue) -> RequestItem | None:
    return next((item for item in on_request(catalogue) if squeeze(item.code) == squeeze(code)), None)


def describe(result: Result) -> str:
    return f"{result.product.series.maker.code} {result.product.title}"


def objections(result: Result) -> str:
    """In full, for a refusal, which must say what to do."""
    return " ".join(check.message for check in result.objections)


def not_offered(result: Result) -> str:
    """Why it cannot be ordered although it is read and checked, or nothing."""
    if (series := result.product.series).offered:
        return ""
    text = Text(
        "{maker} {series} is here for reference only. Open {code} in the configurator for a replacement.",
        maker=series.maker.code,
        series=series.code,
        code=result.code,
    )
    return str(text)


def refusal(result: Result) -> str:
    """Why it cannot go into a basket, an enquiry or a quote, or nothing."""
    return not_offered(result) or (objections(result) if result.status == "fail" else "")


def record(result: Result) -> dict[str, Any]:
    """All that a quote keeps of a result, as plain data in the current language."""
    if reason := not_offered(result):
        return {"status": "fail", "objections": reason}
    given, remarks = datasheet.inputs(result) if result.rating else [], result.remarks
    return {
        "status": result.status,
        "maker": result.product.series.maker.code,
        "edition": result.product.series.edition,
        "sized": result.fully_checked,
        "is_set": result.guide is not None,
        "objections": objections(result),
        "headlines": remarks.headlines,
        "reservations": [remark.headline for remark in remarks.reservations],
        "warning": " · ".join(remark.headline for remark in remarks.notes if remark.id == "availability"),
        "inputs": str(
            Joined((Text("{label}: {value}", label=label, value=value) for label, value in given), " · ")
        ),
        "life_km": result.life_km,
        "static_safety": result.static_safety,
        "governing_life_km": result.governing_life_km,
        "governing_static_safety": result.governing_static_safety,
        "shown_life_km": result.shown_life.shown,
        "shown_static_safety": result.shown_safety.shown,
        "c_dyn_n": result.c_dyn_n,
        "c0_n": result.c0_n,
        "checks": [{"id": c.id, "status": c.status.key, "message": c.message} for c in result.checks],
        "quantity_per_set": result.product.quantity_per_set,
        "bom": [
            {
                "part": line.part,
                "description": str(line.description),
                "quantity": line.quantity,
                "specified": line.specified,
            }
            for line in result.product.documents.bom(result.application)
        ],
    }


class Checked(NamedTuple):
    """What a basket or a draft needs to know of a line. It is shared, so nobody changes it."""

    sizing: Mapping[str, Any]
    description: str = ""
    bill: Bill | None = None  # None if the line leads to no product

    @property
    def fault(self) -> str:
        return self.sizing["objections"] if self.sizing["status"] == "fail" else ""


def checked(code: str, parameters: Mapping[str, Any], catalogue: Catalogue) -> Checked:
    """Sizing takes far longer than the rest of a page, so the latest are kept until the catalogue changes."""
    return _checker(catalogue)(code, json.dumps(parameters, sort_keys=True), get_language() or "")


@indexed
def _checker(catalogue: Catalogue) -> Callable[[str, str, str], Checked]:
    @lru_cache(MOST_KEPT)
    def check(code: str, parameters: str, language: str) -> Checked:
        try:
            result = resolve(code, json.loads(parameters), catalogue)
        except ItemError as error:
            return Checked({"status": "fail", "objections": str(error)})
        bill = Bill.from_result(result) if result.product.series.offered else None
        return Checked(record(result), describe(result), bill)

    return check
