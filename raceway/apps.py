from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps


class RacewayConfig(AppConfig):
    name = "raceway"
    default = True

    def ready(self) -> None:
        from raceway import rates  # noqa: F401 (connects its signal)


class AdminConfig(admin_apps.AdminConfig):
    default = False
    default_site = "raceway.admin_site.AdminSite"
