"""The shared routes, and the pages and API of every resource."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.urls import URLPattern, path

from records.api import common as api
from records.api.routes import api_routes
from records.framework.resource import Resource, resources
from records.pages import common, lists, photos, reading, writing
from records.pages.access import allow
from records.roles import Roles


def page_routes(resource: Resource) -> Iterator[URLPattern]:
    def route(url: str, name: str, roles: Roles, view: Any, **kwargs: Any) -> URLPattern:
        guarded = allow(*roles)(partial(view, resource=resource, **kwargs))
        return path(f"{resource.slug}/{url}", guarded, name=f"{resource.slug}-{name}")

    yield route("", "list", resource.readers, lists.list_page)
    yield route("<int:pk>/", "detail", resource.readers, reading.detail_page)
    yield route("<int:pk>/history/", "history", resource.readers, reading.history_page)
    if resource.form and resource.adders:
        yield route("add/", "add", resource.adders, writing.edit_page)
    if resource.form and resource.writers:
        yield route("<int:pk>/edit/", "edit", resource.writers, writing.edit_page)
    for action in resource.all_actions:
        url = f"{action.name}/" if action.on_list else f"<int:pk>/{action.name}/"
        yield route(url, action.name, action.roles, writing.action_page, action=action)
        if action.bulk:
            yield route(
                f"bulk/{action.name}/", f"{action.name}-bulk", action.roles, writing.bulk_page, action=action
            )


urlpatterns = [
    path("jobs/", common.jobs, name="jobs"),
    path("jobs/<int:pk>/", common.job, name="job"),
    path("notices/", common.notices, name="notices"),
    path("attachments/<int:pk>/", common.attachment, name="attachment"),
    path("attachments/<int:pk>/thumbnail/", photos.thumbnail, name="attachment-thumbnail"),
    path("suggest/<str:label>/", common.suggest, name="suggest"),
    path("suggest/<str:label>/<slug:kind>/", common.suggest, name="suggest-kind"),
    *(route for resource in resources().values() for route in page_routes(resource)),
]

api_patterns = [
    path("jobs/", api.JobsView.as_view(), name="api-jobs"),
    path("jobs/<int:pk>/", api.JobView.as_view(), name="api-job"),
    path("today/", api.TodayView.as_view(), name="api-home"),
    path("search/", api.SearchView.as_view(), name="api-search"),
    path("notices/", api.NoticesView.as_view(), name="api-notices"),
    path("notices/read/", api.NoticesReadView.as_view(), name="api-notices-read"),
    path("attachments/", api.AttachmentsView.as_view(), name="api-attachments"),
    path("attachments/<int:pk>/", api.AttachmentView.as_view(), name="api-attachment"),
    path("evidence/<int:pk>/inputs/", api.InputsView.as_view(), name="api-evidence-inputs"),
    path("signatures/", api.SignaturesView.as_view(), name="api-signatures"),
    *(route for resource in resources().values() for route in api_routes(resource)),
]
