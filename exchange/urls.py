from django.urls import path

from exchange import api, pages

urlpatterns = [
    path("tables/", pages.tables, name="tables"),
    path("tables/<slug:name>/export/", pages.export, name="table-export"),
    path("tables/<slug:name>/template.<slug:ending>", pages.template, name="table-template"),
    path("tables/<slug:name>/import/", pages.upload, name="table-import"),
    path("imports/<int:pk>/sheets/", pages.sheets, name="import-sheets"),
    path("imports/<int:pk>/", pages.review, name="import"),
]

api_patterns = [
    path("tables/", api.KindsView.as_view(), name="api-tables"),
    path("tables/<slug:name>/export.<slug:ending>", api.ExportView.as_view(), name="api-table-export"),
    path("tables/<slug:name>/template.<slug:ending>", api.TemplateView.as_view(), name="api-table-template"),
    path("tables/<slug:name>/import/", api.ImportView.as_view(), name="api-table-import"),
    path("imports/<int:pk>/", api.UploadView.as_view(), name="api-import"),
    path("imports/<int:pk>/confirm/", api.ConfirmView.as_view(), name="api-import-confirm"),
]
