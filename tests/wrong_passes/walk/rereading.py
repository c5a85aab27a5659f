"""Repeats a reading only once a table that it read has been written.

Reading every status afresh costs more than the moves do, and most moves touch few tables.
"""

import re

from django.db import connection


class Readings:
    """Good for one transaction. `earlier` has readings of the records as they stand at its start."""

    def __init__(self, earlier=None):
        self.kept = dict(earlier.kept) if earlier else {}
        self.writes = _writes()

    def forget_what_changed(self):
        writes = _writes()
        written = {table for table, count in writes.items() if count != self.writes[table]}
        self.kept = {name: kept for name, kept in self.kept.items() if not kept[0] & written}
        self.writes = writes

    def of(self, name, read, also=()):
        """What `read()` gives, as a list. `also` names the tables that its arguments came from."""
        if name not in self.kept:
            words = set(also)

            def note(execute, sql, *more):
                words.update(re.findall(r"\w+", str(sql)))
                return execute(sql, *more)

            with connection.execute_wrapper(note):
                self.kept[name] = words, list(read())
        return self.kept[name][1]


def _writes():
    """PostgreSQL's own count, which takes in what triggers write, and tables that have no history."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT relname, n_tup_ins + n_tup_upd + n_tup_del FROM pg_stat_xact_user_tables
            WHERE schemaname = current_schema()"""
        )
        return dict(cursor.fetchall())
