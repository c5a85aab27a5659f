"""Schemathesis against the OpenAPI document: no server error, and every answer as it is described."""

import os
import re
from collections import Counter
from functools import cache

import pytest
import schemathesis
from django import forms
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from django.urls import resolve
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance
from yaml import CSafeLoader, load

from accounts import tokens
from railcase import demo
from records import builtin
from records.framework.forms import MomentField, RecordField, RecordsField
from records.framework.resource import resources
from records.history.acts import acting, as_dry_run
from records.models import User
from records.roles import Role
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import closed_finding
from tests.routes.samples import add_samples

pytestmark = pytest.mark.django_db
CHECKS = [schemathesis.checks.not_a_server_error, status_code_conformance, response_schema_conformance]
DATES = ["1800-01-01", "2025-03-09", "2025-11-02", "2300-12-31"]
OTHERS = "others"  # The routes that belong to no kind of record.


@pytest.fixture(scope="module")
def operations(described):
    """Served in this process and in the test's transaction, so that no job or webhook ever starts."""
    schema = schemathesis.openapi.from_dict(load(described, CSafeLoader))
    schema.app = WSGIHandler()

    def of_kind(kind):
        paths = [
            path for path in schema if (kind_of(path) if kind_of(path) in resources() else OTHERS) == kind
        ]
        return [schema[path][method] for path in paths for method in schema[path]]

    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield of_kind
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def kind_of(path):
    return path.split("/")[3]


def fuzz(operations, examples):
    """What failed, and how often each status was answered."""
    user = User(username="everyone", roles=Role.values)
    user.set_password(PASSWORD)
    user.save()
    with acting(user) as act:
        headers = {"Authorization": f"Bearer {tokens.issue(act, 'Fuzzing', 1, True)[1]}"}
    failures, statuses = [], Counter()

    @settings(
        max_examples=examples,
        phases=[Phase.generate],
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(data=st.data())
    def attempt(operation, cases, record, data):
        case = data.draw(cases)
        if data.draw(st.integers(0, 3)) < 3:
            get_past_the_door(case, record, data.draw)
        with as_dry_run():
            response = case.call(headers=headers, base_url="http://localhost")
        statuses[response.status_code] += 1
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            failures.append(f"{operation.label}\n{group.message}")

    for operation in operations:
        resource = resources().get(kind_of(operation.path))
        cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])
        attempt(operation, cases, resource and resource.seen_by(user).first())
    return failures, statuses


def get_past_the_door(case, record, draw):
    """Random ids, dates and passwords are refused before any rule sees the rest of the request."""
    case.headers = case.cookies = {}
    if record and "id" in (case.path_parameters or {}):
        case.path_parameters["id"] = record.pk
    query = case.query or {}
    query.pop("cursor", None)
    query |= {name: draw(st.sampled_from(DATES)) for name in ("as_of", "known_at") if name in query}
    if not isinstance(case.body, dict) or (fields := form_fields(case.operation.path)) is None:
        return
    case.body = {name: value for name, value in case.body.items() if name in fields}
    for name, field in fields.items():
        if name not in case.body or not draw(st.integers(0, 7)) < 7:
            continue
        if isinstance(field, RecordField) and (ids := list(field.queryset.values_list("pk", flat=True)[:5])):
            chosen = f"#{draw(st.sampled_from(ids))}"
            case.body[name] = [chosen] if isinstance(field, RecordsField) else chosen
        elif isinstance(field, MomentField | forms.DateField):
            case.body[name] = draw(st.sampled_from(DATES))
    case.body |= {"why": "Fuzzing", "password": PASSWORD, "version": record.version if record else 1}


@cache
def form_fields(path):
    view = resolve(re.sub(r"{\w+}", "1", path)).func.cls
    source = getattr(view, "step", None) or getattr(view, "resource", None)
    return None if source is None or "/bulk/" in path else getattr(source.form, "base_fields", {})


@pytest.mark.parametrize("kind", ["accounts", "blocks", "findings", OTHERS])
def test_a_short_run_finds_no_server_error(operations, kind):
    closed_finding(make.block())
    failures, statuses = fuzz(operations(kind), 4)
    assert not failures, "\n".join(failures)
    assert statuses[200] and statuses[400]


def test_the_run_would_see_a_server_error(operations, monkeypatch):
    monkeypatch.setattr("records.framework.extensions.work_for", None)
    failures, _ = fuzz([each for each in operations(OTHERS) if kind_of(each.path) == "today"], 1)
    assert "Server error" in failures[0]


@pytest.fixture(scope="module")
def demo_records(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), as_dry_run():
        builtin.load()
        demo.load()
        add_samples()
        yield


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*sorted(resources()), OTHERS])
def test_a_long_run_on_the_demo_finds_no_server_error(demo_records, operations, kind):
    failures, statuses = fuzz(chosen := operations(kind), int(os.environ.get("FUZZ_EXAMPLES", "25")))
    print(kind, len(chosen), "operations", dict(statuses))
    assert not failures, "\n".join(failures)
