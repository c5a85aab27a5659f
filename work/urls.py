"""The routes of My work, the week, reporting trouble and the alert chain."""

from django.urls import path

from maintenance.entry.recording import TESTERS
from records.pages.access import allow
from records.roles import EVERYONE, STAFF
from work import api, pages
from work.orders.opening import REPORTERS
from work.trackside.page import work_list

urlpatterns = [
    path("my-work/", allow(*STAFF)(pages.my_work_page), name="my-work"),
    path("due/offline/", allow(*TESTERS)(work_list), name="due-offline"),
    path("week/", allow(*EVERYONE)(pages.week_page), name="week"),
    path("alerts/chain/", allow(*EVERYONE)(pages.chain_page), name="alert-chain"),
    path("assets/<int:pk>/trouble/", allow(*REPORTERS)(pages.trouble_page), name="report-trouble"),
]
api_patterns = [
    path("my-work/", api.own_work, name="api-my-work"),
    path("week/", api.week, name="api-week"),
    path("assets/<int:pk>/open-work/", api.open_work, name="api-open-work"),
]
