import json
from pathlib import Path

import pytest

from exchange.exporting import export_file
from exchange.importing import import_file
from exchange.kinds import kind_named
from exchange.lines import line_coded
from tabular import Options, TableError

FILES, WORKBOOKS = (Path(__file__).parent / name for name in ("files", "workbooks"))


class Agency:
    """Imports into the line FX: the name of a file in `files`, a path, bytes or the text of a table."""

    def load(self, kind, source, *, correction=False, adopt_baseline=False, user=None, **options):
        if isinstance(source, str):
            source = source.encode() if "\n" in source else FILES / source
        kind = kind_named(kind)
        return import_file(
            kind,
            source,
            line=line_coded("FX") if kind.per_line else None,
            user=user,
            options=Options(**options),
            name=getattr(source, "name", "table"),
            correction=correction,
            adopt_baseline=adopt_baseline,
        )

    def warnings(self, kind, source, **how):
        return "\n".join(self.load(kind, source, **how).warnings)

    def refusal(self, kind, source, **how):
        with pytest.raises(TableError) as raised:
            self.load(kind, source, **how)
        return str(raised.value)

    def rows(self, kind, *names, **only):
        """These fields of each exported row that has the values in `only`."""
        exported = json.loads(export_file(kind_named(kind), "json", line=line_coded("FX")))
        chosen = [row for row in exported if only.items() <= row.items()]
        return [tuple(row[name] for name in names) if names[1:] else row[names[0]] for row in chosen]


@pytest.fixture
def bare(db):
    agency = Agency()
    agency.load("lines", "setup-lines.csv")
    return agency


@pytest.fixture
def fx(bare):
    bare.load("circuits", "setup-circuits.csv")
    bare.load("wayside", "setup-wayside.csv")
    return bare
