"""The developer commands run in these virtual environments. Each is made when it is first needed."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BPY = "bpy==4.5.18"
BPY_PYTHON = (3, 11)
OLDER_IFCOPENSHELL = "ifcopenshell==0.8.5"
CORE, ADDON, REAL_FILES = "tests/core", "tests/addon", "tests/corpus/test_end_to_end.py"


@dataclass(frozen=True)
class Environment:
    folder: str
    pins: tuple[str, ...]
    groups: tuple[str, ...] = ("extension", "test")
    tests: tuple[str, ...] = (ADDON,)
    with_core: bool = True

    @property
    def path(self) -> Path:
        return ROOT / self.folder

    @property
    def python(self) -> Path:
        return program(self.path, "python")

    @property
    def has_bpy(self) -> bool:
        return any(pin.startswith("bpy=") for pin in self.pins)

    def prepare(self) -> Path:
        """Install the requirements if they have changed, and return the environment's interpreter."""
        requirements, wanted = self._requirements()
        stamp = self.path / "installed.txt"
        if not (self.python.exists() and stamp.exists() and stamp.read_text("utf-8") == wanted):
            print(f"Setting up {self.folder}. The first time, this can take a few minutes.", flush=True)
            if not stamp.exists() or not self.python.exists():
                _create(self.path)
            install = [str(self.python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
            if subprocess.call([*install, *requirements]):
                sys.exit(f"pip could not set up {self.folder}; its message is above.")
            stamp.write_text(wanted, "utf-8")
        return self.python

    def _requirements(self) -> tuple[list[str], str]:
        """Return pip's arguments, and a text that changes whenever pip has to run again."""
        settings = project_settings()
        arguments = [*self.pins, *(each for g in self.groups for each in settings["dependency-groups"][g])]
        if not self.with_core:
            return arguments, "\n".join(arguments)
        arguments += ["--editable", str(ROOT)]
        return arguments, "\n".join([*arguments, repr(settings["project"])])


MAIN = Environment(".venv", (BPY,), groups=("extension", "test", "tools"), tests=(CORE, ADDON, REAL_FILES))
BARE_BLENDER = Environment(".venv-bare-blender", (BPY,), groups=(), with_core=False)
TESTED = {
    "main": MAIN,
    "ifcopenshell-0.8": Environment(
        ".venv-ifcopenshell-0.8",
        (OLDER_IFCOPENSHELL, "numpy>=2"),
        groups=("extension-for-bonsai", "test"),
        tests=(CORE,),
    ),
    # The bpy 4.2 wheel would take numpy 2, but Blender 4.2 itself has this one.
    "blender-4.2": Environment(".venv-blender-4.2", ("bpy==4.2.23", "numpy==1.24.3")),
    "blender-5.0": Environment(".venv-blender-5.0", ("bpy==5.0.1",)),
}


def project_settings() -> dict[str, Any]:
    import tomllib  # Late, so that an older Python gets as far as looking for the right one.

    return tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))


def program(environment: Path, name: str) -> Path:
    return environment / "Scripts" / f"{name}.exe" if os.name == "nt" else environment / "bin" / name


def _create(path: Path) -> None:
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(path)]):
        sys.exit(f"Could not make {path}. On Debian and Ubuntu: sudo apt-get install python3.11-venv")


def find_python() -> list[str] | None:
    """Return the command that starts a Python on which bpy runs, or None if PATH has none."""
    version = ".".join(map(str, BPY_PYTHON))
    probe = f"import sys; sys.exit(sys.version_info[:2] != {BPY_PYTHON})"
    for name, *options in ([f"python{version}"], ["py", f"-{version}"], ["python3"], ["python"]):
        # Each folder in turn, since a version manager's shim may hide a working one.
        for found in filter(None, (shutil.which(name, path=folder) for folder in os.get_exec_path())):
            if subprocess.run([found, *options, "-c", probe], capture_output=True).returncode == 0:
                return [found, *options]
    return None
