"""The section on a size's page in the admin, drawn anew from the figures as they are typed."""

from django.core.exceptions import PermissionDenied
from django.db.models import FloatField
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.admin.numbers import TYPED_NUMBERS
from catalog.models import RailProfile

_FIGURES = [field.name for field in RailProfile._meta.fields if isinstance(field, FloatField)]
_Form = modelform_factory(
    RailProfile,
    fields=["series", *_FIGURES],
    field_classes=dict.fromkeys(_FIGURES, TYPED_NUMBERS[FloatField]["form_class"]),
)


def section(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("catalog.view_railprofile"):
        raise PermissionDenied
    form = _Form(request.GET)
    faults = [f"{field.label}: {field.errors[0]}" for field in form if field.errors]
    context = {"fault": faults[0]} if faults else {"profile": form.instance}
    return render(request, "admin/catalog/size_section.html", context)
