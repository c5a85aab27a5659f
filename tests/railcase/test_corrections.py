"""An upgrade applies its corrected rules, and says what they changed."""

from dataclasses import replace

import pytest

from assets.models import Asset
from hazards import findings
from hazards.findings import Outcome, Rule
from hazards.models.clearances import Clearance
from railcase.corrections import load_and_check_again
from records.evidence import snapshots
from records.evidence.snapshots import Result
from records.history.acts import acting
from tests.assets import make


@pytest.fixture
def release(db, monkeypatch, settings, tmp_path):
    """`release(version, passes)` starts a Railcase whose check passes the lengths that it is given."""
    settings.RAILCASE_HOME = tmp_path
    every = Asset.objects.values_list("pk", flat=True).all
    rule = Rule("span", "Wrong length", 1, watches={Asset: "id"}, subjects=every)

    def start(version, passes):
        def check(ids):
            for each in Asset.objects.filter(pk__in=ids):
                yield Outcome(each, Result(each.length_ft in passes, "Measured.", [each]))

        monkeypatch.setitem(findings.rules(), rule.name, replace(rule, version=version, check=check))
        monkeypatch.setitem(snapshots._methods, rule.name, version)
        return load_and_check_again()

    return start


def test_each_status_that_a_corrected_rule_changes_is_listed_once(release, person, tmp_path):
    officer = person("safety")
    assert release(1, {100, 300}) == ""
    with acting(None, "Loaded"):
        for length in (100, 200, 300, 400):
            make.circuit(f"T{length}", length_ft=length)
    heading, *changed, kept = release(2, {200, 300}).splitlines()
    assert heading.endswith("corrected: 2.")
    told = sorted(line.partition(" on ")[2] for line in changed)
    assert told == ["T100: none -> open", "T200: open -> closed"]
    (file,) = (tmp_path / "upgrades").iterdir()
    assert str(file) in kept and file.read_text().splitlines() == [heading, *changed]
    assert file.name in officer.notices.get(text__startswith="Railcase was upgraded").text
    assert not Clearance.objects.exists()
    assert release(2, {200, 300}) == ""
