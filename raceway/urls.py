from django.contrib import admin
from django.urls import include, path

from configurator.api import api
from raceway.views import health

admin.site.site_header = admin.site.site_title = "Raceway"

urlpatterns = [
    path("", include("configurator.urls")),
    path("api/v1/", api.urls),
    path("admin/", admin.site.urls),
    path("healthz", health, name="health"),
]
