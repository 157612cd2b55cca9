from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog import health, naming, snapshot
from catalog.health import Issue, Section
from catalog.snapshot import Catalogue
from orders.admin.pages import admin_page
from orders.lines import stored_names
from orders.models import OptionSurcharge, PriceList
from orders.pricing import priceable, prices


def unpriced(catalogue: Catalogue) -> list[Section]:
    parts = priceable.parts(catalogue)
    lists = list(PriceList.objects.exclude(valid_until__lt=timezone.localdate()))
    taken_over = {price_list.takes_over_from_id for price_list in lists if price_list.valid_today}
    lists = [price_list for price_list in lists if price_list.pk not in taken_over]
    sections = []
    for price_list in lists:
        reasons = {price: priceable.why_unused(price, catalogue) for price in price_list.price_set.all()}
        priced = {price.part.upper() for price, reason in reasons.items() if not reason}
        if fallback := prices.fallback_of(price_list):
            priced |= {
                p.part.upper() for p in fallback.price_set.all() if not priceable.why_unused(p, catalogue)
            }
        issues = [
            Issue(part, found.series.code) for part, found in parts.items() if part.upper() not in priced
        ]
        sections.append(Section(f"unpriced-{price_list.pk}", _("Unpriced parts in %s") % price_list, issues))
        surcharges = OptionSurcharge.objects.filter(price_list__in=[price_list, fallback or price_list])
        charged = {(row.maker_id, row.option.upper()) for row in surcharges}
        options = [
            Issue(o, maker.code)
            for maker, o in priceable.options(catalogue)
            if (maker.pk, o.upper()) not in charged
        ]
        sections.append(
            Section(f"options-{price_list.pk}", _("Options without a price in %s") % price_list, options)
        )
        unused = [Issue(price, reason) for price, reason in reasons.items() if reason]
        sections.append(
            Section(f"unused-{price_list.pk}", _("Prices in %s that never apply") % price_list, unused)
        )
    if not any(price_list.valid_today for price_list in lists):
        everything = [Issue(part, found.series.code) for part, found in parts.items()]
        sections.append(Section("unpriced", _("Unpriced parts: no price list is valid today"), everything))
    return sections


def view(request: HttpRequest) -> HttpResponse:
    if not request.user.has_perm("catalog.view_rail"):
        raise PermissionDenied
    catalogue = snapshot.current()

    def url(issue: Issue) -> str:
        meta = issue.record._meta if issue.record else None
        return (
            reverse(f"admin:{meta.app_label}_{meta.model_name}_change", args=[issue.record.pk])
            if meta and issue.record
            else ""
        )

    *faults, unconfirmed, misprints = health.sections(catalogue)
    names = [
        Section("names", _("Names that contradict each other or cannot be read"), naming.faults(catalogue)),
        Section("stored", _("Codes in use that no longer decode"), list(stored_names.unreadable(catalogue))),
    ]
    sections = [
        (s, [(issue, url(issue)) for issue in s.issues])
        for s in (*names, *faults, *unpriced(catalogue), unconfirmed, misprints)
    ]
    return admin_page(request, "admin/health.html", _("Catalogue health"), sections=sections)
