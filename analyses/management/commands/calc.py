from analyses.subcommands import Subcommands


class Command(Subcommands):
    help = "Run a calculation on files. Needs no database."
    command = "calc"
    package = "calculators"
    needs_database = False
