"""Mutation testing of the safety rules, in one process with the database up. See docs/contributing.md."""

import argparse
import json
import signal
import sys
import time
import tomllib
from collections import Counter, defaultdict
from importlib import import_module
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from tests.mutation.mutants import SWITCHES, Importer
from tests.mutation.rules import RULES

HARMLESS = Path(__file__).with_name("harmless.toml")
# Written for the survivors of any rule.
SHARED_TESTS = "wrong_passes/close_calls"


def commits(item):
    """Such a test needs a new database each time, which takes too long here."""
    marked = any(mark.kwargs.get("transaction") for mark in item.iter_markers("django_db"))
    return marked or bool({"live_server", "transactional_db"} & set(item.fixturenames))


class Journal:
    """Every run of a test so far, kept in a file so that the work can be stopped and taken up again."""

    def __init__(self, path):
        self.path, self.seconds, self.noted, self.tried, self.killer = path, {}, {}, {}, {}
        self.spent, self.kills = Counter(), defaultdict(Counter)
        for line in path.read_text().splitlines() if path.exists() else ():
            self.take(**json.loads(line))

    def add(self, **entry):
        self.take(**entry)
        with self.path.open("a") as file:
            print(json.dumps(entry), file=file)

    def take(self, test, passed, seconds, mutant=None, noted=()):
        if mutant is None:
            self.seconds[test], self.noted[test] = seconds, set(noted if passed else ())
        elif passed:
            self.tried.setdefault(mutant, set()).add(test)
            self.spent[mutant] += seconds
        else:
            self.killer[mutant] = test
            self.kills[mutant.partition(":")[0]][test] += 1

    def untried(self, mutant):
        """The tests that might yet kill it."""
        if mutant in self.killer:
            return []
        tried = self.tried.get(mutant, ())
        return [test for test, noted in self.noted.items() if mutant in noted and test not in tried]


