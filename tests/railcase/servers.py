"""The servers of a production set-up. A test is skipped on a machine that lacks the one it needs."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
from kombu import Connection

from tests.railcase.installations import eventually

POSTGRES = os.environ.get("RAILCASE_TEST_POSTGRES")
RABBITMQ = Path("/usr/lib/rabbitmq/bin/rabbitmq-server")


@contextmanager
def server_database():
    """A new database on a PostgreSQL server: the URLs of its owner and of a plain role, and that role."""
    if not POSTGRES:
        pytest.skip("RAILCASE_TEST_POSTGRES names no server to use.")
    try:
        server = psycopg.connect(POSTGRES, autocommit=True, connect_timeout=3, password="")
    except psycopg.OperationalError:
        pytest.skip("RAILCASE_TEST_POSTGRES names a server that does not answer.")
    name, password = f"railcase_test_{secrets.token_hex(4)}", secrets.token_hex(8)
    place = urlsplit(POSTGRES).netloc.rpartition("@")[2]
    with server:
        for role in ("owner", "app"):
            server.execute(f"CREATE ROLE {name}_{role} LOGIN PASSWORD '{password}'")
        server.execute(f"CREATE DATABASE {name} OWNER {name}_owner ENCODING 'UTF8' TEMPLATE template0")
        try:
            urls = (f"postgresql://{name}_{role}:{password}@{place}/{name}" for role in ("owner", "app"))
            yield *urls, f"{name}_app"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
            server.execute(f"DROP ROLE {name}_owner, {name}_app")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Broker:
    """A Redis or RabbitMQ of the test's own, so that it can be killed."""

    def __init__(self, kind, folder, erlang_options=""):
        port, self.folder, self.variables = free_port(), folder, {}
        folder.mkdir()
        if kind == "redis":
            self.url = f"redis://127.0.0.1:{port}/0"
            self.command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        else:
            self.url, self.command = f"amqp://guest:guest@127.0.0.1:{port}//", [str(RABBITMQ)]
            (folder / "rabbitmq.conf").write_text(f"listeners.tcp.default = 127.0.0.1:{port}\n")
            on_loopback = "-kernel inet_dist_use_interface {127,0,0,1}"
            self.variables = {
                "RABBITMQ_CONFIG_FILE": str(folder / "rabbitmq.conf"),
                "RABBITMQ_CONF_ENV_FILE": str(folder / "none"),
                "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": f"{on_loopback} {erlang_options}",
                "HOME": str(folder),
                "ERL_EPMD_PORT": str(free_port()),
                "ERL_EPMD_ADDRESS": "127.0.0.1",
                "RABBITMQ_NODENAME": f"test{port}@localhost",
                "RABBITMQ_DIST_PORT": str(free_port()),
                "RABBITMQ_MNESIA_BASE": str(folder),
                "RABBITMQ_LOG_BASE": str(folder),
                "RABBITMQ_ENABLED_PLUGINS_FILE": str(folder / "plugins"),
            }
        if not shutil.which(self.command[0]):
            pytest.skip(f"{self.command[0]} is not installed.")

    def __enter__(self):
        if port := self.variables.get("ERL_EPMD_PORT"):
            # Otherwise Erlang starts this name server as a daemon, which outlives the test.
            self.names = subprocess.Popen(["epmd", "-port", port, "-address", "127.0.0.1"])
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()
        if "ERL_EPMD_PORT" in self.variables:
            self.names.kill()
            self.names.wait()

    def start(self):
        self.process = subprocess.Popen(
            self.command,
            cwd=self.folder,
            env=os.environ | self.variables,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        eventually(self._answers)

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def _answers(self):
        assert self.process.poll() is None, "The broker did not start."
        with Connection(self.url) as connection, suppress(*connection.connection_errors):
            return connection.channel()
