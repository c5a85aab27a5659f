import gzip
import json
import os
import platform
import random
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from io import StringIO
from pathlib import Path
from zoneinfo import ZoneInfo

import duckdb
import pytest
from django.core.management import CommandError, call_command

from occupancy.logs import judging, plain, reading, sources
from tests.occupancy.make import NETWORK, START, rows, text, train

SAMPLES = Path(__file__).parents[2] / "fixtures/cases/samples"
LOST = train(D=[(60, 70.25), (75, 86)])
EVENT = ["los", "D", "2026-01-05T08:01:10.250000", "2026-01-05T08:01:15", "high"]
NEW_YORK = ZoneInfo("America/New_York")


@pytest.fixture
def calc(tmp_path):
    def run(content, *options, network=NETWORK):
        log, circuits, out, err = tmp_path / "it's [1].log", tmp_path / "net.csv", StringIO(), StringIO()
        log.write_bytes(content if isinstance(content, bytes) else content.encode())
        circuits.write_text(network)
        arguments = [str(log), "--network", str(circuits), "--format", "json", *options]
        call_command("calc", "occupancy", *arguments, stdout=out, stderr=err)
        run.warnings = err.getvalue()
        return [list(row.values())[:5] for row in json.loads(out.getvalue())]

    return run


@pytest.fixture(params=["general reader", "fast reader"])
def either_reader(request, monkeypatch):
    if request.param == "fast reader":
        monkeypatch.setattr(sources, "LARGE_BYTES", 0)


def test_the_sample_holds_one_loss_of_shunt(calc):
    events = calc((SAMPLES / "occupancy.csv").read_text(), network=(SAMPLES / "circuits.csv").read_text())
    assert events == [["los", "E1-021", "2026-01-05T08:00:28", "2026-01-05T08:00:33.500000", "high"]]
    assert "Not judged in full: E1-010, E1-033" in calc.warnings


def us_clock(moment):
    return f"{moment:%m/%d/%Y %I:%M:%S}:{moment.microsecond // 1000:03} {moment:%p}"


