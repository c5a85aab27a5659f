"""My work, the crew's week, reporting trouble, and who is told of an alert."""

import re
from datetime import timedelta
from uuid import uuid4

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string

from assets.conditions import condition_of
from assets.models import Asset, Line
from maintenance.entry.recording import TESTERS
from maintenance.models import Crew
from records import clock
from records.errors import Invalid, Refused
from records.framework.viewers import recall_for
from records.history.acts import acting
from records.models import User
from records.remembering import reading
from records.signed_in import SignedInRequest
from work.alerts.chain import Chains
from work.forms import NightForm, WeekForm
from work.models import ChainStep, Symptom, WorkOrder
from work.models.alerts import Topic
from work.models.orders import open_orders
from work.week import planning
from work.week.crews import own_crews, people_by_crew, supervises
from work.week.my_work import my_work
from work.week.progress import end_of_night


def _jobs(request: SignedInRequest) -> str:
    return render_to_string("work/jobs.html", {"tasks": my_work(request.user)})


@reading()
def my_work_page(request: SignedInRequest) -> HttpResponse:
    context = {
        "jobs": recall_for(request, _jobs, _jobs),
        "crews": own_crews(request.user),
        "tester": request.user.holds(*TESTERS),
    }
    return render(request, "work/my_work.html", context)


def symptoms_of(asset: Asset) -> QuerySet[Symptom]:
    return Symptom.objects.filter(Q(asset_kind="") | Q(asset_kind=asset.kind))


@reading()
def trouble_page(request: SignedInRequest, pk: int) -> HttpResponse:
    """Each symptom is a button that sends the report."""
    asset = get_object_or_404(Asset.objects.select_related("line"), pk=pk)
    context = {
        "asset": asset,
        "condition": condition_of(asset),
        "orders": open_orders().filter(asset=asset),
        "symptoms": symptoms_of(asset),
        "key": uuid4(),
    }
    return render(request, "work/trouble.html", context)


def week_asked(user: User, query: QueryDict) -> planning.Week | None:
    """By default this week, of the user's own crew."""
    form = WeekForm(query, user=user)
    if not form.is_valid():
        raise Invalid(form)
    crew = form.cleaned_data["crew"] or own_crews(user).first() or Crew.objects.first()
    return crew and planning.Week.of(crew, form.cleaned_data["week"] or clock.today())


@reading()
def week_page(request: SignedInRequest) -> HttpResponse:
    week = week_asked(request.user, request.GET)
    if week is None:
        return render(request, "work/week.html")
    refusal = None
    if request.method == "POST" and supervises(request.user, week.crew):
        try:
            _plan(request, week)
            return redirect(request.get_full_path())
        except Refused as error:
            refusal = error
    elif request.method == "POST":
        refusal = Refused(planning.why_not_planner(request.user, week.crew) or "")
    return render(
        request, "work/week.html", _week(request, week) | {"refusal": refusal}, status=400 if refusal else 200
    )


def _plan(request: SignedInRequest, week: planning.Week) -> None:
    form = NightForm(request.POST, user=request.user)
    if not form.is_valid():
        raise Invalid(form)
    ticked = [re.fullmatch(r"([0-9]{1,18}) ?(.*)", each) for each in request.POST.getlist("job")]
    jobs = [(int(match[1]), match[2]) for match in ticked if match]
    with acting(request.user, "Planned") as act:
        assets = Asset.objects.select_related("line").in_bulk([pk for pk, procedure in jobs if procedure])
        orders = WorkOrder.objects.filter(pk__in=[pk for pk, procedure in jobs if not procedure])
        tests = [(assets[pk], procedure) for pk, procedure in jobs if procedure and pk in assets]
        person, night = form.cleaned_data["person"], form.cleaned_data["night"]
        made = planning.plan(
            act, week.crew, person, night, tests, list(orders.select_related("line", "asset"))
        )
    messages.success(request, " ".join([f"Jobs planned for {person} on {night}: {len(made)}.", *act.notes]))


def _week(request: SignedInRequest, week: planning.Week) -> dict[str, object]:
    conditions, room = week.conditions(), week.crew.locations.first()
    zone = (room or week.crew).zone
    nights = [
        (night, [(each, conditions.get(each.asset_id or 0)) for each in week.bookings if each.night == night])
        for night in week.nights
    ]
    return {
        "week": week,
        "nights": nights,
        "orders": [
            (each, conditions.get(each.asset_id or 0)) for each in week.unplanned_orders[: planning.OFFERED]
        ],
        "tests": [(row, conditions[row.asset.pk]) for row in week.unplanned_tests],
        "people": people_by_crew()[week.crew.pk],
        "ahead": [night for night in week.nights if end_of_night(night, zone) > clock.now()],
        "may": supervises(request.user, week.crew),
        "crews": Crew.objects.all(),
        "earlier": week.monday - timedelta(7),
        "later": week.monday + timedelta(7),
    }


def chain_page(request: SignedInRequest) -> HttpResponse:
    chains = Chains()
    own = Line.objects.filter(pk__in=ChainStep.objects.values("line"))
    tables = [
        (line, topic.label, [(step, chains.people(step)) for step in chains.steps(line and line.pk, topic)])
        for line in (None, *own)
        for topic in Topic
    ]
    return render(request, "work/chain.html", {"tables": tables})
