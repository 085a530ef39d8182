"""Build the Blender extension: for each platform a standalone zip, and one for use beside Bonsai."""

import argparse
import hashlib
import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from pathlib import Path

from tools.environments import ROOT, project_settings

MANIFEST = "blender_manifest.toml"
CACHE = ROOT / "build" / "wheels"
PYTHONS = ("3.11", "3.13")
# Blender's name for each platform, and the newest wheel tags that it may use there.
PLATFORMS = {
    "linux-x64": ("manylinux_2_31_x86_64", "manylinux_2_28_x86_64", "manylinux2014_x86_64"),
    "windows-x64": ("win_amd64",),
    "macos-arm64": ("macosx_11_0_arm64",),
    "macos-x64": ("macosx_11_0_x86_64",),
}
# The folder under dist/, and the dependency group in pyproject.toml.
FLAVOURS = {".": "extension", "bonsai": "extension-for-bonsai"}


def python(*arguments: str | Path, doing: str) -> None:
    """Run Python quietly with these arguments. If it fails, exit with what it printed."""
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"Could not {doing}:\n{(done.stdout + done.stderr).decode(errors='replace')}")


def blender_tool() -> Path:
    """Return the program behind `blender --command extension`, which the bpy wheel carries."""
    bpy = Path(sysconfig.get_path("platlib")) / "bpy"
    return next(bpy.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))


def this_platform() -> str:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    machine = platform.machine().lower()
    return f"{system}-{'x64' if machine in ('x86_64', 'amd64') else machine}"


def download(pins: list[str], target: str, version: str) -> list[Path]:
    """Return the wheels for one platform and Python version. The same pins are downloaded only once."""
    tags = [f"--platform={tag}" for tag in PLATFORMS[target]]
    folder = CACHE / f"{target}-{version}-{hashlib.sha256(repr([pins, tags]).encode()).hexdigest()[:8]}"
    if len(list(folder.glob("*.whl"))) != len(pins):
        options = ["--no-deps", "--only-binary=:all:", f"--python-version={version}", *tags]
        doing = f"download the wheels for {target} and Python {version}"
        python("-m", "pip", "download", "--dest", folder, *options, *pins, doing=doing)
    return list(folder.glob("*.whl"))


def staged_name(wheel: Path) -> str:
    """Return the name that a wheel has in the zip.

    Blender 4.2.0 ignores Python tags and takes the name that sorts last. So the wheels for Python 3.13
    get a build tag, which sorts them first.
    """
    return re.sub(r"-(?=(cp|py)313-\w+-[^-]+$)", "-0-", wheel.name, count=1)


def stage(folder: Path, target: str, wheels: list[Path]) -> None:
    shutil.copytree(ROOT / "addon", folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    shutil.copy(ROOT / "LICENSE", folder)
    (folder / "wheels").mkdir()
    for wheel in wheels:
        shutil.copy(wheel, folder / "wheels" / staged_name(wheel))
    listed = json.dumps(sorted({f"./wheels/{staged_name(wheel)}" for wheel in wheels}), indent=4)
    manifest = (ROOT / MANIFEST).read_text("utf-8")
    # They go first, since a key that follows a table belongs to it.
    (folder / MANIFEST).write_text(f'platforms = ["{target}"]\nwheels = {listed}\n\n{manifest}', "utf-8")


def pack(archive: Path, target: str, wheels: list[Path]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source, packed = Path(scratch, "source"), Path(scratch, archive.name)
        stage(source, target, wheels)
        options = [f"--source-dir={source}", f"--output-filepath={packed}"]
        python(blender_tool(), "build", *options, doing=f"pack {archive.name}")
        python(blender_tool(), "validate", packed, doing=f"validate {archive.name}")
        archive.parent.mkdir(parents=True, exist_ok=True)
        for older in archive.parent.glob(zip_name("*", target)):
            older.unlink()
        shutil.move(packed, archive)


def zip_name(version: str, target: str) -> str:
    return f"wallwright-{version}-{target.replace('-', '_')}.zip"


def build(targets: list[str], output: Path) -> None:
    settings = project_settings()
    version = settings["project"]["version"]
    if tomllib.loads((ROOT / MANIFEST).read_text("utf-8"))["version"] != version:
        sys.exit(f"{MANIFEST} must have the version of pyproject.toml, which is {version}.")
    with tempfile.TemporaryDirectory() as scratch:
        python("-m", "hatchling", "build", "--target=wheel", "--directory", scratch, doing="build the core")
        core = next(Path(scratch).glob("*.whl"))
        for target in targets:
            for folder, group in FLAVOURS.items():
                pins = settings["dependency-groups"][group]
                archive = output / folder / zip_name(version, target)
                pack(archive, target, [core, *(w for each in PYTHONS for w in download(pins, target, each))])
                print(f"{archive} ({archive.stat().st_size / 1e6:.0f} MB)", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser("dev.py build", description=__doc__)
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--all", action="store_true", help="build for every platform")
    which.add_argument("--platform", action="append", choices=PLATFORMS, help="default: this one")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", help="default: dist/")
    options = parser.parse_args()
    targets = list(PLATFORMS) if options.all else options.platform or [this_platform()]
    if targets[0] not in PLATFORMS:
        parser.error(f"there is no extension for {targets[0]}; choose another with --platform")
    try:
        build(targets, options.output.resolve())
    except OSError as error:
        sys.exit(f"Could not build the extension: {error}")


if __name__ == "__main__":
    main()
