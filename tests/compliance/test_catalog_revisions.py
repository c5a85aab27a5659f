import json

import pytest

from analyses.kinds import ANALYSES
from compliance.coverage import exempt
from compliance.forms import followed_procedures
from compliance.models import Catalogue, Requirement
from compliance.terms import KINDS
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards.log.categories import category_named
from records import builtin as supplied
from records.models import Change
from tabular import TableError
from tests.compliance.make import COLLISIONS, claim, own_requirement, verdict
from tests.hazards.make import edit, load, signed


def test_the_supplied_terms_name_only_what_exists(builtin):
    procedures = followed_procedures()
    for requirement in Requirement.objects.all():
        assert set(requirement.analyses) <= set(ANALYSES), requirement
        assert set(requirement.procedures) <= set(procedures), requirement
        assert set(requirement.covers) <= set(KINDS), requirement
        assert all(map(category_named, requirement.categories)), requirement


def test_a_revision_reaches_an_installation_once(builtin, person):
    same_words, reworded = (claim(code, says="not applicable") for code in (COLLISIONS, "236.110(b)"))
    for each in (same_words, reworded):
        signed(person("manager"), exempt, each)
    Catalogue.objects.update(revision=1)
    Requirement.objects.update(covers=[], analyses=[])
    Requirement.objects.filter(code="236.110(b)").update(text="As it was")
    supplied.load()
    collisions = Requirement.objects.get(code=COLLISIONS)
    assert (collisions.covers, collisions.catalogue.revision) == (["circuit", "block"], 2)
    assert [verdict(each)[0] for each in (same_words, reworded)] == ["not_applicable", "not_assessed"]
    last = Change.objects.latest("pk")
    supplied.load()
    assert Change.objects.latest("pk") == last


def test_an_agencys_own_requirement_is_kept_and_it_is_told_of_the_difference(person):
    officer, own = person("safety"), own_requirement("236.110(b)", documents=True)
    supplied.load()
    supplied.load()
    own.refresh_from_db()
    assert (own.text, own.catalogue.code) == ("Our own", "Ours")
    assert officer.notices.get().text == (
        "Your requirement 236.110(b) is kept, but differs from supplied revision 2. Requirement: yours has "
        "“Our own”, and the supplied one has “Keep departure test results for 92 days”."
    )


def test_an_agency_sets_the_terms_of_its_own_requirements(builtin, as_role):
    header = "catalogue,requirement,text,analyses,procedures,categories,documents,covers\n"
    load("requirements", f"{header}Ours,1,Stop,Safe braking,236.56,Loss of shunt,yes,Track circuit;block\n")
    own = Requirement.objects.get(code="1")
    assert (own.analyses, own.categories, own.covers) == (
        ["braking"],
        ["loss of shunt"],
        ["circuit", "block"],
    )
    assert "Every track circuit, every block" in as_role("auditor").get(own.get_absolute_url()).text
    assert load("requirements", export_file(kind_named("requirements"), "csv").decode()).changed == []
    for bad in ("guess,,,,", ",NO-SUCH,,,", ",,gremlins,,", ",,,,planet"):
        with pytest.raises(TableError):
            load("requirements", f"{header}Ours,1,Stop,{bad}\n")
    assert edit(as_role("safety"), own, "page", covers=[]).status_code == 302
    rows = json.loads(export_file(kind_named("requirements"), "json"))
    assert [(row["covers"], row["procedures"]) for row in rows if row["requirement"] == "1"] == [
        ("", "236.56")
    ]
