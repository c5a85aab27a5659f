"""The API of indicators."""

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from compliance.indicators.asking import Question
from compliance.indicators.definitions import INDICATORS
from records.pages.access import looking

ASKED = [
    OpenApiParameter("line", description="Without it, all lines together."),
    OpenApiParameter("by", enum=["month", "quarter"]),
    OpenApiParameter("period", description="The last period, such as 2026-03 or 2026 Q1."),
    OpenApiParameter("as_of"),
]


class FigureSerializer(serializers.Serializer[object]):
    period = serializers.CharField()
    value = serializers.FloatField(
        source="rounded", allow_null=True, help_text="Null where there is no data."
    )
    target = serializers.FloatField(allow_null=True)
    status = serializers.CharField(help_text="on_target, off_target, unproven, no_target or no_data.")
    running = serializers.BooleanField(source="is_running")
    working = serializers.CharField(allow_blank=True)
    url = serializers.CharField(help_text="The page of its rows.")


class IndicatorSerializer(serializers.Serializer[object]):
    indicator = serializers.CharField(source="indicator.name")
    title = serializers.CharField(source="indicator.label")
    definition = serializers.CharField(source="indicator.definition")
    higher_is_better = serializers.BooleanField(source="indicator.higher_is_better")
    trend = serializers.CharField(allow_blank=True, help_text="better, worse, steady, or blank.")
    figures = FigureSerializer(many=True)


class CountedRowSerializer(serializers.Serializer[object]):
    title = serializers.CharField(source="label")
    url = serializers.CharField()
    line = serializers.CharField()
    note = serializers.CharField()


class CountedRowsSerializer(serializers.Serializer[object]):
    figure = FigureSerializer()
    rows = CountedRowSerializer(many=True)
    more = serializers.BooleanField(help_text="Whether the next page has rows.")


class IndicatorsView(APIView):
    @extend_schema(operation_id="indicators", parameters=ASKED, responses=IndicatorSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Each safety indicator for 12 months or 8 quarters, with its targets."""
        with looking(request.GET):
            return Response(IndicatorSerializer(Question(request.GET).answer(), many=True).data)


class RowsView(APIView):
    @extend_schema(
        operation_id="indicator-rows",
        parameters=[
            *ASKED,
            OpenApiParameter("indicator", location="path", enum=list(INDICATORS)),
            OpenApiParameter("page", int),
        ],
        responses=CountedRowsSerializer,
    )
    def get(self, request: Request, indicator: str) -> Response:
        """The records behind one indicator in one period."""
        with looking(request.GET):
            question = Question(request.GET)
            (series,) = question.answer(indicator, count=1)
            rows, more = question.page_of(series.latest)
            return Response(CountedRowsSerializer({"figure": series.latest, "rows": rows, "more": more}).data)
