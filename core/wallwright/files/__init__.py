"""From bytes to a model and back."""

from wallwright.files.atomic import write_bytes
from wallwright.files.model import MAX_SIZE, Model, Skipped, as_file, open

__all__ = ["MAX_SIZE", "Model", "Skipped", "as_file", "open", "write_bytes"]
