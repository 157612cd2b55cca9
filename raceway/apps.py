from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps


class RacewayConfig(AppConfig):
    name = "raceway"
    default = True

    def ready(self) -> None:
        from raceway import rates  # noqa: F401 (connects its signal)


class AdminConfig(admin_apps.SimpleAdminConfig):
    """The site finds its pages when it is first checked or asked for its URLs, which few commands do."""

    default = False
    default_site = "raceway.admin_site.AdminSite"
