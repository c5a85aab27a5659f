"""The routes of the due list and of the inspector's pages."""

from django.urls import path

from maintenance import api, pages
from maintenance.due import feeds
from maintenance.entry import offline, sheets
from maintenance.entry.recording import TESTERS
from records.pages.access import allow
from records.roles import EVERYONE

urlpatterns = [
    path("due/", allow(*EVERYONE)(pages.due_page), name="due-list"),
    path("due/calendar.ics", allow(*EVERYONE)(feeds.download), name="due-calendar"),
    path("due/feeds/<int:pk>/<slug:secret>.ics", feeds.subscription, name="due-feed"),
    path("due/offline/session/", allow(*TESTERS)(offline.session), name="due-session"),
    path("worker.js", allow(*EVERYONE)(offline.worker), name="app-worker"),
    # Phones that have the first release's worker look for its successor here.
    path("due/offline/worker.js", allow(*TESTERS)(offline.worker), name="due-worker"),
    path("punctuality/", allow(*EVERYONE)(pages.punctuality_page), name="punctuality"),
    path("assets/<int:pk>/data-sheet/", allow(*EVERYONE)(sheets.data_sheet), name="data-sheet"),
]
api_patterns = [
    path("punctuality/", api.punctuality, name="api-punctuality"),
    path("due/", api.due, name="api-due-list"),
    path("calendar-feeds/<int:pk>/address/", api.feed_address, name="api-calendar-feeds-address"),
]
