from django.urls import path

from hazards import pages

urlpatterns = [
    path("risk-matrix/", pages.risk_matrix, name="risk-matrix"),
    path("ageing/", pages.ages, name="hazard-ageing"),
]
api_patterns = [
    path("hazards/<int:pk>/attention/", pages.AttentionView.as_view(), name="api-hazards-attention"),
    path("risk-matrix/", pages.risk_matrix_api, name="api-risk-matrix"),
    path("ageing/", pages.ages_api, name="api-hazard-ageing"),
]
