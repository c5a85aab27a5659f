"""The subcommand of `analyze` that each declared analysis gets."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from django.core.files import File

from analyses.data_files import add_data_file
from analyses.input_files import add_scenario_options, read_model, scenarios_and_changes
from analyses.kinds import Analysis
from analyses.methods import method_of
from analyses.models import Run
from analyses.printing import Rows
from analyses.runs import analyze, offers_on, what_if
from assets.models import Asset, Kind
from records.errors import Refused
from records.history.acts import acting


class Analyzer:
    """Stands where a subcommand's module would. See `analyses.subcommands`."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.__doc__ = analysis.help
        self.EXAMPLE = "--line RED FILE.csv" if analysis.takes_files else "--line RED"

    def add_arguments(self, parser: ArgumentParser) -> None:
        if self.analysis.takes_files:
            _add_file_arguments(parser)
        if self.analysis.has_what_ifs:
            _add_what_if_arguments(parser)

    def run(self, options: Namespace) -> Rows:
        if self.analysis.caution:
            options.warn(self.analysis.caution)
        if self.analysis.has_what_ifs:
            return _in_service_or_what_if(self.analysis.name, options)
        return _in_service(self.analysis.name, options)


def _in_service(service: str, options: Namespace) -> Rows:
    with acting(None, f"analyze {service}") as act:
        if getattr(options, "file", None):
            with _opened(options.file) as file:
                add_data_file(act, _fleet(options), service, file)
        run = analyze(act, options.line, service)
    for note in act.notes:
        options.warn(note)
    return _shown(run, options)


def _add_file_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="A new file to keep. Without one, those kept are read again.")
    parser.add_argument(
        "--fleet", metavar="CODE", help="Whose file it is, where the line has several fleets."
    )


def _add_what_if_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--what-if", action="store_true", help="Compare the line's stored scenarios.")
    parser.add_argument("--model", metavar="MODEL.toml", help="Try this model. It makes the run a what-if.")
    add_scenario_options(parser)


def _in_service_or_what_if(service: str, options: Namespace) -> Rows:
    scenarios = (offers_on(options.line) if options.what_if else {}) | scenarios_and_changes(options)
    if not (options.what_if or scenarios or options.model):
        return _in_service(service, options)
    with acting(None, f"analyze {service}, as a what-if") as act:
        run = what_if(
            act, options.line, service, scenarios, read_model(options.model) if options.model else None
        )
    options.warn("This is a what-if run. It raises and closes no finding.")
    if compared := run.results.get("scenarios"):
        return Rows(list(compared[0]), compared)
    return _shown(run, options)


def _shown(run: Run, options: Namespace) -> Rows:
    options.warn(f"{run.summary} Kept as run {run.pk}.")
    columns = method_of(run.service).COLUMNS
    return Rows(columns, [{name: row.get(name) for name in columns} for row in run.results["rows"]])


def _opened(path: str) -> "File[bytes]":
    try:
        return File(Path(path).open("rb"), Path(path).name)
    except OSError as error:
        raise Refused(f"{path}: {error.strerror}.") from error


def _fleet(options: Namespace) -> Asset:
    fleets = list(Asset.objects.filter(line=options.line, kind=Kind.FLEET))
    chosen = [fleet for fleet in fleets if options.fleet in (None, fleet.code)]
    if len(chosen) != 1:
        known = ", ".join(fleet.code for fleet in fleets) or "none yet; add one first"
        raise Refused(f"Say whose file it is with --fleet. Fleets of {options.line.code}: {known}.")
    return chosen[0]
