"""Export then import, on random rows and on the demo."""

import io
import json
import random
from datetime import UTC, datetime, timedelta

import pytest

from assets.models import Slot
from compliance.models import Requirement
from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import all_kinds, kind_named
from records.history.acts import catch_up
from records.models import Change
from tabular import TableError, Text, read_table, write_table
from tests.assets import make
from tests.tabular.forms import CLEAN, FORMS

FORMATS = ["csv", "xlsx", "json"]
AWKWARD = [
    "=1+1",
    "+1",
    "-A",
    "@x",
    "'=",
    "007",
    "236.110",
    "1E5",
    "a;b",
    'a,"b"',
    "a\\",
    "é北",
    "#N/A",
    "1/2/25",
]


def random_tables(chance):
    """Rows for each kind, in an order in which each finds the records that it names."""

    def text():
        return chance.choice(["", *AWKWARD, "two\nlines", "two\r\nlines", "a\tb"])

    def codes(ending):
        return [code + ending for code in chance.sample(AWKWARD, 5)]

    def number(most):
        return round(chance.uniform(1, most), chance.choice([0, 3, 16]))

    def moment(year=2020):
        # The second start is half an hour before the clocks go back in the lines' zone.
        start = chance.choice([datetime(year, 1, 1, 6, tzinfo=UTC), datetime(year, 11, 1, 6, 30, tzinfo=UTC)])
        return start + timedelta(seconds=chance.choice([0, 3600, chance.uniform(0, 10**6)]))

    def each(key, names, **fields):
        return [{key: name} | {field: pick() for field, pick in fields.items()} for name in names]

    def one_of(choices):
        return lambda: chance.choice(list(choices))

    def up_to(most):
        return lambda: number(most)

    circuits, fleets, blocks = codes(""), codes(" fleet"), codes("")
    period = {"installed": lambda: chance.choice([None, moment()]), "removed": lambda: moment(2021)}
    return {
        "locations": each("location", codes(""), name=text),
        "circuits": [
            {
                "circuit": code,
                "location": text(),
                "length_ft": number(5000),
                "left": sorted(circuits[:n]),
                "note": text(),
            }
            for n, code in enumerate(circuits)
        ],
        "fleets": each("fleet", fleets, note=text),
        "cars": each("car", codes(" car"), fleet=one_of(fleets), external_id=text),
        "wayside": each("asset", codes(" relay"), kind=one_of(["relay", "timer"]), name=text),
        "installations": each(
            "circuit",
            circuits,
            slot=one_of(Slot.values),
            manufacturer=one_of(["=Maker", ""]),
            model=text,
            **period,
        ),
        "settings": each(
            "asset", circuits, setting=one_of(["mode"]), value=one_of(AWKWARD), **{"from": moment}
        ),
        "modifications": each("asset", circuits, title=one_of(AWKWARD), made=moment, note=text),
        "specifications": each("asset", circuits, setting=one_of(["delay_s"]), value=up_to(60)),
        "blocks": each(
            "block",
            blocks,
            train=text,
            grade_pct=lambda: -number(9),
            authorized_mph=up_to(80),
            length_ft=up_to(5000),
        ),
        "curves": each(
            "curve", codes(""), degrees=up_to(9), elevation_in=up_to(5), cant_deficiency_in=up_to(5)
        ),
        "cab-codes": each("code_ppm", [75, 120.5, 306.43], aspect=text, passenger_mph=up_to(80)),
        "tests": each(
            "asset",
            circuits,
            procedure=one_of(["TC-ADJUST", "TC-QUARTERLY"]),
            performed=moment,
            tester=text,
            receiver_v=one_of([None, 4.125]),
            shunt_mid=one_of(["pass", "fail"]),
            note=text,
        ),
        "hazards": each(
            "hazard",
            codes(""),
            title=one_of(AWKWARD),
            severity=one_of("1234"),
            assets=lambda: [chance.choice(circuits)],
            description=text,
        ),
        "coverage": each(
            "requirement",
            [r.code for r in Requirement.objects.all()],
            system=one_of(["=ATC"]),
            claim=one_of(["met", "not met"]),
            means=text,
        ),
    }


def as_json(rows):
    out = io.BytesIO()
    write_table(out, list(rows[0]), rows, "json")
    return out.getvalue()


def gist(content, names):
    """The rows in a fixed order, with every time in UTC and every empty value alike."""

    def plain(name, value):
        if value and name in ("installed", "removed", "from", "made", "performed"):
            when = datetime.fromisoformat(value)
            return (
                (when if when.tzinfo else when.replace(tzinfo=make.line().zone)).astimezone(UTC).isoformat()
            )
        return repr(float(value)) if type(value) is int else repr(value or None)

    return sorted([plain(name, row[name]) for name in names] for row in json.loads(content))


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_random_rows_survive_export_and_import_into_another_line(builtin, seed, format):
    first, second = make.line("ONE"), make.line("TWO")
    for name, rows in random_tables(random.Random(f"{seed} {format}")).items():
        kind, fields = kind_named(name), list(rows[0])
        import_file(kind, as_json(rows), line=first)
        import_file(kind, export_file(kind, format, line=first), line=second)
        assert gist(export_file(kind, "json", line=second), fields) == gist(as_json(rows), fields), name


def test_importing_any_export_of_the_demo_changes_nothing(db, demo_database):
    catch_up()
    changes = Change.objects.count()
    for kind in all_kinds().values():
        for format in FORMATS if kind.apply else ["csv"]:
            content = export_file(kind, format)
            if kind.apply:
                report = import_file(kind, content, name=f"{kind.name}.{format}")
                assert (report.added, report.changed, Change.objects.count()) == ([], [], changes), kind.name
            else:
                assert read_table(content, [Text(name) for name in kind.derived]).has(kind.derived[0])


def test_each_form_of_a_file_gives_the_same_records_as_the_clean_one(db):
    def records(content, code):
        import_file(kind_named("circuits"), content, line=make.line(code))
        return export_file(kind_named("circuits"), line=make.line(code)).decode()

    clean = records(CLEAN.encode(), "CLEAN")
    assert "236.110,Café Room,1,1180.5,007,E1-021" in clean
    for number, (form, content) in enumerate(FORMS.items()):
        assert records(content, f"L{number}") == clean, form


def test_one_bad_row_leaves_no_circuit_location_or_link(db):
    line, changes = make.line(), Change.objects.count()
    with pytest.raises(TableError, match="row 5"):
        import_file(kind_named("circuits"), (CLEAN + "E1-030,New Room,1,-5,,\n").encode(), line=line)
    assert Change.objects.count() == changes


def test_an_empty_claim_does_not_withdraw_one_on_record(builtin):
    line, header = make.line(), "system,requirement,claim\nATC,236.1005(a)(5),"
    import_file(kind_named("coverage"), f"{header}met\n".encode(), line=line)
    with pytest.raises(TableError, match="A claim is on record"):
        import_file(kind_named("coverage"), f"{header}\n".encode(), line=line)
    rows = json.loads(export_file(kind_named("coverage"), "json"))
    statuses = [row["status"] for row in rows if row["requirement"].startswith("236.1005(a)")]
    assert (statuses.count("claimed"), statuses.count("not_assessed")) == (1, 11)
