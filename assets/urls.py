from django.urls import path

from assets import api, diagram_page, pages
from records.pages.switching import switch_line

urlpatterns = [
    path("line/", switch_line, name="switch-line"),
    path("lines/<int:pk>/map/", pages.map_page, name="strip-map"),
    path("lines/<int:pk>/diagram/", diagram_page.diagram_page, name="track-diagram"),
    path("lines/<int:pk>/quality/", pages.quality_page, name="data-quality"),
    path("locations/<int:pk>/labels/", pages.location_labels, name="location-labels"),
    path("assets/<int:pk>/label/", pages.asset_label, name="asset-label"),
]

api_patterns = [
    path("lines/<int:pk>/map/", api.line_map, name="api-strip-map"),
    path("assets/<int:pk>/settings/", api.settings, name="api-asset-settings"),
    path("bulletins/<int:pk>/progress/", api.bulletin_progress, name="api-bulletin-progress"),
]
