"""`sk6812 run --web` as a process, and a client that does what its page does."""

import base64
import http.client
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import closing, suppress
from urllib.parse import urlsplit

PATIENCE_S = 60


def wait_for(condition):
    end = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.02)
    return result


def request(url, method="GET", path="/", body=None, **headers):
    """Returns the status, headers and body. A header that is None is left out."""
    address = urlsplit(url).netloc
    headers = {"Host": address, "Content-Length": body and len(body)} | headers
    with closing(http.client.HTTPConnection(address, timeout=PATIENCE_S)) as connection:
        connection.putrequest(method, path, skip_host=True)
        for name, value in headers.items():
            if value is not None:
                connection.putheader(name, value)
        connection.endheaders(body)
        with connection.getresponse() as response:
            return response.status, response.headers, response.read()


class Client:
    """`parts` has the newest value of each part of the state."""

    def __init__(self, url):
        self.url = url
        self.parts = {"run": {"phase": None}, "output": "", "status": {}, "frames": []}
        connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=PATIENCE_S)
        connection.request("GET", "/events")
        self._events = connection.getresponse()
        self.until(lambda: "page" in self.parts)

    def close(self):
        self._events.close()

    def until(self, condition):
        end = time.monotonic() + PATIENCE_S
        while not condition():
            line = self._events.readline()
            assert line and time.monotonic() < end, self.parts
            if line.startswith(b"data: "):
                self.parts |= json.loads(line[6:])

    def until_printed(self, text):
        self.until(lambda: text in self.parts["output"])

    def until_error(self, text):
        self.until(lambda: text in self.parts["run"].get("error", ""))

    @property
    def phase(self):
        return self.parts["run"]["phase"]

    @property
    def levels(self):
        """Those of each panel's LEDs."""
        return [base64.b64decode(frame["levels"]) for frame in self.parts["frames"]]

    def send(self, **change):
        body = json.dumps({"page": self.parts["page"], **change}).encode()
        return request(self.url, "POST", "/controls", body, Origin=self.url.rstrip("/"))[0]


class LiveView:
    """The command, in a group of processes of its own, as a shell would start it."""

    def __init__(self, folder, *arguments, port=0, **environment):
        # With -P, as for the installed command, the current folder is not on the path.
        command = [sys.executable, "-P", "-m", "sk6812_tools", "run", *map(str, arguments)]
        self.process = subprocess.Popen(
            [*command, "--web", "--web-port", str(port)],
            cwd=folder,
            env=os.environ | environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
        )
        self.first_lines = []
        for line in self.process.stdout:
            if line.startswith("Live view: "):
                self.url = line.split()[-1]
                return
            self.first_lines.append(line)
        raise AssertionError(self.process.communicate()[1])

    def ctrl_c(self):
        """Signals the whole group, as a terminal does. Returns the output and the errors."""
        os.killpg(self.process.pid, signal.SIGINT)
        return self.process.communicate(timeout=PATIENCE_S)

    def close(self):
        if self.process.poll() is None:
            self.process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self.process.communicate(timeout=10)
                return
            self.process.kill()
            self.process.communicate()
