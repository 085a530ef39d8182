"""The command as a process of its own, which is set up before anything large is imported."""

import gc
import os
from typing import NoReturn


def main() -> NoReturn:
    """Run the command in `sys.argv`, and end the process with its exit status."""
    # Nearly all that a command makes lives to its end, so garbage collection would only cost time.
    gc.disable()
    # No matrix here is large enough for numpy's threads, which would only keep a core busy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # If a standard stream is closed, a model's file would get its number, and be taken for that stream.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    from wallwright.cli import console, run

    console.prepare()
    status = run()
    console.flush()
    # A normal exit frees a large model entity by entity, which takes seconds. The system does it at once.
    os._exit(status)


if __name__ == "__main__":
    main()
