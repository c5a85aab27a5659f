"""The default queue, which lives in the database, and connects exactly as Django does.

kombu's own transport keeps only the host, port, name, user and password, so it would drop `sslmode` and the
certificates, and it does not quote the password. It has no public way to take a pool, hence the override.
"""

from kombu.transport import pgmq
from pgmq import PGMQueue
from psycopg_pool import ConnectionPool


class Transport(pgmq.Transport):
    def _create_pgmq_client(self) -> PGMQueue:
        assert self.client
        options = self.client.transport_options
        pool = ConnectionPool(
            kwargs=options["connection"],
            min_size=1,
            max_size=4,
            timeout=self.client.connect_timeout,
            open=True,
        )
        return PGMQueue(pool=pool, conn_string=None, vt=options["visibility_timeout"], init_extension=False)
