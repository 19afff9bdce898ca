"""Starts `reportgen serve` on a folder of the test's own, and talks to it as its page does."""

import contextlib
import http.client
import json
import os
import subprocess
import sys
from urllib.parse import parse_qs, urlencode, urlsplit

from support import ROOT


class Server:
    def __init__(self, folder, process):
        self.folder, self.process = folder, process
        self.address = process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, self.token = parts.port, parse_qs(parts.query)["token"][0]

    def request(self, path, body=None, headers=None, **parameters):
        """The status, the headers and the body. A header or a parameter of None is left out."""
        query = {name: value for name, value in ({"token": self.token} | parameters).items() if value is not None}
        headers = {"Origin": f"http://127.0.0.1:{self.port}"} | (headers or {})
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)) as connection:
            sent = {name: value for name, value in headers.items() if value is not None}
            connection.request("GET" if body is None else "POST", f"{path}?{urlencode(query)}", body, sent)
            response = connection.getresponse()
            return response.status, response.headers, response.read()

    def json(self, path, body=None, **parameters):
        return json.loads(self.request(path, body, **parameters)[2])

    @property
    def revision(self):
        return self.json("/state")["revision"]

    def edit(self, action, key="", text="", revision=None):
        revision = self.revision if revision is None else revision
        edit = {"revision": revision, "action": action, "key": key.split(".") if key else [], "text": text}
        return self.json("/edit", json.dumps(edit))

    def stage(self, name):
        return self.json(f"/stage/{name}", revision=self.revision)


@contextlib.contextmanager
def serving(folder, *arguments):
    command = [sys.executable, "-m", "reportgen", "serve", *arguments, "--port", "0", "--no-browser"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(folder, process)
        finally:
            process.terminate()