class Hunt:
    """A pytest plugin that takes the place of its loop over the tests."""

    def __init__(self, modules, journal, patience, only_close_calls):
        self.only_close_calls, self.killers = only_close_calls, set()
        self.importer, self.journal, self.patience = Importer(modules), journal, patience
        reviewed = tomllib.loads(HARMLESS.read_text())["harmless"]
        self.harmless = {name for group in reviewed for name in group["names"]}

    def pytest_sessionstart(self, session):
        session.config.pluginmanager.import_plugin("tests.mutation.readying")

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("Some tests could not be collected.")
        self.tests = {item.nodeid: item for item in session.items if not commits(item)}
        for module in self.importer.mutants:
            if not hasattr(import_module(module), "__switches__"):
                raise session.Interrupted(f"{module} was loaded without its switches.")
        self.module_of = {name: module for module, names in self.importer.mutants.items() for name in names}
        self.aims = {test: getattr(item.function, "aims", ()) for test, item in self.tests.items()}
        self.note([test for test in self.tests if SHARED_TESTS in test])
        for mutant in self.mutants():
            function = mutant.partition(":")[0]
            aimed = [test for test in self.reach if function.endswith(self.aims[test])]
            for test in sorted(aimed, key=self.journal.seconds.get):
                if test in self.journal.untried(mutant):
                    self.run(test, mutant)
        self.hunt()
        if not self.only_close_calls:
            self.note(self.tests)
            self.hunt()
        # A test that fails when it is repeated would seem to kill whatever it met.
        for test in self.killers:
            if not self.run(test):
                raise session.Interrupted(f"{test} now fails with no mutant, so its kills prove nothing.")
        return True

    def note(self, tests):
        """Run each with no mutant, to learn which it could kill."""
        for test in tests:
            if test not in self.journal.seconds and not self.run(test):
                print(f"\n{test} fails with no mutant, and is left out.")
        self.reach = {test: Counter(map(self.module_of.get, self.journal.noted[test])) for test in tests}

    def hunt(self):
        """The time that a mutant may take is doubled in each round, so that a short run says the most."""
        allowed = 0.25
        while allowed <= self.patience:
            for mutant in self.mutants():
                while test := self.likeliest(mutant, allowed - self.journal.spent[mutant]):
                    self.run(test, mutant)
            allowed *= 2

    def mutants(self):
        every = [name for names in self.importer.mutants.values() for name in names]
        return [name for name in every if not self.is_harmless(name)]

    def is_harmless(self, mutant):
        return mutant in self.harmless or mutant.partition(":")[0] in self.harmless

    def likeliest(self, mutant, seconds):
        """A quick test that reaches much of the mutant's module, and is unlike those that it has outlived.

        None if that test would take longer than this.
        """
        journal, module = self.journal, self.module_of[mutant]
        kills = journal.kills[mutant.partition(":")[0]]
        missed = Counter(test.partition("[")[0] for test in journal.tried.get(mutant, ()))

        def cost(test):
            odds = (1 + kills[test]) * self.reach[test][module] ** 3 / 4 ** missed[test.partition("[")[0]]
            return (0.05 + journal.seconds[test]) / odds

        best = min((test for test in journal.untried(mutant) if test in self.reach), key=cost, default=None)
        return best if best and journal.seconds[best] <= seconds else None

    def run(self, test, mutant=None):
        item, start = self.tests[test], time.monotonic()
        SWITCHES.on, SWITCHES.noted = mutant, set()
        signal.signal(signal.SIGALRM, lambda *_: pytest.fail("It never ended."))
        signal.alarm(int(60 + 10 * self.journal.seconds[test]) if mutant else 0)
        # With the session as the next item, its fixtures outlast the test.
        failures = [each for each in runtestprotocol(item, log=False, nextitem=item.session) if each.failed]
        passed = not failures
        if failures and mutant:
            self.killers.add(test)
        elif failures:
            print(failures[0].longreprtext)
        signal.alarm(0)
        SWITCHES.on = None
        which = {"mutant": mutant} if mutant else {"noted": sorted(SWITCHES.noted)}
        self.journal.add(test=test, passed=passed, seconds=round(time.monotonic() - start, 2), **which)
        return passed

    def fate(self, mutant):
        if mutant in self.journal.killer:
            return "killed"
        if self.is_harmless(mutant):
            return "harmless"
        return "unfinished" if self.journal.untried(mutant) else "survived"

    def report(self):
        """True if every mutant was killed, or is on the reviewed list."""
        total = Counter()
        for module, lines in self.importer.mutants.items():
            fates = {name: self.fate(name) for name in lines}
            total.update(fates.values())
            print(f"{module}: {dict(Counter(fates.values()))}")
            for name, fate in fates.items():
                if fate in ("survived", "unfinished"):
                    tried = len(self.journal.tried.get(name, ()))
                    print(f"  {fate} after {tried}, line {lines[name]}: {name.removeprefix(module + '.')}")
        print(f"{total.total()} mutants: {dict(total)}")
        return not (total["survived"] or total["unfinished"])


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutation", description=__doc__)
    parser.add_argument("rules", nargs="*", help=f"any of {', '.join(RULES)}; by default all")
    parser.add_argument("--journal", type=Path, required=True, help="where to keep results, or resume from")
    parser.add_argument("--patience", type=float, default=512, help="the most seconds to spend on one mutant")
    parser.add_argument("--close-calls", action="store_true", help=f"use only tests/{SHARED_TESTS}")
    options = parser.parse_args()
    if unknown := set(options.rules) - set(RULES):
        parser.error(f"no rule is called {', '.join(sorted(unknown))}")
    chosen = [RULES[name] for name in options.rules or RULES]
    modules = [module for modules, _ in chosen for module in modules]
    hunt = Hunt(modules, Journal(options.journal), options.patience, options.close_calls)
    others = [] if options.close_calls else [file for _, files in chosen for file in files]
    files = dict.fromkeys([SHARED_TESTS, *others])
    code = pytest.main(["-q", "--tb=native", *(f"tests/{file}" for file in files)], plugins=[hunt])
    sys.exit(0 if hunt.report() and code == 0 else 1)


if __name__ == "__main__":
    main()
