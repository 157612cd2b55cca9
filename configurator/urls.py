from django.urls import path

from configurator.web import branding, browsing, views

urlpatterns = [
    path("", views.configure, name="configure"),
    path("datasheet.pdf", views.datasheet_pdf, name="datasheet"),
    path("drawing.dxf", views.drawing_dxf, name="drawing"),
    path("model.step", views.model_step, name="step"),
    path("model.json", views.model_scene, name="scene"),
    path("bom.csv", views.bom_csv, name="bom"),
    path("brand.css", branding.stylesheet, name="brand-css"),
    path("logo.png", branding.logo, name="brand-logo"),
    path("compare", browsing.compare, name="compare"),
    path("alternatives", browsing.alternative_sets, name="alternatives"),
    path("catalogue/", browsing.catalogue_index, name="catalogue"),
    path("catalogue/<path:code>/", browsing.catalogue_series, name="series"),
]