FORMS = {
    "gzip": (gzip.compress(text(LOST).encode()), []),
    "UTF-16 with semicolons": (("Relay log\n" + text(LOST)).replace(",", ";").encode("utf-16"), []),
    "mapped columns": (
        text(LOST, header="When,Item,Now"),
        ["--map=time=When", "--map=circuit=Item", "--map=state=Now"],
    ),
    "Up and Down": (text(LOST, words=("Up", "Down")), ["--occupied", "down"]),
    "one for vacant": (text(LOST, words="10"), ["--occupied", "0"]),
    "a header that gives the polarity": (text(LOST, words=("False", "True"), header="dt,track,occupied"), []),
    "words of its own": (text(LOST, words=("G", "R")), ["--occupied", "R", "--vacant", "G"]),
    "track relays among others": (
        text(LOST, words=("DN to UP", "UP to DN"), suffix=" TR") + f"{START},D HGE,FLASHING\n",
        [],
    ),
    "another suffix": (text(LOST, suffix="_TPR") + f"{START},D,occupied\n", ["--suffix", "TPR"]),
    "US dates, and milliseconds after a colon": (text(LOST, stamp=us_clock), ["--date-order", "mdy"]),
    "a date column": (text(LOST, header="date,time,circuit,state").replace(" ", ","), []),
    "two files joined": (text(LOST[:9]) + text(LOST[4:]), []),
    "intervals": (
        "circuit,start,end\n"
        + "".join(
            f"{name},{START + timedelta(seconds=on)},{START + timedelta(seconds=off) if off else ''}\n"
            for name, on, off in [
                ("B", 20, 46),
                ("C", 40, 66),
                ("C", 45, 50),
                ("D", 75, 86),
                ("D", 60, 70.25),
                ("E", 80, None),
            ]
        ),
        [],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_logs_are_read_as_loggers_write_them(calc, either_reader, form):
    content, options = FORMS[form]
    assert calc(content, *options) == [EVENT]


def test_parquet_keeps_its_types(calc, tmp_path):
    (tmp_path / "a.csv").write_text(text(LOST, words=("false", "true"), header="time,circuit,occupied"))
    duckdb.sql(f"COPY (FROM '{tmp_path}/a.csv') TO '{tmp_path}/a.parquet'")
    assert calc((tmp_path / "a.parquet").read_bytes()) == [EVENT]


@pytest.mark.parametrize(
    ("stamp", "options", "start"),
    [
        (str, ["--time-zone", "America/New_York"], "08:01:10.250000-05:00"),
        (lambda at: f"{at.isoformat()}-06:00", [], "08:01:10.250000-06:00"),
        (lambda at: f"{at.isoformat()}Z", ["--time-zone", "America/New_York"], "03:01:10.250000-05:00"),
        (lambda at: round(at.replace(tzinfo=UTC).timestamp() * 1000), [], "08:01:10.250000+00:00"),
    ],
)
def test_times_keep_their_zone(calc, either_reader, stamp, options, start):
    assert calc(text(LOST, stamp=stamp), *options)[0][2] == f"2026-01-05T{start}"


REFUSALS = {
    "no polarity": (text(LOST, words="01"), [], r'row 2, column state, value "1".*--occupied'),
    "no polarity for relays": (text(LOST, words=("Up", "Down")), [], "either state"),
    "the wrong polarity": (text(LOST + train(900), words="01"), ["--occupied", "0"], "wrong way round"),
    "an unknown state": (text(LOST).replace("B,vacant", "B,unknown"), [], r'row 6, .*"unknown"'),
    "an ambiguous date": (text(LOST, stamp=us_clock), [], "ambiguous"),
    "no such time": (text(LOST).replace("08:00:20", "08:00:61"), [], r"row 3, column time"),
    "no time of day": (text(LOST, stamp=datetime.date), [], "time of day"),
    "a missing column": (text(LOST, header="when,circuit,state"), [], "The column time is missing"),
    "another railway's log": (text(LOST, suffix="9"), [], "None of its names"),
    "no rows": ("time,circuit,state\n", [], "no rows"),
    "a broken archive": (gzip.compress(text(LOST).encode())[:-20], [], "cannot be unpacked"),
    "broken Parquet": (b"PAR1 and no more", [], "cannot be read"),
    "a backward interval": (f"circuit,start,end\nD,{START},2026-01-05 07:00\n", [], "row 2, column end"),
    "the hour that spring skips": (
        text(LOST, datetime(2026, 3, 8, 2, 10)),
        ["--time-zone", "America/New_York"],
        "skipped that hour",
    ),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_names_its_cause(calc, either_reader, case):
    content, options, cause = REFUSALS[case]
    with pytest.raises(CommandError, match=cause):
        calc(content, *options)


def test_a_quote_that_is_never_closed_in_a_long_log_is_named_with_its_row(calc, either_reader):
    lines = text([row for n in range(600) for row in train(300 * n)]).splitlines()
    lines[9] = f'"{lines[9]}'
    with pytest.raises(CommandError, match=r"row 10.*quote"):
        calc("\n".join(lines))


def test_unknown_circuits_are_listed(calc):
    assert calc(text(LOST + rows(Q7=[(0, 5)]))) == [EVENT]
    assert "Unknown circuits, which were not judged (1): Q7." in calc.warnings


LATER = START + timedelta(minutes=30)
# Each follows the rows from which the words were learned.
LAST_ROWS = {
    "a plain row": (f"{LATER},A,vacant", True),
    "another name": (f"{LATER},Q7,vacant", False),
    "a name in another case": (f"{LATER},a,vacant", False),
    "a third word": (f"{LATER},A,clear", False),
    "another form of time": (f"{LATER:%Y-%m-%d %H:%M},A,vacant", False),
    "an offset": (f"{LATER}+00:00,A,vacant", False),
}


@pytest.mark.parametrize("case", LAST_ROWS)
def test_only_a_log_that_is_plain_to_its_end_is_read_in_one_pass(calc, monkeypatch, case):
    (row, is_plain), read = LAST_ROWS[case], []

    def watched(*arguments):
        read.append(plain.read_plain(*arguments))
        return read[-1]

    arguments = f"{text(LOST)}{row}\n", "--time-zone", "UTC"
    expected = calc(*arguments), calc.warnings
    monkeypatch.setattr(sources, "LARGE_BYTES", 0)
    monkeypatch.setattr(plain, "FIRST_ROWS", len(LOST))
    monkeypatch.setattr(reading, "read_plain", watched)
    assert (calc(*arguments), calc.warnings) == expected and len(expected[0]) == 1
    assert [bool(each) for each in read] == [is_plain]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (f"{LATER},A,", "state is required"),
        (f"{LATER},,vacant", "circuit is required"),
        (",A,vacant", "time is"),
    ],
)
def test_a_blank_late_in_a_plain_log_is_refused(calc, either_reader, monkeypatch, row, cause):
    monkeypatch.setattr(plain, "FIRST_ROWS", len(LOST))
    with pytest.raises(CommandError, match=f"row {len(LOST) + 2}.*{cause}"):
        calc(f"{text(LOST)}{row}\n")


def autumn():
    """Trains run through the night on which 01:00 comes twice. One is lost in the second such hour."""
    log = [row for n in range(76) if n != 47 for row in train(190 * n)]
    log = sorted(log + [(at + 8950, name, state) for at, name, state in LOST])
    return text(
        log,
        datetime(2026, 11, 1, 4, tzinfo=UTC),
        stamp=lambda at: at.astimezone(NEW_YORK).replace(tzinfo=None),
    )


def test_the_repeated_hour_is_told_apart_by_the_order_of_the_rows(calc, either_reader):
    zoned, as_written = calc(autumn(), "--time-zone", "America/New_York"), calc(autumn())
    assert [row[:3] for row in zoned] == [["los", "D", "2026-11-01T01:30:20.250000-05:00"]]
    assert [row[:3] for row in as_written] == [["los", "D", "2026-11-01T01:30:20.250000"]]


@pytest.mark.parametrize("options", [[], ["--time-zone", "America/New_York"]])
def test_a_repeated_hour_that_was_sorted_is_not_judged(calc, either_reader, options):
    header, *lines = autumn().splitlines()
    assert calc("\n".join([header, *sorted(lines)]), *options) == []
    assert "The clocks repeated an hour" in calc.warnings


def test_windows_change_nothing(calc, either_reader, monkeypatch):
    log = [
        row
        for n in range(60)
        for row in train(600 * n - 72, **({"D": [(60, 70), (75, 86)]} if n % 6 == 0 else {}))
    ]
    log = [row for row in log if not (row[1] == "E" and 7220 < row[0] < 30000)]
    random.Random(1).shuffle(log)
    whole = calc(text(log))
    monkeypatch.setattr(judging, "WINDOW_ROWS", 1)
    assert calc(text(log)) == whole
    assert [row[:2] for row in whole].count(["arb", "E"]) == 1
    assert [row[:2] for row in whole].count(["los", "D"]) >= 4


def test_a_long_log_is_judged_by_other_processes_with_the_same_result(calc, tmp_path):
    log = [row for day in range(6) for row in train(86_400 * day, D=[(60, 70 + day / 10), (75, 86)])]
    alone = calc(text(log))
    # It has a process of its own, because one that has threads is not forked.
    script = """import os, sys
from occupancy.calculators import occupancy
from railcase.cli import main
occupancy.LONG_LOG_BYTES = 0
main()
print(os.times().children_user > 0, file=sys.stderr)"""
    arguments = ["calc", "occupancy", tmp_path / "it's [1].log", "--network", tmp_path / "net.csv"]
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments, "--format", "json"],
        capture_output=True,
        check=True,
        timeout=60,
    )
    assert [list(row.values())[:5] for row in json.loads(done.stdout)] == alone and len(alone) == 6
    assert done.stderr.endswith(b"True\n") == (sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1)


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="It is a habit of glibc.")
def test_a_judge_reuses_the_memory_that_it_frees():
    script = """import resource, numpy
from occupancy.logs.judges import keep_freed_memory
keep_freed_memory()
for _ in range(2):
    before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    arrays = [numpy.ones(2**17) for _ in range(20)]
    del arrays
print(resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before)"""
    assert int(subprocess.check_output([sys.executable, "-c", script], timeout=60)) < 100


