import json
import re
import shutil
import subprocess
from contextlib import nullcontext
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO, StringIO
from pathlib import Path
from threading import Thread

import billiard
import pytest
from django.core.management import call_command
from django.utils import timezone
from pypdf import PdfReader

from analyses.runs import analyze
from dossiers.content.assembly import assemble
from dossiers.integrity import proof, sealing
from dossiers.integrity.checking import check
from dossiers.models import Dossier
from dossiers.pdf import appendices, parts, printing
from dossiers.pdf.rendering import body_of, context_of, page_of, render
from dossiers.pdf.typesetter import typeset
from dossiers.writing import issue, pdf_of
from hazards.models import Hazard
from ledger.verification import verify
from records import clock
from records.errors import Refused
from records.files import blobs
from records.history.acts import acting
from records.history.signing import sign
from tests.assets import make
from tests.conftest import PASSWORD
from tests.dossiers.reading import CONTROL, MARKUP, carrying, pages_of, text_of
from tests.ledger.test_verification import as_owner, seal
from tests.maintenance.make import adjustment, quarterly


def test_a_draft_shows_its_data_and_is_marked_and_numbered_on_every_page(line):
    data = assemble(line)
    pdf = pdf_of(data)
    pages = pages_of(pdf)
    for number, page in enumerate(pages, 1):
        assert "Draft, not issued" in page and f"Page {number} of {len(pages)}" in page
    assert MARKUP in " ".join(pages) and data["findings"][0]["evidence"] in " ".join(pages)
    carried = proof.embedded(pdf)
    assert json.loads(carried["dossier.json"]) == json.loads(json.dumps(data))
    assert b"test_failed,E1-016,open" in carried["findings.csv"]
    assert "It is a draft: nobody issued it." in check(pdf).lines

    slot, padding = pdf.rindex(b"/Contents <") + 11, pdf.rindex(b"0000>")
    in_the_signature = [slot + 5, slot + 51, slot + 70, slot + 500, padding]
    for place in [*range(0, len(pdf), len(pdf) // 12), *in_the_signature, len(pdf) - 1]:
        with pytest.raises(Refused):
            check(pdf[:place] + bytes([pdf[place] ^ 1]) + pdf[place + 1 :])
    with pytest.raises(Refused):
        check(pdf + b"\n% more")


def test_parts_join_with_every_test_and_with_true_numbers_contents_and_links(line):
    circuit, today = line.assets.get(), clock.today(line.zone)
    for days in range(3, 63):
        quarterly(circuit, today - timedelta(days=days), note=f"Visit {days:02}")
    data = assemble(line, full=True, sections=["hazards", "findings", "records"])
    context = context_of(data, CONTROL)
    assert len(parts.cut(body_of(context), 24)) > 3
    reached = []
    pdf = render(data, CONTROL, rows_in_a_part=24, progress=reached.append)
    pages, reader = pages_of(pdf), PdfReader(BytesIO(pdf))
    assert reached == sorted(set(reached)) and reached[-1] == 1
    assert re.findall(r"Visit (\d\d)", " ".join(pages)) == [f"{days:02}" for days in range(62, 2, -1)]
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page and "Draft, not issued" in page
        assert "readings and remarks" in page or "Visit" not in page
    headings = [each for each in reader.outline if not isinstance(each, list)][1:]
    links = [reader.get_page_number(each["/Dest"][0].get_object()) for each in reader.pages[1]["/Annots"]]
    assert len(headings) == len(context["numbers"]) + len(appendices.HEADINGS) == len(set(map(str, headings)))
    for heading in headings:
        page = reader.get_destination_page_number(heading)
        assert heading.title in pages[page] and page in links
        assert re.search(rf"{heading.title}[ .]+{page + 1}\b", pages[1])
    assert {round(page.mediabox.width) for page in reader.pages} == {595}
    assert reader.xmp_metadata.pdfaid_part == "3" and b"goto:" not in pdf


def test_a_cut_falls_before_a_heading_that_is_near_and_otherwise_repeats_the_header():
    header, row = "<table><thead><tr><th>H</th></tr></thead>", f"<tr><td>{'x' * 140}</td></tr>{parts.CUT}"
    first, second = parts.cut(
        f"{header}{row * 53}</table>{parts.CUT}<h2>Next</h2>{header}{row * 47}</table>", 60
    )
    assert (first.count("<td>"), second[:4]) == (53, "<h2>")
    for part in parts.cut(f"{header}{row * 100}</table>", 60):
        assert part.startswith(header) and part.endswith("</table>") and part.count("<td>") == 50


def test_the_longest_summary_runs_on_and_loses_no_word(line):
    data = assemble(line, sections=["summary"])
    data["summary"]["points"] = [{"tone": "warn", "text": "WWWW " * 80, "section": "limits"}] * 20
    context = context_of(data, CONTROL | {"paper": "letter"})
    pdf, pages, places, _ = typeset(page_of(body_of(context), context))
    assert " ".join(pages_of(pdf)).count("WWWW") == 1600
    assert places["summary"][0] == 0 < places["limits"][0] < pages == len(pages_of(pdf))


def test_parts_are_laid_out_side_by_side_inside_a_child_of_celerys_pool():
    with billiard.Pool(1) as pool:
        pdf = pool.apply(printing.pdf_of_parts, ("<p>One</p>", ["<p>Two</p>", "<p>Three</p>"], {}, ""))
    assert pages_of(pdf) == ["One", "Two", "Three"]


def test_a_process_that_dies_gives_a_refusal(monkeypatch, tmp_path):
    (script := tmp_path / "dies.py").write_text("raise SystemExit(9)")
    monkeypatch.setattr("dossiers.pdf.typesetter.__file__", str(script))
    with pytest.raises(Refused, match="was stopped"):
        printing.pdf_of_parts("<p>A</p>", ["<p>B</p>", "<p>C</p>"], {}, "")


def test_rendering_fetches_nothing(tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    (secret := tmp_path / "secret.txt").write_text("secret")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        image = f'<img src="http://127.0.0.1:{server.server_port}/a.png">'
        pdf = printing.pdf_of(f'<link rel="attachment" href="{secret.as_uri()}">{image}')
        server.shutdown()
    assert (asked, proof.embedded(pdf)) == ([], {})


def test_an_earlier_moment_keeps_its_data_after_edits_and_back_dated_entries(line, monkeypatch):
    # The database stamps history by its own clock, so the day is made to end now.
    day, ended = clock.today(line.zone), timezone.now()
    monkeypatch.setattr(clock, "end_of", lambda when, zone: ended)
    before = assemble(line, day, full=True)
    with acting(None, "Later"):
        Hazard.objects.update(title="Renamed", severity="4")
        make.circuit("E1-022")
    adjustment(line.assets.get(code="E1-016"), day - timedelta(days=1))
    seal()
    assert assemble(line, day, full=True) == before
    assert [finding["status"] for finding in before["findings"]] == ["open"]
    assert assemble(line)["hazards"][0]["title"] == "Renamed"


def test_a_manager_issues_what_the_draft_said(line, as_role, django_capture_on_commit_callbacks, tmp_path):
    manager = as_role("manager")

    def post(url, **values):
        with django_capture_on_commit_callbacks(execute=True):
            return manager.post(url, values)

    post("/dossiers/write/", line=line.code)
    draft = Dossier.objects.get()
    Hazard.objects.update(severity="4")
    signing = {"url": f"/dossiers/{draft.pk}/issue/", "version": 1, "why": "For the board"}
    post(**signing, password="wrong")
    assert Dossier.objects.count() == 1
    post(**signing, password=PASSWORD)
    post(**signing, password=PASSWORD)
    issued = Dossier.objects.exclude(pk=draft.pk).get()
    assert issued.data() == draft.data()
    with blobs.open_stored(issued.sha256) as stored:
        pdf = stored.read()
    assert "It says that manager issued it." in check(pdf).lines
    assert "issuing key (generated, self-signed)" in sealing.signer_of(pdf).name
    assert not any("Draft" in page for page in pages_of(pdf))
    (change,) = assemble(line)["changes"]["rows"]
    assert (change["item"], change["was"][:4], change["now"][:3]) == ("Hazard H-1", "High", "Low")

    if shutil.which("pdfsig"):
        (path := tmp_path / "issued.pdf").write_bytes(pdf)
        assert "Signature is Valid" in subprocess.run(["pdfsig", path], capture_output=True, text=True).stdout
        assert "manifest.json" in subprocess.check_output(["pdfdetach", "-list", path], text=True)


def test_a_signed_file_with_a_wrong_manifest_or_wrong_results_fails(line):
    def signed(carried):
        return sealing.seal(carrying(carried), None)

    data = assemble(line)
    with pytest.raises(Refused, match="do not match its manifest"):
        check(signed(proof.attachments(data, CONTROL) | {"due.csv": b"asset\r\n"}))

    make.curve()
    with acting(None, "Run") as act:
        analyze(act, line, "curves")
    data = assemble(line)
    assert check(signed(proof.attachments(data, CONTROL))).lines[-1].endswith("with the same results.")
    row = data["runs"][0]["results"]["rows"][0]
    assert row["verdict"] == "unknown" and "Speed sent (mph)" not in text_of(data)
    row["verdict"] = "pass"
    assert "Speed sent (mph)" in text_of(data)
    with pytest.raises(Refused, match="gives other results"):
        check(signed(proof.attachments(data, CONTROL)))


def test_verify_compares_a_dossier_with_the_ledger(line, unprinted, tmp_path, monkeypatch):
    monkeypatch.setattr("railcase.management.commands.verify.ready", nullcontext)
    path = str(tmp_path / "dossier.pdf")
    call_command("dossier", line=line.code, out=path, keep=True, stderr=StringIO())
    call_command("verify", path, stdout=(said := StringIO()))
    assert (
        f"the chain is unbroken. This file is kept here as dossier {Dossier.objects.get().pk}."
        in said.getvalue()
    )
    control = check(Path(path).read_bytes()).manifest["control"] | {"issued_by": "manager"}
    (unkept := tmp_path / "other.pdf").write_bytes(
        sealing.seal(carrying(proof.attachments(assemble(line), control)), None)
    )
    with pytest.raises(Refused, match="no issue that is kept here"):
        call_command("verify", str(unkept), stdout=StringIO())
    as_owner("DELETE FROM records_seal WHERE position > 1")
    with pytest.raises(Refused, match="which the dossier names, is gone"):
        call_command("verify", path, stdout=StringIO())


def test_a_ledger_that_failed_verification_leads_the_summary(line, unprinted, monkeypatch, tmp_path):
    monkeypatch.setattr("ledger.verification._path", lambda: tmp_path / "verification.json")
    as_owner("UPDATE hazards_hazard SET severity = '4'")
    verify()
    checked = check(pdf_of(data := assemble(line)))
    assert any(told.startswith("Warning") and "in: severity" in told for told in checked.lines)
    first = context_of(data, checked.manifest["control"])["summary"]["points"][0]
    assert first["tone"] == "bad" and "ledger failed its last verification" in first["text"]


def test_a_draft_of_the_first_format_still_verifies_and_is_issued(line, person, unprinted):
    old = (Path(__file__).parent / "format-1.pdf").read_bytes()
    assert "Curves and cab codes, run 9: repeated, with the same results." in check(old).lines
    draft = Dossier.objects.create(line=line, sha256=blobs.store(BytesIO(old)))
    told = text_of(draft.data())
    assert "11 findings are open" in told and "H-001 A track circuit does not detect a train" in told
    assert told.count("Example Maker A bonds with Example Maker A and Example Maker B modules. No") == 1
    with acting(person("manager"), "For the board", signed=True) as act:
        issued = issue(sign(act, draft, "Issued"))
    assert "invented-recorder-log.csv" in check(issued.pdf()).manifest["control"]["damaged"]
    assert issued.data() == draft.data() and "It says that manager issued it." in check(issued.pdf()).lines
    assert "Finding F-2 D2-220" in [row["item"] for row in assemble(line)["changes"]["rows"]]
