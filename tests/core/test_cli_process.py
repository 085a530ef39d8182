"""What shows only in a process of its own: pipes, consoles and signals."""

import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from importlib.metadata import version

import pytest

from building import Building
from commands import faulty, save, shifted_wall

COMMAND = [sys.executable, "-m", "wallwright"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def open_once_read(fifo, reader):
    """A plain open would wait for ever if the reader ended early."""
    while reader.poll() is None:
        with suppress(OSError):
            return os.fdopen(os.open(fifo, os.O_WRONLY | os.O_NONBLOCK), "wb")
        time.sleep(0.02)
    pytest.fail(f"the command ended without reading: {reader.stderr.read()}")


def test_version():
    assert (
        subprocess.check_output([*COMMAND, "--version"], text=True) == f"wallwright {version('wallwright')}\n"
    )


def test_a_console_that_is_not_utf8(tmp_path):
    building = Building()
    shifted_wall(building, "Süd 外墙")
    words = [*COMMAND, "check", save(building, tmp_path / "m.ifc")]
    done = subprocess.run(words, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (1, b"")
    assert "Süd \\u5916\\u5899" in done.stdout.decode("cp1252")


@posix_only
@pytest.mark.parametrize("format", ["text", "json"])
def test_a_closed_pipe_is_no_error(tmp_path, format):
    inlet, outlet = os.pipe()
    os.close(inlet)
    words = [*COMMAND, "check", save(faulty(), tmp_path / "m.ifc"), "--format", format, "--fail-on", "never"]
    done = subprocess.run(words, stdout=outlet, stderr=subprocess.PIPE)
    os.close(outlet)
    assert (done.returncode, done.stderr) == (0, b"")


@posix_only
@pytest.mark.parametrize("words", [["check", "--format", "json"], ["fix"]])
def test_ctrl_c_ends_all_and_keeps_the_old_output(tmp_path, words):
    slow, output = tmp_path / "slow.ifc", tmp_path / "out"
    os.mkfifo(slow)
    output.write_text("old")
    process = subprocess.Popen(
        [*COMMAND, *words, slow, "-o", output],
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A job in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with open_once_read(slow, process):
        # Python acts on a signal that comes just before a read only once that read has returned.
        time.sleep(0.5)
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[1].strip() == b"Interrupted."
    assert process.returncode == 130
    assert output.read_text() == "old"
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


@posix_only
def test_progress_shows_on_a_terminal_and_stays_out_of_the_results(tmp_path):
    screen, terminal = os.openpty()
    words = [*COMMAND, "check", save(faulty(), tmp_path / "m.ifc")]
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    shown = b""
    with suppress(OSError):
        while select.select([screen], [], [], 0)[0]:
            shown += os.read(screen, 4096)
    os.close(terminal)
    os.close(screen)
    assert b"Checking m.ifc" in shown
    assert b"\x1b" not in done.stdout


def test_what_the_add_on_uses_needs_neither_click_nor_rich(tmp_path):
    script = """
import sys
sys.modules.update(click=None, rich=None, requests=None)
import wallwright
from wallwright.reports.export import export
from wallwright.settings_file import settings_for
model = wallwright.open("m.ifc")
for name in ("r.html", "r.csv", "r.bcf"):
    export(name, model, wallwright.check(model, settings_for(model.path)))
"""
    save(faulty(), tmp_path / "m.ifc")
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert len(list(tmp_path.glob("r.*"))) == 3


@posix_only
def test_no_file_takes_the_number_of_a_closed_standard_stream():
    script = """
import os, wallwright.cli, wallwright.__main__
wallwright.cli.run = lambda: os.open(os.devnull, os.O_RDONLY)
wallwright.__main__.main()
"""
    done = subprocess.run([sys.executable, "-c", script], preexec_fn=lambda: os.closerange(0, 3))
    assert done.returncode == 3
