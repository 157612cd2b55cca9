from collections.abc import Callable
from typing import Any

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_migrate, post_save
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _


def _on_first_use(path: str) -> Callable[..., Any]:
    """These need the whole configurator, which takes longer to load than most commands take to run."""
    return lambda *args, **kwargs: import_string(path)(*args, **kwargs)


class OrdersConfig(AppConfig):
    name = "orders"
    verbose_name = _("Prices and company")

    def ready(self) -> None:
        from catalog import branding, history, naming
        from catalog.models import Revision
        from catalog.models.base import Kept
        from catalog.tables import KEPT
        from catalog.transfer import importing, series_import
        from orders import models
        from orders.accounts import roles

        tables: dict[str, type[Kept]] = {
            "price_lists": models.PriceList,
            "prices": models.Price,
            "option_surcharges": models.OptionSurcharge,
            "quantity_breaks": models.QuantityBreak,
            "markups": models.Markup,
            "own_articles": models.OwnArticle,
            "tax_rates": models.TaxRate,
        }
        for name, model in tables.items():
            KEPT[name] = model
            history.track(model)
        importing.ADVISERS["prices"] = _on_first_use("orders.pricing.priceable.ImportAdviser")
        importing.REVIEWERS["quantity_breaks"] = _on_first_use("orders.pricing.breaks.find_dearer_breaks")
        naming.MEANINGS.append(_on_first_use("orders.lines.stored_names.meanings_of_stored_codes"))
        naming.USES += [
            _on_first_use("orders.lines.stored_names.of_documents"),
            _on_first_use("orders.lines.stored_names.of_prices"),
        ]
        naming.FAULTS.append(_on_first_use("configurator.sizing.consistency.unreadable"))
        series_import.EXAMPLES.append(_on_first_use("configurator.sizing.example.show_series"))
        branding.SOURCES.append(lambda: models.Company.get().brand)
        post_save.connect(Revision.advance, sender=models.Company)
        post_migrate.connect(roles.create_groups, sender=self)
        user_logged_in.connect(_on_first_use("orders.services.basket.keep_on_login"), weak=False)
