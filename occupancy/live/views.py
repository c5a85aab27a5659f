"""The stream's endpoint, and the page and API of a line's present state."""

from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from assets.models import Line
from occupancy import diagrams
from occupancy.live.present import OCCUPIED, CircuitState, LoggerState, Present, present
from occupancy.live.receiving import Receipt, receive
from occupancy.models import Event, Feed, Logger
from occupancy.storage import UPLOADERS
from records.errors import Invalid, Refused
from records.framework.forms import Form, RecordField
from records.history.acts import Act, catch_up
from records.models import User
from records.pages.access import SignedInRequest
from records.roles import EVERYONE
from tabular.errors import shortened


class LineForm(Form):
    line = RecordField(Line.objects.all(), required=False)

    def chosen(self) -> Line | None:
        """By default, the line that was heard from last."""
        if not self.is_valid():
            raise Invalid(self)
        latest = Feed.objects.filter(logger__line__retired=False).order_by("-heard_at").first()
        return self.cleaned_data["line"] or (latest.logger.line if latest else None)


def live_page(request: SignedInRequest) -> HttpResponse:
    form = LineForm(request.GET, user=request.user)
    context: dict[str, object] = {"form": form}
    if line := form.chosen():
        catch_up()
        now, asked = present(line), request.GET.get("sheet", "")
        sheet = int(asked) if asked.isdecimal() and len(asked) < 6 else 1
        occupied = sum(each.state == OCCUPIED for each in now.circuits)
        in_doubt = sum(each.in_doubt for each in now.circuits)
        context |= {
            "now": now,
            "occupied": occupied,
            "in_doubt": in_doubt,
            "sheets": diagrams.live(now, sheet),
        }
    return render(request, "occupancy/live.html", context)


class StateChangeSerializer(serializers.Serializer[dict[str, str]]):
    time = serializers.CharField(help_text="ISO 8601. With no offset, it is in the logger's time zone.")
    circuit = serializers.CharField()
    state = serializers.CharField(help_text="occupied or vacant, or the logger's own words.")


class StreamBatchSerializer(serializers.Serializer[dict[str, object]]):
    line = serializers.CharField()
    logger = serializers.CharField()
    rows = StateChangeSerializer(many=True, required=False)
    through = serializers.CharField(required=False, help_text="No row up to this time is still to come.")
    since = serializers.CharField(
        required=False, help_text="Given after an outage: when it began to record again."
    )

    def validate(self, attrs: dict[str, object]) -> dict[str, object]:
        """With `rows` misspelled, a batch would say that nothing had changed."""
        if strange := sorted(set(self.initial_data) - set(self.fields)):
            names = ", ".join(self.fields)
            raise Refused(f'A batch has no field "{shortened(strange[0], 40)}". Its fields are {names}.')
        return attrs


class RaisedSerializer(serializers.Serializer[Event]):
    id = serializers.IntegerField()
    kind = serializers.CharField()
    circuit = serializers.CharField(source="circuit.code")
    start = serializers.DateTimeField()
    end = serializers.DateTimeField(allow_null=True)
    confidence = serializers.CharField()
    reason = serializers.CharField()


class ReceiptSerializer(serializers.Serializer[Receipt]):
    stored = serializers.IntegerField(help_text="The rows that had not come before.")
    reported_to = serializers.DateTimeField()
    unknown = serializers.ListField(
        child=serializers.CharField(), help_text="Names whose rows were not kept."
    )
    events = RaisedSerializer(
        many=True, help_text="Those that the batch raised or changed, even just their replay."
    )


class LoggerStateSerializer(serializers.Serializer[LoggerState]):
    id = serializers.IntegerField()
    logger = serializers.CharField()
    status = serializers.CharField(help_text="reporting or silent.")
    reported_to = serializers.DateTimeField()
    heard_at = serializers.DateTimeField()
    circuits = serializers.IntegerField()


class CircuitStateSerializer(serializers.Serializer[CircuitState]):
    id = serializers.IntegerField()
    circuit = serializers.CharField()
    state = serializers.CharField(help_text="occupied, vacant or unknown.")
    since = serializers.DateTimeField(allow_null=True)
    finding = serializers.CharField(help_text="los or nrb, where such a finding is open.")
    in_doubt = serializers.BooleanField(help_text="A doubtful LOS or NRB event on it waits for review.")


class PresentSerializer(serializers.Serializer[Present]):
    line = serializers.CharField(source="line.code")
    loggers = LoggerStateSerializer(many=True)
    circuits = CircuitStateSerializer(many=True)
    lost = RaisedSerializer(many=True, help_text="Trains that have not been seen again.")
    maybe_lost = RaisedSerializer(many=True, help_text="The same, of low confidence and not yet reviewed.")


@extend_schema(
    operation_id="occupancy-stream-post", request=StreamBatchSerializer, responses=ReceiptSerializer
)
@api_view(["POST"])
def stream_api(request: Request) -> Response:
    user = _user(request)
    Act(user, "").require(*UPLOADERS)
    given = StreamBatchSerializer(data=request.data)
    given.is_valid(raise_exception=True)
    batch = given.validated_data
    loggers = Logger.objects.filter(line__code=batch["line"], line__retired=False).select_related("line")
    logger = loggers.filter(code=batch["logger"]).first()
    if logger is None and not Line.objects.filter(code=batch["line"]).exists():
        raise Refused(f"There is no line {batch['line']}.", field="line")
    if logger is None:
        raise Refused(f"Line {batch['line']} has no logger {batch['logger']}. Add it first.", field="logger")
    receipt = receive(user, logger, batch.get("rows", []), batch.get("through", ""), batch.get("since", ""))
    return Response(ReceiptSerializer(receipt).data)


@extend_schema(
    operation_id="live-state-get", responses=PresentSerializer, parameters=[OpenApiParameter("line")]
)
@api_view(["GET"])
def live_api(request: Request) -> Response:
    user = _user(request)
    Act(user, "").require(*EVERYONE)
    line = LineForm(request.GET, user=user).chosen()
    if line is None:
        raise Refused("No logger has streamed yet. Name a line.", field="line")
    catch_up()
    return Response(PresentSerializer(present(line)).data)


def _user(request: Request) -> User:
    assert isinstance(request.user, User)
    return request.user
