"""Writing files. What Windows and macOS do differently is simulated."""

import errno
import os
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._files import write_whole
from sdvrp_core._history.store import Store
from sdvrp_core._solve.kernels.cache import cache_folder
from tests.builders import make_day


@pytest.fixture
def locked(tmp_path, monkeypatch):
    """A folder whose access list forbids new files, though `os.access` calls it writable."""
    folder, refusals = tmp_path / "locked", []
    (folder / cache_folder().name).mkdir(parents=True)

    def refusing(create):
        def refuse(path, *more, **options):
            if Path(path).is_relative_to(folder) and not Path(path).is_dir():
                refusals.append(path)
                assert len(refusals) < 50, "It would go on trying for hours."
                raise PermissionError(errno.EACCES, "Access is denied")
            return create(path, *more, **options)

        return refuse

    for name in ("open", "mkdir"):
        monkeypatch.setattr(os, name, refusing(getattr(os, name)))
    monkeypatch.setattr(tempfile, "_os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(tempfile, "TemporaryFile", tempfile.NamedTemporaryFile)
    return folder


def test_a_backup_into_a_locked_folder_is_refused_at_once(locked, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "data"))
    Store().save_day(make_day(), "Monday")
    assert main(["backup", str(locked / "copy.sqlite3")]) == 2
    assert "cannot be written: Access is denied" in capsys.readouterr().err


def test_the_compile_cache_passes_over_a_locked_folder(locked, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(locked))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    assert cache_folder.__wrapped__().is_relative_to(tmp_path / "temp")


@pytest.mark.parametrize(("refusals", "kept"), [(2, b"new"), (99, b"old")])
def test_a_file_that_a_scanner_holds_is_waited_for_and_never_spoilt(
    refusals, kept, tmp_path, monkeypatch
):
    path, replace, errors = tmp_path / "file", Path.replace, [PermissionError()] * refusals
    path.write_bytes(b"old")

    def held(draft, target):
        if errors:
            raise errors.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    try:
        write_whole(path, b"new")
    except PermissionError:
        assert kept == b"old"
    else:
        assert kept == b"new"
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == {path: kept}
