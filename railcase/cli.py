"""The `railcase` command."""

import atexit
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import cache

import railcase
from railcase import folders
from records.errors import Refused

# Django's own commands that need the database; the rest of them run without one.
DJANGO_WITH_DATABASE = {"shell", "migrate", "showmigrations", "changepassword", "clearsessions", "runserver"}
# What a command that can run long says meanwhile. `import`, `dossier` and `demo` name their own steps.
AT_WORK = {
    "analyze": "Analyzing",
    "backup": "Backing up",
    "export": "Exporting",
    "load": "Loading",
    "restore": "Restoring",
    "upgrade": "Upgrading",
    "verify": "Verifying",
}
# These always use the database, so it can start before Django is there to say so.
SURE_OF_DATABASE = {"analyze", "demo", "dossier", "export", "import", "search", "serve"}
# Start-up and migrations make many objects that stay, which the usual thresholds scan over and over.
GC_THRESHOLDS = (50_000, 20, 100)
INSTEAD = {"createsuperuser": "Railcase has roles instead: `railcase account NAME --role administrator`."}


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "railcase.settings"
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    gc.set_threshold(*GC_THRESHOLDS)
    # Nor need they be collected on the way out.
    atexit.register(gc.freeze)
    arguments = sys.argv[1:]
    name = arguments[0] if arguments else "help"
    if name == "help" and arguments[1:]:
        name, arguments = arguments[1], [arguments[1], "--help"]
    try:
        if not (name == "calc" and _calculated(arguments[1:])):
            _with_django(name, arguments)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _calculated(arguments: list[str]) -> bool:
    """Most calculations need no Django, which takes longer to start than they take to run."""
    from analyses.invoking import calculate

    return calculate(arguments)


def _with_django(name: str, arguments: list[str]) -> None:
    folders.choose_home(name)
    for stop in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, stop):  # Windows has no SIGHUP.
            signal.signal(getattr(signal, stop), lambda number, _: sys.exit(128 + number))
    if name == "demo" and not _asks_for_help(arguments):
        print("Getting the database ready…", file=sys.stderr)
    try:
        with _head_start(name, arguments):
            _set_up_django()
            _dispatch(name, arguments)
    except Refused as error:
        print(error, file=sys.stderr)
        sys.exit(1)


@contextmanager
def _head_start(name: str, arguments: list[str]) -> Iterator[None]:
    """Start the embedded database while Django is imported."""
    with ExitStack() as stack:
        if name in SURE_OF_DATABASE and not (_asks_for_help(arguments) or os.environ.get("DATABASE_URL")):
            from railcase import postgres

            with folders.making(home := folders.home()):
                home.mkdir(mode=0o700, parents=True, exist_ok=True)
                stack.enter_context(postgres.running(home, meanwhile=_set_up_django))
        yield


@cache
def _set_up_django() -> None:
    """What it imports stays to the end, so the garbage collector need never look at it."""
    import django

    gc.disable()
    django.setup()
    gc.freeze()
    gc.enable()


def _dispatch(name: str, arguments: list[str]) -> None:
    from django.core.management import get_commands
    from django.db import InterfaceError, OperationalError

    from railcase.help import overview
    from tabular.errors import TableError

    if name in ("version", "--version"):
        return print(railcase.__version__)
    if name in ("help", "--help", "-h") and len(arguments) < 2:
        return print(overview())
    if name not in (*get_commands(), "help", "--help", "-h"):
        print(f"There is no command “{name}”. `railcase help` lists them.", file=sys.stderr)
        sys.exit(2)
    if name in INSTEAD:
        print(INSTEAD[name], file=sys.stderr)
        sys.exit(2)
    try:
        with _progress(name), _database() if _needs_database(name, arguments[1:]) else nullcontext():
            _run(name, ["railcase", *arguments])
    except TableError as error:
        print(error, file=sys.stderr)
        sys.exit(1)
    except (OperationalError, InterfaceError) as error:
        print(f"The database stopped the command: {error}", file=sys.stderr)
        sys.exit(1)


def _progress(name: str) -> AbstractContextManager[object]:
    from records.jobs.long_commands import telling

    if name not in AT_WORK:
        return nullcontext()
    return telling(lambda text: print(text, file=sys.stderr), AT_WORK[name])


def _run(name: str, argv: list[str]) -> None:
    from django.core.management import execute_from_command_line

    from railcase.help import load_command, own_commands

    if name in own_commands():
        load_command(name).run_from_argv(argv)
    else:
        # `makemigrations` runs with the embedded database stopped, which Django would warn of.
        warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
        execute_from_command_line(argv)


def _needs_database(name: str, arguments: list[str]) -> bool:
    from django.core.management import get_commands, load_command_class

    from railcase.help import own_commands

    app = get_commands().get(name)
    if app is None or _asks_for_help(arguments):
        return False
    if name not in own_commands():
        return name in DJANGO_WITH_DATABASE
    return bool(getattr(load_command_class(app, name), "needs_database", True))


def _asks_for_help(arguments: list[str]) -> bool:
    return "--help" in arguments or "-h" in arguments


def _database() -> AbstractContextManager[None]:
    from railcase.database import ready

    return ready()
