"""The explorer's server: what it answers, and whom it refuses."""

import base64
import http.client
import json
import re
import signal
import socket
import struct
import subprocess
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import numpy as np
import pytest

from harness import COMMAND, call, embed, generate


class Explorer:
    def __init__(self, process):
        self.process = process
        self.address = urlsplit(process.stdout.readline().split()[-1])

    def ask(self, path, body=None, query=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.address.port, timeout=30)
        query = self.address.query if query is None else query
        connection.request("GET" if body is None else "POST", f"{path}?{query}", body, headers)
        answer = connection.getresponse()
        return answer.status, answer.read()

    def finish(self):
        while (state := json.loads(self.ask("/state")[1]))["running"]:
            time.sleep(0.02)
        return state


@contextmanager
def explore(*arguments):
    words = [COMMAND, "explore", "--no-open", *map(str, arguments)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Explorer(process)
        finally:
            process.send_signal(signal.SIGINT)
    assert process.returncode == 0


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("graph"), "g", "--vertices", 400, "--blocks", 3,
                    "--within", 0.4, "--between", 0.05)[0]


@pytest.fixture(scope="module")
def server(graph):
    with explore(graph) as running:
        yield running


def test_the_binary_positions_are_those_of_embed(server, graph, tmp_path):
    payload = server.ask("/result")[1]
    length, = struct.unpack_from("<I", payload)
    entry, = [each for each in json.loads(payload[4:4 + length])["arrays"]
              if each["type"] == "float32"]
    start = (4 + length + 7) // 8 * 8 + entry["offset"]
    sent = np.frombuffer(payload[start:start + entry["size"]], np.float32)
    assert sent == pytest.approx(embed(graph, tmp_path / "x.csv")[1][0].ravel(), abs=1e-6)


def test_it_listens_on_one_loopback_address_only(server):
    assert server.address.hostname == "127.0.0.1"
    with open("/proc/net/tcp") as table:
        listening = [line.split()[1] for line in table if line.split()[3] == "0A"]
    port = f":{server.address.port:04X}"
    assert [each for each in listening if each.endswith(port)] == ["0100007F" + port]


@pytest.mark.parametrize("path", ["/", "/result", "/edges", "/state", "/export"])
def test_every_route_wants_the_token(server, path):
    token = server.address.query
    assert server.ask(path)[0] == 200
    for query in ["", "token=", token[:-1], token + "0", token[:-1] + "g"]:
        assert server.ask(path, query=query)[0] == 403


def test_tokens_differ(server, graph):
    with explore(graph) as other:
        assert server.ask("/", query=other.address.query)[0] == 403


def test_other_hosts_and_origins_are_refused(server):
    own = server.address.netloc
    assert server.ask("/state", Origin=f"http://{own}")[0] == 200
    for headers in [{"Host": "example.test"}, {"Host": f"example.test:{server.address.port}"},
                    {"Origin": "http://example.test"}, {"Origin": "null"},
                    {"Origin": f"http://{own}.example.test"}]:
        assert server.ask("/run", "{}", **headers)[0] == 403
    assert server.finish()["version"] == 0


def test_requests_are_bounded(server):
    assert server.ask("/run", b" " * (2**20 + 1))[0] == 413
    assert server.ask("/run", iter([b"{}"]))[0] == 411
    assert server.ask("/run", b"[" * 500_000)[0] == 400


def test_no_request_names_a_path(server, graph, tmp_path):
    assert server.ask(str(graph))[0] == 404
    for option in ["out", "save-model", "graph", "labels", "stream"]:
        status, message = server.ask("/run", json.dumps({option: str(tmp_path / "made.csv")}))
        assert status == 400 and option in message.decode()
    assert not list(tmp_path.iterdir())


def test_a_failed_run_leaves_the_last_result(graph):
    with explore(graph) as server:
        before = server.ask("/result")
        assert server.ask("/run", '{"dim": "450"}')[0] == 200
        assert "450" in server.finish()["failure"]
        assert server.ask("/result") == before


def test_a_taken_port_and_a_wrong_name_are_reported(graph, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = call("explore", graph, "--no-open", "--port", taken.getsockname()[1])
    assert done.returncode == 1 and "in use" in done.stderr
    done = call("explore", graph, "--out", tmp_path / "x.csv")
    assert done.returncode == 2 and ".html" in done.stderr


def test_an_exported_page_holds_no_folder_name(graph, tmp_path):
    assert call("explore", graph, "--out", tmp_path / "page.html").returncode == 0
    page = (tmp_path / "page.html").read_text()
    payload = base64.b64decode(re.search(r'data-payload="result">([^<]*)', page)[1])
    assert graph.name.encode() in payload and str(graph.parent).encode() not in payload


def test_an_exported_page_keeps_links_and_permissions(graph, tmp_path):
    real, link = tmp_path / "real.html", tmp_path / "link.html"
    real.write_text("old")
    real.chmod(0o600)
    link.symlink_to(real)
    assert call("explore", graph, "--out", link).returncode == 0
    assert link.is_symlink() and "<script" in real.read_text()
    assert real.stat().st_mode & 0o777 == 0o600
