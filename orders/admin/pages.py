"""Pages of the admin that belong to no table."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import admin
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.response import TemplateResponse
from django.views.decorators.debug import sensitive_post_parameters


def admin_page(request: HttpRequest, template: str, title: object, **context: Any) -> HttpResponse:
    return TemplateResponse(
        request, template, {**admin.site.each_context(request), "title": title, **context}
    )


def superuser_only(
    view: Callable[[HttpRequest, User], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    @sensitive_post_parameters("password")
    @wraps(view)
    def checked(request: HttpRequest) -> HttpResponseBase:
        if not (isinstance(user := request.user, User) and user.is_superuser):
            raise PermissionDenied
        return view(request, user)

    return checked
