from pathlib import Path

import pytest

from exchange.importing import import_file
from exchange.kinds import kind_named
from tests.assets import make


@pytest.fixture
def load(db):
    """`load("circuits", text or path)` imports into the line EX, or into `line`."""

    def run(kind, source, line=None, **options):
        data = source if isinstance(source, Path | bytes) else source.encode()
        name = source.name if isinstance(source, Path) else options.pop("name", f"{kind}.csv")
        kind = kind_named(kind)
        return import_file(
            kind, data, line=line or (make.line() if kind.per_line else None), name=name, **options
        )

    return run


@pytest.fixture
def demo(builtin, person):
    from railcase.demo import assets
    from records.roles import Role

    assets.load({role: person(role) for role in (Role.ENGINEER, Role.MAINTAINER)})
