"""The page and API of every check: its four terms, and the limits that it uses."""

from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from assets.limits import Limit, limits
from assets.models import Line
from hazards.findings import Rule, rules
from hazards.terms import terms_of
from records.evidence.terms import Severity
from records.pages.access import allow
from records.roles import EVERYONE, Role
from records.signed_in import SignedInRequest


class InForce(NamedTuple):
    """A limit's value for the agency, and for each line that has its own."""

    limit: Limit
    value: float
    on_lines: dict[str, float]


def _ranked() -> list[Rule]:
    return sorted(rules().values(), key=lambda rule: (Severity.values.index(rule.severity), rule.label))


def _in_force() -> dict[str, InForce]:
    lines = dict(Line.objects.values_list("pk", "code"))
    found = {}
    for limit in sorted(limits().values(), key=lambda each: each.label):
        values = limit.on_each([None, *lines])
        own = {code: values[pk] for pk, code in lines.items() if values[pk] != values[None]}
        found[limit.name] = InForce(limit, values[None], own)
    return found


@allow(*EVERYONE)
def checks_page(request: SignedInRequest) -> HttpResponse:
    context = {
        "checks": [(rule, terms_of(rule)) for rule in _ranked()],
        "limits": _in_force().values(),
        "may_propose": request.user.holds(Role.ENGINEER, Role.SAFETY),
    }
    return render(request, "hazards/checks.html", context)


class LimitInForceSerializer(serializers.Serializer[InForce]):
    name = serializers.CharField(source="limit.name")
    title = serializers.CharField(source="limit.label")
    unit = serializers.CharField(source="limit.unit")
    default = serializers.FloatField(source="limit.default")
    reason = serializers.CharField(source="limit.reason")
    value = serializers.FloatField()
    on_lines = serializers.DictField(child=serializers.FloatField())


class CheckSerializer(serializers.Serializer[Rule]):
    rule = serializers.CharField(source="name")
    title = serializers.CharField(source="label")
    version = serializers.IntegerField()
    severity = serializers.CharField()
    category = serializers.CharField(allow_blank=True)
    covers = serializers.CharField(source="terms.covers", allow_null=True)
    enough = serializers.CharField(source="terms.enough", allow_null=True)
    lasts = serializers.CharField(source="terms.lasts", allow_null=True)
    contradicted_by = serializers.CharField(source="terms.contradicted_by", allow_null=True)
    limits = serializers.SerializerMethodField()

    def get_limits(self, rule: Rule) -> list[str]:
        return [limit.name for limit in rule.limits]


class ChecksSerializer(serializers.Serializer[dict[str, object]]):
    checks = CheckSerializer(many=True)
    limits = LimitInForceSerializer(many=True)


@extend_schema(
    summary="Every check with its terms, and every limit", responses=ChecksSerializer, tags=["findings"]
)
@api_view()
def checks_api(request: Request) -> Response:
    return Response(ChecksSerializer({"checks": _ranked(), "limits": _in_force().values()}).data)
