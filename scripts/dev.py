"""The developer commands. Each sets up what it needs, and this file needs only the standard library."""

from __future__ import annotations

import argparse
import ctypes
import os
import shlex
import subprocess
import sys
from pathlib import Path

from tools import environments
from tools.environments import MAIN, ROOT, TESTED

# The libraries that bpy loads on Linux, with the packages that hold them: Debian's, then Fedora's.
SYSTEM_LIBRARIES = {
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libSM.so.6": ("libsm6", "libSM"),
    "libXfixes.so.3": ("libxfixes3", "libXfixes"),
    "libXi.so.6": ("libxi6", "libXi"),
    "libXrender.so.1": ("libxrender1", "libXrender"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libEGL_mesa.so.0": ("libegl-mesa0 libgl1-mesa-dri", "mesa-dri-drivers"),
}
# What Blender prints at every render that goes well. The first comes of trying the newest OpenGL first.
RENDER_CHATTER = ("EGL Error (0x3009)", "Saved: '", "Time: ", "\n")


def run(*command: str | Path) -> int:
    return subprocess.call([str(each) for each in command], cwd=ROOT)


def with_scripts_on_path() -> dict[str, str]:
    """Return the environment variables under which Python finds the packages in scripts/."""
    folders = str(ROOT / "scripts"), os.environ.get("PYTHONPATH")
    return {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, folders))}


def script(module: str, arguments: list[str]) -> int:
    """Run a module of scripts/ in the caller's folder, to which paths among the arguments are relative."""
    return subprocess.call([str(MAIN.prepare()), "-P", "-m", module, *arguments], env=with_scripts_on_path())


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def require_system_libraries() -> None:
    missing = [name for name in SYSTEM_LIBRARIES if sys.platform == "linux" and not loads(name)]
    if missing:
        debian, fedora = (" ".join(SYSTEM_LIBRARIES[name][n] for name in missing) for n in (0, 1))
        sys.exit(
            f"Blender needs system libraries that are missing here: {', '.join(missing)}.\n"
            f"  Debian, Ubuntu:  sudo apt-get install {debian}\n"
            f"  Fedora:          sudo dnf install {fedora}"
        )


def demo(arguments: list[str]) -> int:
    """check and convert the example house, and render pictures of it"""
    require_system_libraries()
    command = [str(MAIN.prepare()), "-u", "-X", "utf8", "-P", "-m", "example.demo", *arguments]
    with subprocess.Popen(
        command,
        env=with_scripts_on_path(),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            if not line.startswith(RENDER_CHATTER):
                print(line, end="", flush=True)
    return process.returncode


def test(arguments: list[str]) -> int:
    """run the tests; --env chooses the versions, and other arguments go to pytest"""
    parser = argparse.ArgumentParser("dev.py test", description=test.__doc__, allow_abbrev=False)
    parser.add_argument("--env", choices=TESTED, default="main")
    options, arguments = parser.parse_known_args(arguments)
    environment = TESTED[options.env]
    shared = os.environ.get("WALLWRIGHT_SHARED")
    if shared:
        if not Path(shared).is_dir():
            sys.exit(f"WALLWRIGHT_SHARED names a missing folder: {shared}")
        os.environ["WALLWRIGHT_SHARED"] = str(Path(shared).resolve())
    if environment.has_bpy:
        require_system_libraries()
    # pytest falls back on testpaths only when the arguments name no tests.
    default = f"testpaths={shlex.join(environment.tests)}"
    return run(environment.prepare(), "-m", "pytest", "--override-ini", default, *arguments)


def lint(arguments: list[str]) -> int:
    """run ruff, strict mypy and import-linter"""
    argparse.ArgumentParser("dev.py lint", description=lint.__doc__).parse_args(arguments)
    MAIN.prepare()
    failed = []
    for tool, *options in (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]):
        print("$", tool, *options, flush=True)
        if run(environments.program(MAIN.path, tool), *options):
            failed.append(" ".join([tool, *options]))
    print(f"Failed: {', '.join(failed)}" if failed else "All clean.")
    return 1 if failed else 0


def build(arguments: list[str]) -> int:
    """write the Blender extension to dist/; --all builds it for every platform"""
    return script("tools.build_extension", arguments)


def bench(arguments: list[str]) -> int:
    """time checking and converting beside IfcOpenShell alone"""
    return script("benchmark", arguments)


def rules(arguments: list[str]) -> int:
    """write docs/rules.md from the rules' docstrings"""
    argparse.ArgumentParser("dev.py rules", description=rules.__doc__).parse_args(arguments)
    return script("tools.rule_reference", [])


def house(arguments: list[str]) -> int:
    """write the example house to an IFC file"""
    return script("example.house", arguments)


def window(arguments: list[str]) -> int:
    """drive the built extension in a real Blender window, and take screenshots"""
    return script("window", arguments)


COMMANDS = {command.__name__: command for command in (demo, test, lint, build, bench, rules, house, window)}


def run_on_blenders_python() -> int:
    python = environments.find_python()
    if python is None:
        sys.exit(
            f"Blender 4.5's Python module runs only on Python 3.11. This is {sys.version.split()[0]}, and "
            "no 3.11 is on PATH.\nInstall it from python.org or with `uv python install 3.11`, "
            "then run this command again."
        )
    return subprocess.call([*python, __file__, *sys.argv[1:]])


def main() -> int:
    parser = argparse.ArgumentParser(description="Each command sets up what it needs in .venv.")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, command in COMMANDS.items():
        commands.add_parser(name, help=command.__doc__)
    options = parser.parse_args(sys.argv[1:2])
    if sys.version_info[:2] != environments.BPY_PYTHON:
        return run_on_blenders_python()
    return COMMANDS[options.command](sys.argv[2:])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
