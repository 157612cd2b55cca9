from django.apps import AppConfig


class RacewayConfig(AppConfig):
    name = "raceway"

    def ready(self) -> None:
        from raceway import rates  # noqa: F401 (connects its signal)
