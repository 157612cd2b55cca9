from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from catalog import snapshot
from catalog.admin.kept import KeptAdmin
from catalog.admin.numbers import TYPED_NUMBERS
from catalog.spreadsheets import XLSX_TYPE, xlsx_bytes
from catalog.tables import table_name
from configurator.web.views import file_response
from orders import models
from orders.admin.pages import admin_page
from orders.forms.base import Amount, Day, Line
from orders.pricing import breaks, priceable
from orders.pricing.prices import list_for, measure_of
from orders.services import RefusedError, price_lists
from orders.views.common import number_in


def _warn_of_dearer_breaks(request: HttpRequest, edited: Sequence[models.QuantityBreak]) -> None:
    for _row, warning in breaks.find_dearer_breaks(edited):
        messages.warning(request, warning)


class SetupAdmin(KeptAdmin):
    """Opened from the checklist, its forms lead on to the next step."""

    after_setup = "admin:index"

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        return self._onward(request) or super().response_post_save_add(request, obj)

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> HttpResponseRedirect:
        return self._onward(request) or super().response_post_save_change(request, obj)

    def response_post_import(self, request: HttpRequest) -> HttpResponse:
        return self._onward(request) or super().response_post_import(request)

    def _onward(self, request: HttpRequest) -> HttpResponseRedirect | None:
        if "setup" not in request.GET:
            return None
        return HttpResponseRedirect(reverse(self.after_setup, query={"setup": 1}))


class CopyForm(forms.Form):
    name = Line(label=_("Name of the copy"), max_length=100)
    percent = Amount(
        label=_("Change (%)"),
        help_text=_("3 raises prices and surcharges per piece by 3 %; −3 lowers them. Costs stay."),
        required=True,
        min_value=-99,
        max_value=1000,
    )
    valid_from = Day(label=_("Valid from"))
    takes_over = forms.BooleanField(
        label=_("It takes over"),
        help_text=_("From that day, whoever has this list gets the copy. If not, it applies to nobody yet."),
        required=False,
        initial=True,
    )


class QuantityBreakInline(admin.TabularInline):
    model = models.QuantityBreak
    extra = 1
    formfield_overrides = TYPED_NUMBERS


class MarkupInline(admin.TabularInline):
    model = models.Markup
    extra = 1
    formfield_overrides = TYPED_NUMBERS


@admin.register(models.PriceList)
class PriceListAdmin(SetupAdmin):
    list_display = [
        "name",
        "currency",
        "valid_from",
        "valid_until",
        "general",
        "takes_over_from",
        "demo",
        "coverage_link",
        "copy_link",
    ]
    list_filter = ["currency", "general"]
    search_fields = ["name"]
    inlines = [QuantityBreakInline, MarkupInline]
    after_setup = "admin:orders_price_import"

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        _warn_of_dearer_breaks(request, list(form.instance.quantitybreak_set.all()))

    @admin.display(description=_("new prices"))
    def copy_link(self, price_list: models.PriceList) -> str:
        url = reverse("admin:orders_pricelist_copy", args=[price_list.pk])
        return format_html('<a href="{}">{}</a>', url, _("Copy with a percentage"))

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.copy_view)
        return [
            path("<int:pk>/copy/", view, name="orders_pricelist_copy"),
            path(
                "<int:pk>/coverage/",
                self.admin_site.admin_view(self.coverage_view),
                name="orders_pricelist_coverage",
            ),
            *super().get_urls(),
        ]

    @admin.display(description=_("by series"))
    def coverage_link(self, price_list: models.PriceList) -> str:
        url = reverse("admin:orders_pricelist_coverage", args=[price_list.pk])
        return format_html('<a href="{}">{}</a>', url, _("What has a price?"))

    def coverage_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not request.user.has_perm("orders.view_price"):
            raise PermissionDenied
        price_list = get_object_or_404(models.PriceList, pk=pk)
        rows = list(priceable.coverage(price_list, snapshot.current()))
        title = _("What has a price in %s?") % price_list
        return admin_page(request, "admin/price_coverage.html", title, rows=rows, price_list=price_list)

    def copy_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        if not request.user.has_perms(["orders.add_pricelist", "orders.add_price"]):
            raise PermissionDenied
        source = get_object_or_404(models.PriceList, pk=pk)
        form = CopyForm(request.POST if request.method == "POST" else None, label_suffix="")
        if form.is_valid():
            try:
                copy = price_lists.copy(source, **form.cleaned_data)
            except RefusedError as error:
                form.add_error(None, str(error))
            else:
                messages.success(request, _("%s is made. Check its prices below.") % copy)
                return redirect(
                    reverse("admin:orders_price_changelist", query={"price_list__id__exact": copy.pk})
                )
        title = _("Copy %s") % source
        return admin_page(request, "admin/form_page.html", title, form=form, button=_("Copy"))


