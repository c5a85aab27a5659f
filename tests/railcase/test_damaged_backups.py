import json
import zipfile
from pathlib import Path

import pytest

from railcase.backups import reading
from records.errors import Refused

SOUND = Path(__file__).with_name("releases") / "demo-0.1.0.zip"


def refusal(path):
    with pytest.raises(Refused) as caught, reading.opened(path):
        pass
    return str(caught.value)


def altered(folder, change):
    with zipfile.ZipFile(SOUND) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    change(members, manifest)
    with zipfile.ZipFile(folder / "altered.zip", "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    return folder / "altered.zip"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda members, _: members.update({"tables/assets_line.tsv": b""}), "assets_line.tsv is missing or"),
        (lambda members, _: members.pop("tables/records_seal.tsv"), "records_seal.tsv is missing"),
        (
            lambda _, manifest: manifest["sha256"].update({"keys/../../x": ""}),
            "not a name that a backup holds",
        ),
        (lambda _, manifest: manifest.update(format=2), "a later Railcase"),
        (lambda _, manifest: manifest["migrations"].append(["assets", "9999_x"]), "it has assets.9999_x"),
        (lambda _, manifest: manifest.pop("tables"), "manifest is damaged"),
    ],
)
def test_an_altered_backup_is_refused(tmp_path, change, cause):
    assert cause in refusal(altered(tmp_path, change))


def test_a_file_that_is_cut_short_or_absent_is_refused(tmp_path):
    (tmp_path / "half.zip").write_bytes(SOUND.read_bytes()[:100_000])
    assert "cut short" in refusal(tmp_path / "half.zip")
    assert "No such file" in refusal(tmp_path / "none.zip")
