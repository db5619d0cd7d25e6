"""The real server, and a client for it with no library but Python's."""

import http.client
import json
import os
import re
import subprocess
import sys
import tempfile
from urllib.parse import urlsplit


class Server:
    def __init__(self, data, *options, database_url=None):
        self.data, self.options = data, options
        self.database_url = os.environ.get("DATABASE_URL", "") if database_url is None else database_url

    def __enter__(self):
        command = [sys.executable, "-m", "radiojudge", "serve", "--data", str(self.data), "--port", "0", *self.options]
        environment = {"DATABASE_URL": self.database_url, "RADIOJUDGE_LANG": "en", "PYTHONIOENCODING": "utf-8"}
        self._errors = tempfile.TemporaryFile()
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=self._errors, encoding="utf-8", env=os.environ | environment
        )
        self.said = ""
        while "Ctrl+C" not in self.said and (line := self.process.stdout.readline()):
            self.said += line
        assert "Ctrl+C" in self.said, self.errors()
        self.url = re.search(r"https?://[^/\s]+", self.said)[0]
        return self

    def errors(self):
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __exit__(self, *failure):
        self.kill()
        errors = self.errors()
        self.process.stdout.close()
        self._errors.close()
        assert "Traceback" not in errors, errors


def multipart(name, data):
    """The headers and the body."""
    boundary = "b1f9c3e7d5a2"
    head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
    body = head.encode() + data + f"\r\n--{boundary}--\r\n".encode()
    return {"Content-Type": f"multipart/form-data; boundary={boundary}"}, body


def post_log(url, contest, name, data, more_headers=()):
    """The status and the JSON."""
    headers, body = multipart(name, data.encode() if isinstance(data, str) else data)
    connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=300)
    try:
        connection.request(
            "POST", f"/api/contests/{contest}/logs", body, headers | dict(more_headers, Connection="close")
        )
        response = connection.getresponse()
        return response.status, json.loads(response.read())
    finally:
        connection.close()
