import json
import shutil
import subprocess
from contextlib import nullcontext
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO, StringIO
from threading import Thread

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone
from pypdf import PdfReader

from analyses.runs import analyze
from dossiers import certificates, printing, proof, sealing
from dossiers.assembly import assemble
from dossiers.checking import check
from dossiers.models import Dossier
from dossiers.rendering import render
from dossiers.writing import pdf_of
from hazards.models import Hazard
from records import clock, files
from records.acts import acting
from records.errors import Refused
from tests.assets import make
from tests.conftest import PASSWORD
from tests.ledger.test_verification import as_owner, seal
from tests.maintenance.make import adjustment, quarterly

MARKUP = '<img src="x"><b>Loss</b> of shunt'
CONTROL = {"written": "", "paper": "a4", "issued_by": None}


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


@pytest.fixture
def line(builtin):
    circuit = make.circuit("E1-016", line=make.line(regime="FTA"))
    today = clock.today(circuit.zone)
    adjustment(circuit, today - timedelta(days=80))
    quarterly(circuit, today - timedelta(days=2), shunt_mid="fail")
    Hazard.objects.create(line=circuit.line, code="H-1", title=MARKUP, severity="1", probability="C")
    seal()
    return circuit.line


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


def test_parts_join_with_every_test_and_continuous_numbers(line):
    pdf = render(assemble(line, full=True), CONTROL, rows_in_a_part=2)
    pages = pages_of(pdf)
    assert "ADJUST" in pages[-2] and "shunt_mid fail" in pages[-1]
    assert f"Page {len(pages)} of {len(pages)}" in pages[-1] and "Draft, not issued" in pages[-1]
    reader = PdfReader(BytesIO(pdf))
    assert reader.get_destination_page_number(reader.outline[-1]) == len(pages) - 2
    assert {round(page.mediabox.width) for page in reader.pages} == {595}
    assert reader.xmp_metadata.pdfaid_part == "3"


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
    with files.open_stored(issued.sha256) as stored:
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


def test_the_agency_certificate_signs_an_issue_and_a_bad_one_is_refused(settings, tmp_path):
    settings.KEYS = tmp_path
    blank = printing.pdf_of("<p>A page</p>")
    (tmp_path / "agency.pem").write_bytes(certificates.generate("Example Transit").pem())
    assert sealing.signer_of(sealing.seal(blank, "manager")).name == "Common Name: Example Transit"
    with pytest.raises(Refused, match="does not hold the data and manifest"):
        check(sealing.seal(blank, "manager"))
    with time_machine.travel(timezone.now() - timedelta(days=2)), pytest.raises(Refused, match="out of date"):
        sealing.seal(blank, "manager")
    (tmp_path / "agency.pem").write_text("not a key")
    with pytest.raises(Refused, match="must hold an unencrypted private key"):
        sealing.seal(blank, "manager")


def test_a_signed_file_with_a_wrong_manifest_or_wrong_results_fails(line):
    def signed(carried):
        return sealing.seal(printing.pdf_of("<p>A page</p>", carried), None)

    data = assemble(line)
    with pytest.raises(Refused, match="do not match its manifest"):
        check(signed(proof.attachments(data, CONTROL) | {"due.csv": b"asset\r\n"}))

    make.curve()
    with acting(None, "Run") as act:
        analyze(act, line, "curves")
    data = assemble(line)
    assert check(signed(proof.attachments(data, CONTROL))).lines[-1].endswith("with the same results.")
    assert "Speed sent (mph)" in " ".join(pages_of(render(data, CONTROL)))
    data["runs"][0]["results"]["rows"][0]["summary"] = "All is well."
    with pytest.raises(Refused, match="gives other results"):
        check(signed(proof.attachments(data, CONTROL)))


def test_verify_compares_a_dossier_with_the_ledger(line, tmp_path, monkeypatch):
    monkeypatch.setattr("railcase.management.commands.verify.ready", nullcontext)
    path = str(tmp_path / "dossier.pdf")
    call_command("dossier", line=line.code, out=path, stderr=StringIO())
    call_command("verify", path, stdout=(said := StringIO()))
    assert "the chain is unbroken" in said.getvalue()
    as_owner("DELETE FROM records_seal WHERE position > 1")
    with pytest.raises(Refused, match="which the dossier names, is gone"):
        call_command("verify", path, stdout=StringIO())
