"""Lowering a rating, and an agency's own matrix."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError

from hazards.log.life_cycle import verify
from hazards.models import Hazard, Matrix
from hazards.risk import parse_scale
from records.history.acts import acting
from tabular import TableError
from tests.assets import make
from tests.hazards.make import act_on, edit, load, signed

OWN = {
    "severities": "1 Grave\n2 Slight",
    "probabilities": "C Likely\nX Rare",
    "levels": "Intolerable: manager\nTolerable: manager\nNegligible: safety officer",
    "cells": "Intolerable\tTolerable\nTolerable\tNegligible",
}


@pytest.fixture
def hazard(person):
    with acting(person("safety", "rater")):
        return make.line().hazards.create(code="H-1", title="Lost", severity="1", probability="C")


def fresh(code="H-1"):
    return Hazard.objects.get(code=code)


@pytest.mark.parametrize("channel", ["page", "api", "import"])
def test_a_lower_rating_counts_only_once_a_second_person_confirms_it(hazard, as_role, person, channel):
    if channel == "import":
        report = load("hazards", "hazard,severity\nH-1,Negligible\n", person("safety"))
        assert "second person confirms it: H-1" in report.warnings[0]
    else:
        edit(as_role("safety"), hazard, channel, severity="4")
    assert (fresh().severity, fresh().risk) == ("4", "High")
    assert act_on(as_role("safety"), hazard, "confirm").status_code == 403
    assert act_on(as_role("safety", "rater"), hazard, "confirm").json()["risk"] == "Low"


@pytest.mark.parametrize(
    ("edits", "rating", "waits"),
    [
        (["1A"], "1A", False),
        (["3A"], "1A", True),
        (["3E", "1C"], "1C", False),
        (["3E", "2E"], "1C", True),
        (["  "], "1C", True),
        (["  ", "4E"], "1C", True),
    ],
)
def test_no_series_of_edits_gets_below_the_rating_that_stood(hazard, as_role, edits, rating, waits):
    for severity, probability in edits:
        told = edit(
            as_role("safety"), hazard, severity=severity.strip(), probability=probability.strip()
        ).json()
    assert (told["rating"], bool(told["to_confirm"]), told["status"]) == (rating, waits, "assessed")


def test_an_earlier_control_does_not_mask_a_raised_rating(hazard, as_role, person):
    control = hazard.controls.create(title="Alarm", precedence=4, severity="1", probability="E")
    signed(person("engineer"), verify, control)
    assert edit(as_role("safety"), hazard, probability="A").json()["rating"] == "1A"
    act_on(as_role("safety"), control, "withdraw")
    act_on(as_role("engineer"), control, "verify")
    assert fresh().rating == ("1", "E")


def adopt(as_role, matrix):
    assert act_on(as_role("manager"), matrix, "approve").status_code == 200
    assert act_on(as_role("manager"), matrix, "adopt", line="EX").status_code == 200


@pytest.fixture
def own(hazard, as_role):
    as_role("safety").post("/matrices/add/", {"code": "Ours", **OWN})
    adopt(as_role, matrix := Matrix.objects.get())
    return matrix


def test_a_new_matrix_or_revision_never_alters_an_old_rating(own, as_role):
    load("hazards", "hazard,title,severity,probability\nH-2,Second,Grave,Likely\n")
    second = Matrix.objects.get(pk=act_on(as_role("safety"), own, "revise").json()["id"])
    edit(as_role("safety"), second, cells="Tolerable,Negligible\nNegligible,Negligible")
    adopt(as_role, second)
    body = {"line": "EX", "code": "H-3", "title": "Third", "severity": "1", "probability": "C"}
    client = as_role("safety")
    client.post("/api/v1/hazards/", body)
    edit(client, fresh("H-2"), "page", title="Renamed")
    assert [
        (row["rating"], row["rated_on"], row["risk"])
        for row in client.get("/api/v1/hazards/").json()["results"]
    ] == [
        ("1C", "MIL-STD-882E", "High"),
        ("1C", "Ours revision 1", "Intolerable"),
        ("1C", "Ours revision 2", "Tolerable"),
    ]
    page = client.get("/risk-matrix/")
    assert len(page.context["grids"]) == 3
    assert f"rating=1C@{own.pk}" in page.text
    assert [row["code"] for row in client.get(f"/api/v1/hazards/?rating=1C@{own.pk}").json()["results"]] == [
        "H-2"
    ]


def test_a_rating_must_be_on_the_hazards_own_matrix(own, as_role):
    body = {"line": "EX", "code": "H-2", "title": "Second", "severity": "4", "probability": "C"}
    assert "not on this hazard's matrix" in as_role("safety").post("/api/v1/hazards/", body).json()["detail"]
    with pytest.raises(TableError, match="must be A, B, C, D, E or F"):
        load("hazards", "hazard,probability\nH-1,Rare\n")
    with pytest.raises(TableError, match="It is on MIL-STD-882E"):
        load("hazards", "hazard,matrix\nH-1,Ours revision 1\n")


def test_moving_to_the_new_matrix_takes_two_people_and_brings_its_authorities(own, hazard, as_role):
    assert act_on(as_role("safety"), hazard, "rerate", severity="1", probability="X").json()["risk"] == "High"
    assert act_on(as_role("safety"), hazard, "confirm").status_code == 403
    assert act_on(as_role("manager"), hazard, "confirm").json()["risk"] == "Tolerable"
    assert act_on(as_role("safety", "third"), hazard, "accept", review_on="2999-01-01").status_code == 403
    terms = {"review_on": date.today() + timedelta(days=30), "concurrence": "Head of operations"}
    assert act_on(as_role("manager"), hazard, "accept", **terms).json()["status"] == "accepted"


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("cells", "Negligible,Tolerable\nTolerable,Intolerable", "run from the worst"),
        ("cells", "Intolerable,Tolerable", "2 probabilities, and 1 rows"),
        ("cells", "Intolerable\nTolerable,Negligible", "1 cells for 2"),
        ("cells", "Red,Tolerable\nTolerable,Negligible", "Red"),
        ("severities", "1 Grave\n1 Slight", "same code"),
        ("severities", "1|2 Grave\n3 Slight", "not a code"),
        ("levels", "Intolerable\nTolerable: manager", "High: manager"),
        ("levels", "Intolerable: safety officer\nTolerable: manager", "higher authority"),
    ],
)
def test_a_faulty_matrix_is_refused_with_its_cause(part, text, cause):
    with pytest.raises(ValidationError) as raised:
        parse_scale(**OWN | {part: text})
    assert cause in raised.value.message_dict[part][0]
