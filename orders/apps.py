from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class OrdersConfig(AppConfig):
    name = "orders"
    verbose_name = _("Prices and company")

    def ready(self) -> None:
        from orders import roles
        from orders.services import basket

        post_migrate.connect(roles.create_groups, sender=self)
        user_logged_in.connect(basket.keep_on_login)
