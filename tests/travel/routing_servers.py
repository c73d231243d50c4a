"""OSRM and Valhalla on loopback, serving the synthetic road network."""

import json
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.travel.road_network import write_network
from tests.travel.routing_programs import PROGRAMS


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def osrm(folder, *options):
    write_network(folder / "grid.osm.pbf")
    tools, port = PROGRAMS / "osrm/bin", free_port()
    profile = PROGRAMS / "osrm/share/profiles/car.lua"
    # Without a small-component size, OSRM moves points on the island to the mainland.
    extract = ["-t", "1", "--small-component-size", "1", "-p", profile, "grid.osm.pbf"]
    _run(folder, tools / "osrm-extract", *extract)
    _run(folder, tools / "osrm-contract", "-t", "1", "grid.osrm")
    listen = ["-i", "127.0.0.1", "-p", str(port), "-t", "1"]
    return _serving(folder, port, tools / "osrm-routed", *listen, *options, "grid.osrm")


def valhalla(folder):
    write_network(folder / "grid.osm.pbf")
    tools, port = PROGRAMS / "valhalla/bin", free_port()
    defaults = _run(folder, sys.executable, "-P", PROGRAMS / "valhalla/valhalla_build_config.py")
    # Its files and inner sockets go to the working folder, not to shared ones.
    config = json.loads(defaults.replace("/data/valhalla", "./tiles").replace("///tmp/", "//./"))
    config["httpd"]["service"]["listen"] = f"tcp://127.0.0.1:{port}"
    config["mjolnir"]["concurrency"] = 1
    config.pop("statsd", None)
    (folder / "config.json").write_text(json.dumps(config))
    _run(folder, tools / "valhalla_build_tiles", "-c", "config.json", "grid.osm.pbf")
    return _serving(folder, port, tools / "valhalla_service", "config.json", "1")


def _run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@contextmanager
def _serving(folder, port, *command):
    log = folder / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
    try:
        deadline = time.monotonic() + 60
        while not listens(port):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.05)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()  # Valhalla outlives a polite request
        process.wait()


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
