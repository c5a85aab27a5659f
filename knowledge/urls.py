from django.urls import path

from knowledge import api, pages

urlpatterns = [
    path("search/", pages.search_page, name="search"),
    path("exposure/", pages.exposure, name="exposure"),
    path("failure-modes/behind/", pages.behind, name="failure-modes-behind"),
    path("failure-modes/named/<str:name>/", pages.mode_named, name="failure-mode-named"),
]
api_patterns = [
    path("search/ranked/", api.SearchView.as_view(), name="api-search-ranked"),
    path("search/hazards/", api.SimilarHazardsView.as_view(), name="api-similar-hazards"),
    path("exposure/", api.ExposureView.as_view(), name="api-exposure"),
    path("glossary/names/", api.NamesView.as_view(), name="api-glossary-names"),
]
