"""A real PostgreSQL in a temporary folder."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class PostgreSQL:
    def __init__(self, port):
        self.port = port

    def url(self, name):
        return f"postgresql://judge@127.0.0.1:{self.port}/{name}"

    def create(self, name, like="template0"):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {like}")
        return self.url(name)

    @classmethod
    @contextmanager
    def running(cls, programs, durable=False):
        # PostgreSQL refuses to run as root, and pytest's own folders are closed to others.
        user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        with tempfile.TemporaryDirectory() as scratch:
            if user:
                shutil.chown(scratch, user)
            data, port = Path(scratch) / "data", free_port()

            def run(program, *arguments):
                command = [Path(programs) / program, "-D", data, *arguments]
                subprocess.run(command, user=user, cwd=scratch, stdout=subprocess.DEVNULL, check=True)

            run("initdb", "--username=judge", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
            with (data / "postgresql.conf").open("a", encoding="ascii") as file:
                file.write(f"port={port}\nlisten_addresses='127.0.0.1'\nunix_socket_directories=''\nfsync={durable}\n")
            run("pg_ctl", "--wait", "--log", Path(scratch) / "log", "start")
            try:
                yield cls(port)
            finally:
                run("pg_ctl", "--wait", "--mode=immediate", "stop")
