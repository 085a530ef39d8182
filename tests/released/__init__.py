"""What release 0.1.0 promised: its interface, and files that it wrote. See README.md."""

from pathlib import Path

FILES = Path(__file__).parent / "files"
