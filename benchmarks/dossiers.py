"""The demo's dossier against a release's, and a full one of 3,315 circuits against one WeasyPrint pass.

python -m benchmarks.dossiers [--release CHECKOUT] [--scale 0.1] [--home FOLDER] [--no-single-pass]

Each is run in a process of its own. With --release, each checkout writes the dossier of its own demo, timed
as a whole command. The full dossier's time includes gathering, embedding, joining, numbering and signing; the
single pass is timed over its layout alone, and needs over 1 GB. --scale 0 leaves both of those out.
Memory is the peak of the sum over the command's processes (PSS), without the database server.
"""

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import agency
from benchmarks.processes import cost_of

HERE = Path(__file__).parents[1]
RELEASED_DEMO = HERE / "tests/railcase/releases/demo-0.1.0.zip"
CIRCUITS, LINE = 3315, "L01"
# The same look for WeasyPrint as `style.typ` gives Typst.
STYLESHEET = Path(__file__).with_suffix(".css")


def seed(count: int) -> None:
    """One circuit in a hundred mixes makers, and each hazard has a control."""
    from django.db import connection

    from assets.models import Installation, Line, Manufacturer, Slot, Unit
    from hazards.models import Control, Hazard
    from records.history.acts import acting

    if Line.objects.filter(code=LINE).exists():
        return
    circuits = agency.add_line(LINE, count, tests_each=4)
    with acting(None, "Invented for benchmarks"):
        usual, other = (Manufacturer.objects.create(name=f"Invented maker {name}") for name in "AB")
        slots = [(n, circuit, slot) for n, circuit in enumerate(circuits) for slot in Slot]
        units = Unit.objects.bulk_create(
            Unit(kind=slot.takes, manufacturer=other if n % 100 == 0 and slot == Slot.RX_BOND else usual)
            for n, _, slot in slots
        )
        Installation.objects.bulk_create(
            Installation(circuit=circuit, slot=slot, unit=unit)
            for (_, circuit, slot), unit in zip(slots, units, strict=True)
        )
        for n in range(count // 60):
            rating = {"severity": "1234"[n % 4], "probability": "BCDE"[n // 4 % 4]}
            hazard = Hazard.objects.create(
                line=circuits[0].line, code=f"H-{n}", title="An invented hazard", **rating
            )
            Control.objects.create(hazard=hazard, title="An invented control", precedence=3)
    connection.cursor().execute("ANALYZE")


def write(case: str, out: Path) -> None:
    """Runs in the child, and prints its own figures."""
    from django.core.management import call_command

    from assets.models import Line
    from dossiers.content.assembly import assemble
    from dossiers.pdf import rendering

    if case == "single":
        from weasyprint import HTML

        context = rendering.context_of(assemble(Line.objects.get(code=LINE), full=True), {"paper": "letter"})
        html = rendering.page_of(rendering.front_of(context, {}) + rendering.body_of(context), context)
    began, before = time.perf_counter(), sum(os.times()[:4])
    if case == "single":
        HTML(string=html).write_pdf(out, stylesheets=[STYLESHEET], pdf_variant="pdf/a-3b")
    else:
        call_command("dossier", line=LINE, full=case == "full", out=str(out))
    print(json.dumps([time.perf_counter() - began, sum(os.times()[:4]) - before]))


def read_back(path: Path, tests: int) -> int:
    """Fails unless each page bears its own number, and every test is printed."""
    pages = subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True).split("\f")[:-1]
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page, f"Page {number} is misnumbered."
    printed = sum(len(re.findall(r"Power level\s\d", page)) for page in pages)
    assert printed == tests, f"{printed} of {tests} tests are printed."
    return len(pages)


def measure(home: Path, scale: float, single_pass: bool) -> None:
    from pypdf import PdfReader

    from assets.models import Circuit
    from maintenance.models import PeriodicTest

    seed(round(CIRCUITS * scale))
    tests, taken = PeriodicTest.objects.count(), {}
    print(f"{Circuit.objects.count():,} circuits, {tests:,} tests, {os.cpu_count()} cores")
    for case in ("standard", "full", "single") if single_pass else ("standard", "full"):
        command = [sys.executable, "-m", "benchmarks.dossiers", "--home", str(home), "--case", case]
        cost = cost_of(command, every_s=0.05, shared_once=True)
        clock, cpu = json.loads(cost.output)
        taken[case] = clock, cpu
        path = home / f"{case}.pdf"
        pages = len(PdfReader(path).pages) if case == "single" else read_back(path, tests * (case == "full"))
        print(
            f"{case}: {clock:.1f} s, {cpu:.1f} CPU s, {cost.peak_mb:,.0f} MB, {pages} pages",
            flush=True,
        )
    if not single_pass:
        return
    for label, single, full in zip(("clock", "processor"), taken["single"], taken["full"], strict=True):
        print(f"{label}: the full dossier is {single / full:.2f} times as fast as the single pass.")


def run(checkout: Path, home: Path, *words: str | Path) -> tuple[float, float]:
    """Seconds on the clock, and of the processor, which a busy machine disturbs less."""
    environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    environment["RAILCASE_HOME"] = str(home)
    began, before = time.perf_counter(), sum(os.times()[2:4])
    command = [sys.executable, "manage.py", *map(str, words)]
    subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True)
    return time.perf_counter() - began, sum(os.times()[2:4]) - before


def compare_demos(release: Path, home: Path, repeats: int) -> None:
    from pypdf import PdfReader

    sides = (release, home / "released-demo"), (HERE, home / "demo")
    for (checkout, own), loading in zip(
        sides, (["restore", RELEASED_DEMO], ["demo", "--load-only"]), strict=True
    ):
        if not own.exists():
            run(checkout, own, *loading)
    # In turns, so that both meet the same load.
    rounds = [
        [
            run(checkout, own, "dossier", "--line", "DEMO", "--out", own / "timed.pdf")
            for checkout, own in sides
        ]
        for _ in range(repeats)
    ]
    pages = [len(PdfReader(own / "timed.pdf").pages) for _, own in sides]
    print(f"The demo's dossier has {pages[1]} pages, against {pages[0]}.")
    for kind, label in enumerate(("clock", "processor")):
        before, now = (statistics.median(pair[side][kind] for pair in rounds) for side in (0, 1))
        print(f"{label}: {now:.1f} s against {before:.1f} s, ratio {now / before:.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--release", type=Path, help="a checkout of version 0.1.0")
    parser.add_argument("--repeats", type=int, default=5, help="of the demo's dossier")
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--home", type=Path, help="keep the data and the PDFs here, and use them again")
    parser.add_argument("--no-single-pass", action="store_true", help="leave out WeasyPrint, which is slow")
    parser.add_argument("--case", help=argparse.SUPPRESS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="railcase-bench-") as folder:
        home = (options.home or Path(folder)).resolve()
        if options.release:
            compare_demos(options.release, home, options.repeats)
        if not options.scale:
            return
        home = home if options.case else home / "agency"
        with agency.opened(home):
            if options.case:
                write(options.case, home / f"{options.case}.pdf")
            else:
                measure(home, options.scale, not options.no_single_pass)


if __name__ == "__main__":
    main()
