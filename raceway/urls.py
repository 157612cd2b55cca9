from django.contrib import admin
from django.urls import include, path

from configurator.api import api
from orders.api import router as orders_api
from raceway.views import health

admin.site.site_header = admin.site.site_title = "Raceway"

api.add_router("", orders_api)

urlpatterns = [
    path("", include("configurator.urls")),
    path("", include("orders.urls")),
    path("api/v1/", api.urls),
    path("admin/", admin.site.urls),
    path("healthz", health, name="health"),
]
