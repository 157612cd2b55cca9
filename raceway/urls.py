from django.contrib import admin
from django.urls import include, path
from django.views.i18n import set_language

from configurator.web import size_preview
from configurator.web.api import api
from orders.admin import health as catalogue_health
from orders.admin import personal_data, setup
from orders.api import router as orders_api
from raceway import errors
from raceway.views import health

api.add_router("", orders_api)

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error

urlpatterns = [
    path("", include("configurator.urls")),
    path("", include("orders.urls")),
    path("api/v1/", api.urls),
    path("language", set_language, name="set_language"),
    path("admin/health/", admin.site.admin_view(catalogue_health.view), name="catalogue-health"),
    path("admin/section/", admin.site.admin_view(size_preview.section), name="size-section"),
    path("admin/setup/engineer/", admin.site.admin_view(setup.engineer), name="setup-engineer"),
    path("admin/setup/mail/", admin.site.admin_view(setup.test_mail), name="setup-mail"),
    path("admin/personal-data/", admin.site.admin_view(personal_data.view), name="personal-data"),
    path("admin/", admin.site.urls),
    path("healthz", health, name="health"),
]
