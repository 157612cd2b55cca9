from typing import Any

import django_tasks_db.admin  # noqa: F401 (registers what is unregistered below)
from django import forms
from django.contrib import admin, messages
from django.contrib.admin.widgets import AdminTextareaWidget, AdminTextInputWidget
from django.db.models import EmailField, QuerySet, TextField, URLField
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_tasks_db.models import DBTaskResult

from catalog.admin.numbers import TYPED_NUMBERS
from orders import models
from orders.admin.logos import LogoField
from orders.forms.base import Email
from orders.mail import sending


class CompanyForm(forms.ModelForm):
    new_logo = LogoField(label=_("Logo"), required=False, help_text=_("PNG or JPEG."))
    no_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    class Meta:
        field_classes = {"email": Email}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.logo:
            self.fields["new_logo"].help_text = _("A logo is stored. Choose a PNG or JPEG to replace it.")

    def full_clean(self) -> None:
        super().full_clean()
        if self.errors and self.cleaned_data.get("new_logo"):  # a browser doesn't send it twice
            self.add_error("new_logo", _("Choose the logo again."))


@admin.register(models.Company)
class CompanyAdmin(admin.ModelAdmin):
    form = CompanyForm
    formfield_overrides = {
        EmailField: {"widget": AdminTextInputWidget},
        URLField: {"assume_scheme": "https"},
        TextField: {"widget": AdminTextareaWidget({"rows": 4})},
        **TYPED_NUMBERS,
    }
    fieldsets = [
        (None, {"fields": ["name", "address", "country", "email", "phone"]}),
        (_("Logging in"), {"fields": ["staff_need_second_factor"]}),
        (_("Look"), {"fields": ["new_logo", "no_logo", "accent"]}),
        (
            _("Legal"),
            {"fields": ["footer", "imprint_url", "privacy_url", "terms_url", "enquiry_expiry_days"]},
        ),
        (
            _("Quotes"),
            {
                "fields": [
                    *(
                        "currency",
                        "validity_days",
                        "show_prices",
                        "instant_limit",
                        "incoterm",
                        "incoterm_place",
                    ),
                    *("payment_terms", "payment_terms_de", "terms", "terms_de"),
                ]
            },
        ),
    ]

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        return HttpResponseRedirect(reverse("admin:index"))

    response_post_save_change = response_post_save_add

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        if not self.has_view_or_change_permission(request):
            return super().changelist_view(request, extra_context)
        exists = models.Company.objects.exists()
        return redirect("admin:orders_company_change", 1) if exists else redirect("admin:orders_company_add")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not models.Company.objects.exists()

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: models.Company, form: CompanyForm, change: bool) -> None:
        obj.pk = 1
        obj.logo = form.cleaned_data["new_logo"] or (b"" if form.cleaned_data["no_logo"] else obj.logo)
        super().save_model(request, obj, form, change)


@admin.register(models.ApiToken)
class ApiTokenAdmin(admin.ModelAdmin):
    list_display = ["name", "active", "created_at"]

    def save_model(self, request: HttpRequest, obj: models.ApiToken, form: Any, change: bool) -> None:
        if not change:
            vars(obj)["secret"] = obj.renew()
        super().save_model(request, obj, form, change)

    def response_add(
        self, request: HttpRequest, obj: models.ApiToken, post_url_continue: Any = None
    ) -> HttpResponse:
        # A page of its own: a message would carry the secret through a cookie.
        context = {**self.admin_site.each_context(request), "title": obj.name, "secret": vars(obj)["secret"]}
        return TemplateResponse(request, "admin/token.html", context)


@admin.register(models.Mail)
class MailAdmin(admin.ModelAdmin):
    """The outbox, without the bodies: they hold customers' private links."""

    list_display = ("subject", "to", "created_at", "sent_at", "given_up_at", "attempts", "error")
    fields = list_display
    list_filter = [("sent_at", admin.EmptyFieldListFilter)]
    search_fields = ["subject"]
    actions = ["send_again"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    @admin.action(description=_("Try the selected e-mails again"), permissions=["delete"])
    def send_again(self, request: HttpRequest, queryset: QuerySet[models.Mail]) -> None:
        for waiting in queryset:
            sending.send_again(waiting.pk)
        messages.success(request, _("The unsent ones are queued."))


admin.site.unregister(DBTaskResult)  # the list of e-mails says the same in plain words
