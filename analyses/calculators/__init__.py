"""What `calc` can run: a module for each calculation. See `analyses.subcommands`."""
