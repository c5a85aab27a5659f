"""Comments on records, and saved filters on every list."""

from collections.abc import Iterator
from urllib.parse import urlencode

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict
from django.template.loader import render_to_string

from hazards.models import Comment, SavedFilter
from records.django_internals.relations import pointing_at
from records.django_internals.subqueries import given_id, prepared_list
from records.errors import Forbidden, Refused
from records.framework import extensions, listing
from records.framework.forms import Form, RecordForm
from records.framework.resource import Action, Resource, Value, register, resources, resources_for
from records.history.acts import Act
from records.models import Record, about, model_of
from records.roles import STAFF
from records.signed_in import SignedInRequest


class CommentForm(Form):
    text = forms.CharField(label="Comment", max_length=5000, widget=forms.Textarea({"rows": 4}))


def comment(act: Act, record: Record, text: str) -> None:
    """It is kept beside the record, so it neither makes a new version nor reopens a decision."""
    if act.user is None:
        raise Forbidden("A comment needs an author.")
    Comment.objects.create(author=act.user, text=text, **about(record))


def comments_on(record: Record) -> QuerySet[Comment]:
    return Comment.objects.filter(**about(record))


COMMENT = Action(
    name="comment", label="Comment", run=comment, roles=STAFF, form=CommentForm, needs_version=False
)


def discuss(model: type[Record]) -> None:
    """Show a model's comments on its page. Its resource lists the action `COMMENT`."""

    @extensions.panel(model, "Comments", order=90)
    def panel(request: SignedInRequest, record: Record) -> str | None:
        if not (found := pointing_at(Comment, record, "author")):
            return None
        return render_to_string("hazards/comments.html", {"comments": found, "zone": record.zone})


def address(remark: Comment) -> str:
    return f"{resources_for(model_of(remark.about_table))[0].slug}/{remark.about_id}"


class CommentFilters(listing.Filters):
    on = django_filters.CharFilter(label="On, such as hazards/12", method="on_record")

    class Meta:
        model = Comment
        fields: list[str] = []

    def on_record(self, rows: QuerySet[Comment], name: str, text: str) -> QuerySet[Comment]:
        slug, _, pk = text.partition("/")
        if slug not in resources() or not (pk.isascii() and pk.isdecimal() and len(pk) < 19):
            raise Refused("Name the record as in its address, such as hazards/12.", field="on")
        return rows.filter(about_table=resources()[slug].model._meta.db_table, about_id=pk)


register(
    Resource(
        model=Comment,
        slug="comments",
        columns=["text", "on", "author", "at"],
        values=[Value("on", "On", get=address)],
        filters=CommentFilters,
        search=["text"],
    )
)


class SavedFilterForm(RecordForm):
    class Meta:
        model = SavedFilter
        fields = ["name", "shared", "listing", "query"]


def save_filter(act: Act, form: RecordForm) -> SavedFilter:
    """The filter is tried first, so that a saved one always opens."""
    saved, resource = form.instance, resources().get(form.instance.listing)
    if resource is None or form.user is None or not form.user.holds(*resource.readers):
        raise Refused("There is no such list. Name it as in its address, such as hazards.", field="listing")
    query = QueryDict(saved.query.removeprefix("?"))
    if unknown := sorted(query.keys() - _parameters(resource)):
        raise Refused(f"The list has no filter “{unknown[0]}”.", field="query")
    try:
        listing.narrow(resource, form.user, query)
    except Refused as error:
        raise Refused(str(error), field="query") from error
    saved.user, saved.query = form.user, query.urlencode()
    return form.save()


def _parameters(resource: Resource) -> set[str]:
    return {*listing.filters_of(resource).base_filters, "q", "order", "retired"}


def _opens(saved: SavedFilter) -> str:
    return f"{resources()[saved.listing].url()}?{saved.query}"


FILTERS = register(
    Resource(
        model=SavedFilter,
        slug="filters",
        title="My saved filters",
        section="Settings",
        empty="None yet. Filter any list, then choose “Save this filter”.",
        columns=["name", "listing", "query", "shared"],
        values=[Value("opens", "Opens", get=_opens)],
        readers=STAFF,
        visible=lambda user: Q(user=user),
        writers=STAFF,
        form=SavedFilterForm,
        save=save_filter,
    )
)


def _offered_to_user(slug: str) -> QuerySet[SavedFilter]:
    return SavedFilter.objects.filter(Q(user=given_id()) | Q(shared=True), listing=slug)


@extensions.buttons
def filter_buttons(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    if isinstance(record, SavedFilter):
        yield extensions.Link("Open the list", _opens(record))
    if record is not None:
        return
    offered = prepared_list(_offered_to_user, [request.user.pk], resource.slug)
    yield from (extensions.Link(f"Show: {saved}", _opens(saved)) for saved in offered)
    known = _parameters(resource)
    asked = {name: value for name, value in request.GET.items() if value and name in known}
    if asked and request.user.holds(*STAFF):
        prefilled = urlencode({"listing": resource.slug, "query": urlencode(asked)})
        yield extensions.Link("Save this filter", f"{FILTERS.url('add')}?{prefilled}")
