"""Reads a model from a file's bytes, and writes it back."""

from wallwright.files.atomic import write_bytes
from wallwright.files.model import MAX_SIZE, Model, as_file, from_bytes, open
from wallwright.files.scanner import Skipped

__all__ = ["MAX_SIZE", "Model", "Skipped", "as_file", "from_bytes", "open", "write_bytes"]
