"""Every route of the site, and who it is for."""

from django.contrib.auth.models import Group, User
from django.urls import URLResolver, get_resolver, reverse

from catalog import snapshot
from catalog.models import Change
from catalog.tables import KEPT
from orders.models import ApiToken, Company, Mail


def routes(w):
    """Every route of the app: who it is for, and its arguments. "link" means whoever holds the token."""
    open_to_all = (
        "parts-list parts-list-add basket basket-add basket-box basket-quote enquire sign-up login "
        "logout save-configuration password_reset "
        "password_reset_done password_reset_complete"
    )
    return {
        **{name: ("all", []) for name in open_to_all.split()},
        "password_reset_confirm": ("all", ["MQ", "x-y"]),
        **{
            name: ("account", [])
            for name in (
                "account",
                "account-export",
                "second-factor",
                "second-factor-code",
                "verify-again",
                "password_change",
                "password_change_done",
            )
        },
        "verify": ("account", ["x"]),
        "delete-configuration": ("owner", [w.saved.pk]),
        "enquiry": ("link", [w.enquiry.token]),
        **{
            name: ("link", [w.open.token]) for name in ("quote", "quote-pdf", "quote-accept", "quote-decline")
        },
        **{name: ("link", [w.order.token]) for name in ("order", "reorder")},
        "delivery-note": ("link", [w.order.token, 1]),
        "order-change": ("link", [w.order.token, 1]),
        "message": ("link", [w.order.token]),
        "attachment": ("link", [w.order.token, w.file.pk]),
        "desk-file": ("sales", [w.file.pk]),
        "order-file": ("link", [w.order.token, "csv"]),
        **{
            name: ("sales", [])
            for name in (
                "desk",
                "desk-overview",
                "desk-customer-import",
                "desk-quotes",
                "desk-quote-new",
                "desk-orders",
                "desk-open-lines",
                "desk-enquiry-new",
                "desk-customers",
                "desk-customer-new",
            )
        },
        **{
            f"desk-quote{step}": ("sales", [w.draft.pk])
            for step in ("", "-customer", "-issue", "-totals", "-put", "-preview", "-ask")
        },
        "desk-enquiry": ("sales", [w.enquiry.pk]),
        "desk-mail": ("sales", [w.failed_mail.pk]),
        "desk-order": ("sales", [w.order.pk]),
        "desk-order-change": ("sales", [w.order.pk]),
        **{f"desk-{name}": ("sales", [w.customer.pk]) for name in ("customer", "contact-new", "address-new")},
        "desk-contact": ("sales", [w.customer.pk, w.contact.pk]),
        "desk-address": ("sales", [w.customer.pk, w.address.pk]),
    }


def resolver_routes(patterns=None, prefix="", namespace=""):
    """The name and the pattern of everything that the site answers to."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(entry.pattern).removeprefix("^")
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from resolver_routes(entry.url_patterns, pattern, inner)
        else:
            yield namespace + (entry.name or pattern), pattern


def other_routes(w):
    """Those outside the orders app, each with who may enter and a path to try."""
    public = {
        **{
            name: reverse(name)
            for name in (
                "configure",
                "compare",
                "catalogue",
                "set_language",
                "health",
                "brand-css",
                "brand-logo",
            )
        },
        **{
            name: f"{reverse(name)}?code=PA32"
            for name in ("datasheet", "drawing", "bom", "alternatives", "step", "scene")
        },
        "series": "/catalogue/RNG/",
        **{
            f"api:{name}": reverse(f"api:{name}")
            for name in ("openapi-json", "openapi-view", "api-root", "select", "check", "enquire")
        },
        "api:alternative_sets": "/api/v1/alternatives",
        "admin:login": "/admin/login/",
    }
    staff = {
        f"admin:{name}": reverse(f"admin:{name}")
        for name in ("index", "logout", "password_change", "password_change_done", "autocomplete", "jsi18n")
    }
    staff |= {
        "admin:app_list": "/admin/orders/",
        "admin:admin/(?P<url>.*)$": "/admin/anything",
        "admin:catalog_series_workbook": reverse(
            "admin:catalog_series_workbook", args=[snapshot.current().series["RNG"].pk]
        ),
        "admin:catalog_series_workbook_import": "/admin/catalog/series/workbook/",
        "admin:orders_price_blank": "/admin/orders/price/blank.xlsx",
        "admin:orders_optionsurcharge_blank": "/admin/orders/optionsurcharge/blank.xlsx",
        "admin:orders_pricelist_copy": "/admin/orders/pricelist/1/copy/",
        "admin:orders_pricelist_coverage": "/admin/orders/pricelist/1/coverage/",
        "catalogue-health": "/admin/health/",
        "size-section": "/admin/section/",
    }
    found = {name: ("all", path) for name, path in public.items()}
    found |= {name: ("catalogue admin", path) for name, path in staff.items()}
    found |= {
        name: ("superuser", reverse(name)) for name in ("setup-engineer", "setup-mail", "personal-data")
    }
    found["api:orders"] = ("token", "/api/v1/orders")
    found["admin:auth_user_password_change"] = (
        "superuser",
        f"/admin/auth/user/{w.customer.user_id}/password/",
    )
    kept = [*KEPT.values(), Change]
    for model in (*kept, Company, ApiToken, Mail, User, Group):
        name, base = (
            f"admin:{model._meta.app_label}_{model._meta.model_name}",
            "/".join(model._meta.label_lower.split(".")),
        )
        pk = model.objects.values_list("pk", flat=True).first() or 1
        paths = {
            f"{name}_changelist": "",
            f"{name}_add": "add/",
            f"admin:admin/{base}/<path:object_id>/": f"{pk}/",
        }
        paths |= {f"{name}_{action}": f"{pk}/{action}/" for action in ("change", "delete", "history")}
        if model in KEPT.values():
            paths |= {f"{name}_import": "import/", f"{name}_export": "export.csv"}
        audience = "catalogue admin" if model in kept else "superuser"
        found |= {route: (audience, f"/admin/{base}/{path}") for route, path in paths.items()}
    return found
