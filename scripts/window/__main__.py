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

WIDTH, HEIGHT = 1500, 1040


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
    options = parser.parse_args()
    blender, folder = shlex.split(options.blender), options.output.absolute()
    if not options.zip:
        sys.exit("There is no extension to install. Run `python scripts/dev.py build` first.")
    if missing := [name for name in ("Xvfb", blender[0]) if not shutil.which(name)]:
        sys.exit(f"Not found: {', '.join(missing)}")

    # All that Blender reads is in one folder, which is easy to share with a container.
    folder.mkdir(parents=True, exist_ok=True)
    example.house.write(folder / "house.ifc")
    steps = shutil.copy(Path(__file__).with_name("steps.py"), folder)
    extension = shutil.copy(options.zip, folder)
    shutil.rmtree(folder / "user", ignore_errors=True)
    (folder / "user").mkdir()
    environment = os.environ | {"BLENDER_USER_RESOURCES": str(folder / "user")}
    install = ["--command", "extension", "install-file", "--repo", "user_default", "--enable", extension]
    subprocess.run([*blender, *install], env=environment, check=True)
    with virtual_display(folder) as display:
        window = ["--enable-event-simulate", "--window-geometry", "0", "0", str(WIDTH), str(HEIGHT)]
        command = [*blender, *window, "--python", steps]
        status = subprocess.call(command, env=environment | {"DISPLAY": display}, timeout=900)
    convert_screen_dumps(folder)
    print("A step failed." if status else f"Every step worked. The screenshots are in {folder}")
    return status


if __name__ == "__main__":
    sys.exit(main())
