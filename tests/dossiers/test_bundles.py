import hashlib
import zipfile
from io import BytesIO, StringIO

import pytest
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command

from analyses.data_files import add_data_file
from analyses.runs import analyze
from dossiers import writing
from dossiers.content.assembly import assemble
from dossiers.integrity import certificates, proof, sealing
from dossiers.integrity.bundles import bundle_of
from dossiers.integrity.checking import check, check_file
from hazards.models import Hazard
from records.errors import Refused
from records.files import blobs
from records.files.attachments import attach
from records.history.acts import acting
from tests.assets import make
from tests.dossiers.reading import CONTROL, carrying

PHOTO = b"a photograph of the bond"


@pytest.fixture
def audited(line, unprinted):
    log = (settings.FIXTURES / "cases/samples/recorder.csv").read_bytes()
    for code, speed in (75, 15), (120, 30), (180, 45), (270, 55), (420, 70):
        make.cab_code(code, speed, overspeed_mph=speed + 2)
    with acting(None, "Audit") as act:
        add_data_file(act, make.fleet("N"), "recorder", ContentFile(log, name="log.csv"))
        analyze(act, line, "recorder")
        attach(act, Hazard.objects.get(), ContentFile(PHOTO, name="bond: nord é.jpg"))
        attach(act, make.block(), ContentFile(b"a drawing", name="plan.txt"))
        for record in make.line("OTHER"), make.block(line=make.line("OTHER")):
            attach(act, record, ContentFile(b"another line's", name="other.txt"))
    return line


def rezipped(members, path):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_a_recorder_audit_is_repeated_from_its_embedded_log(audited):
    data = assemble(audited)
    pdf = writing.pdf_of(data)
    assert check(pdf).lines[-1].endswith("repeated, with the same results.")
    logs = {name: content for name, content in proof.embedded(pdf).items() if name.endswith("log.csv")}
    data["runs"][0]["results"]["rows"][0]["events"] += 1
    with pytest.raises(Refused, match="gives other results"):
        check(sealing.seal(carrying(proof.attachments(data, CONTROL, logs)), None))


def test_the_bundle_holds_what_the_dossier_rests_on_and_any_change_to_it_fails(
    audited, as_role, tmp_path, monkeypatch
):
    monkeypatch.setattr(writing, "MOST_EMBEDDED_BYTES", 10)
    dossier = writing.write(None, audited, None, False, "a4", None)
    assert "not repeated, because its logs are not embedded" in check(dossier.pdf()).lines[-1]
    answer = as_role("auditor").get(f"/dossiers/{dossier.pk}/bundle/")
    (path := tmp_path / "evidence.zip").write_bytes(b"".join(answer.streaming_content))
    assert check_file(path).lines[-1].endswith("repeated, with the same results.")
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    photo = f"files/{hashlib.sha256(PHOTO).hexdigest()[:12]}-bond_nord_.jpg"
    inputs = next(name for name in members if name.endswith("recorder/inputs.json"))
    assert (members[photo], members["dossier.pdf"], len(members)) == (PHOTO, dossier.pdf(), 7)
    assert b"a drawing" in members.values()
    for row in members["SHA256SUMS"].decode().splitlines():
        assert hashlib.sha256(members[row[66:]]).hexdigest() == row[:64]

    for changed, words in (
        (members | {photo: b"another"}, "bond_nord_.jpg is not the file"),
        (members | {inputs: b"{}"}, "inputs.json is not the file"),
        (members | {"files/extra.txt": b""}, "does not name"),
        ({name: content for name, content in members.items() if name != photo}, "lacks files/"),
        ({"other.txt": b""}, "not an evidence bundle"),
    ):
        with pytest.raises(Refused, match=words):
            check_file(rezipped(changed, tmp_path / "changed.zip"))
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(Refused, match="damaged"):
        check_file(path)


def test_no_bundle_is_made_from_a_changed_attachment(audited):
    pdf, place = writing.pdf_of(assemble(audited)), blobs.path_of(hashlib.sha256(PHOTO).hexdigest())
    default_storage.delete(place)
    default_storage.save(place, BytesIO(b"changed"))
    with pytest.raises(Refused, match=r"nord é\.jpg is missing or no longer matches"):
        bundle_of(pdf)
    default_storage.delete(place)


def test_the_commands_write_a_bundle_and_hold_it_to_a_named_signer(audited, tmp_path, monkeypatch):
    monkeypatch.setattr("railcase.management.commands.verify._against_ledger", lambda checked: "")
    pdf, bundle = str(tmp_path / "d.pdf"), str(tmp_path / "d.zip")
    call_command("dossier", line="EX", out=pdf, bundle=bundle, stderr=StringIO())
    identity = certificates.present(issuing=False)
    (pem := tmp_path / "signer.pem").write_bytes(identity.public_pem())
    for signer in str(pem), bytes.fromhex(identity.fingerprint).hex(":").upper():
        call_command("verify", bundle, signer=signer, stdout=(said := StringIO()))
        assert "certificate that you named" in said.getvalue() and "bundle is complete" in said.getvalue()
    for signer, words in ("0" * 64, "Another certificate signed it"), ("", "neither"), (pdf, "neither"):
        with pytest.raises(Refused, match=words):
            call_command("verify", pdf, signer=signer)
    with pytest.raises(Refused, match="its folder does not exist"):
        call_command("dossier", line="EX", out=str(tmp_path / "none/d.pdf"))
