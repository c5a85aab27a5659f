from django.urls import path

from hazards import checks, pages
from hazards.clearances import queue

urlpatterns = [
    path("checks/", checks.checks_page, name="checks"),
    path("review/", queue.review_page, name="review-queue"),
    path("risk-matrix/", pages.risk_matrix, name="risk-matrix"),
    path("ageing/", pages.ages, name="hazard-ageing"),
]
api_patterns = [
    path("checks/", checks.checks_api, name="api-checks"),
    path("hazards/<int:pk>/attention/", pages.AttentionView.as_view(), name="api-hazards-attention"),
    path("risk-matrix/", pages.risk_matrix_api, name="api-risk-matrix"),
    path("ageing/", pages.ages_api, name="api-hazard-ageing"),
]
