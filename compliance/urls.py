from django.urls import path

from compliance import pages
from hazards.occurrences import pages as reporting

TRACED = ("requirements", "claims", "recommendations", "hazards", "findings", "assets")

urlpatterns = [
    *reporting.urlpatterns,
    *(path(f"{slug}/<int:pk>/trace/", pages.trace_page, {"slug": slug}, f"{slug}-trace") for slug in TRACED),
    path("comparison/", pages.comparison, name="comparison"),
    path("loose-ends/", pages.loose, name="loose-ends"),
    path("safety-case/", pages.export, name="safety-case"),
]
api_patterns = [
    *reporting.api_patterns,
    path("comparison/", pages.comparison_api, name="api-comparison"),
    path("loose-ends/", pages.loose_api, name="api-loose-ends"),
    path("safety-case/", pages.ExportView.as_view(), name="api-safety-case"),
    *(
        path(f"{slug}/<int:pk>/trace/", pages.TraceView.as_view(slug=slug), name=f"api-{slug}-trace")
        for slug in TRACED
    ),
]
