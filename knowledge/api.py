"""The API of search and of exposure, and what the pages' script asks for."""

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from knowledge.exposure.screening import screen, screen_all
from knowledge.library.considering import hazards_by_mode
from knowledge.models import Term
from knowledge.pages import ExposureChoice
from knowledge.search.duplicates import similar_hazards
from knowledge.search.ranking import Hit, search
from records.errors import Refused
from records.models import User
from records.pages.access import looking

WORDS = OpenApiParameter("q", required=True, description="A code, a chain marker, or a question.")


class HitSerializer(serializers.Serializer[Hit]):
    kind = serializers.CharField()
    title = serializers.CharField()
    url = serializers.CharField()
    extract = serializers.CharField(source="plain_extract")


class LeadSerializer(serializers.Serializer[object]):
    asset = serializers.CharField(source="subject")
    url = serializers.CharField(source="subject.get_absolute_url")
    reason = serializers.CharField()


class ExposureSerializer(serializers.Serializer[object]):
    failure_mode = serializers.CharField()
    hazards = serializers.ListField(child=serializers.IntegerField(), help_text="Those that address it.")
    exposed = LeadSerializer(many=True)
    not_judged = LeadSerializer(many=True)


class NamesSerializer(serializers.Serializer[object]):
    names = serializers.ListField(child=serializers.CharField())
    meaning = serializers.CharField()


def _asked(request: Request) -> tuple[str, User]:
    if not (words := request.GET.get("q", "").replace("\x00", " ").strip()):
        raise Refused("Give the words to look for.", field="q")
    assert isinstance(request.user, User)
    return words, request.user


class SearchView(APIView):
    @extend_schema(operation_id="search-ranked", parameters=[WORDS], responses=HitSerializer(many=True))
    def get(self, request: Request) -> Response:
        """What the site's search finds, best first."""
        return Response([HitSerializer(hit).data for hit in search(*_asked(request))])


class SimilarHazardsView(APIView):
    @extend_schema(operation_id="similar-hazards", parameters=[WORDS], responses=HitSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Hazards that a report in these words may repeat."""
        hits = [
            Hit(hazard, hazard, "hazard", hazard.line.code) for hazard in similar_hazards(*_asked(request))
        ]
        return Response([HitSerializer(hit).data for hit in hits])


class ExposureView(APIView):
    @extend_schema(
        operation_id="exposure",
        parameters=[OpenApiParameter("line"), OpenApiParameter("mode"), OpenApiParameter("as_of")],
        responses=ExposureSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """For each failure mode, the assets of a line that may be exposed, and what could not be judged."""
        with looking(request.GET):
            line, mode = ExposureChoice(request.GET).chosen()
            if line is None:
                raise Refused("Name the line.", field="line")
            hazards = hazards_by_mode(line)
            answers = [
                {
                    "failure_mode": each.code,
                    "hazards": [hazard.pk for hazard in hazards.get(each.code, [])],
                    "exposed": [lead for lead in leads if lead.exposed],
                    "not_judged": [lead for lead in leads if not lead.exposed],
                }
                for each, leads in ([(mode, screen(mode, line))] if mode else screen_all(line))
            ]
            return Response(ExposureSerializer(answers, many=True).data)


class NamesView(APIView):
    @extend_schema(operation_id="glossary-names", responses=NamesSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The whole glossary at once, as pages use it."""
        answer = Response(NamesSerializer(Term.objects.all(), many=True).data)
        answer["Cache-Control"] = "private, max-age=600"
        return answer
