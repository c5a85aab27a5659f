from django.urls import path

from compliance import pages
from compliance.indicators import api
from compliance.indicators import pages as indicators
from hazards.occurrences import pages as reporting

TRACED = ("requirements", "claims", "recommendations", "hazards", "findings", "assets")

urlpatterns = [
    *reporting.urlpatterns,
    *(path(f"{slug}/<int:pk>/trace/", pages.trace_page, {"slug": slug}, f"{slug}-trace") for slug in TRACED),
    path("comparison/", pages.comparison, name="comparison"),
    path("loose-ends/", pages.loose, name="loose-ends"),
    path("safety-case/", pages.export, name="safety-case"),
    path("indicators/", indicators.overview, name="indicators"),
    path("indicators/<slug:indicator>/", indicators.rows_page, name="indicator-rows"),
]
api_patterns = [
    *reporting.api_patterns,
    path("comparison/", pages.comparison_api, name="api-comparison"),
    path("loose-ends/", pages.loose_api, name="api-loose-ends"),
    path("safety-case/", pages.ExportView.as_view(), name="api-safety-case"),
    path("indicators/", api.IndicatorsView.as_view(), name="api-indicators"),
    path("indicators/<slug:indicator>/", api.RowsView.as_view(), name="api-indicator-rows"),
    *(
        path(f"{slug}/<int:pk>/trace/", pages.TraceView.as_view(slug=slug), name=f"api-{slug}-trace")
        for slug in TRACED
    ),
]
