import json

from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from railcase.demo import reporting
from records.models import Change
from records.roles import Role
from tests.assets import make


def test_importing_an_export_changes_nothing(person):
    line = make.line("DEMO")
    make.asset("crossing", "XG-1", line=line)
    make.asset("signal", "S-1", line=line), make.asset("signal", "S-2", line=line)
    reporting.load({role: person(role) for role in Role})
    changes = Change.objects.count()
    for name in ("occurrences", "malfunctions", "duties", "software", "software-readings"):
        for format in ("csv", "xlsx"):
            kind = kind_named(name)
            report = import_file(kind, export_file(kind, format), name=f"{name}.{format}")
            assert report.unchanged and not (report.added or report.changed), name
    assert Change.objects.count() == changes
    software = json.loads(export_file(kind_named("software"), "json"))
    assert [(each["asset"], each["status"]) for each in software] == [("S-1", "matches"), ("S-2", "differs")]
