"""Describes a kind of record once, so that its pages, forms and API follow. See `resource`."""
