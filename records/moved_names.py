"""Keeps each released import path working after its module or name has moved.

Railcase's own code uses the present paths. Importing a package with entries here calls `install`.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from types import ModuleType

# Where the old path is now a package, the names that it lacks are looked up in the new module.
MODULES = {
    "assets.colourings": "assets.colorings",
    "compliance.catalogues": "compliance.catalogs",
    "dossiers.assembly": "dossiers.content.assembly",
    "dossiers.bundles": "dossiers.integrity.bundles",
    "dossiers.certificates": "dossiers.integrity.certificates",
    "dossiers.changes": "dossiers.content.changes",
    "dossiers.checking": "dossiers.integrity.checking",
    "dossiers.gathering": "dossiers.content.gathering",
    "dossiers.gathering.casework": "dossiers.content.gathering.casework",
    "dossiers.gathering.compliance": "dossiers.content.gathering.compliance",
    "dossiers.gathering.occupancy": "dossiers.content.gathering.occupancy",
    "dossiers.gathering.railway": "dossiers.content.gathering.railway",
    "dossiers.layout": "dossiers.pdf.sections",
    "dossiers.parts": "dossiers.pdf.parts",
    "dossiers.printing": "dossiers.pdf.printing",
    "dossiers.proof": "dossiers.integrity.proof",
    "dossiers.rendering": "dossiers.pdf.rendering",
    "dossiers.sealing": "dossiers.integrity.sealing",
    "dossiers.summary": "dossiers.content.summary",
    "dossiers.typesetter": "dossiers.pdf.typesetter",
    "hazards.ageing": "hazards.log.aging",
    "hazards.bow_tie": "hazards.log.bow_tie",
    "hazards.census": "hazards.log.counts",
    "hazards.deadlines": "hazards.occurrences.deadlines",
    "hazards.filters": "hazards.log.filters",
    "hazards.forms": "hazards.log.forms",
    "hazards.life_cycle": "hazards.log.life_cycle",
    "hazards.matrices": "hazards.matrices.approval",
    "hazards.matrix": "hazards.matrices.heat_map",
    "hazards.occurrences": "hazards.occurrences.corrections",
    "hazards.owners": "hazards.log.owners",
    "hazards.ratings": "hazards.log.ratings",
    "hazards.reporting": "hazards.log.reporting",
    "hazards.standing": "hazards.models.status",
    "hazards.subqueries": "records.django_internals.subqueries",
    "hazards.triage": "hazards.log.triage",
    "maintenance.catalogue": "maintenance.judging.catalog",
    "maintenance.due": "maintenance.due.statuses",
    "maintenance.feeds": "maintenance.due.feeds",
    "maintenance.forms": "maintenance.entry.forms",
    "maintenance.index": "maintenance.due.index",
    "maintenance.offline": "maintenance.entry.offline",
    "maintenance.on_time": "maintenance.due.on_time_report",
    "maintenance.punctuality": "maintenance.due.on_time",
    "maintenance.recording": "maintenance.entry.recording",
    "maintenance.series": "maintenance.judging.series",
    "maintenance.sheets": "maintenance.entry.sheets",
    "maintenance.trends": "maintenance.due.trends",
    "maintenance.verdicts": "maintenance.judging.verdicts",
    "maintenance.worklists": "maintenance.due.worklists",
    "occupancy.keeping": "occupancy.storage",
    "records.acts": "records.history.acts",
    "records.attachments": "records.files.attachments",
    "records.columns": "records.framework.columns",
    "records.display": "records.framework.display",
    "records.editing": "records.framework.editing",
    "records.effects": "records.evidence.effects",
    "records.evidence": "records.evidence.snapshots",
    "records.files": "records.files.blobs",
    "records.forms": "records.framework.forms",
    "records.history": "records.framework.history",
    "records.intent": "records.framework.intent",
    "records.jobs": "records.jobs.runner",
    "records.listing": "records.framework.listing",
    "records.moments": "records.framework.moments",
    "records.notices": "records.jobs.notices",
    "records.past": "records.history.past",
    "records.periodic": "records.jobs.periodic",
    "records.pickers": "records.framework.pickers",
    "records.pulse": "records.jobs.heartbeat",
    "records.resource": "records.framework.resource",
    "records.saving": "records.files.saving",
    "records.shell": "records.framework.extensions",
    "records.signing": "records.history.signing",
    "records.standard_actions": "records.framework.standard_actions",
    "records.storage": "records.files.storage",
    "records.triggers": "records.history.triggers",
    "records.vault": "records.crypto",
    "webhooks.keeping": "webhooks.actions",
}
NAMES = {
    "analyses.models.Service": "analyses.kinds.AnalysisKind",
    "assets.colorings.colouring": "assets.colorings.coloring",
    "hazards.models.status.with_standing": "hazards.models.status.with_status_and_risk",
    "maintenance.judging.catalog.Catalogue": "maintenance.judging.catalog.Catalog",
    "maintenance.models.Course": "maintenance.models.DailyIndex",
    "maintenance.models.Followed": "maintenance.models.LedgerCursor",
    "maintenance.models.Standing": "maintenance.models.DueIndex",
    "occupancy.jobs.queue_log": "occupancy.queueing.queue_log",
    "records.clock.known_at": "records.history.past.known_at",
    "records.evidence.snapshots.Reading": "records.evidence.snapshots.Snapshot",
    "records.history.acts.follower": "records.history.acts.before_commit",
    "records.history.acts.rehearsal": "records.history.acts.as_dry_run",
    "records.history.acts.take_turns": "records.history.acts.advisory_lock",
}
_WITH_OLD_NAMES = {*MODULES, *(name.rpartition(".")[0] for name in NAMES)}


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _WITH_OLD_NAMES:
            return None
        package = name.rpartition(".")[0]
        if package in MODULES and sys.modules[package].__name__ != package:
            return ModuleSpec(name, _Alias())  # Its file is found under both names, and must load once.
        spec = PathFinder.find_spec(name, path)
        # A folder that holds only compiled leftovers has no loader, and is not the module.
        if spec is None or spec.loader is None:
            return ModuleSpec(name, _Alias())
        spec.loader = _WithOldNames(spec.loader)  # type: ignore[assignment]
        return spec


class _Alias(Loader):
    """The old path gives the very module that the new one does, so that both see the same state."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


class _WithOldNames:
    """Loads a module as usual, and lets it answer for the names that it used to have."""

    def __init__(self, loader: Loader) -> None:
        self.loader = loader

    def __getattr__(self, name: str) -> object:
        return getattr(self.loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self.loader.exec_module(module)
        vars(module)["__getattr__"] = partial(_find, module.__name__)


def _find(module: str, name: str) -> object:
    if moved := NAMES.get(f"{module}.{name}"):
        home, _, present = moved.rpartition(".")
        return getattr(import_module(home), present)
    # `from package import part` asks for the attribute before it imports the part.
    if module in MODULES and not name.startswith("__") and not find_spec(f"{module}.{name}"):
        return getattr(import_module(MODULES[module]), name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")
