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

from checks import refused, text_file
from harness import COMMAND, call, embed, generate, positions, read_table, run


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


def unpack(payload):
    """The header, and the bytes of each array that it lists."""
    length, = struct.unpack_from("<I", payload)
    header, start = json.loads(payload[4:4 + length]), (4 + length + 7) // 8 * 8
    return header, [{**each, "bytes": payload[start + each["offset"]:][:each["size"]]}
                    for each in header["arrays"]]


def test_the_binary_positions_are_those_of_embed(server, graph, tmp_path):
    entry, = [each for each in unpack(server.ask("/result")[1])[1] if each["type"] == "float32"]
    assert np.frombuffer(entry["bytes"], np.float32) == pytest.approx(
        embed(graph, tmp_path / "x.csv")[1][0].ravel(), abs=1e-6)


def test_the_map_and_the_communities_are_those_of_layout_and_cluster(server, graph):
    sent = {each["role"]: each["bytes"] for each in unpack(server.ask("/map")[1])[1]}
    for operation in "layout", "cluster":
        run(operation, graph, "--out", f"{operation}.csv")
    assert np.array_equal(np.frombuffer(sent["points"], np.float32),
                          np.float32(positions(read_table("layout.csv"))).ravel())
    assert np.array_equal(np.frombuffer(sent["communities"], np.int32),
                          read_table("cluster.csv").group)


@pytest.mark.parametrize("flags", [[], ["--directed"], ["--bipartite"]])
def test_each_period_has_the_edges_of_its_layer(flags):
    rng = np.random.default_rng(0)
    rows = {(layer, f"v{u}", f"v{v + 1 + u}"): weight for layer, u, v, weight in
            np.c_[np.arange(90) // 30, rng.integers(1, 20, (90, 3))].tolist()}
    text_file("layer,source,target,weight\n" + "".join(
        f"{layer},{u},{v},{weight}\n" for (layer, u, v), weight in rows.items()), "layers.csv")
    with explore("layers.csv", "--series", "--weighted", *flags) as server:
        names = unpack(server.ask("/result")[1])[1][0]["bytes"].decode().split("\0")
        ends, weights = (unpack(server.ask(path)[1])[1] for path in ("/edges", "/weights"))
    pair = tuple if flags else frozenset
    sent = {(layer, pair((names[u], names[v]))): weight for layer in range(3)
            for (u, v), weight in zip(np.frombuffer(ends[layer]["bytes"], np.int32).reshape(-1, 2),
                                      np.frombuffer(weights[layer]["bytes"]))}
    assert sent == {(layer, pair((u, v))): weight for (layer, u, v), weight in rows.items()}


@pytest.mark.parametrize("route, kind", [("/links", "adjacency"), ("/similar", "features")])
def test_lists_that_are_being_found_give_way_to_a_new_run(graph, route, kind):
    with explore(graph) as server:
        server.ask(route)
        server.ask("/run", json.dumps({"dim": "5", "kind": kind}))
        server.finish()
        while "summary" not in (header := unpack(server.ask(route)[1])[0]):
            assert not header["failure"]
            time.sleep(0.02)
        assert header["summary"]["dim"] == 5


def test_a_wrong_choice_of_communities_is_explained(graph):
    labels = text_file("name,kind\n0,a\n1,b\n", "labels.csv")
    for words, says in [(["--groups", 4], "--communities 4"), (["--communities", 0], "auto"),
                        (["--communities", 401], "more than"),
                        (["--communities", "kind", "--labels", labels], "whole numbers"),
                        ([graph, "--communities", 2], "one graph")]:
        refused("explore", graph, *words, "--out", "page.html", says=says, status=2)


def test_it_listens_on_one_loopback_address_only(server):
    assert server.address.hostname == "127.0.0.1"
    with open("/proc/net/tcp") as table:
        listening = [line.split()[1] for line in table if line.split()[3] == "0A"]
    port = f":{server.address.port:04X}"
    assert [each for each in listening if each.endswith(port)] == ["0100007F" + port]


@pytest.mark.parametrize("path", ["/", "/result", "/map", "/edges", "/weights", "/links",
                                  "/similar", "/state", "/export"])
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
    for option in ["out", "save-model", "graph", "labels", "stream", "attributes", "from"]:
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
