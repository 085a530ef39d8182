"""The temporary files of a large model, which may hold a confidential design."""

import os
import signal
import subprocess
import sys
import tempfile

import pytest

import wallwright
from building import Building
from commands import save
from wallwright.files import plain, source

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and /dev/full")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Give an empty folder for temporary files, to which even a small model is copied."""
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(source, "IN_MEMORY", 10)
    return folder


@pytest.fixture
def path(tmp_path):
    building = Building()
    building.wall("North")
    return save(building, tmp_path / "wall.ifc")


def names_in(model):
    return [wall.Name for wall in model.ifc.by_type("IfcWall")]


@linux_only
def test_a_process_that_is_killed_while_it_parses_leaves_none(folder, path):
    script = """
import os, signal, sys, ifcopenshell, wallwright.files
wallwright.files.source.IN_MEMORY = 10
ifcopenshell.open = lambda *_, **__: os.kill(os.getpid(), signal.SIGKILL)
wallwright.open(sys.argv[1])
"""
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == -signal.SIGKILL
    assert not list(folder.iterdir())


@linux_only
@pytest.mark.parametrize("lazy", [False, True])
def test_one_that_needs_a_name_is_removed_once_the_parser_has_it(folder, path, monkeypatch, lazy):
    monkeypatch.setattr(plain, "DESCRIPTORS", folder / "as on other systems")
    model = wallwright.open(path, lazy=lazy)
    assert not list(folder.iterdir())
    assert names_in(model) == ["North"]


@linux_only
def test_a_model_is_parsed_from_memory_where_the_second_has_no_room(folder, path, monkeypatch):
    (name := folder / "full.ifc").touch()
    monkeypatch.setattr(tempfile, "mkstemp", lambda *_: (os.open("/dev/full", os.O_RDWR), str(name)))
    assert names_in(wallwright.open(path, lazy=True)) == ["North"]
    assert not list(folder.iterdir())


def test_a_folder_that_cannot_take_the_first_is_named_as_the_cause(folder, path):
    folder.rmdir()
    with pytest.raises(wallwright.WallwrightError, match="the folder for temporary files"):
        wallwright.open(path)