def test_circuits_are_ranked_by_faults_for_each_thousand_passages(calc):
    log = LOST + [row for n in range(1, 4) for row in train(300 * n)]
    assert calc(text(log), "--report", "circuits")[:2] == [["D", 3, 1, 0, 0], ["A", 4, 0, 0, 0]]


def test_position_reports_are_compared(calc, tmp_path):
    (tmp_path / "at.csv").write_text(
        text([(728, "G", 0), (734, "G", 0)], words=["7"], header="time,circuit,train")
    )
    events = calc(text(train() + train(600, G=[]) + train(1200)), "--positions", str(tmp_path / "at.csv"))
    assert events == [["nrb", "G", "2026-01-05T08:12:08", "2026-01-05T08:12:14", "high"]]


def test_a_longer_log_puts_no_more_rows_in_memory_at_once(calc, monkeypatch):
    sizes = []

    class Counted(judging.Timeline):
        def __init__(self, rows, *rest):
            sizes.append(len(rows))
            super().__init__(rows, *rest)

    monkeypatch.setattr(judging, "Timeline", Counted)
    monkeypatch.setattr(judging, "WINDOW_ROWS", 200)
    largest = []
    for trains in (50, 500):
        assert calc(text([row for n in range(trains) for row in train(600 * n)])) == []
        largest.append(max(sizes))
    assert largest[0] == largest[1] < 50 * 14


