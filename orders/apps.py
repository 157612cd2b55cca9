from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_migrate, post_save
from django.utils.translation import gettext_lazy as _


class OrdersConfig(AppConfig):
    name = "orders"
    verbose_name = _("Prices and company")

    def ready(self) -> None:
        from catalog import branding, history, naming
        from catalog.models import Revision
        from catalog.models.base import Kept
        from catalog.tables import KEPT
        from catalog.transfer import importing, series_import
        from configurator.sizing import consistency, example
        from orders import models
        from orders.accounts import roles
        from orders.lines import stored_names
        from orders.pricing import breaks, priceable
        from orders.services import basket

        tables: dict[str, type[Kept]] = {
            "price_lists": models.PriceList,
            "prices": models.Price,
            "option_surcharges": models.OptionSurcharge,
            "quantity_breaks": models.QuantityBreak,
            "tax_rates": models.TaxRate,
        }
        for name, model in tables.items():
            KEPT[name] = model
            history.track(model)
        importing.ADVISERS["prices"] = priceable.ImportAdviser
        importing.REVIEWERS["quantity_breaks"] = breaks.find_dearer_breaks
        naming.MEANINGS.append(stored_names.meanings_of_stored_codes)
        naming.USES += [stored_names.of_documents, stored_names.of_prices]
        naming.FAULTS.append(consistency.unreadable)
        series_import.EXAMPLES.append(example.show_series)
        branding.SOURCES.append(lambda: models.Company.get().brand)
        post_save.connect(Revision.advance, sender=models.Company)
        post_migrate.connect(roles.create_groups, sender=self)
        user_logged_in.connect(basket.keep_on_login)
