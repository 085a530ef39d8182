import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The folder of real models and official files, which are not ours to ship."""
    folder = os.environ.get("WALLWRIGHT_SHARED")
    if not folder:
        pytest.skip("WALLWRIGHT_SHARED is not set")
    assert Path(folder).is_dir(), f"WALLWRIGHT_SHARED names a missing folder: {folder}"
    return Path(folder).resolve()
