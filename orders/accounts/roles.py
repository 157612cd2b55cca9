"""The two staff roles are groups. Every other account is a customer."""

from typing import Any

from django.apps import apps
from django.conf import settings
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission, User
from django.db.models import Q, QuerySet

from orders.models.enquiries import USE_DESK

SALES = "Sales engineers"
CATALOGUE = "Catalogue admins"
PRICE_MODELS = ("markup", "ownarticle", "pricelist", "price", "optionsurcharge", "quantitybreak", "taxrate")


def engineers() -> QuerySet[User]:
    return User.objects.with_perm(USE_DESK, backend=settings.AUTHENTICATION_BACKENDS[-1]).order_by("username")


def name_of(user: User | None) -> str:
    return (user.get_full_name() or user.get_username()) if user else ""


def create_groups(using: str = "default", **signal: Any) -> None:
    """After each migration, so that the roles cover new tables too."""
    for label in ("catalog", "orders"):  # Django's own handler may not have run yet
        create_permissions(apps.get_app_config(label), verbosity=0, using=using)
    of_orders = Q(content_type__app_label="orders")
    for name, granted in (
        (SALES, of_orders & Q(codename="use_desk")),
        (
            CATALOGUE,
            Q(content_type__app_label="catalog") | (of_orders & Q(content_type__model__in=PRICE_MODELS)),
        ),
    ):
        group, _created = Group.objects.using(using).get_or_create(name=name)
        group.permissions.add(*Permission.objects.using(using).filter(granted))
