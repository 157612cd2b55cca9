from django.urls import path

from configurator import views

urlpatterns = [
    path("", views.configure, name="configure"),
    path("datasheet.pdf", views.datasheet_pdf, name="datasheet"),
    path("bom.csv", views.bom_csv, name="bom"),
]
