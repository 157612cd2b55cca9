from django.apps import AppConfig
from django.db.models.signals import m2m_changed, post_delete, post_save
from django.utils.translation import gettext_lazy as _


class CatalogConfig(AppConfig):
    name = "catalog"
    verbose_name = _("Catalogue")

    def ready(self) -> None:
        from catalog import history
        from catalog.models import Revision
        from catalog.tables import TABLES

        for model in TABLES.values():
            history.track(model)
            post_save.connect(Revision.advance, sender=model)
            post_delete.connect(Revision.advance, sender=model)
            for field in model._meta.many_to_many:
                m2m_changed.connect(Revision.advance, sender=field.remote_field.through)
