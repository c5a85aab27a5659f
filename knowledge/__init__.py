"""The library of failure modes, its cases and glossary, the exposure of assets to each, and search."""
