"""Schemathesis against the OpenAPI document: no server error, and every answer as it is described."""

import os
from collections import Counter

import pytest
import schemathesis
import yaml
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from accounts import tokens
from railcase import demo
from records.acts import acting, rehearsal
from records.models import User
from records.resource import resources
from records.roles import Role
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import closed_finding
from tests.routes.samples import add_samples

CHECKS = [schemathesis.checks.not_a_server_error, status_code_conformance, response_schema_conformance]
# With the routes that no resource gives, these use every kind of view and field.
IN_CI = {"accounts", "blocks", "findings", "webhooks"}


@pytest.fixture
def schema(described, builtin):
    """Served in this process and in the test's transaction, so that no job or webhook ever starts."""
    made = schemathesis.openapi.from_dict(yaml.load(described, yaml.CSafeLoader))
    made.app = WSGIHandler()
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield made
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def kind_of(operation):
    return operation.path.split("/")[3]


def fuzz(operations, examples):
    """The failures, and how often each status was answered."""
    user = User(username="everyone", roles=Role.values)
    user.set_password(PASSWORD)
    user.save()
    with acting(user) as act:
        headers = {"Authorization": f"Bearer {tokens.issue(act, 'Fuzzing', 1, True)[1]}"}
    failures, statuses = {}, Counter()
    for operation in operations:
        resource = resources().get(kind_of(operation))
        record = resource and resource.seen_by(user).first()
        try:
            try_operation(operation, examples, record, headers, statuses)
        except FailureGroup as group:
            failures[operation.label] = group.message
    return failures, statuses


def try_operation(operation, examples, record, headers, statuses):
    @settings(
        max_examples=examples,
        phases=[Phase.generate],
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(
        st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]), st.integers(0, 3)
    )
    def attempt(case, chance):
        if chance < 3:
            get_past_the_door(case, record)
        with rehearsal():
            response = case.call(headers=headers, base_url="http://localhost")
        statuses[response.status_code] += 1
        case.validate_response(response, checks=CHECKS)

    attempt()


def get_past_the_door(case, record):
    """Random ids, versions and passwords are refused before any rule sees the rest of the request."""
    case.headers = case.cookies = {}
    if record and "id" in (case.path_parameters or {}):
        case.path_parameters["id"] = record.pk
    for name in ("cursor", "preview", "as_of", "known_at"):
        (case.query or {}).pop(name, None)
    if isinstance(case.body, dict) and kind_of(case.operation) in resources():
        case.body |= {"why": "Fuzzing", "password": PASSWORD, "version": record.version if record else 1}


def operations_of(schema):
    return [result.ok() for result in schema.get_all_operations()]


def test_a_short_run_finds_no_server_error(schema):
    closed_finding(make.block())
    chosen = [
        each for each in operations_of(schema) if kind_of(each) in IN_CI or kind_of(each) not in resources()
    ]
    failures, statuses = fuzz(chosen, 4)
    assert failures == {}
    assert statuses[200] > 20 and statuses[400] > 20


def test_the_run_would_see_a_server_error(schema, monkeypatch):
    monkeypatch.setattr("records.shell.work_for", None)
    failures, _ = fuzz([schema["/api/v1/today/"]["get"]], 1)
    assert "Server error" in failures["GET /api/v1/today/"]


@pytest.mark.slow
def test_a_long_run_on_the_demo_finds_no_server_error(schema):
    """FUZZ_KINDS=hazards,tests narrows it, and FUZZ_EXAMPLES sets how many requests each operation gets."""
    demo.load()
    add_samples()
    kinds = os.environ.get("FUZZ_KINDS", "").split(",")
    chosen = [each for each in operations_of(schema) if kinds == [""] or kind_of(each) in kinds]
    failures, statuses = fuzz(chosen, int(os.environ.get("FUZZ_EXAMPLES", "25")))
    print(len(chosen), "operations;", sorted(statuses.items()))
    assert not failures, "\n".join(f"{label}\n{text}" for label, text in failures.items())
