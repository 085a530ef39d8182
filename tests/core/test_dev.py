"""What the developer commands say before they install anything."""

import os
import subprocess
import sys

import pytest

import dev
from tools import environments


def test_a_missing_shared_folder_fails_the_test_command(tmp_path):
    missing = tmp_path / "nowhere"
    done = subprocess.run(
        [sys.executable, dev.__file__, "test", "--version"],
        env={**os.environ, "WALLWRIGHT_SHARED": str(missing)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert done.stderr.strip() == f"WALLWRIGHT_SHARED names a missing folder: {missing}"


def test_a_missing_system_library_is_named_with_its_package(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(dev, "SYSTEM_LIBRARIES", {"libabsent.so.1": ("libabsent1", "absent")})
    with pytest.raises(
        SystemExit, match=r"(?s)libabsent\.so\.1.*apt-get install libabsent1.*dnf install absent"
    ):
        dev.require_system_libraries()


def test_ci_installs_every_system_library():
    words = (environments.ROOT / ".ci" / "run").read_text().replace(";", " ").split()
    assert {name for debian, _ in dev.SYSTEM_LIBRARIES.values() for name in debian.split()} <= set(words)


def test_without_blenders_python_it_says_which_to_install(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"only on Python 3\.11"):
        dev.run_on_blenders_python()


@pytest.mark.skipif(os.name == "nt", reason="uses a shell script and a symbolic link")
def test_blenders_python_is_found_behind_a_shim_that_fails(monkeypatch, tmp_path):
    shim, real = tmp_path / "shims" / "python3", tmp_path / "real" / "python3"
    shim.parent.mkdir()
    shim.write_text("#!/bin/sh\nexit 127\n")
    shim.chmod(0o755)
    real.parent.mkdir()
    real.symlink_to(sys.executable)
    monkeypatch.setattr(environments, "BPY_PYTHON", sys.version_info[:2])
    monkeypatch.setenv("PATH", f"{shim.parent}{os.pathsep}{real.parent}")
    assert environments.find_python() == [str(real)]
