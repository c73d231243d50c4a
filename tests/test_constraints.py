"""constraints.txt against what the project declares, and the commands that use it."""

import re
import tomllib
from importlib.metadata import PackageNotFoundError, requires
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
RENEW = "Run .ci/constraints: see docs/development.md."


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def parsed(lines):
    """An option, such as an index, does not parse."""
    return [Requirement(line) for line in lines if line.strip() and not line.startswith("#")]


PROJECT = tomllib.loads(text("pyproject.toml"))
PINS = parsed(text("constraints.txt").splitlines())


def pinned_versions(requirement):
    pins = [p for p in PINS if canonicalize_name(p.name) == canonicalize_name(requirement.name)]
    return [s.version for pin in pins for s in pin.specifier if s.operator == "=="]


def with_what_they_need(requirements):
    """As far as they are installed here."""
    found, waiting = set(), list(requirements)
    while waiting:
        if (requirement := waiting.pop()) in found or requirement.name == "sdvrp":
            continue
        found.add(requirement)
        try:
            needs = parsed(requires(requirement.name) or ())
        except PackageNotFoundError:
            continue
        extras = [{"extra": extra} for extra in ("", *requirement.extras)]
        waiting += [n for n in needs if not n.marker or any(map(n.marker.evaluate, extras))]
    return found


def test_every_dependency_is_pinned_to_a_version_that_it_allows():
    extras = PROJECT["project"]["optional-dependencies"].values()
    lines = [*text("requirements.txt").splitlines(), *(line for each in extras for line in each)]
    unpinned = [
        str(requirement)
        for requirement in with_what_they_need(parsed(lines))
        if not any(map(requirement.specifier.contains, pinned_versions(requirement)))
    ]
    assert not unpinned, RENEW


def test_the_build_tools_are_pinned_too_since_pip_builds_without_the_constraints():
    declared = PROJECT["build-system"]["requires"]
    needed = {canonicalize_name(tool.name): tool for tool in with_what_they_need(parsed(declared))}
    assert sorted(declared) == sorted(f"{n}=={pinned_versions(t)[0]}" for n, t in needed.items())


def test_no_index_or_address_is_named():
    assert "://" not in text("constraints.txt")


def test_the_readmes_commands_use_them_and_ci_runs_its_test_command():
    blocks = re.findall(r"```(\w*)\n(.*?)```", text("README.md"), re.DOTALL)
    installs = [(shell, block) for shell, block in blocks if "pip install" in block]
    assert all("pip install -c constraints.txt" in block for _, block in installs)
    (windows,) = [block for shell, block in installs if shell == "powershell"]
    assert "&&" not in windows  # Windows PowerShell 5.1 has no such operator
    (testing,) = [block for _, block in installs if "pytest" in block]
    assert testing.strip() in text(".ci/run")
