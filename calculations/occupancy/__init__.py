"""Finds lost trains and failed circuits from state changes and the circuit network."""