SPANS = [("B", 20, 46), ("C", 40, 66), ("D", 60, 70.25), ("D", 75, 86), ("E", 80, None)]


@pytest.mark.parametrize(
    ("header", "open_end"),
    [
        ("Circuit,Start Date,Start Time,End Date,End Time", "9999-01-01,00:00:00"),
        ("Circuit,Start Date,Start Time,End Date,End Time", ","),
        ("circuit,start,end", "9999-12-31 23:59:59"),
    ],
)
def test_intervals_may_have_separate_dates_and_an_open_end(calc, either_reader, header, open_end):
    def cells(seconds):
        return (
            open_end
            if seconds is None
            else (START + timedelta(seconds=seconds)).isoformat(", "["," not in open_end])
        )

    assert calc("\n".join([header, *(f"{name},{cells(on)},{cells(off)}" for name, on, off in SPANS)])) == [
        EVENT
    ]


def test_an_interval_with_one_date_may_run_past_midnight(calc):
    log = "circuit,date,start,end\nD,2026-01-05,23:59:30,00:00:10\n"
    assert calc(log) == [["arb", "D", "2026-01-05T23:59:30", "2026-01-06T00:00:10", "high"]]


NETWORKS = {
    "joints": "from,to\nA,B\nB,C\nC,D\nD,E\nE,F\nF,G\n",
    "joints both ways": "source,target\n"
    + "".join(f"{a},{b}\n{b},{a}\n" for a, b in ("DE", "DC", "BC", "BA", "FE", "FG")),
    "routes in both directions": "route,circuits\nup,A;B;C;D\ndown,G;F;E;D;C\n",
    "routes, a circuit to a row": "route,seq,circuit\n"
    + "".join(f"1,{7 - n},{c}\n" for n, c in enumerate("GFEDCBA")),
}


@pytest.mark.parametrize("form", NETWORKS)
def test_a_network_may_be_given_as_joints_or_routes(calc, form):
    assert calc(text(LOST), network=NETWORKS[form]) == [EVENT]
    assert "Not judged in full: A, G." in calc.warnings


def test_routes_that_contradict_each_other_are_refused(calc):
    with pytest.raises(CommandError, match=r"row 4.*leaves B on the same side"):
        calc(text(LOST), network="route,circuits\n1,A;B;C\n2,A;B;D\n3,C;B;D\n")
