"""Drive the built extension in a real Blender window under Xvfb, and take screenshots.

It needs Linux, Xvfb and a Blender program, since the bpy module has no window.
"""

import argparse
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

import example.house
from tools.environments import ROOT

DUPLEX = Path(os.environ.get("WALLWRIGHT_SHARED", ""), "corpus", "web-ifc", "duplex.ifc")
WIDTH, HEIGHT = 1500, 1080


@contextmanager
def virtual_display(folder: Path) -> Iterator[str]:
    """Start Xvfb, and yield the name of its display.

    It keeps its pixels in a file in the folder, because Blender's own screenshots come out black under Xvfb.
    """
    command = ["Xvfb", "-displayfd", "1", "-fbdir", str(folder), "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def convert_screen_dumps(folder: Path) -> None:
    """Turn each screen dump in the folder into a PNG file."""
    for dump in folder.glob("*.xwd"):
        pixels = dump.read_bytes()[-4 * WIDTH * HEIGHT :]
        Image.frombytes("RGB", (WIDTH, HEIGHT), pixels, "raw", "BGRX").save(dump.with_suffix(".png"))
        dump.unlink()


def main() -> int:
    parser = argparse.ArgumentParser("dev.py window", description=__doc__)
    parser.add_argument("--blender", default="blender", help="the command that starts Blender")
    parser.add_argument("--zip", type=Path, default=next(ROOT.glob("dist/*linux*.zip"), None))
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "window")
    parser.add_argument("--duplex", type=Path, default=DUPLEX, help="the Duplex, for the steps that need it")
    parser.add_argument("steps", nargs="*", help="house, duplex, slabs or bonsai; by default all but bonsai")
    options = parser.parse_args()
    chosen = options.steps or ["house", "duplex", "slabs"]
    blender, folder = shlex.split(options.blender), options.output.absolute()
    if not options.zip:
        sys.exit("There is no extension to install. Run `python scripts/dev.py build` first.")
    if missing := [name for name in ("Xvfb", blender[0]) if not shutil.which(name)]:
        sys.exit(f"Not found: {', '.join(missing)}")
    if chosen != ["house"] and not options.duplex.is_file():
        sys.exit("Name the Duplex with --duplex, or run only the steps of the house.")

    # All that Blender reads is in one folder, which is easy to share with a container.
    folder.mkdir(parents=True, exist_ok=True)
    example.house.write(folder / "house.ifc")
    if chosen != ["house"]:
        shutil.copyfile(options.duplex, folder / "duplex.ifc")
    steps = shutil.copytree(Path(__file__).parent, folder / "window", dirs_exist_ok=True) / "steps.py"
    extension = shutil.copy(options.zip, folder)
    shutil.rmtree(folder / "user", ignore_errors=True)
    (folder / "user").mkdir()
    environment = os.environ | {"BLENDER_USER_RESOURCES": str(folder / "user")}
    install = ["--command", "extension", "install-file", "--repo", "user_default", "--enable", str(extension)]
    subprocess.run([*blender, *install], env=environment, check=True)
    with virtual_display(folder) as display:
        window = ["--enable-event-simulate", "--window-geometry", "0", "0", str(WIDTH), str(HEIGHT)]
        status = 0
        for name in chosen:
            for accepted in "baseline.json", "wallwright.toml":
                (folder / accepted).unlink(missing_ok=True)
            command = [*blender, *window, "--python", str(steps), "--", name]
            status = status or subprocess.call(command, env=environment | {"DISPLAY": display}, timeout=900)
    convert_screen_dumps(folder)
    print("A step failed." if status else f"Every step worked. The screenshots are in {folder}")
    return status


if __name__ == "__main__":
    sys.exit(main())
