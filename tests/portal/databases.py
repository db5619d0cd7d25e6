"""A real PostgreSQL in a temporary folder, and the switch that points Django at one database or another."""

import os
import runpy
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
from building import ROOT, give_up
from django.conf import settings
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connections

from radiojudge.portal.settings import database

SECRET = "a secret for tests only, long and varied enough: 0123456789"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def use_database(data, url):
    connections.close_all()
    (data / "secret-key").write_text(SECRET, encoding="ascii")
    settings.DATA, settings.SECRET_KEY = data, SECRET
    settings.ALLOWED_HOSTS = ["testserver"]
    settings.PASSWORD_HASHERS = ["portal.databases.QuickHasher"]
    connections.settings["default"] = connections.configure_settings({"default": database(data, url)})["default"]
    connections["default"] = connections.create_connection("default")


class QuickHasher(PBKDF2PasswordHasher):
    """A real server can check its hashes too, since each names its own number of rounds."""

    iterations = 10


class PostgreSQL:
    def __init__(self, port):
        self.port = port

    def url(self, name):
        return f"postgresql://judge@127.0.0.1:{self.port}/{name}"

    def create(self, name, like="template0"):
        connections.close_all()
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {like}")
        return self.url(name)

    @classmethod
    @contextmanager
    def running(cls, durable=False):
        programs = runpy.run_path(str(ROOT / "run.py"))["find_postgresql"]()
        if not programs:
            give_up("PostgreSQL's programs (initdb, pg_ctl) are not found. Install them, or put them on PATH.")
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
                connections.close_all()
                run("pg_ctl", "--wait", "--mode=immediate", "stop")