class FilledInAdmin(SetupAdmin):
    """For a table that starts from a blank list with every name that it needs."""

    change_list_template = "admin/price_list.html"
    import_template = "admin/price_import.html"
    blank_label: Any

    def blank_rows(self) -> Iterator[Sequence[object]]:
        raise NotImplementedError

    def get_urls(self) -> list[URLPattern]:
        name = f"orders_{self.opts.model_name}_blank"
        return [
            path("blank.xlsx", self.admin_site.admin_view(self.blank_view), name=name),
            *super().get_urls(),
        ]

    def blank_view(self, request: HttpRequest) -> HttpResponse:
        """Among several lists a file must name one, so it names the one in view, or today's general one."""
        if not self.has_view_or_change_permission(request):
            raise PermissionDenied
        (heading, *rows), table = self.blank_rows(), table_name(self.model)
        if (series := request.GET.get("series")) and "series" in heading:
            rows = [row for row in rows if row[heading.index("series")] == series]
        if models.PriceList.objects.count() > 1:
            in_view = models.PriceList.objects.filter(
                pk=number_in(request.GET.get("price_list__id__exact")) or 0
            )
            name = str(in_view.first() or list_for(None) or "")
            heading, rows = (*heading, "price_list"), [(*row, name) for row in rows]
        return file_response(xlsx_bytes({table: [heading, *rows]}), XLSX_TYPE, f"{table}.xlsx")


class SeriesFilter(admin.SimpleListFilter):
    """It narrows the blank list too."""

    title, parameter_name = _("series"), "series"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(code, code) for code in snapshot.current().series]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        if not self.value():
            return queryset
        parts = priceable.parts(snapshot.current()).items()
        return queryset.filter(part__in=[part for part, found in parts if found.series.code == self.value()])


@admin.register(models.Price)
class PriceAdmin(FilledInAdmin):
    list_display = ["part", "amount", "cost", "unit", "lead_time_days", "price_list"]
    list_filter = ["price_list", SeriesFilter, "unit"]
    list_editable = ["amount", "lead_time_days"]
    search_fields = ["part"]
    blank_label = _("Blank list of all parts")

    def save_model(self, request: HttpRequest, obj: models.Price, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if reason := priceable.why_unused(obj, snapshot.current()):
            messages.warning(
                request,
                _("The price of %(part)s will never apply. %(reason)s") % {"part": obj, "reason": reason},
            )

    def blank_rows(self) -> Iterator[Sequence[object]]:
        yield "part", "amount", "unit", "lead_time_days", "cost", "series", "description"
        for part, found in priceable.parts(snapshot.current()).items():
            unit = next(unit for unit in ("element", "metre", "piece") if measure_of(found.component, unit))
            yield part, None, unit, None, None, found.series.code, str(found.description)


@admin.register(models.OptionSurcharge)
class OptionSurchargeAdmin(FilledInAdmin):
    list_display = ["option", "maker", "percent", "amount", "lead_time_days", "price_list"]
    list_filter = ["price_list", "maker"]
    search_fields = ["option"]
    blank_label = _("Blank list of all options")

    def blank_rows(self) -> Iterator[Sequence[object]]:
        yield "maker", "option", "percent", "amount", "lead_time_days"
        for maker, option in priceable.options(snapshot.current()):
            yield maker.code, option, None, None, None


@admin.register(models.Markup)
class MarkupAdmin(KeptAdmin):
    list_display = ["series", "percent", "price_list"]
    list_filter = ["price_list"]


@admin.register(models.OwnArticle)
class OwnArticleAdmin(KeptAdmin):
    list_display = ["number", "name", "amount", "cost", "currency", "service"]
    search_fields = ["number", "name", "name_de"]


@admin.register(models.TaxRate)
class TaxRateAdmin(SetupAdmin):
    list_display = ["name", "percent", "usual"]
    search_fields = ["name"]


@admin.register(models.QuantityBreak)
class QuantityBreakAdmin(KeptAdmin):
    list_display = ["from_quantity", "discount_pct", "price_list"]
    list_filter = ["price_list"]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        _warn_of_dearer_breaks(request, [obj])
