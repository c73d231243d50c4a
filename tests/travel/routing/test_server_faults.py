import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from sdvrp_core._files import user_folder
from sdvrp_core._travel.geometry import Point
from sdvrp_core._travel.prepare import prepare_day
from sdvrp_core._travel.routing import cache, server
from sdvrp_core._travel.routing.choice import VARIABLES, chosen_router
from sdvrp_core._travel.shapes import with_road_shapes
from tests.builders import make_plan
from tests.travel.places import day_of, north

DAY = day_of([north("A", 30)])


@contextmanager
def answering(status, body):
    paths = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            paths.append(self.path)
            self.rfile.read(int(self.headers.get("Content-Length", 0)))
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(body)

        def do_POST(self):
            self.do_GET()

    with HTTPServer(("127.0.0.1", 0), Handler) as listener:
        threading.Thread(target=listener.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{listener.server_port}", paths
        listener.shutdown()


@pytest.fixture
def own_socket():
    """Bound, so that nothing else has the port, and refusing until it is told to listen."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held


def complaint():
    day, findings = prepare_day(DAY)
    assert day.travel[0].source == "estimate"
    (down,) = [finding for finding in findings if finding.server_down]
    assert "estimated" in down.remedy
    return down.message


def test_there_is_no_default_server():
    assert chosen_router(DAY.settings) is None


def test_a_dead_server_is_reported_without_its_password(own_socket, monkeypatch):
    monkeypatch.setenv(
        "SDVRP_OSRM_URL", f"http://me:secret@127.0.0.1:{own_socket.getsockname()[1]}"
    )
    assert complaint().startswith("The routing server cannot be reached")
    assert "secret" not in complaint()
    day, findings = prepare_day(DAY, use_server=False)
    assert not any(finding.server_down for finding in findings)
    plan = make_plan(day, T1=["O0"])
    assert with_road_shapes([plan]) == (plan,)


def test_a_silent_server_is_waited_for_once(own_socket, monkeypatch):
    own_socket.listen()
    monkeypatch.setenv("SDVRP_OSRM_URL", f"http://127.0.0.1:{own_socket.getsockname()[1]}")
    monkeypatch.setattr(server, "ANSWER_SECONDS", 0.1)
    monkeypatch.setattr(server, "_silent_until", {})
    assert "does not answer in time" in complaint()
    own_socket.accept()[0].close()
    assert "does not answer in time" in complaint()
    own_socket.setblocking(False)
    with pytest.raises(BlockingIOError):
        own_socket.accept()


@pytest.mark.parametrize("variable", VARIABLES)
@pytest.mark.parametrize(
    ("status", "body", "words"),
    [
        (200, b"<html>Log in</html>", "an answer that is not"),
        (200, b'{"sources": []}', "an answer that is not"),
        (200, b"[1, 2]", "an answer that is not"),
        (503, b"busy", "the error 503"),
        (400, b'{"code": "InvalidUrl"}', "the error 400"),
        (302, b"", "the error 302"),
    ],
)
def test_strange_answers_are_reported_after_one_request(variable, status, body, words, monkeypatch):
    with answering(status, body) as (url, paths):
        monkeypatch.setenv(variable, url)
        assert words in complaint()
    assert len(paths) == 1


@pytest.mark.parametrize(
    ("host", "direct"), [("127.0.0.1", True), ("LocalHost", True), ("roads.invalid", False)]
)
def test_only_a_server_on_another_machine_is_asked_through_the_proxy(host, direct, monkeypatch):
    with answering(503, b"") as (url, served), answering(502, b"") as (proxy, passed_on):
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("http_proxy", proxy)
        monkeypatch.setenv("SDVRP_OSRM_URL", url.replace("127.0.0.1", host))
        complaint()
    assert (len(served), len(passed_on)) == ((1, 0) if direct else (0, 1))


def test_a_faulty_configuration_is_explained(monkeypatch):
    monkeypatch.setenv("SDVRP_OSRM_URL", "no-scheme")
    assert "SDVRP_OSRM_URL must start with http://" in complaint()
    monkeypatch.setenv("SDVRP_VALHALLA_URL", "no-scheme")
    assert "set twice" in complaint()


def test_the_cache_keeps_servers_apart_expires_and_may_be_damaged(monkeypatch):
    point = Point(46.5, 7.5)
    cache.remember("one", "snap", {point: 12.5})
    assert cache.recall("one", "snap", [point]) == {point: 12.5}
    assert cache.recall("other", "snap", [point]) == {}
    monkeypatch.setattr(cache, "KEEP_SECONDS", -1)
    assert cache.recall("one", "snap", [point]) == {}
    (user_folder() / cache.FILE_NAME).write_bytes(b"rubbish" * 999)
    cache.remember("one", "snap", {point: 1})
    assert cache.recall("one", "snap", [point]) == {}
